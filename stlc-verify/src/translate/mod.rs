//! The second pass: rewrites each item into the calculus, for one width of `usize`.
//!
//! It knows no expression's type. Where Rust goes by a type, the text asks [`dispatch`](crate::dispatch) through the core's
//! checker, as in `Host::add((a, b))`.
//!
//! Each operation gets a `let` of its own, in Rust's order of evaluation. So translating an expression adds `let`s to the
//! current [block](flow), and gives the name of the one that holds its value.

mod calls;
mod consumers;
mod control;
mod expressions;
mod flow;
mod functions;
mod items;
mod loops;
mod macros;
mod paths;
mod patterns;
mod places;
mod types;

use std::collections::HashMap;
use std::mem;

use proc_macro2::Span;

use crate::module::Module;
use crate::names::Scope;
use crate::program::{LengthKey, MARK, Mark, Program, Question};
use crate::report::{Problem, Result};
use crate::ty::Ty;
pub(crate) use expressions::OPERATORS;
use flow::Body;
pub(crate) use items::{TRAITS, is_modelled};

/// The lengths of arrays that earlier translations asked for.
pub(crate) type Lengths = HashMap<LengthKey, Result<usize>>;

struct Translator<'a> {
    module: &'a Module<'a>,
    lengths: &'a Lengths,
    program: Program,
    /// How many names and constants have been made up.
    names: usize,
    constants: usize,
    item: Item,
    body: Body,
}

/// The state of the item that is being translated.
#[derive(Default)]
struct Item {
    /// The key of its next length.
    key: LengthKey,
    /// Whether it uses a length that is not known yet, so that its text is not to be trusted.
    is_waiting: bool,
    function: Option<usize>,
    /// The `impl` that it is in.
    owner: Option<usize>,
    self_type: Option<Ty>,
    generics: Vec<String>,
    /// The scopes of the blocks that are open.
    scopes: Vec<Scope>,
    unwind: Option<u32>,
    /// The aliases that are being expanded, and how many have been.
    alias_depth: usize,
    alias_count: usize,
    is_invariant: bool,
    /// Within an `ensures`, the variables that have been read within an `old`.
    old_reads: Vec<usize>,
    /// Within an `ensures`, the highest number of a parameter's variable.
    last_parameter: usize,
}

pub(crate) fn translate(module: &Module<'_>, width: u32, lengths: &Lengths) -> Program {
    let (program, item, body) = Default::default();
    let mut translator =
        Translator { module, lengths, program, names: 0, constants: module.constants.len(), item, body };
    translator.program.model.width = width;
    translator.program.model.may_see_traits = module.is_alone || module.scope.imports_from_outside();
    (0..module.types.len()).for_each(|id| translator.data(id));
    (0..module.types.len()).for_each(|id| translator.derived_clone(id));
    (0..module.impls.len()).for_each(|id| translator.impl_header(id));
    (0..module.constants.len()).for_each(|id| translator.constant(id));
    (0..module.functions.len()).for_each(|id| translator.function(id));
    translator.program.finish();
    translator.program
}

impl Translator<'_> {
    /// Adds the text that `work` gives. After an error it adds `broken`, which declares the same names with a mistake that
    /// is not reported. The checker then says nothing of the items that use them.
    fn add_item(&mut self, broken: &str, work: impl FnOnce(&mut Self) -> Result<String>) {
        self.item = Item { key: (self.item.key.0 + 1, 0), ..Item::default() };
        self.body = Body::default();
        let outcome = self.add_text(broken, work);
        let function = self.item.function.map(|id| self.program.model.path_of(id));
        self.program.problems.extend(outcome.err().map(|problem| Problem { function, ..*problem }));
    }

    /// Like [`add_item`](Self::add_item), for a declaration within the current item.
    fn add_text(&mut self, broken: &str, work: impl FnOnce(&mut Self) -> Result<String>) -> Result<()> {
        let was_waiting = mem::take(&mut self.item.is_waiting);
        let outcome = work(self);
        let text = match &outcome {
            Ok(text) if !self.item.is_waiting => text.clone(),
            _ => self.mark_of(None) + broken,
        };
        self.program.text += &(text + "\n");
        self.item.is_waiting |= was_waiting;
        outcome.map(drop)
    }

    /// The text that makes `place` the origin of what follows.
    fn mark(&mut self, place: [Span; 2]) -> String {
        self.mark_of(Some(place))
    }

    fn mark_of(&mut self, place: Option<[Span; 2]>) -> String {
        self.program.marks.push(Mark { place, function: self.item.function });
        format!("{MARK}{}{MARK}", self.program.marks.len() - 1)
    }

    fn fresh(&mut self) -> usize {
        self.names += 1;
        self.names
    }

    /// The function that asks `question`.
    fn ask(&mut self, question: Question) -> String {
        self.program.model.questions.push(question);
        format!("Host::question{}", self.program.model.questions.len() - 1)
    }
}

/// The declaration of a value that has an error.
fn broken_value(name: &str) -> String {
    format!("const {name} = _;")
}
