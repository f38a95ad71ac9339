//! Triangles that know their neighbours, and the local edits that keep them so.

/// No edge, or no vertex.
pub const NONE: u32 = u32::MAX;

/// Edge `3t + i` runs from corner `i` of triangle `t` to its next corner.
#[derive(Debug)]
pub struct HalfEdges {
    /// A collapsed triangle's corners are [`NONE`].
    pub triangles: Vec<[u32; 3]>,
    /// The same edge in the neighbouring triangle; [`NONE`] on the border.
    twins: Vec<u32>,
    /// One edge that leaves each vertex.
    leaving: Vec<u32>,
}

#[inline]
pub fn next(edge: u32) -> u32 {
    if edge % 3 == 2 { edge - 2 } else { edge + 1 }
}

#[inline]
pub fn previous(edge: u32) -> u32 {
    next(next(edge))
}

/// The three edges of a triangle, as pairs of corners.
#[inline]
pub fn sides<T: Copy>([a, b, c]: [T; 3]) -> [[T; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

impl HalfEdges {
    /// `None` if two triangles run along an edge in the same direction.
    pub fn new(triangles: Vec<[u32; 3]>, vertex_count: usize) -> Option<Self> {
        let edge_count = 3 * triangles.len();
        let (mut twins, mut leaving) = (vec![NONE; edge_count], vec![NONE; vertex_count]);
        // The edges between each vertex and higher ones, as a linked list.
        let (mut firsts, mut links) = (vec![NONE; vertex_count], vec![(NONE, NONE); edge_count]);
        for (edge, [from, to]) in (0..).zip(triangles.iter().copied().flat_map(sides)) {
            leaving[from as usize] = edge;
            let (first, high) = (&mut firsts[from.min(to) as usize], from.max(to));
            let mut twin = *first;
            while let Some(&(_, later)) = links.get(twin as usize).filter(|link| link.0 != high) {
                twin = later;
            }
            if twin == NONE {
                links[edge as usize] = (high, std::mem::replace(first, edge));
            } else if twins[twin as usize] != NONE
                || triangles.as_flattened()[twin as usize] == from
            {
                return None;
            } else {
                (twins[twin as usize], twins[edge as usize]) = (edge, twin);
            }
        }
        Some(Self { triangles, twins, leaving })
    }

    pub fn edge_count(&self) -> u32 {
        self.twins.len() as u32
    }

    #[inline]
    pub fn twin(&self, edge: u32) -> Option<u32> {
        Some(self.twins[edge as usize]).filter(|&twin| twin != NONE)
    }

    /// The edge's start, its end, and the corner opposite it.
    #[inline]
    pub fn corners(&self, edge: u32) -> [u32; 3] {
        let [a, b, c] = self.triangles[edge as usize / 3];
        [[a, b, c], [b, c, a], [c, a, b]][edge as usize % 3]
    }

    /// The edges that leave a vertex: one for each triangle around it.
    #[inline]
    pub fn fan(&self, vertex: u32) -> impl Iterator<Item = u32> {
        let first = self.leaving[vertex as usize];
        let (mut coming, mut turned_back) = (Some(first), false);
        std::iter::from_fn(move || {
            let edge = coming?;
            coming = if turned_back {
                self.twin(edge).map(next)
            } else if let Some(onward) = self.twin(previous(edge)) {
                Some(onward).filter(|&onward| onward != first)
            } else {
                turned_back = true;
                self.twin(first).map(next)
            };
            Some(edge)
        })
    }

    /// An edge that joins two vertices, in either direction.
    pub fn between(&self, a: u32, b: u32) -> Option<u32> {
        self.fan(a).find_map(|edge| match self.corners(edge) {
            [_, to, _] if to == b => Some(edge),
            [_, _, from] if from == b => Some(previous(edge)),
            _ => None,
        })
    }

    /// Turns an inner edge to join the corners opposite it. Returns the four edges around it.
    pub fn flip(&mut self, edge: u32) -> [u32; 4] {
        let twin = self.twins[edge as usize];
        let ([a, b, c], [_, _, d]) = (self.corners(edge), self.corners(twin));
        let ([bc, ca], [ad, db]) = (self.beyond(edge), self.beyond(twin));
        let (left, right) = (edge / 3, twin / 3);
        self.set(left, [c, a, d], [ca, ad, NONE]);
        self.set(right, [d, b, c], [db, bc, 3 * left + 2]);
        [3 * left + 1, 3 * right, 3 * left, 3 * right + 1]
    }

    /// Adds a vertex, the next in number, inside a triangle.
    pub fn split_triangle(&mut self, triangle: u32) {
        let [a, b, c] = self.triangles[triangle as usize];
        let (ab, [bc, ca]) = (self.twins[3 * triangle as usize], self.beyond(3 * triangle));
        let (vertex, second, third) = (self.add_vertex(), self.add_triangle(), self.add_triangle());
        self.set(triangle, [a, b, vertex], [ab, NONE, NONE]);
        self.set(second, [b, c, vertex], [bc, NONE, 3 * triangle + 1]);
        self.set(third, [c, a, vertex], [ca, 3 * triangle + 2, 3 * second + 1]);
    }

    /// Adds a vertex, the next in number, on an edge.
    pub fn split_edge(&mut self, edge: u32) {
        let (vertex, twin) = (self.add_vertex(), self.twin(edge));
        let mut halves = [NONE; 2];
        for side in [Some(edge), twin].into_iter().flatten() {
            let ([a, b, c], [bc, ca]) = (self.corners(side), self.beyond(side));
            let (first, second) = (side / 3, self.add_triangle());
            self.set(first, [a, vertex, c], [halves[1], NONE, ca]);
            self.set(second, [vertex, b, c], [halves[0], bc, 3 * first + 1]);
            halves = [3 * first, 3 * second];
        }
    }

    /// Merges an edge's start into its end. Triangles must surround both.
    pub fn collapse(&mut self, edge: u32) {
        let [from, to, _] = self.corners(edge);
        for leaving in self.fan(from).collect::<smallvec::SmallVec<[u32; 16]>>() {
            self.triangles.as_flattened_mut()[leaving as usize] = to;
        }
        for side in [edge, self.twins[edge as usize]] {
            let ([_, _, apex], [inward, outward]) = (self.corners(side), self.beyond(side));
            (self.twins[inward as usize], self.twins[outward as usize]) = (outward, inward);
            (self.leaving[apex as usize], self.leaving[to as usize]) = (inward, outward);
            self.triangles[side as usize / 3] = [NONE; 3];
        }
    }

    /// The twins of the other two edges of an edge's triangle.
    fn beyond(&self, edge: u32) -> [u32; 2] {
        [next(edge), previous(edge)].map(|other| self.twins[other as usize])
    }

    fn add_vertex(&mut self) -> u32 {
        self.leaving.push(NONE);
        self.leaving.len() as u32 - 1
    }

    fn add_triangle(&mut self) -> u32 {
        self.triangles.push([NONE; 3]);
        self.twins.extend([NONE; 3]);
        self.triangles.len() as u32 - 1
    }

    #[inline]
    fn set(&mut self, triangle: u32, corners: [u32; 3], twins: [u32; 3]) {
        self.triangles[triangle as usize] = corners;
        for (edge, (corner, twin)) in (3 * triangle..).zip(corners.into_iter().zip(twins)) {
            self.leaving[corner as usize] = edge;
            self.twins[edge as usize] = twin;
            if twin != NONE {
                self.twins[twin as usize] = edge;
            }
        }
    }
}
