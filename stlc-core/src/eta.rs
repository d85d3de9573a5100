//! η-expansion of a normal form.
//!
//! A neutral of function type becomes `λx. e x`, and one of tuple type `(e.0, e.1)`. That needs the type of every
//! subterm, and terms keep only their own. So the normal form goes through the checker once more, which notes them.

use std::collections::HashMap;
use std::sync::Arc;

use crate::check::Checker;
use crate::check::scope::{Names, Scope};
use crate::error::{Error, Result};
use crate::flat::FlatTerm;
use crate::flat::node::{Level, MAX_PAYLOAD, Node, Word};
use crate::flat::outline::Outline;
use crate::flat::symbol::{Symbol, SymbolId, Symbols};
use crate::limits::{Budget, Limit};
use crate::passes::declarations::Declarations;
use crate::passes::link::pruned;
use crate::passes::sharing::{Sharing, insert_lets};
use crate::support::stack;
use crate::typed::TypedTerm;
use crate::types::decl::Constructor;
use crate::types::table::{Table, TypeId};
use crate::types::ty::{Head, Type};

/// What writing one node costs, in steps.
const STEPS_PER_NODE: usize = 8;

pub fn eta_long(normal: &TypedTerm) -> Result<TypedTerm> {
    let scope = Scope::of(&Declarations::of(&pruned(&normal.flat).symbols, &normal.ty)?);
    let mut checker = Checker::new(Names::of(&scope), Budget::new(normal.limits, Limit::Steps));
    let expanded = stack::with_room(normal.flat.len().max(normal.ty.size()), || {
        let ty = checker.table.import(&normal.ty)?;
        checker.term(&normal.to_expr(), Some(ty))?;
        let finished = checker.finish(ty)?;
        Error::first_of(std::mem::take(&mut checker.errors))?;
        let (flat, _) = finished.expect("there was no error");
        Expander::new(&Outline::new(&flat), checker.node_types(), &mut checker.table).run()
    })?;
    Ok(normal.with_flat(insert_lets(&expanded, Sharing::WhereLarge, &normal.limits)?))
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mode {
    Expand,
    /// For what is applied, taken apart or compared, where expanding would make a redex.
    Keep,
}

/// A neutral that is being expanded. The indices are into [`Expander::neutrals`].
#[derive(Clone, Copy)]
enum Neutral {
    Source(usize),
    Variable(Level),
    Applied {
        function: usize,
        argument: Level,
        ty: TypeId,
    },
    Field {
        of: usize,
        arity: usize,
        field: usize,
    },
    /// Written already, at this position.
    Written(u32),
}

struct Expander<'a> {
    outline: &'a Outline<'a>,
    types: Vec<Option<TypeId>>,
    table: &'a mut Table,
    /// The level of each `Lam`, where it was last met.
    levels: Vec<Level>,
    /// For each `let` in scope, where its value was written. A generic one is written once for each type.
    shared: HashMap<usize, HashMap<(Mode, Type), u32>>,
    neutrals: Vec<Neutral>,
    words: Vec<Word>,
    symbols: Symbols,
    param_name: SymbolId,
}

impl<'a> Expander<'a> {
    fn new(outline: &'a Outline<'a>, types: Vec<Option<TypeId>>, table: &'a mut Table) -> Expander<'a> {
        let (levels, mut symbols) =
            (vec![Level(0); outline.flat.len()], Arc::unwrap_or_clone(outline.flat.symbols.clone()));
        let param_name = symbols.add(Symbol::Name("x".into()));
        Expander {
            outline,
            types,
            table,
            levels,
            shared: HashMap::new(),
            neutrals: Vec::new(),
            words: Vec::new(),
            symbols,
            param_name,
        }
    }

    fn run(mut self) -> Result<FlatTerm> {
        self.term(0, Mode::Expand, Level(0))?;
        Ok(FlatTerm::new(self.words, self.symbols))
    }

    fn write(&mut self, node: Node) -> Result<()> {
        if self.words.len() == MAX_PAYLOAD {
            return Err(self.table.budget.limits.reached(Limit::Memory));
        }
        self.words.push(node.pack());
        self.table.spend(STEPS_PER_NODE)
    }

    fn term(&mut self, at: usize, mode: Mode, depth: Level) -> Result<()> {
        stack::descend(|| self.form(at, mode, depth))
    }

    fn form(&mut self, mut at: usize, mode: Mode, depth: Level) -> Result<()> {
        let outline = self.outline;
        while let Node::Let(_) = outline.node(at) {
            self.shared.insert(at, HashMap::new());
            at = outline.end(at + 1);
        }
        let node = outline.node(at);
        match (node, self.types[at]) {
            (Node::Var(_), Some(ty)) if outline.meaning(at) != at => self.use_let(outline.binder(at), ty, mode, depth),
            (Node::Lam(_), _) => {
                self.levels[at] = depth;
                self.write(node)?;
                self.term(at + 1, Mode::Expand, depth.next())
            }
            (Node::Construct(_), _) => {
                self.write(node)?;
                outline.children(at).try_for_each(|field| self.term(field, mode, depth))
            }
            (_, Some(ty)) if mode == Mode::Expand => self.expand(Neutral::Source(at), ty, depth),
            (Node::Var(_), _) => self.write(Node::Var(self.levels[outline.binder(at)].index_at(depth))),
            _ => {
                self.write(node)?;
                let kept = if let Node::Equal(_) = node { 2 } else { 1 };
                let mode = |index| if index < kept { Mode::Keep } else { Mode::Expand };
                outline.children(at).enumerate().try_for_each(|(index, child)| self.term(child, mode(index), depth))
            }
        }
    }

    fn use_let(&mut self, binder: usize, ty: TypeId, mode: Mode, depth: Level) -> Result<()> {
        let (key, position) = ((mode, self.table.export(ty)?), self.words.len() as u32);
        self.table.spend(key.1.size())?;
        if let Some(&earlier) = self.shared[&binder].get(&key) {
            return self.write(Node::Again(earlier));
        }
        // The definition's generic variables take the types of this use, for as long as it is written.
        let snapshot = self.table.snapshot();
        self.table.unify(self.types[binder + 1].unwrap_or(ty), ty)?;
        self.term(binder + 1, mode, depth)?;
        self.table.undo(snapshot);
        self.shared.entry(binder).or_default().insert(key, position);
        Ok(())
    }

    fn expand(&mut self, neutral: Neutral, ty: TypeId, depth: Level) -> Result<()> {
        let this = self.neutrals.len();
        self.neutrals.push(neutral);
        if let Some((from, to)) = self.table.as_arrow(ty) {
            self.write(Node::Lam(self.param_name))?;
            stack::descend(|| {
                self.expand(Neutral::Applied { function: this, argument: depth, ty: from }, to, depth.next())
            })?;
        } else if self.table.head(ty) == Some(&Head::Tuple) {
            let arity = self.table.parts(ty).len();
            let tuple = self.symbols.add(Symbol::Constructor(Constructor::Tuple(arity)));
            self.write(Node::Construct(tuple))?;
            for field in 0..arity {
                let ty = self.table.parts(ty)[field];
                stack::descend(|| self.expand(Neutral::Field { of: this, arity, field }, ty, depth))?;
            }
        } else {
            self.neutral(this, depth)?;
        }
        self.neutrals.truncate(this);
        Ok(())
    }

    fn neutral(&mut self, index: usize, depth: Level) -> Result<()> {
        let written = Neutral::Written(self.words.len() as u32);
        match std::mem::replace(&mut self.neutrals[index], written) {
            Neutral::Written(earlier) => self.write(Node::Again(earlier)),
            Neutral::Source(at) => self.term(at, Mode::Keep, depth),
            Neutral::Variable(level) => self.write(Node::Var(level.index_at(depth))),
            Neutral::Field { of, arity, field } => {
                let field = self.symbols.add(Symbol::Field(Constructor::Tuple(arity), field));
                self.write(Node::Field(field))?;
                stack::descend(|| self.neutral(of, depth))
            }
            Neutral::Applied { function, argument, ty } => {
                self.write(Node::App)?;
                stack::descend(|| self.neutral(function, depth))?;
                stack::descend(|| self.expand(Neutral::Variable(argument), ty, depth))
            }
        }
    }
}
