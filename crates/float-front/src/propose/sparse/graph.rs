//! Which nodes are linked to which.

use std::ops::Range;

/// An undirected graph, with no loops and no repeated links.
pub(crate) struct Graph {
    starts: Vec<u32>,
    neighbours: Vec<u32>,
}

impl Graph {
    pub fn new(count: usize, links: impl Iterator<Item = [usize; 2]> + Clone) -> Self {
        let links = links.filter(|[a, b]| a != b);
        let mut ends = vec![0_u32; count];
        links.clone().flatten().for_each(|node| ends[node] += 1);
        let mut total = 0;
        for end in &mut ends {
            total += std::mem::replace(end, total);
        }
        let mut listed = vec![0; total as usize];
        links.for_each(|[a, b]| {
            for (from, to) in [(a, b), (b, a)] {
                listed[ends[from] as usize] = to as u32;
                ends[from] += 1;
            }
        });

        let (mut graph, mut start) = (Self { starts: vec![0], neighbours: Vec::new() }, 0);
        for end in ends.into_iter().map(|end| end as usize) {
            let own = &mut listed[start..end];
            own.sort_unstable();
            graph.neighbours.extend(own.chunk_by(|a, b| a == b).map(|same| same[0]));
            graph.starts.push(graph.neighbours.len() as u32);
            start = end;
        }
        graph
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn nodes(&self) -> Range<u32> {
        0..self.len() as u32
    }

    /// Ascending.
    #[inline]
    pub fn neighbours(&self, node: u32) -> &[u32] {
        let [start, end] = [node, node + 1].map(|node| self.starts[node as usize] as usize);
        &self.neighbours[start..end]
    }
}
