//! Patches, some of which may lie within others, and their grids.

use std::cell::OnceCell;
use std::ops::Range;

use super::{Domain, Frame, Lattice, Locator, Mesh, Point, Triangle};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Patch {
    pub frame: Frame,
    pub cells: [usize; 2],
    /// The smallest patch that holds this one.
    pub parent: Option<usize>,
    /// The patch's level, which is 1 without a parent. The coarse grid is level 0.
    pub level: usize,
}

impl Patch {
    /// The patch's grid before it is rotated.
    pub fn lattice(&self) -> Lattice {
        Lattice { rect: self.frame.rect, cells: self.cells }
    }

    pub fn spacing(&self) -> [f64; 2] {
        self.lattice().spacing()
    }

    /// Whether the L-shape's notch takes triangles from the patch, and stretches the rest.
    pub fn is_notched(&self, domain: &Domain) -> bool {
        self.frame.is_upright() && domain.notch_under(&self.frame.rect).is_some()
    }

    pub fn mesh(&self, domain: &Domain) -> Mesh {
        if self.frame.is_upright() {
            return domain.patch_mesh(&self.lattice());
        }
        let mut mesh = Mesh::structured(&[self.lattice()]);
        mesh.nodes.iter_mut().for_each(|p| *p = self.frame.rotated(*p));
        mesh
    }
}

/// For each frame, the smallest other one that holds it, to within `tolerance`. Of two that coincide, the first holds the second.
pub fn parents(frames: &[Frame], tolerance: f64) -> Vec<Option<usize>> {
    let holds = |outer: usize, inner: usize| {
        frames[inner].corners().iter().all(|&p| frames[outer].contains(p, tolerance))
    };
    let is_above =
        |outer: usize, inner: usize| holds(outer, inner) && (outer < inner || !holds(inner, outer));
    let parent = |i: usize| {
        (0..frames.len()).filter(|&j| is_above(j, i)).reduce(|a, b| if is_above(a, b) { b } else { a })
    };
    (0..frames.len()).map(parent).collect()
}

/// The patches that hold this one, from its parent outwards.
pub fn ancestors(parents: &[Option<usize>], patch: usize) -> impl Iterator<Item = usize> + '_ {
    std::iter::successors(parents[patch], |&parent| parents[parent]).take(parents.len())
}

/// Where each patch's triangles are in one mesh of them all.
pub struct Nest {
    domain: Domain,
    pub patches: Vec<Patch>,
    pub spans: Vec<Range<usize>>,
    /// Each patch's own mesh, once something has been looked for in it.
    searched: Vec<OnceCell<(Mesh, Locator)>>,
}

impl Nest {
    pub fn new(domain: &Domain, patches: &[Patch]) -> (Self, Mesh) {
        let (mut mesh, mut spans) = (Mesh::default(), Vec::new());
        for patch in patches {
            let first = mesh.triangles.len();
            mesh.append(patch.mesh(domain));
            spans.push(first..mesh.triangles.len());
        }
        let searched = patches.iter().map(|_| OnceCell::new()).collect();
        (Self { domain: domain.clone(), patches: patches.to_vec(), spans, searched }, mesh)
    }

    /// The number of fine levels. With no patch there is one, which is empty.
    pub fn depth(&self) -> usize {
        self.patches.iter().map(|patch| patch.level).max().unwrap_or(1)
    }

    /// The patch that a triangle belongs to.
    pub fn owner(&self, triangle: usize) -> usize {
        self.spans.partition_point(|span| span.end <= triangle)
    }

    pub fn triangles_of(&self, level: usize) -> impl Iterator<Item = usize> + '_ {
        self.spans
            .iter()
            .zip(&self.patches)
            .filter(move |(_, patch)| patch.level == level)
            .flat_map(|(span, _)| span.clone())
    }

    /// The patches' lattices before they are rotated, unless a notch cuts into one.
    pub fn lattices(&self) -> Option<Vec<Lattice>> {
        self.patches.iter().map(|patch| (!patch.is_notched(&self.domain)).then(|| patch.lattice())).collect()
    }

    pub fn is_upright(&self) -> bool {
        self.patches.iter().all(|patch| patch.frame.is_upright())
    }

    /// A test of whether a triangle of a patch, or with `None` of the coarse grid, lies wholly in one of its children.
    pub fn cover_test(&self, parent: Option<usize>) -> impl Fn(&Triangle) -> bool + use<> {
        let (children, tolerance) = (self.children(parent), self.domain.tolerance());
        move |shape| children.iter().any(|child| shape.0.iter().all(|&p| child.contains(p, tolerance)))
    }

    /// The mesh of all the patches before they are rotated, if any is.
    pub fn upright_mesh(&self) -> Option<Mesh> {
        let append = |mut mesh: Mesh, patch: &Patch| {
            mesh.append(if patch.frame.is_upright() {
                patch.mesh(&self.domain)
            } else {
                Mesh::structured(&[patch.lattice()])
            });
            mesh
        };
        (!self.is_upright()).then(|| self.patches.iter().fold(Mesh::default(), append))
    }

    /// The frames of the patches directly within a patch, or with `None` those of the outermost patches.
    pub fn children(&self, parent: Option<usize>) -> Vec<Frame> {
        self.patches.iter().filter(|patch| patch.parent == parent).map(|patch| patch.frame).collect()
    }

    /// A patch's mesh, with triangles that are numbered from 0.
    pub fn searchable(&self, patch: usize) -> (&Mesh, &Locator) {
        let (mesh, locator) = self.searched[patch].get_or_init(|| {
            let mesh = self.patches[patch].mesh(&self.domain);
            let locator = Locator::new(&mesh);
            (mesh, locator)
        });
        (mesh, locator)
    }

    /// The triangles that hold `p`, in the patches of the levels below `end`.
    pub fn triangles_at(&self, p: Point, end: usize) -> impl Iterator<Item = usize> + '_ {
        let is_near = move |&i: &usize| {
            self.patches[i].level < end && self.patches[i].frame.contains(p, self.domain.tolerance() / 4.0)
        };
        (0..self.patches.len()).filter(is_near).filter_map(move |i| {
            let (mesh, locator) = self.searchable(i);
            Some(self.spans[i].start + locator.locate(mesh, p)?)
        })
    }
}
