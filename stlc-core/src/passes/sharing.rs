//! Turns shared subterms into `let`s.
//!
//! Readback writes a value once, and [`Node::Again`] wherever it meets it later. This pass gives each such value a
//! `let`, just inside the innermost function that holds all its uses. Its variables are in scope there, since they
//! are in scope at every use. And a `let` is computed only on demand, so moving a value there computes nothing more.

use std::sync::Arc;

use super::unfold::unfold;
use crate::error::Result;
use crate::flat::FlatTerm;
use crate::flat::node::{Level, Node, Word};
use crate::flat::outline::Outline;
use crate::flat::symbol::{Symbol, Symbols};
use crate::limits::{Limit, Limits, meter};
use crate::support::ancestry::Ancestry;
use crate::support::sort::sort_by;

/// An estimate of what this pass holds for each node.
pub(crate) const BYTES_PER_NODE: usize = 64;
/// A term that unfolds to at most twice its size and this many nodes more reads better without `let`s.
const UNFOLDING_ALLOWANCE: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    /// For terms that people read: keeps a `let` only where unfolding would make the term much larger.
    WhereLarge,
    /// For terms that are compiled or proved: keeps every shared subterm as a `let`.
    Always,
}

pub(crate) fn insert_lets(flat: &FlatTerm, sharing: Sharing, limits: &Limits) -> Result<FlatTerm> {
    limits.admit(Limit::Memory, flat.len().saturating_mul(BYTES_PER_NODE))?;
    meter::charge(4 * flat.len())?;
    let most = 2 * flat.len() + UNFOLDING_ALLOWANCE;
    if sharing == Sharing::WhereLarge
        && let Some(unfolded) = unfold(flat, most)
    {
        return Ok(unfolded);
    }
    let outline = Outline::new(flat);
    // Only a weak head normal form, which can have `let`s of its own, is still small here.
    let is_small = sharing == Sharing::WhereLarge && unfolded_size(&outline) <= most;
    let lets = if is_small { Vec::new() } else { place_lets(&outline) };
    Ok(Writer::new(&outline, &lets).write())
}

fn unfolded_size(outline: &Outline<'_>) -> usize {
    let mut sizes = vec![0; outline.flat.len()];
    for at in outline.graph() {
        sizes[at] = outline.parts(at).fold(1_usize, |sum, part| sum.saturating_add(sizes[part]));
    }
    sizes[outline.meaning(0)]
}

/// Where a `let` stands: just inside the `Lam` at this position, or else around the whole term.
type Home = Option<usize>;

/// Each shared subterm with its home. Sorted by home, and within a home each after those it uses.
fn place_lets(outline: &Outline<'_>) -> Vec<(Home, usize)> {
    let mut scopes = Ancestry::default();
    let mut homes: Vec<Home> = vec![None];
    // For each node: how often it is used, and the innermost scope around those uses.
    let mut uses = vec![(0_u32, Ancestry::ROOT); outline.flat.len()];
    uses[outline.meaning(0)].0 = 1;
    let mut lets = Vec::new();
    for at in outline.graph().rev() {
        let (count, mut scope) = uses[at];
        if count == 0 {
            continue;
        }
        if count > 1 && outline.end(at) > at + 1 {
            lets.push((homes[scope], at));
        }
        if let Node::Lam(_) = outline.node(at) {
            scope = scopes.add_child(scope);
            homes.push(Some(at));
        }
        for part in outline.parts(at) {
            let (count, around) = uses[part];
            uses[part] = (count + 1, if count == 0 { scope } else { scopes.common_ancestor(around, scope) });
        }
    }
    lets.reverse();
    sort_by(&mut lets, &|a, b| a.0.cmp(&b.0));
    lets
}

enum Task {
    /// A use of a subterm: its variable, if it has a `let`.
    Use(usize, Level),
    Write(usize, Level),
    Define(usize, Level),
}

struct Writer<'a> {
    outline: &'a Outline<'a>,
    lets: &'a [(Home, usize)],
    /// The level of each `Lam`'s parameter, and of each subterm's `let`.
    params: Vec<Level>,
    defined: Vec<Option<Level>>,
    names: usize,
    todo: Vec<Task>,
    words: Vec<Word>,
    symbols: Arc<Symbols>,
}

impl<'a> Writer<'a> {
    fn new(outline: &'a Outline<'a>, lets: &'a [(Home, usize)]) -> Writer<'a> {
        let (length, symbols) = (outline.flat.len(), outline.flat.symbols.clone());
        let (params, defined) = (vec![Level(0); length], vec![None; length]);
        Writer { outline, lets, params, defined, names: 0, todo: Vec::new(), words: Vec::new(), symbols }
    }

    fn write(mut self) -> FlatTerm {
        self.enter(None, self.outline.meaning(0), Level(0));
        while let Some(task) = self.todo.pop() {
            match task {
                Task::Use(at, depth) => match self.defined[at] {
                    Some(level) => self.words.push(Node::Var(level.index_at(depth)).pack()),
                    None => self.node(at, depth),
                },
                Task::Write(at, depth) => self.node(at, depth),
                Task::Define(at, depth) => {
                    self.names += 1;
                    let name = Arc::make_mut(&mut self.symbols).add(Symbol::Name(format!("v{}", self.names).into()));
                    self.words.push(Node::Let(name).pack());
                    self.defined[at] = Some(depth);
                    self.todo.push(Task::Write(at, depth));
                }
            }
        }
        FlatTerm::new(self.words, self.symbols)
    }

    /// Pushes the tasks that write the `let`s of `home`, and then `body`.
    fn enter(&mut self, home: Home, body: usize, depth: Level) {
        let lets = &self.lets[self.lets.partition_point(|&(other, _)| other < home)..];
        let lets = &lets[..lets.partition_point(|&(other, _)| other == home)];
        let under = |count: usize| Level(depth.0 + count as u32);
        self.todo.push(Task::Use(body, under(lets.len())));
        self.todo.extend(lets.iter().enumerate().rev().map(|(index, &(_, at))| Task::Define(at, under(index))));
    }

    fn node(&mut self, at: usize, depth: Level) {
        let mut node = self.outline.node(at);
        match &mut node {
            Node::Var(index) => *index = self.params[self.outline.binder(at)].index_at(depth),
            Node::Lam(_) => {
                self.params[at] = depth;
                self.enter(Some(at), self.outline.meaning(at + 1), depth.next());
            }
            _ => {
                let start = self.todo.len();
                self.todo.extend(self.outline.parts(at).map(|part| Task::Use(part, depth)));
                self.todo[start..].reverse();
            }
        }
        self.words.push(node.pack());
    }
}
