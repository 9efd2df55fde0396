//! The keys that state Ω and its free sides, and what the page says of them.

use crate::lab::prelude::*;
use crate::lab::scenario::quoted;
use crate::lab::view::geometry::BoundaryPart;
use crate::mesh::{Domain, FreeSides, MeshFile, NamedSide, Seam};

/// The names that a message lists.
const MAX_LISTED: usize = 12;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DomainKind {
    /// (−1, 1)².
    Square,
    UnitSquare,
    /// (0, `width`) × (0, 1).
    Rectangle,
    LShape,
    File,
}

/// Whether the parts of a mesh file that touch are joined.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Seams {
    Open,
    Joined,
}

choices!(DomainKind:
    "square" => Square, "unit-square" => UnitSquare, "rectangle" => Rectangle, "l-shape" => LShape, "file" => File,
);
choices!(Seams: "open" => Open, "joined" => Joined);

pub const DOMAIN: Key = key("domain", "Ω", "domain", "unit-square").menu(DomainKind::NAMES);
pub const WIDTH: Key = key("width", "", "width", "2").fraction(1.0 / 64.0, 64.0);
pub const FREE_SIDES: Key = key("neumann", "", "free-sides", "none").format(Format::Names);
/// The free sides of a problem of waves, whose other sides absorb.
pub const REFLECTING_SIDES: Key = Key { meaning: "reflecting-sides", ..FREE_SIDES };
pub const MESH_FILE: Key =
    Key { widget: Widget::File, ..key("meshFile", "", "mesh-file", "").format(Format::Mesh) };
pub const SEAMS: Key = key("seams", "", "seams", "open").menu(Seams::NAMES);

/// Ω as the keys give it. A method that has none of these keys solves on the unit square, with u given on all sides.
#[derive(Debug, Clone, PartialEq)]
pub struct StatedDomain {
    pub kind: DomainKind,
    /// The width of a rectangle.
    pub width: f64,
    pub file: Option<Rc<MeshFile>>,
    pub joins_seams: bool,
    /// The names of the free sides.
    pub neumann: Vec<String>,
    /// Whether the sides that are not free absorb waves. Otherwise u is given on them.
    pub absorbs: bool,
}

impl StatedDomain {
    pub fn read(keys: &Values) -> Self {
        let kind = keys.optional_choice("domain").unwrap_or(DomainKind::UnitSquare);
        Self {
            kind,
            width: keys.optional_number("width").filter(|_| kind == DomainKind::Rectangle).unwrap_or(1.0),
            file: if let Some(Value::Mesh(file)) = keys.value("meshFile") {
                Some(file.clone())
            } else {
                None
            },
            absorbs: keys.value_of(&REFLECTING_SIDES).is_some(),
            joins_seams: keys.optional_choice("seams") == Some(Seams::Joined),
            neumann: if let Some(Value::Names(names)) = keys.value("neumann") {
                names.clone()
            } else {
                Vec::new()
            },
        }
    }

    pub fn shape(&self) -> Domain {
        match (self.kind, &self.file) {
            (DomainKind::File, Some(file)) => match self.joins_seams.then(|| file.joined()) {
                Some(Some(Ok(joined))) => Domain::File(joined.clone()),
                _ => Domain::File(file.clone()),
            },
            (DomainKind::LShape, _) => Domain::LShape,
            (DomainKind::UnitSquare | DomainKind::Rectangle, _) => {
                Domain::Square(Rect::new(0.0, self.width, 0.0, 1.0))
            }
            // `check` refuses the domain `file` without a file.
            (DomainKind::Square | DomainKind::File, _) => Domain::Square(Rect::new(-1.0, 1.0, -1.0, 1.0)),
        }
    }

    pub fn bounds(&self) -> Rect {
        self.shape().bounds()
    }

    pub fn is_file(&self) -> bool {
        self.kind == DomainKind::File
    }

    /// Whether the mesh file has parts that touch without being joined, or hanging nodes.
    pub fn has_seams(&self) -> bool {
        self.file.as_ref().is_some_and(|file| file.has_seams())
    }

    pub fn free_sides(&self) -> Rc<FreeSides> {
        if self.neumann.is_empty() {
            return Rc::default();
        }
        let shape = self.shape();
        Rc::new(shape.outline().with_free_sides(&self.neumann, shape.tolerance()))
    }

    /// The first of the names in `neumann` that the domain lacks.
    fn unknown_name(&self) -> Option<&String> {
        self.neumann.iter().find(|name| self.shape().outline().named(name).is_empty())
    }

    /// A link that gives a mesh file or a width need not name the domain too.
    pub fn adapt(values: &mut Values, given: &[&str]) {
        if given.contains(&"domain") {
            return;
        }
        if Self::read(values).file.is_some() {
            values.set_text("domain", "file");
        } else if given.contains(&"width") {
            values.set_text("domain", "rectangle");
        }
    }

    /// A new mesh file becomes the domain, and the file, the seams and the free sides of the domain before it go.
    pub fn follow_edit(values: &mut Values, edited: &[&str]) {
        let (was_edited, before) = (|key: &str| edited.contains(&key), Self::read(values));
        if was_edited("meshFile") && before.file.is_some() {
            values.set_text("domain", "file");
        } else if !before.is_file() {
            values.reset("meshFile");
        }
        let after = Self::read(values);
        if after.kind != DomainKind::Rectangle {
            values.reset("width");
        }
        if !was_edited("neumann") && after.unknown_name().is_some() {
            values.reset("neumann");
        }
        if !was_edited("seams") && (was_edited("meshFile") || !after.is_file()) {
            values.reset("seams");
        }
    }

    pub fn check(&self) -> Result<()> {
        require!(self.file.is_some() || !self.is_file(), "domain", "fault.grid.no-file");
        require!(self.file.is_none() || self.is_file(), "domain", "fault.grid.file-domain");
        if let Some(Err(cause)) =
            self.file.as_ref().filter(|_| self.joins_seams).and_then(|file| file.joined())
        {
            return Err(Error::at("seams", say!("fault.mesh.not-joined", cause)));
        }
        let Some(name) = self.unknown_name().map(|name| quoted(name)) else { return Ok(()) };
        let shape = self.shape();
        let walls = &shape.outline().sides;
        let names = walls
            .iter()
            .take(MAX_LISTED)
            .map(NamedSide::id)
            .chain((walls.len() > MAX_LISTED).then(|| "…".to_owned()));
        let id = match &self.file {
            Some(file) if file.has_lost_groups => "refusal.lost-groups",
            _ if walls.is_empty() => "refusal.no-labels",
            _ => "refusal.unknown-side",
        };
        Err(Error::at("neumann", say!(id, name, names = names.collect::<Vec<_>>().join(", "))))
    }

    /// What was done to a mesh file, and what is odd about it.
    pub fn warnings(&self) -> Vec<String> {
        let (Some(given), Domain::File(file)) = (&self.file, self.shape()) else { return Vec::new() };
        let seams = file.seams.iter().map(|(seam, stretches)| {
            let p = (stretches[0][0] + stretches[0][1]) / 2.0;
            let id = match seam {
                Seam::Parting => "warning.falls-apart",
                Seam::Hanging => "warning.hanging-nodes",
                Seam::Crack => "warning.crack",
            };
            say!(id, x = decimal(p.x, 6), y = decimal(p.y, 6))
        });
        let lost_groups = given.has_lost_groups.then(|| say!("warning.lost-groups"));
        given.notices.iter().cloned().chain(lost_groups).chain(seams).collect()
    }

    pub fn hides(&self, key: &str) -> bool {
        (key == "width" && self.kind != DomainKind::Rectangle) || (key == "seams" && !self.has_seams())
    }

    /// The part of a problem's statement that names Ω.
    pub fn statement(&self) -> String {
        let inside = |domain: &str| say!("statement.in", domain);
        match self.kind {
            DomainKind::Square => inside("(−1, 1)²"),
            DomainKind::UnitSquare => inside("(0, 1)²"),
            DomainKind::Rectangle => {
                inside(&format!("(0, {}) × (0, 1)", number::format_fraction(self.width)))
            }
            DomainKind::LShape => say!("statement.in-l-shape"),
            DomainKind::File => say!("statement.in-file"),
        }
    }

    /// The conditions on ∂Ω. `value` is the symbol for the given values of u, and `has_flux` says that the flux on the
    /// free sides is not zero.
    pub fn conditions(&self, terms: Terms, value: &str, has_flux: bool) -> Vec<String> {
        if self.neumann.is_empty() {
            return vec![say!("statement.boundary", value)];
        }
        let flux = if terms.coefficient { "a ∂u/∂ν" } else { "∂u/∂ν" };
        let given = if has_flux { "g_N" } else { "0" };
        let fixed = (!self.free_sides().fixed.is_empty()).then(|| say!("statement.fixed-sides", value));
        fixed.into_iter().chain([say!("statement.free-sides", flux, given)]).collect()
    }

    /// The free sides, Ω, its boundary and its seams. The name of the free sides stands at a place that `has_room`.
    pub fn landmarks(&self, has_room: impl Fn(&Point) -> bool) -> Vec<Landmark> {
        let (shape, free, mut marks) = (self.shape(), self.free_sides(), Vec::new());
        if !free.is_empty() {
            let Rect { x0, x1, y0, y1 } = shape.bounds();
            let distance = 0.12 * shape.bounds().unit().min((x1 - x0).min(y1 - y0));
            let beside =
                |&[a, b]: &[Point; 2]| (a + b) / 2.0 + point(a.y - b.y, b.x - a.x).normalize() * distance;
            let bounds =
                Rect::around([free.free.iter().rev().map(beside).find(has_room).unwrap_or(free.free[0][0])]);
            let mark = Landmark { bounds, ..Landmark::lines("free-sides", free.free.iter().map(Vec::from)) };
            let name = say!(if self.absorbs { "name.reflecting-side" } else { "name.free-side" });
            marks.push(mark.drawn().named(name, Side::Centre));
        }
        let [inside, outline] = Landmark::domain(&shape.corners());
        marks.extend([inside, Landmark::lines(outline.term, shape.outline().edges.iter().map(Vec::from))]);
        if let Domain::File(file) = &shape {
            for (seam, stretches) in &file.seams {
                let name = say!(if *seam == Seam::Crack { "name.crack" } else { "name.seam" });
                marks.push(
                    Landmark::lines("seams", stretches.iter().map(Vec::from))
                        .drawn()
                        .named(name, Side::Above),
                );
            }
        }
        marks
    }

    /// The handle with which a click switches a side between free and fixed, or for waves between reflecting and absorbing.
    pub fn side_switches(&self) -> Handle {
        let shape = self.shape();
        let outline = shape.outline();
        let switch = |wall: &NamedSide| {
            let others: Vec<String> =
                self.neumann.iter().filter(|name| !outline.named(name).contains(&wall)).cloned().collect();
            let free = others.len() < self.neumann.len();
            BoundaryPart {
                name: wall.id(),
                edges: wall.edges.iter().map(|&edge| outline.edges[edge].map(Into::into)).collect(),
                switched: others.into_iter().chain((!free).then(|| wall.id())).collect::<Vec<_>>().join(","),
                free,
            }
        };
        Handle::Sides {
            key: "neumann",
            absorbs: self.absorbs,
            parts: outline.sides.iter().take(4 * MAX_LISTED).map(switch).collect(),
        }
    }
}
