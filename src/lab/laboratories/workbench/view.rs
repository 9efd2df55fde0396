//! What is drawn of a typed method, and what the player says of its terms and stages.

use super::settings::Settings;
use crate::lab::laboratories::subdomains::field::{Interfaces, MeshField};
use crate::lab::laboratories::subdomains::many::view::partition;
use crate::lab::prelude::*;
use crate::lab::view::narration::Narration;
use crate::linalg::Operator;
use crate::methods::subdomains::{Piece, Preconditioner};
use crate::methods::typed::{Reach, TypedMethod};

pub fn quantities(settings: &Settings) -> Quantities<TypedMethod> {
    let part = part::<TypedMethod>;
    let single = part("single", "u_h", |own, _, _| field(own, own.model.single()?));
    let error = part("error", "u_h − uⁿ", |own, u, _| at_unknowns(own, &own.error(u)?));
    let slowest = part("slowest-error", "e", |own, _, _| at_unknowns(own, own.slowest_error()?));
    let subdomains = part("subdomains", "i", |own, _, _| {
        partition(&own.model, own.preconditioner.ingredients.decomposition())
    });
    let coefficient =
        part("coefficient", "a", |own, _, _| drawn(MeshField::coefficient(&own.model, interfaces(own))));
    vec![
        part("solution", "uⁿ", |own, u, _| field(own, own.solution(u)?))
            .alone(Scaling::Linear)
            .beside([single]),
        error.alone(Scaling::Linear).signed().vanishing(),
        part("correction", "z", |own, u, _| at_unknowns(own, &correction(own, u)?))
            .alone(Scaling::EachStep)
            .signed(),
        slowest.alone(Scaling::Constant).signed(),
        subdomains.alone(Scaling::Labels).only_if(settings.shared.is_cut),
        coefficient.alone(Scaling::Positive),
    ]
}

/// What a substep adds. After a whole iteration, what M makes of the new residual.
fn correction(own: &TypedMethod, iterate: &Iterate) -> Result<Vector> {
    let (typed, first_residual) = (&own.preconditioner, || own.residual(&own.first_iterate()));
    Ok(match iterate.substep {
        None => typed.apply(&own.residual(&iterate.vectors[0]))?,
        Some(index) => {
            typed.correction_after(index, &first_residual())?
                - typed.walk.correction_after(index, &first_residual())?
        }
    })
}

fn interfaces(own: &TypedMethod) -> Interfaces<'_> {
    let typed = &own.preconditioner;
    if typed.program.uses_subdomains() {
        Interfaces::of(typed.ingredients.decomposition())
    } else {
        Interfaces::none()
    }
}

fn field(own: &TypedMethod, piece: Piece) -> Drawn<'_> {
    drawn(MeshField::of(&own.model.mesh, vec![piece], interfaces(own)))
}

fn at_unknowns<'a>(own: &'a TypedMethod, values: &Vector) -> Drawn<'a> {
    field(own, own.model.piece(own.model.mesh.whole(), values))
}

/// In the page's words, `_` lowers only the next character. So M_AS and M_{AS} become M_A_S.
fn with_subscripts(formula: &str) -> String {
    let mut pieces = formula.split('_');
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |text, piece| {
        let braced = piece.strip_prefix('{').and_then(|inner| inner.split_once('}'));
        let length = match piece.starts_with('i') {
            true => 1,
            false => piece.chars().take_while(char::is_ascii_alphanumeric).count(),
        };
        let (subscript, rest) = braced.unwrap_or(piece.split_at(length));
        text + &String::from_iter(subscript.chars().flat_map(|lowered| ['_', lowered])) + rest
    })
}

pub fn narrate(own: &TypedMethod, iterate: &Iterate) -> Option<Narration> {
    let typed = &own.preconditioner;
    let substep = &typed.walk.substeps[iterate.substep?];
    let id = match (typed.walk.is_sweep(), substep.takes_new_residual) {
        (true, true) => "narration.stage",
        (true, false) => "narration.same-stage",
        (false, _) => "narration.term",
    };
    let action = say!(id, formula = with_subscripts(&typed.program.excerpt(&substep.place)));
    let text = match substep.reach {
        Reach::Whole => action,
        Reach::Subdomain(number) => say!("narration.on-subdomain", action, number = number + 1),
        Reach::Colour(number) => say!("narration.on-colour", action, number = number + 1),
    };
    Some(Narration { text, place: Some([substep.place.start, substep.place.end]), cycle: None })
}
