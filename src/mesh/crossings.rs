//! Roughly how many pieces the intersection of all grids has, without making any of them.
//!
//! A structured grid is three families of parallel lines. Two families with normals m and n, each as long as its number of
//! lines in a unit of length, cross |m × n| times in a unit of area. A triangulation has two triangles for each node.

use super::{CoarseGrid, Domain, Frame, Patch, Point, point};

#[derive(Clone, Copy)]
struct Lines {
    /// One of the grid's nodes, if the grid is an upright lattice.
    origin: Option<Point>,
    spacing: [f64; 2],
    normals: [Point; 3],
}

impl Lines {
    fn new(frame: Frame, spacing: [f64; 2], is_lattice: bool) -> Self {
        let rotated = |normal: Point| {
            frame.rotated(frame.rect.centre() + normal * frame.rect.width()) - frame.rect.centre()
        };
        let [across, up] = [point(1.0, 0.0), point(0.0, 1.0)].map(|axis| rotated(axis) / frame.rect.width());
        let [across, up] = [across / spacing[0], up / spacing[1]];
        let origin = (is_lattice && frame.is_upright()).then(|| frame.rect.corners()[0]);
        Self { origin, spacing, normals: [across, up, across - up] }
    }

    /// Whether each of the other grid's lines is one of these too, so that it cuts no triangle.
    fn include(&self, other: &Self) -> bool {
        let Some((own, others)) = self.origin.zip(other.origin) else { return false };
        let ratios = [0, 1].map(|axis| other.spacing[axis] / self.spacing[axis]);
        let offsets = [0, 1].map(|axis| (others - own)[axis] / self.spacing[axis]);
        let is_whole = |x: f64| (x - x.round()).abs() < 1e-6;
        ratios.into_iter().chain(offsets).all(is_whole)
            && ratios[0] > 0.5
            && (ratios[0] - ratios[1]).abs() < 1e-6
    }

    fn crossings(&self, other: &Self) -> f64 {
        self.normals.iter().flat_map(|m| other.normals.iter().map(|n| m.perp(n).abs())).sum()
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub struct PieceCount {
    /// The number of pieces under the patches.
    pub inner: f64,
    /// How many of those pieces are only a part of a triangle.
    pub cut: f64,
    /// The sums over those pieces of the number of patches that hold each, and of its square.
    pub levels: f64,
    pub squared_levels: f64,
}

pub fn count_pieces(coarse: &CoarseGrid, patches: &[Patch]) -> PieceCount {
    let is_lattice = coarse.outlines.is_none() && !matches!(coarse.domain, Domain::File(_));
    let below = Lines::new(Frame::upright(coarse.domain.bounds()), [coarse.spacing(); 2], is_lattice);
    let area = |patch: &Patch| patch.frame.rect.width() * patch.frame.rect.height();
    let mut count = PieceCount::default();
    for (i, patch) in patches.iter().enumerate() {
        let holders = std::iter::successors(Some(patch), |inner| Some(&patches[inner.parent?]));
        let mut grids: Vec<Lines> = Vec::new();
        for lines in holders.map(|holder| Lines::new(holder.frame, holder.spacing(), true)).chain([below]) {
            grids.extend(grids.iter().all(|finer| !finer.include(&lines)).then_some(lines));
        }
        let nodes: f64 = grids.iter().map(|grid| 1.0 / (grid.spacing[0] * grid.spacing[1])).sum();
        let crossings: f64 = (0..grids.len())
            .flat_map(|j| (0..j).map(move |k| (j, k)))
            .map(|(j, k)| grids[j].crossings(&grids[k]))
            .sum();
        let covered: f64 = patches.iter().filter(|child| child.parent == Some(i)).map(area).sum();
        let (pieces, level) =
            (2.0 * (nodes + crossings) * (area(patch) - covered).max(0.0), patch.level as f64);
        count.inner += pieces;
        count.cut += if grids.len() > 1 { pieces } else { 0.0 };
        count.levels += level * pieces;
        count.squared_levels += level * level * pieces;
    }
    count
}
