//! A growing tree that finds ancestors in logarithmic time.

/// A tree with jump pointers. Nodes are numbered in order of creation, and node [`Ancestry::ROOT`] is always there.
pub struct Ancestry(Vec<Links>);

#[derive(Clone, Copy)]
struct Links {
    parent: usize,
    /// The ancestor at [`jump_depth`].
    jump: usize,
    depth: usize,
}

/// The depth of the far ancestor that a node at `depth` remembers: as in a Fenwick tree, the lowest bit is cleared.
fn jump_depth(depth: usize) -> usize {
    depth & depth.wrapping_sub(1)
}

impl Default for Ancestry {
    fn default() -> Self {
        Ancestry(vec![Links { parent: Self::ROOT, jump: Self::ROOT, depth: 0 }])
    }
}

impl Ancestry {
    pub const ROOT: usize = 0;

    pub fn add_child(&mut self, parent: usize) -> usize {
        let depth = self.depth(parent) + 1;
        self.0.push(Links { parent, jump: self.ancestor(parent, jump_depth(depth)), depth });
        self.0.len() - 1
    }

    pub fn depth(&self, node: usize) -> usize {
        self.0[node].depth
    }

    pub fn parent(&self, node: usize) -> usize {
        self.0[node].parent
    }

    pub fn ancestor(&self, mut node: usize, depth: usize) -> usize {
        while self.depth(node) > depth {
            let links = self.0[node];
            node = if jump_depth(links.depth) >= depth { links.jump } else { links.parent };
        }
        node
    }

    pub fn common_ancestor(&self, a: usize, b: usize) -> usize {
        let depth = self.depth(a).min(self.depth(b));
        let (mut a, mut b) = (self.ancestor(a, depth), self.ancestor(b, depth));
        while a != b {
            let (x, y) = (self.0[a], self.0[b]);
            (a, b) = if x.jump == y.jump { (x.parent, y.parent) } else { (x.jump, y.jump) };
        }
        a
    }
}
