//! The laboratory of interfaces in words.

use super::settings::{Settings, settings};
use crate::lab::prelude::*;
use crate::mesh::Domain;
use crate::methods::hybrid::{Layout, Update};
use crate::words::subscripted;

/// Interfaces that are named on the figure. More would hide it.
const MAX_NAMED: usize = 4;

pub fn story(scenario: &Scenario) -> Story {
    let Settings { layout, reaction, update, .. } = settings(scenario);
    let equation = match reaction {
        0.0 => "−Δu = 1".to_owned(),
        1.0 => "−Δu + u = 1".to_owned(),
        _ => format!("−Δu + {} u = 1", decimal(reaction, 4)),
    };
    let inside = if layout == Layout::LShape {
        say!("statement.in-l-shape")
    } else {
        say!("statement.in", domain = "(−1, 1)²")
    };
    Story {
        statement: vec![equation, inside, say!("statement.boundary", value = 0)],
        data: say!("data.torn", count = layout.subdomains().len()),
        idea: text(if update != Update::Cg { "idea.uzawa" } else { "idea.feti" }),
        terms: Terms { reaction: reaction != 0.0, ..Terms::default() },
    }
}

pub fn landmarks(scenario: &Scenario) -> Vec<Landmark> {
    let Settings { layout, h, .. } = settings(scenario);
    let domain = if layout == Layout::LShape {
        Domain::LShape
    } else {
        Domain::Square(Rect::new(-1.0, 1.0, -1.0, 1.0))
    };
    let interfaces = layout.interfaces();
    let named = if interfaces.len() > MAX_NAMED { 1 } else { MAX_NAMED };
    let interface = |(i, (_, ends)): (usize, (usize, [_; 2]))| {
        let mark = Landmark::lines("interface", [ends.into()]);
        if i < named { mark.named(subscripted('Γ', i + 1), Side::Centre) } else { mark }
    };
    let subdomains = layout.subdomains();
    let subdomain = Landmark::area("subdomain", &subdomains[subdomains.len() - 1].corners());
    let corner = subdomains[0].corners()[0];
    let cell = Landmark::area("cell-size", &Rect::around([corner, corner.add_scalar(h)]).corners());
    (interfaces.into_iter().enumerate().map(interface))
        .chain([subdomain.named(say!("name.subdomain"), Side::Centre), cell])
        .chain(Landmark::domain(&domain.corners()))
        .collect()
}
