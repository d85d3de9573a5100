//! The annotations that a printed term needs in order to be checked again.
//!
//! `.field` and `==` need a type to be known by then, and terms keep no annotations. This pass follows what the
//! checker is sure to know. Where that is not enough it annotates a parameter, or failing that the operand itself.

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::flat::node::Node;
use crate::flat::outline::Outline;
use crate::limits::{Budget, Limit, Limits};
use crate::syntax::expr::IfStyle;
use crate::syntax::type_expr::TypeExpr;
use crate::types::table::{Table, TypeId};
use crate::types::ty::Type;

/// A parameter whose type is larger than this is not annotated with it.
const LARGEST_ANNOTATION: usize = 40;

/// Annotations by position.
#[derive(Default)]
pub(crate) struct Ascriptions {
    pub(crate) params: FxHashMap<usize, TypeExpr>,
    pub(crate) terms: FxHashMap<usize, TypeExpr>,
}

/// The type that the checker finds for a subterm, provided that the parameter at `through` is annotated.
#[derive(Clone, Copy)]
struct Known {
    ty: TypeId,
    through: Option<usize>,
}

/// `in_pattern` marks the `Lam`s that stand for a pattern's variables, which cannot be annotated.
pub(crate) fn ascriptions(outline: &Outline<'_>, ty: &Type, in_pattern: &[bool]) -> Ascriptions {
    if !outline.flat.nodes().any(|node| matches!(node, Node::Field(_) | Node::Equal(_))) {
        return Ascriptions::default();
    }
    let table = Table::new(Budget::new(Limits::NONE, Limit::Steps));
    let (known, params) = (vec![None; outline.flat.len()], FxHashMap::default());
    let mut pass = Pass { outline, in_pattern, table, known, params, found: Ascriptions::default() };
    // With no limits only the table's handles can run out, and what was found until then still holds.
    drop(pass.run(ty));
    pass.found
}

struct Pass<'a> {
    outline: &'a Outline<'a>,
    in_pattern: &'a [bool],
    table: Table,
    known: Vec<Option<Known>>,
    /// What each parameter could be annotated with.
    params: FxHashMap<usize, TypeId>,
    found: Ascriptions,
}

impl Pass<'_> {
    fn run(&mut self, ty: &Type) -> Result<()> {
        // The outermost parameters have the types that the term's own type gives them.
        let (mut at, mut ty) = (0, self.table.import(ty)?);
        loop {
            match (self.outline.node(at), self.table.as_arrow(ty)) {
                (Node::Let(_), _) => at = self.outline.end(at + 1),
                (Node::Lam(_), Some((from, to))) => {
                    if self.table.export(from)?.size() <= LARGEST_ANNOTATION {
                        self.params.insert(at, from);
                    }
                    (at, ty) = (at + 1, to);
                }
                _ => break,
            }
        }
        for at in self.outline.bottom_up() {
            self.known[at] = self.infer(at)?;
        }
        Ok(())
    }

    fn infer(&mut self, at: usize) -> Result<Option<Known>> {
        let (outline, symbols) = (self.outline, &self.outline.flat.symbols);
        let sure = |ty| Some(Known { ty, through: None });
        Ok(match outline.node(at) {
            Node::Bool(_) | Node::If(IfStyle::Not | IfStyle::And | IfStyle::Or) => sure(Table::BOOL),
            Node::Binary(operator) if operator.is_comparison() => sure(Table::BOOL),
            Node::Nat(_) | Node::Binary(_) => sure(Table::NAT),
            Node::Free(symbol) => sure(self.table.import(&symbols.assumption(symbol).ty)?),
            Node::Construct(constructor) => sure(self.table.fresh_data(symbols.constructor(constructor))),
            Node::Let(_) | Node::If(_) => self.known[outline.end(at + 1)],
            Node::Var(_) => match outline.binder(at) {
                binder if matches!(outline.node(binder), Node::Let(_)) => self.known[binder + 1],
                binder => self.params.get(&binder).map(|&ty| Known { ty, through: Some(binder) }),
            },
            Node::App => self.known[at + 1]
                .and_then(|function| Some(Known { ty: self.table.as_arrow(function.ty)?.1, ..function })),
            Node::Field(field) => {
                let (constructor, field) = symbols.field(field);
                let of = match self.known[at + 1].filter(|of| self.table.is_made_by(of.ty, constructor)) {
                    Some(of) => self.rely_on(of)?,
                    None => {
                        let shape = self.table.fresh_data(constructor);
                        self.annotate(at + 1, shape)?
                    }
                };
                sure(self.table.field(of, constructor, field)?)
            }
            Node::Equal(ty) => {
                let mut complete = Vec::new();
                for known in outline.children(at).filter_map(|operand| self.known[operand]) {
                    if !self.table.export(known.ty)?.has_variable() {
                        complete.push(known);
                    }
                }
                match complete.into_iter().min_by_key(|known| known.through) {
                    Some(known) => self.rely_on(known)?,
                    None => self.table.import(symbols.ty(ty)).and_then(|ty| self.annotate(at + 1, ty))?,
                };
                sure(Table::BOOL)
            }
            _ => None,
        })
    }

    fn rely_on(&mut self, known: Known) -> Result<TypeId> {
        if let Some(param) = known.through.filter(|param| !self.found.params.contains_key(param)) {
            self.found.params.insert(param, self.table.export(self.params[&param])?.to_annotation());
        }
        Ok(known.ty)
    }

    /// Makes the subterm at `at` known to have type `ty`.
    fn annotate(&mut self, at: usize, ty: TypeId) -> Result<TypeId> {
        if let Node::Var(_) = self.outline.node(at) {
            let binder = self.outline.binder(at);
            let is_param = matches!(self.outline.node(binder), Node::Lam(_)) && !self.in_pattern[binder];
            if is_param && !self.params.contains_key(&binder) {
                self.params.insert(binder, ty);
                return self.rely_on(Known { ty, through: Some(binder) });
            }
        }
        self.found.terms.insert(at, self.table.export(ty)?.to_annotation());
        Ok(ty)
    }
}
