//! The one type checker: [`Expr`] in, [`FlatTerm`] and its principal type out.
//!
//! It is Hindley–Milner inference. [`rules`] has the rules of the calculus, and [`rust`] and [`textbook`] those of the two
//! notations. This file holds the state that they share.
//!
//! An error is recorded and checking goes on, with a new type variable for whatever could not be found out. A variable
//! fits anywhere, so no second error follows from the first. Only a limit ends checking early, which is what `Err` means
//! throughout.

mod annotations;
mod application;
mod binding;
mod builder;
pub(crate) mod context;
mod coverage;
mod data;
mod deferred;
mod matching;
pub mod mentions;
pub(crate) mod messages;
mod pattern;
pub(crate) mod prelude;
mod rules;
pub mod rust;
pub mod scope;
pub(crate) mod textbook;
mod variables;

use std::sync::Arc;

use crate::error::{Error, MAX_ERRORS, Result, quoted};
use crate::flat::FlatTerm;
use crate::flat::symbol::SymbolId;
use crate::limits::{Budget, Limit};
use crate::source::{Origin, Site, Span};
use crate::support::hash::{HashMap, HashSet};
use crate::support::stack;
use crate::syntax::expr::Expr;
use crate::syntax::item::Item;
use crate::syntax::name::{Ident, Name};
use crate::types::decl::Decl;
use crate::types::table::{Table, TypeId};
use crate::types::ty::Type;
use crate::warning::Warning;
use builder::Builder;
use messages::mismatch::Why;
use rust::inspections::Inspection;
use scope::Names;
use variables::{Hole, Local};

pub(crate) use annotations::{BUILT_IN_NAMES, TypeSite};

/// An estimate of what a checked node costs. An `Expr` built in code can share its parts, and so be far larger than
/// the memory that it takes.
const BYTES_PER_NODE: usize = 64;

pub(crate) struct Checker<'a> {
    names: Names<'a>,
    /// The items of the text, for messages about those further down.
    pub(crate) items: &'a [Arc<Item>],
    /// Where the syntax comes from, if its operations are to say so when they fail.
    pub(crate) origin: Option<Origin>,
    pub(crate) table: Table,
    flat: Builder,
    /// The binders around the current term, outermost first, and where each name's innermost one is.
    locals: Vec<Local>,
    innermost: HashMap<Name, usize>,
    generics: Vec<(Name, TypeId)>,
    /// The definitions whose values are being checked.
    defining: Vec<Ident>,
    imports: rust::imports::Imports,
    /// The call of a built-in method, while its definition is being checked.
    inlined: Option<Ident>,
    pub(crate) is_for_editor: bool,
    pub(crate) host: Option<&'a dyn rust::host::Host>,
    depth: usize,
    /// Whether one reading of an ambiguous text is being tried out. Trials do not nest.
    is_trial: bool,
    pub(crate) findings: Findings,
}

/// The errors, warnings and deferred work that checking a term has collected.
#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) errors: Vec<Error>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) inspections: Vec<(Decl, Inspection)>,
    /// The place of the first error, if two types of one name have clashed.
    pub(crate) confused_twins: Option<Span>,
    /// The items of the text that must be checked before this term can be.
    pub(crate) needs: Vec<usize>,
    pub(crate) mentions: Vec<mentions::Mention>,
    binders: Vec<(Name, Span, TypeId)>,
    holes: Vec<Hole>,
    /// The name of each `let` that the user wrote, and the place of its value.
    lets: Vec<(SymbolId, Span)>,
    /// Where each call of a built-in method starts that never panics.
    total_calls: HashSet<usize>,
    /// Whether the term has an operation that is not plainly safe.
    pub(crate) can_panic: bool,
    /// The [`textbook`]'s free variables, and the names of its base types.
    free: HashMap<Name, TypeId>,
    base_types: HashSet<Name>,
    /// Whether a name was read letter by letter.
    has_split_name: bool,
    /// The first use of each free variable.
    pub(crate) unassumed: Vec<Ident>,
    /// The names in a textbook's patterns that look like variables, but are declared values.
    pub(crate) captured: Vec<Ident>,
    deferred: Vec<deferred::Deferred>,
    open_calls: Vec<rust::host::OpenCall>,
    evidence: rust::undecided::Evidence,
    /// Where the names of the fields start that were read, and that hold no [reference](rust::references).
    plain_fields: HashSet<usize>,
    arithmetic: Vec<rust::unlike::Arithmetic>,
    is_discriminant: bool,
    /// Whether a number that nothing decides is an `i32`, as in Rust.
    defaults_to_i32: bool,
    /// Whether a closure was parsed as operators, so that errors about unknown names would only follow from that.
    is_misread: bool,
    /// How many of `errors` already have a place or a quotation.
    placed: usize,
    /// Whether anything failed, here or in a declaration that was used. Types may then be unknown for that reason.
    has_failed: bool,
    has_infinite_type: bool,
}

impl<'a> Checker<'a> {
    pub(crate) fn new(names: Names<'a>, budget: Budget) -> Checker<'a> {
        Checker {
            names,
            items: &[],
            origin: None,
            table: Table::new(budget),
            flat: Builder::new(),
            locals: Vec::new(),
            innermost: HashMap::new(),
            generics: Vec::new(),
            defining: Vec::new(),
            imports: rust::imports::Imports::default(),
            inlined: None,
            is_for_editor: false,
            host: None,
            depth: 0,
            is_trial: false,
            findings: Findings::default(),
        }
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.findings.has_failed
    }

    /// Checks a whole term, against `ty` if that is given.
    pub(crate) fn term(&mut self, expr: &Expr, ty: Option<TypeId>) -> Result<TypeId> {
        let ty = ty.unwrap_or_else(|| self.table.fresh());
        self.check(expr, ty, Why::Plain)?;
        Ok(ty)
    }

    /// The checked term and its finished type `ty`, unless there was an error. Its definitions are not yet linked.
    pub(crate) fn finish(&mut self, ty: TypeId) -> Result<Option<(FlatTerm, Type)>> {
        self.close_host_calls()?;
        self.settle_deferred(ty)?;
        self.describe_binders()?;
        self.report_holes()?;
        if self.findings.has_failed {
            return Ok(None);
        }
        let ty = self.table.export(ty)?;
        let taken = self.names.taken(ty.variables().count());
        let flat = self.flat.finish();
        // A host's text is run in Rust's order, in which every `let` is computed.
        if self.host.is_none() {
            self.warn_of_unused_lets(&flat);
        }
        Ok(Some((flat, ty.avoiding(&taken))))
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn fail(&mut self, error: Error) {
        self.findings.has_failed = true;
        if self.findings.errors.len() < MAX_ERRORS && !self.findings.errors.iter().any(|earlier| error.repeats(earlier))
        {
            self.findings.errors.push(error);
        }
    }

    #[cold]
    #[inline(never)]
    fn warn(&mut self, warning: Warning) {
        if self.findings.warnings.len() < MAX_ERRORS
            && !self.findings.warnings.iter().any(|earlier| warning.0.repeats(&earlier.0))
        {
            self.findings.warnings.push(warning);
        }
    }

    /// Runs `work` one level deeper, within the limits on nesting, steps and memory.
    fn nested<T: Send>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> Result<T> + Send) -> Result<T> {
        self.depth += 1;
        let result = self.admit_more().and_then(|()| stack::descend(|| work(self)));
        self.depth -= 1;
        result.map_err(|error| error.at(span))
    }

    fn admit_more(&mut self) -> Result<()> {
        self.table.spend(1)?;
        let limits = &self.table.budget.limits;
        limits.admit(Limit::Nesting, self.depth)?;
        self.flat.admit(limits, BYTES_PER_NODE)
    }

    /// Syntax that was built in code has no place, so its errors quote it.
    fn place_errors(&mut self, expr: &Expr) {
        for error in &mut self.findings.errors[self.findings.placed..] {
            if expr.span() == Span::NOWHERE {
                *error = error.clone().note(format!("in {}", quoted(expr)));
            }
        }
        self.findings.placed = self.findings.errors.len();
    }

    /// The place to report for `span`. Within a built-in method, that is the call of the method.
    fn place_of(&self, span: Span) -> Span {
        self.inlined.as_ref().map_or(span, |call| call.span)
    }

    fn site(&self, span: Span) -> Site {
        self.origin.clone().map_or(Site::NOWHERE, |origin| Site { origin, span: self.place_of(span) })
    }
}
