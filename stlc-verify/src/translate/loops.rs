//! Loops and labelled blocks.
//!
//! A loop is an `iter` whose count the prover raises until the loop must have ended. Its state is a `Step`: `Again` with the
//! variables that it assigns, `Done` with those and the value of a `break`, or `Leave` with a jump that goes further out.

use proc_macro2::Span;
use syn::{Expr, ExprBreak, ExprContinue, ExprForLoop, ExprMethodCall, Label, Lifetime, Pat, RangeLimits};

use super::Translator;
use super::control::Arm;
use super::expressions::without_brackets;
use super::flow::{Atom, Branch, Target, UNIT, with_variables};
use super::places::Place;
use crate::names::word;
use crate::program::{Cause, Loop};
use crate::report::{Result, refuse};

/// The most rounds of a loop whose function has no `#[unwind]`.
const MOST_ROUNDS: u32 = 256;

/// Stands for the variables that a target assigns, which are known only at its end.
fn state(target: &Target) -> String {
    format!("§{}§", target.id)
}

/// What a `for` runs over: the numbers from `start` to `end`, which may be the indices of an array.
#[derive(Default)]
pub(super) struct Sequence {
    start: Atom,
    end: Option<Atom>,
    is_inclusive: bool,
    is_reversed: bool,
    stride: Option<Atom>,
    array: Option<Atom>,
    /// The array's place, if the items are `&mut`s.
    lent: Option<Place>,
    /// How many times `enumerate` was called.
    counters: usize,
    /// False of an array, which has none of an iterator's methods.
    is_iterator: bool,
    /// What is then done to each item, in order.
    stages: Vec<Stage>,
}

/// An adapter, with its function.
enum Stage {
    Map(Atom),
    Filter(Atom),
}

/// What a round is given.
pub(super) enum Item {
    Value(Atom),
    /// A `&mut` to an element, after the counters that `enumerate` adds.
    Lent(Vec<Atom>, Place),
}

impl<'a> Translator<'a> {
    pub(super) fn target(&mut self, expr: &Expr) -> Result<Atom> {
        match expr {
            Expr::Block(it) => {
                self.rounds(it.block.brace_token.span.open(), &it.label, None, &mut |this| this.block(&it.block))
            }
            Expr::Loop(it) => self.rounds(it.loop_token.span, &it.label, Some(false), &mut |this| this.block(&it.body)),
            Expr::While(it) => self.rounds(it.while_token.span, &it.label, Some(true), &mut |this| {
                let span = it.while_token.span;
                this.conditional(span, &it.cond, &mut |this| this.block(&it.body), &mut |this| Ok(this.end_loop(span)))
            }),
            Expr::ForLoop(it) => self.for_loop(it),
            _ => unreachable!("it is a loop or a block"),
        }
    }

    /// A loop, if `has_condition` is given, or else a labelled block.
    fn rounds(
        &mut self,
        span: Span,
        label: &Option<Label>,
        has_condition: Option<bool>,
        body: Arm<'_, 'a>,
    ) -> Result<Atom> {
        let (id, label, is_loop) =
            (self.fresh(), label.as_ref().map(|it| word(&it.name.ident)), has_condition.is_some());
        self.body.targets.push(Target { id, label, is_loop, has_break: false, is_left: false });
        let first_effect = self.body.effects.len();
        let Branch { block, value } = self.branch(body)?;
        let target = self.body.targets.pop().expect("the target was pushed");
        // A jump that stays within the target has no effect on the code around.
        let effects = self.body.effects.split_off(first_effect);
        self.body.effects.extend(effects.into_iter().filter(|effect| effect.is_some() || target.is_left));
        let variables = with_variables(UNIT, &block.assigned);
        let last =
            if is_loop { format!("Step::Again({variables})") } else { format!("Step::Done(({value}, {variables}))") };
        let mut term = block.close_catching(&last).replace(&state(&target), &variables);
        let (mark, unfinished) = (self.mark([span; 2]), Cause::Unfinished(self.program.loops.len()));
        if let Some(has_condition) = has_condition {
            let count = format!("rounds{}_", self.program.loops.len());
            self.program.loops.push(Loop { most_rounds: self.item.unwind.unwrap_or(MOST_ROUNDS), has_condition });
            let round = format!("|step| match step {{ Step::Again({variables}) => {term}, step => step }}");
            term = format!("iter({count}, {round}, {last})");
        }
        let done = with_variables("value", &block.assigned);
        let ends = match target.is_left {
            true => format!("Ok({done}), Step::Leave(jump) => Err(jump)"),
            false => done,
        };
        let term = format!("match ({term}) {{ Step::Done((value, {variables})) => {ends}, _ => {mark}{unfinished} }}");
        self.body.block.diverges |= !target.has_break && (is_loop || block.diverges);
        Ok(self.bind_outcome(span, &term, &block.assigned, target.is_left))
    }

    /// The position of the target that a `break` or a `continue` with this label refers to.
    fn find_target(&self, exit: &dyn quote::ToTokens, label: Option<&Lifetime>) -> Result<usize> {
        let name = label.map(|label| word(&label.ident));
        let is_meant = |target: &Target| if name.is_some() { target.label == name } else { target.is_loop };
        let mut found = self.body.targets.iter().enumerate().filter(|(_, target)| is_meant(target)).map(|(at, _)| at);
        match (found.next_back(), found.next()) {
            // A label is hygienic, so the inner one need not be the one that is meant.
            (Some(_), Some(_)) if name.is_some() => refuse(exit, "a label that hides another", "rename one of them"),
            (Some(position), _) => Ok(position),
            (None, _) => refuse(exit, "a jump that has no target", "put it within a loop"),
        }
    }

    pub(super) fn break_out(&mut self, exit: &ExprBreak) -> Result<Atom> {
        let (position, value) = (self.find_target(exit, exit.label.as_ref())?, self.optional(exit.expr.as_deref())?);
        Ok(self.break_with(exit.break_token.span, position, &value))
    }

    fn break_with(&mut self, span: Span, position: usize, value: &str) -> Atom {
        self.body.targets[position].has_break = true;
        self.jump(span, position + 1, format!("Step::Done(({value}, {}))", state(&self.body.targets[position])))
    }

    pub(super) fn end_loop(&mut self, span: Span) -> Atom {
        self.break_with(span, self.body.targets.len() - 1, UNIT)
    }

    pub(super) fn continue_loop(&mut self, exit: &ExprContinue) -> Result<Atom> {
        let position = self.find_target(exit, exit.label.as_ref())?;
        Ok(self.next_round(exit.continue_token.span, position))
    }

    fn next_round(&mut self, span: Span, position: usize) -> Atom {
        self.jump(span, position + 1, format!("Step::Again({})", state(&self.body.targets[position])))
    }

    fn for_loop(&mut self, looping: &ExprForLoop) -> Result<Atom> {
        let is_lent = matches!(*looping.expr, Expr::Path(_))
            && self.place(&looping.expr).map(|place| place.is_exclusive && self.can_write(&place))?;
        let sequence = match is_lent {
            true => self.lent_elements(&looping.expr, looping.in_token.span)?,
            false => self.sequence_of(&looping.expr, looping.in_token.span)?,
        };
        self.each(sequence, [looping.for_token.span, looping.in_token.span], &looping.label, &mut |this, item| {
            match item {
                Item::Value(item) => this.destructure(&looping.pat, &item, None)?,
                Item::Lent(counters, element) => this.bind_element(&looping.pat, counters, element)?,
            }
            this.block(&looping.body)
        })
    }

    /// The loop that runs `body` on each item of `sequence`. An error about the items points at `source`.
    pub(super) fn each(
        &mut self,
        sequence: Sequence,
        [span, source]: [Span; 2],
        label: &Option<Label>,
        body: &mut dyn FnMut(&mut Self, Item) -> Result<Atom>,
    ) -> Result<Atom> {
        let Sequence { start, end, is_inclusive, is_reversed, stride, array, lent, counters, stages, .. } = sequence;
        let (outer, size) = (self.body.variables.len(), self.program.model.size());
        let (first, last) = match end {
            Some(end) if is_reversed => (end, Some(start)),
            end => (start, end),
        };
        let current = self
            .hidden_variable(span, &last.as_ref().map_or(first.clone(), |last| format!("alike({first}, {last}).0")));
        let (before, step) = if is_reversed { (">", "-") } else { ("<", "+") };
        let compare =
            |or_equal| last.as_ref().map_or("true".to_owned(), |last| format!("v{current} {before}{or_equal} {last}"));
        // Where the number after the last may not exist, a flag says whether there is another round.
        let more = (is_inclusive || stride.is_some())
            .then(|| self.hidden_variable(span, &compare(if is_inclusive { "=" } else { "" })));
        let count = (counters > 0).then(|| self.hidden_variable(span, &format!("(0: {size})")));
        let round = &mut |this: &mut Self| {
            let mut item = this.bind(span, &format!("v{current}"));
            match (more, &stride, &last) {
                (Some(more), Some(stride), Some(last)) => {
                    let next = this.bind(span, &format!("Host::stride(({item}, {last}, {stride}, {is_inclusive}))"));
                    this.bind_to([span; 2], "(has_next, next)", &next);
                    this.assign(span, more, "has_next");
                    this.assign(span, current, "next");
                }
                (Some(more), ..) => {
                    this.assign(span, more, &compare(""));
                    this.assign(span, current, &format!("if v{more} {{ {item} {step} 1 }} else {{ {item} }}"));
                }
                (None, ..) => this.assign(span, current, &format!("{item} {step} 1")),
            }
            if is_reversed && !is_inclusive {
                item = this.bind(span, &format!("v{current}"));
            }
            let position = count.map(|count| this.bind(span, &format!("v{count}")));
            count.into_iter().for_each(|count| this.assign(span, count, &format!("v{count} + 1")));
            let counters = position.map_or_else(Vec::new, |position| vec![position; counters]);
            if let Some(array) = &lent {
                return body(this, Item::Lent(counters, array.element(item, source)));
            }
            if let Some(array) = &array {
                item = this.bind(source, &format!("Host::index(({array}, {item}))"));
            }
            let item = this.bind(span, &counters.iter().fold(item, |item, counter| format!("({counter}, {item})")));
            let item = stages.iter().try_fold(item, |item, stage| this.stage(stage, item, span))?;
            body(this, Item::Value(item))
        };
        let value = self.rounds(span, label, Some(true), &mut |this| {
            let test = this.bind(span, &more.map_or_else(|| compare(""), |more| format!("v{more}")));
            this.choose(span, &test, round, &mut |this| Ok(this.end_loop(span)))
        })?;
        self.body.variables.truncate(outer);
        Ok(value)
    }

    fn stage(&mut self, stage: &Stage, item: Atom, span: Span) -> Result<Atom> {
        match stage {
            Stage::Map(function) => Ok(self.bind(span, &format!("{function}({item})"))),
            Stage::Filter(function) => {
                let is_dropped = self.bind(span, &format!("!({function}({item}): bool)"));
                let skip = &mut |this: &mut Self| Ok(this.next_round(span, this.body.targets.len() - 1));
                self.choose(span, &is_dropped, skip, &mut |_| Ok(UNIT.to_owned())).map(|_| item)
            }
        }
    }

    /// Binds the pattern of a `for` whose items are `&mut`s to `element`, after the `counters` that `enumerate` adds.
    fn bind_element(&mut self, mut pat: &Pat, counters: Vec<Atom>, element: Place) -> Result<()> {
        for counter in counters {
            let parts = if let Pat::Tuple(pair) = pat { Vec::from_iter(&pair.elems) } else { Vec::new() };
            let [index, item] = parts[..] else {
                return refuse(pat, "a `&mut` within a tuple", "write `(index, item)`");
            };
            self.destructure(index, &counter, None)?;
            pat = item;
        }
        self.name_place(pat, element)
    }

    pub(super) fn sequence_of(&mut self, expr: &Expr, span: Span) -> Result<Sequence> {
        match without_brackets(expr) {
            Expr::MethodCall(call)
                if self.is_iterator(expr) || self.module.methods(&word(&call.method)).next().is_none() =>
            {
                if let Some(sequence) = self.adapted(call, span)? {
                    return Ok(sequence);
                }
            }
            Expr::Range(syn::ExprRange { start: Some(start), end, limits, .. }) => {
                let (start, end) = (self.expression(start)?, end.as_ref().map(|end| self.expression(end)).transpose()?);
                let start = self.bind(span, &format!("Host::integer({start})"));
                let is_inclusive = matches!(limits, RangeLimits::Closed(_));
                return Ok(Sequence { start, end, is_inclusive, is_iterator: true, ..Sequence::default() });
            }
            Expr::Reference(reference) if reference.mutability.is_some() => {
                return self.lent_elements(&reference.expr, span);
            }
            _ => {}
        }
        self.expression(expr).map(|array| self.elements(array, span))
    }

    fn elements(&mut self, array: Atom, span: Span) -> Sequence {
        let start = self.bind(span, &format!("(0: {})", self.program.model.size()));
        let end = Some(self.bind(span, &format!("Host::elements({array})")));
        Sequence { start, end, array: Some(array), ..Sequence::default() }
    }

    fn lent_elements(&mut self, array: &Expr, span: Span) -> Result<Sequence> {
        let place = self.borrow(array)?;
        let array = self.read(&place);
        Ok(Sequence { lent: Some(place), ..self.elements(array, span) })
    }

    /// The sequence that `call` gives, if its method is one of an iterator's.
    fn adapted(&mut self, call: &ExprMethodCall, span: Span) -> Result<Option<Sequence>> {
        let (name, arguments) = (word(&call.method), Vec::from_iter(&call.args));
        match (&*name, arguments.len()) {
            ("iter" | "iter_mut", 0) => {
                let sequence = match &*name {
                    "iter" => self.operand(&call.receiver).map(|array| self.elements(array, span))?,
                    _ => self.lent_elements(&call.receiver, span)?,
                };
                sequence.array.iter().for_each(|array| _ = self.bind(span, &format!("Host::{name}({array})")));
                return Ok(Some(Sequence { is_iterator: true, ..sequence }));
            }
            ("into_iter" | "copied" | "enumerate" | "rev", 0) | ("step_by", 1) => {}
            // An array has a `map` too, which is not lazy.
            ("map" | "filter", 1) if self.is_iterator(&call.receiver) => {}
            _ => return Ok(None),
        }
        if let Some(turbofish) = &call.turbofish {
            return refuse(turbofish, "a method's generic arguments", "annotate the items instead");
        }
        let mut sequence = self.sequence_of(&call.receiver, span)?;
        let is_plain =
            sequence.end.is_some() && sequence.stride.is_none() && sequence.counters == 0 && sequence.stages.is_empty();
        self.program.depends_on_width |= matches!(&*name, "enumerate" | "step_by");
        match &*name {
            "into_iter" => sequence.is_iterator = true,
            _ if !sequence.is_iterator => {
                return refuse(&call.method, &format!("`{name}` on what is no iterator"), "call `.iter()` first");
            }
            "copied" => {}
            "map" => sequence.stages.push(Stage::Map(self.expression(arguments[0])?)),
            "filter" => sequence.stages.push(Stage::Filter(self.expression(arguments[0])?)),
            "enumerate" if sequence.stages.is_empty() => sequence.counters += 1,
            "rev" if is_plain => sequence.is_reversed ^= true,
            "step_by" if is_plain && !sequence.is_reversed => {
                let (stride, size) = (self.expression(arguments[0])?, self.program.model.size());
                let zero = self.saying("this `step_by` panics, since its step is 0".to_owned());
                let checked = format!("if ({stride}: {size}) == 0 {{ {zero} }} else {{ {stride} }}");
                sequence.stride = Some(self.bind(call.method.span(), &checked));
            }
            _ => return refuse(&call.method, &format!("`{name}` on this iterator"), "count in a `while` loop"),
        }
        Ok(Some(sequence))
    }
}
