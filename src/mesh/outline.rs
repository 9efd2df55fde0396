//! The boundary of a domain, its named parts, and which of them are free.

use std::collections::BTreeSet;
use std::fmt;

use super::Point;

/// A part of the boundary that a user can name.
#[derive(Debug, Clone, PartialEq)]
pub struct NamedSide {
    /// The side's name. It is empty for a mesh file's label that has only a number.
    pub name: String,
    pub label: Option<i64>,
    /// Indices into [`Outline::edges`].
    pub edges: Vec<usize>,
}

impl NamedSide {
    /// The side's name, or else its number.
    pub fn id(&self) -> String {
        self.label
            .filter(|_| self.name.is_empty())
            .map_or_else(|| self.name.clone(), |label| label.to_string())
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Outline {
    /// The boundary's edges, each with Ω to its left.
    pub edges: Vec<[Point; 2]>,
    /// For each edge, a number for the connected part of Ω that it bounds.
    pub bodies: Vec<usize>,
    pub sides: Vec<NamedSide>,
}

impl Outline {
    /// The sides that a name stands for: those with exactly that name, or else the one with that label's number, or else
    /// the only one whose name differs from it just in the case of its letters.
    pub fn named(&self, name: &str) -> Vec<&NamedSide> {
        let those =
            |test: &dyn Fn(&NamedSide) -> bool| Vec::from_iter(self.sides.iter().filter(|side| test(side)));
        let exact = those(&|side| side.id() == name);
        let numbered = those(&|side| name.parse().is_ok_and(|label| side.label == Some(label)));
        let mut alike = those(&|side| side.name.eq_ignore_ascii_case(name));
        if alike.iter().any(|side| side.name != alike[0].name) {
            alike.clear();
        }
        [exact, numbered, alike].into_iter().find(|sides| !sides.is_empty()).unwrap_or_default()
    }

    /// The free part of the boundary that the sides with these names make up. Lines within `tolerance` count as the same.
    pub fn with_free_sides(&self, names: &[String], tolerance: f64) -> FreeSides {
        let mut is_free = vec![false; self.edges.len()];
        let named = names.iter().flat_map(|name| self.named(name));
        named.flat_map(|side| &side.edges).for_each(|&edge| is_free[edge] = true);
        let those =
            |free: bool| (0..self.edges.len()).filter(|&edge| is_free[edge] == free).collect::<Vec<_>>();
        let held: BTreeSet<usize> = those(false).into_iter().map(|edge| self.bodies[edge]).collect();
        let [free, fixed] =
            [true, false].map(|free| those(free).into_iter().map(|edge| self.edges[edge]).collect());
        FreeSides { free, fixed, floats: self.bodies.iter().any(|body| !held.contains(body)), tolerance }
    }
}

/// The part of ∂Ω on which the flux is given, in place of u. By default there is none.
#[derive(Clone, Default, PartialEq)]
pub struct FreeSides {
    pub free: Vec<[Point; 2]>,
    /// The rest of ∂Ω, if some of it is free.
    pub fixed: Vec<[Point; 2]>,
    /// Whether some connected part of Ω is fixed nowhere.
    pub floats: bool,
    tolerance: f64,
}

/// Whether `p` lies on a segment, to within `tolerance`.
pub fn lies_on([a, b]: [Point; 2], p: Point, tolerance: f64) -> bool {
    let along = ((p - a).dot(&(b - a)) / (b - a).norm_squared()).clamp(0.0, 1.0);
    (a + (b - a) * along - p).norm_squared() <= tolerance * tolerance
}

impl FreeSides {
    pub fn is_empty(&self) -> bool {
        self.free.is_empty()
    }

    /// Whether an edge, with Ω to its left, lies on the free part. Its direction tells the two sides of a crack apart.
    pub fn holds(&self, [a, b]: [Point; 2]) -> bool {
        let is_free = |p| {
            self.free.iter().any(|&[c, d]| (d - c).dot(&(b - a)) > 0.0 && lies_on([c, d], p, self.tolerance))
        };
        [0.5, 1e-3, 1.0 - 1e-3].into_iter().all(|t| is_free(a.lerp(&b, t)))
    }

    /// Whether u is given at a point of ∂Ω.
    pub fn fixes(&self, p: Point) -> bool {
        self.is_empty() || self.fixed.iter().any(|&edge| lies_on(edge, p, self.tolerance))
    }
}

impl fmt::Debug for FreeSides {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.free.fmt(f)
    }
}
