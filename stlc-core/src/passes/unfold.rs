//! Writes a shared subterm out again at each use. Most small normal forms with sharing need no more than that.

use crate::flat::FlatTerm;
use crate::flat::node::{Index, Node};

/// `flat` with a copy in the place of each [`Node::Again`]. `None` if that has more than `most` nodes, or `flat` has a `let`.
pub(super) fn unfold(flat: &FlatTerm, most: usize) -> Option<FlatTerm> {
    // The nodes written so far, and the number of λs around each.
    let (mut words, mut depths) = (Vec::with_capacity(2 * flat.len()), Vec::with_capacity(2 * flat.len()));
    // Where each node of `flat` was written.
    let mut places: Vec<usize> = Vec::with_capacity(flat.len());
    // The depth of each subterm that is still to come, the next on top.
    let mut awaited: Vec<u32> = Vec::with_capacity(flat.len());
    awaited.push(0);
    for &word in flat.words.iter() {
        let (node, depth) = (Node::unpack(word), awaited.pop()?);
        places.push(words.len());
        let Node::Again(earlier) = node else {
            if let Node::Let(_) = node {
                return None;
            }
            words.push(word);
            depths.push(depth);
            (0..flat.arity(node)).for_each(|_| awaited.push(depth + u32::from(matches!(node, Node::Lam(_)))));
            continue;
        };
        let (mut at, mut missing) = (places[earlier as usize], 1);
        let old_depth = depths[at];
        while missing > 0 {
            let (node, inner_binders) = (Node::unpack(words[at]), depths[at] - old_depth);
            words.push(match node {
                // A variable from outside the copy is now more or fewer λs away.
                Node::Var(Index(index)) if index >= inner_binders => Node::Var(Index(index + depth - old_depth)).pack(),
                _ => words[at],
            });
            depths.push(depth + inner_binders);
            (at, missing) = (at + 1, missing - 1 + flat.arity(node));
        }
        if words.len() > most {
            return None;
        }
    }
    (words.len() <= most).then(|| FlatTerm::new(words, flat.symbols.clone()))
}
