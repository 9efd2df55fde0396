//! Some triangles of a mesh, with their own numbering of their nodes.

use crate::mesh::Mesh;

pub struct Region {
    /// The triangles' numbers in the mesh, ascending.
    pub triangles: Vec<usize>,
    /// The nodes' numbers in the mesh, ascending. A node's index in this list is its place in the region.
    pub nodes: Vec<usize>,
    /// The places of each triangle's corners.
    corners: Vec<[u32; 3]>,
}

impl Region {
    pub fn new(mesh: &Mesh, triangles: Vec<usize>) -> Self {
        Self::numbered(mesh, triangles, &mut vec![0; mesh.nodes.len()])
    }

    /// A region for each list of triangles, in a time that grows with their total size.
    pub fn each(mesh: &Mesh, lists: impl IntoIterator<Item = Vec<usize>>) -> Vec<Self> {
        let mut scratch = vec![0; mesh.nodes.len()];
        lists.into_iter().map(|triangles| Self::numbered(mesh, triangles, &mut scratch)).collect()
    }

    /// `scratch` has a zero for each node of the mesh, and is left so.
    fn numbered(mesh: &Mesh, mut triangles: Vec<usize>, scratch: &mut [u32]) -> Self {
        triangles.sort_unstable();
        let all_corners = triangles.iter().flat_map(|&t| mesh.triangles[t]);
        let mut nodes =
            Vec::from_iter(all_corners.filter(|&node| std::mem::replace(&mut scratch[node], 1) == 0));
        nodes.sort_unstable();
        nodes.iter().zip(0..).for_each(|(&node, place)| scratch[node] = place);
        let corners = triangles.iter().map(|&t| mesh.triangles[t].map(|node| scratch[node])).collect();
        nodes.iter().for_each(|&node| scratch[node] = 0);
        Self { triangles, nodes, corners }
    }

    /// The places of the corners of the region's triangle with this index.
    #[inline]
    pub fn corners(&self, index: usize) -> [usize; 3] {
        self.corners[index].map(|place| place as usize)
    }

    /// Each triangle's number in the mesh, with the places of its corners.
    pub fn elements(&self) -> impl Iterator<Item = (usize, [usize; 3])> + '_ {
        self.triangles.iter().enumerate().map(|(index, &t)| (t, self.corners(index)))
    }

    pub fn place_of(&self, node: usize) -> Option<usize> {
        self.nodes.binary_search(&node).ok()
    }

    /// The region as a mesh of its own.
    pub fn as_mesh(&self, mesh: &Mesh) -> Mesh {
        Mesh {
            nodes: self.nodes.iter().map(|&node| mesh.nodes[node]).collect(),
            triangles: self.elements().map(|(_, corners)| corners).collect(),
        }
    }
}
