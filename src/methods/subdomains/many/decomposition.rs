//! The subdomains of a mesh, their overlaps, and the partitions of unity on them.

use std::rc::Rc;

use super::colouring::{coupled_sets, greedy_colours};
use super::{Boxes, Layout};
use crate::mesh::Point;
use crate::methods::subdomains::{LinkedMesh, Model, Region};

pub struct Subdomain {
    pub own: Rc<Region>,
    /// Without overlap this is the subdomain's own region.
    pub widened: Rc<Region>,
    /// The places, in the widened region, of the nodes that the subdomain corrects. With overlap they are its inner
    /// nodes: the free nodes whose triangles all belong to it. Without overlap they are the free nodes that it owns.
    pub inner: Vec<usize>,
    /// The weight χ at each node of the widened region. It is positive at the `inner` nodes, and zero at the others.
    pub weights: Vec<f64>,
}

pub struct Decomposition {
    pub boxes: Option<Boxes>,
    pub overlap: usize,
    /// For each triangle, the number of its subdomain.
    pub parts: Vec<usize>,
    pub subdomains: Vec<Subdomain>,
    /// For each node, the number of subdomains that hold it before they are widened.
    pub multiplicities: Vec<usize>,
    /// For each node, the first of those subdomains.
    pub owners: Vec<usize>,
    /// The edges between different subdomains.
    pub cut: Rc<[[Point; 2]]>,
}

impl Decomposition {
    pub fn new(model: &Model, layout: &Layout, overlap: usize) -> Self {
        let (mesh, parts) = (&*model.mesh, layout.parts(&model.mesh));
        let mut lists = vec![Vec::new(); layout.count()];
        parts.iter().enumerate().for_each(|(t, &part)| lists[part].push(t));
        let own = Region::each(&mesh.mesh, lists);
        let (mut multiplicities, mut owners) =
            (vec![0; mesh.mesh.nodes.len()], vec![0; mesh.mesh.nodes.len()]);
        for (number, region) in own.iter().enumerate().rev() {
            for &node in &region.nodes {
                multiplicities[node] += 1;
                owners[node] = number;
            }
        }
        let lists = if overlap > 0 { layout.widened(mesh, &own, overlap) } else { Vec::new() };
        let mut wider = Region::each(&mesh.mesh, lists).into_iter();

        let (mut search, mut sums) = (DepthSearch::on(mesh), vec![0.0; mesh.mesh.nodes.len()]);
        let subdomain = |(number, own): (usize, Rc<Region>)| {
            let widened = wider.next().map_or(own.clone(), Rc::new);
            let owned = || own.nodes.iter().map(|&node| f64::from(owners[node] == number)).collect();
            let mut weights: Vec<f64> = if overlap > 0 { search.depths(&widened) } else { owned() };
            for (weight, &node) in weights.iter_mut().zip(&widened.nodes) {
                *weight *= f64::from(model.unknown(node).is_some());
                sums[node] += *weight;
            }
            let inner = (0..weights.len()).filter(|&place| weights[place] > 0.0).collect();
            Subdomain { own, widened, inner, weights }
        };
        let mut subdomains = Vec::from_iter(own.into_iter().map(Rc::new).enumerate().map(subdomain));
        for Subdomain { widened, inner, weights, .. } in &mut subdomains {
            inner.iter().for_each(|&place| weights[place] /= sums[widened.nodes[place]]);
        }
        let cut = mesh.edges_between(|t| parts[t]).into();
        Self { boxes: layout.boxes(mesh), overlap, parts, subdomains, multiplicities, owners, cut }
    }

    /// One over the number of subdomains that hold a node before they are widened, and zero outside the subdomain itself.
    pub fn share_at(&self, number: usize, node: usize) -> f64 {
        self.subdomains[number].own.place_of(node).map_or(0.0, |_| 1.0 / self.multiplicities[node] as f64)
    }

    /// The weights D of restricted Schwarz: the shares at a subdomain's inner nodes. Without overlap a node is an inner
    /// node of one subdomain only, which has all of it.
    pub fn shares(&self, number: usize) -> Rc<[f64]> {
        let Subdomain { widened, inner, .. } = &self.subdomains[number];
        let share = |node: usize| if self.overlap == 0 { 1.0 } else { self.share_at(number, node) };
        inner.iter().map(|&place| share(widened.nodes[place])).collect()
    }

    /// The unknowns that each subdomain corrects.
    pub fn unknowns<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = Vec<usize>> + 'a {
        self.subdomains.iter().map(|subdomain| model.unknowns_at(&subdomain.widened, &subdomain.inner))
    }

    /// For each subdomain, its turn in a sweep. Overlapping boxes on a structured mesh follow a pattern of 2 × 2 colours,
    /// or of 3 × 3 if the overlap is more than half a box.
    pub fn colours(&self, model: &Model) -> Vec<usize> {
        let Decomposition { boxes, overlap, .. } = *self;
        if let Some(boxes) = boxes.filter(|_| model.mesh.lattice.is_some() && overlap > 0) {
            let cells_a_box = (boxes.size().min() / model.mesh.spacing + 1e-6) as usize;
            let (period, columns) = (if 2 * overlap <= cells_a_box { 2 } else { 3 }, boxes.counts[0]);
            return (0..self.subdomains.len())
                .map(|number| number / columns % period * period + number % columns % period)
                .collect();
        }
        let sets = Vec::from_iter(self.unknowns(model));
        let neighbours = coupled_sets(model.stiffness(), &Vec::from_iter(sets.iter().map(Vec::as_slice)));
        greedy_colours(sets.len(), |number| neighbours[number].iter().copied())
    }

    /// The number of subdomains that are not empty.
    pub fn occupied(&self) -> usize {
        self.subdomains.iter().filter(|subdomain| !subdomain.own.triangles.is_empty()).count()
    }

    /// The triangles of the largest subdomain, over the mean number in those that are not empty.
    pub fn balance(&self) -> f64 {
        let largest =
            self.subdomains.iter().map(|subdomain| subdomain.own.triangles.len()).max().unwrap_or(0);
        (largest * self.occupied()) as f64 / self.parts.len() as f64
    }

    pub fn cut_length(&self) -> f64 {
        self.cut.iter().fold(0.0, |length, [a, b]| length + (b - a).norm())
    }
}

/// A breadth-first search inwards from the cut boundary of a region, which is the part of its boundary inside Ω.
struct DepthSearch<'a> {
    mesh: &'a LinkedMesh,
    /// For each node of the mesh: whether it is in the region and has not been reached, and otherwise its depth.
    is_waiting: Vec<bool>,
    depths: Vec<f64>,
}

impl<'a> DepthSearch<'a> {
    fn on(mesh: &'a LinkedMesh) -> Self {
        Self {
            mesh,
            is_waiting: vec![false; mesh.mesh.nodes.len()],
            depths: vec![0.0; mesh.mesh.nodes.len()],
        }
    }

    /// For each node of a region, the least number of edges from it to the cut boundary. In a connected part of Ω that the
    /// region covers whole there is no such boundary, and the depth is 1.
    fn depths(&mut self, region: &Region) -> Vec<f64> {
        let (mut triangles_inside, mut queue) = (vec![0; region.nodes.len()], Vec::new());
        region.elements().flat_map(|(_, corners)| corners).for_each(|place| triangles_inside[place] += 1);
        for (&node, inside) in region.nodes.iter().zip(triangles_inside) {
            let is_inner = inside == self.mesh.triangles_at(node).len();
            (self.is_waiting[node], self.depths[node]) = (is_inner, f64::from(is_inner));
            queue.extend((!is_inner).then_some(node));
        }
        let mut next = 0;
        while let Some(&node) = queue.get(next) {
            for other in self.mesh.triangles_at(node).flat_map(|t| self.mesh.mesh.triangles[t]) {
                if std::mem::take(&mut self.is_waiting[other]) {
                    self.depths[other] = self.depths[node] + 1.0;
                    queue.push(other);
                }
            }
            next += 1;
        }
        region.nodes.iter().for_each(|&node| self.is_waiting[node] = false);
        region.nodes.iter().map(|&node| self.depths[node]).collect()
    }
}
