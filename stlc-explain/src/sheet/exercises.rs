//! The answers that start from an entry and not from a checked term, since there may be none.

use serde_json::{Value, json};
use stlc_runtime::{Context, Entry, ErrorKind, Spelling, Term};

use super::Options;
use super::answer::{Answer, Task, tree};
use crate::untyped::definitions::Definitions;
use crate::{Ending, Equation, Error, Figure, Inhabitation, Judgement, Reduction, StepOptions, cut};

/// One entry, and what is asked of it.
pub(super) struct Exercise<'a> {
    pub(super) entry: &'a Entry,
    pub(super) task: Task,
    pub(super) spelling: Spelling,
    pub(super) options: &'a Options,
}

impl Exercise<'_> {
    /// The answer of a task that does not check the entry. `None` for any other task, and for a declaration.
    pub(super) fn unchecked(&self, context: &Context, definitions: &Definitions) -> Option<Answer> {
        let answer = match self.task {
            Task::Find => self.find(context),
            Task::Untyped(options) => self.untyped(context, definitions, options),
            _ => Ok(None),
        };
        answer.unwrap_or_else(|error| Some(Answer::failure(error)))
    }

    /// The answer for an entry that the checker has refused with `error`: the work that leads to it, if that can be shown.
    pub(super) fn refused(&self, context: &Context, error: stlc_runtime::Error) -> Answer {
        let is_about_types = matches!(error.kind(), ErrorKind::Type | ErrorKind::Scope);
        let shows_work = is_about_types && matches!(self.task, Task::Infer | Task::Typing | Task::Logic);
        let judgement = if shows_work { Judgement::read(context, self.entry).ok().flatten() } else { None };
        let work = judgement.and_then(|judgement| match self.task {
            Task::Infer => self.infer(context, &judgement, None).ok(),
            Task::Typing | Task::Logic => self.failing_typing(context, &judgement).ok(),
            _ => None,
        });
        Answer { error: Some(error.into()), ..work.unwrap_or_default() }
    }

    /// The inference for an entry that the checker has accepted as `term`.
    pub(super) fn inferred(&self, context: &Context, term: &Term) -> Answer {
        let judgement = Judgement::read(context, self.entry).map(|read| read.unwrap_or_else(|| term.to_expr().into()));
        judgement.and_then(|judgement| self.infer(context, &judgement, Some(term))).unwrap_or_else(Answer::failure)
    }

    fn answer(&self, figure: Figure, objects: Vec<Value>) -> Answer {
        let cuts = figure.cuts().collect();
        match self.options.json {
            true => Answer { objects, cuts, ..Answer::default() },
            false => Answer { figures: vec![figure], cuts, ..Answer::default() },
        }
    }

    fn text(&self, value: &dyn std::fmt::Display) -> String {
        cut(value, self.options.longest_answer).0
    }

    fn find(&self, context: &Context) -> Result<Option<Answer>, Error> {
        let Some(Judgement { assumptions, ty: Some(ty), .. }) = Judgement::read_goal(context, self.entry)? else {
            return Ok(None);
        };
        let (assumptions, bounds) = (assumptions.unwrap_or_default(), self.options.bounds);
        let found = crate::find(&assumptions, &ty, self.options.limits, bounds)?;
        let spelling = spelling_of_goal(self.entry.text());
        let free: Value = assumptions.iter().map(|(name, ty)| (name.clone(), self.text(ty))).collect();
        let mut object =
            json!({ "term": null, "de_bruijn": null, "type": self.text(&ty), "free": free, "classical": true });
        match &found {
            Inhabitation::Term(term) => {
                object["term"] = self.text(&term.subterm()?.expr().spelled(spelling)).into();
                object["de_bruijn"] = self.text(&term.de_bruijn()).into();
            }
            Inhabitation::Falsified(values) => {
                (object["classical"], object["false_when"]) = (false.into(), values.iter().cloned().collect());
            }
            _ => {}
        }
        Ok(Some(self.answer(found.figure(&assumptions, &ty, spelling, bounds)?, vec![object])))
    }

    fn untyped(
        &self,
        context: &Context,
        definitions: &Definitions,
        mut options: StepOptions,
    ) -> Result<Option<Answer>, Error> {
        let (limits, mut bounds) = (self.options.limits, self.options.bounds);
        let Some(term) = definitions.term(context, self.entry, bounds)? else { return Ok(None) };
        options.follows_growth = self.options.follows_growth;
        if !self.options.json {
            let reduction = Reduction::untyped(&term, options, self.spelling, limits, bounds)?;
            return Ok(Some(self.answer(Figure::Reduction(reduction), Vec::new())));
        }
        bounds.length = self.options.longest_answer;
        let mut reduce = |de_bruijn, spelling| {
            options.de_bruijn = de_bruijn;
            Reduction::untyped(&term, options, spelling, limits, bounds)
        };
        let (named, nameless) = (reduce(false, self.spelling)?, reduce(true, Spelling::default())?);
        let lines = named.lines.iter().zip(&nameless.lines).enumerate().skip(1);
        let mut objects: Vec<Value> = lines
            .map(|(step, (line, indices))| json!({ "step": step, "rule": line.rule, "term": line.text, "de_bruijn": indices.text, "type": null }))
            .collect();
        if let Some(last) = objects.last_mut() {
            last["end"] = match named.ending {
                Some(Ending::Done) => "done",
                Some(Ending::Cycle(_)) => "cycle",
                Some(Ending::Growth(_)) => "growth",
                _ => "stopped",
            }
            .into();
        }
        Ok(Some(self.answer(Figure::Reduction(named), objects)))
    }

    fn infer(&self, context: &Context, judgement: &Judgement, checked: Option<&Term>) -> Result<Answer, Error> {
        let infer = |judgement: &Judgement| crate::infer(context, judgement, self.spelling, self.options.bounds);
        let mut inference = infer(judgement)?;
        // Only its type tells that the `r.fst` of a record is no part of a pair.
        if let (Some(term), Err(_)) = (checked, &inference.solution) {
            inference = infer(&Judgement { term: term.to_expr(), ..judgement.clone() })?;
        }
        let equations = |equations: &[Equation], detail: &str| -> Value {
            let object = |own: &Equation| json!({ "constraint": own.number, "sides": own.sides, "rule": own.rule, detail: own.detail });
            equations.iter().map(object).collect()
        };
        let free = checked.iter().flat_map(|term| term.free_variables()).map(|(name, ty)| (name, self.text(&ty)));
        let object = json!({
            "term": inference.term,
            "de_bruijn": checked.map(|term| self.text(&term.de_bruijn())),
            "type": checked.map(|term| self.text(&term.ty())),
            "free": free.collect::<Value>(),
            "unknowns": inference.unknowns,
            "constraints": equations(&inference.constraints, "term"),
            "unification": equations(&inference.unification, "binding"),
            "failure": inference.solution.as_ref().err(),
        });
        Ok(self.answer(Figure::Inference(inference), vec![object]))
    }

    fn failing_typing(&self, context: &Context, judgement: &Judgement) -> Result<Answer, Error> {
        let derivation = crate::failing_typing(context, judgement, self.spelling, self.options.bounds)?;
        Ok(derivation.map_or_else(Answer::default, |derivation| {
            let term = self.text(&judgement.term.spelled(self.spelling));
            let object = json!({ "term": term, "de_bruijn": null, "type": null, "derivations": [tree(&derivation)] });
            self.answer(Figure::Derivation(derivation), vec![object])
        }))
    }
}

/// A type shows no function, so its term is written as a textbook would, unless the type has one of Rust's words.
fn spelling_of_goal(text: &str) -> Spelling {
    let is_rusts = |word: &str| matches!(word, "bool" | "nat" | "Result" | "Option");
    let is_rust = text.split(|c: char| !c.is_alphanumeric()).any(is_rusts);
    Spelling::default().following(&if is_rust {
        text.to_owned()
    } else {
        format!("λ unit {}", text.replace(':', " "))
    })
}
