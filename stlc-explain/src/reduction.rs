//! Steps as lines of text, each with its redex marked.

use std::collections::BTreeSet;
use std::ops::Range;

use stlc_runtime::{Spelling, Subterm, Term};

use crate::bounds::{Bound, Bounds, Error, cut, depth, with_stack};
use crate::nameless::nameless_subterm;
use crate::steps::{Steps, Strategy, part_at, steps, with_part_at};

/// The name of a variable that no term has.
pub(crate) const BLANK: &str = "\0";

/// Which steps a [`Reduction`] takes, and how it writes them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct StepOptions {
    /// Which redex comes next.
    pub strategy: Strategy,
    /// Whether `λx. f x` is a redex.
    pub eta: bool,
    /// Whether a bound variable is written as its index. A number is then `#3`.
    pub de_bruijn: bool,
    /// Whether an untyped term that is known to grow for ever is followed as far as the bounds allow.
    pub follows_growth: bool,
}

impl From<Strategy> for StepOptions {
    fn from(strategy: Strategy) -> StepOptions {
        StepOptions { strategy, ..StepOptions::default() }
    }
}

impl StepOptions {
    pub(crate) fn steps(self, term: &Term, bounds: Bounds) -> Result<Steps, Error> {
        steps(term, self.strategy, bounds).map(|steps| if self.eta { steps.with_eta() } else { steps })
    }

    pub(crate) fn spelling(self, spelling: Spelling) -> Spelling {
        if self.de_bruijn { spelling.nameless() } else { spelling }
    }
}

/// A term and what it becomes, spelled out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reduction {
    /// The term, and then the result of each step.
    pub lines: Vec<Line>,
    /// Why there are no more steps, for a term that was not checked and so might have no end of them.
    pub ending: Option<Ending>,
    /// The bounds that it was cut at.
    pub cuts: BTreeSet<Bound>,
}

/// Why an untyped [`Reduction`] has no more lines. A step is counted by the line that it gives, so step 0 is the term itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ending {
    /// The strategy finds no redex.
    Done,
    /// The last term is that of this step again, but for the names of its bound variables.
    Cycle(usize),
    /// The redex of the term after this step reduces to a larger term in which it is the next redex again.
    Growth(usize),
    /// A bound was reached.
    Stopped,
}

/// One term of a [`Reduction`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Line {
    /// The term.
    pub text: String,
    /// The bytes of the redex that the next step contracts.
    pub redex: Option<Range<usize>>,
    /// The rule that gave this term. The first has none.
    pub rule: Option<&'static str>,
}

impl Reduction {
    /// Takes the [`steps`] of `term`, as far as the bounds allow.
    ///
    /// # Errors
    /// If the term or its types are too large to start with.
    pub fn of(term: &Term, strategy: Strategy, spelling: Spelling, bounds: Bounds) -> Result<Reduction, Error> {
        Reduction::with_options(term, strategy.into(), spelling, bounds)
    }

    /// As [`of`](Self::of), perhaps with `η` steps or with indices.
    ///
    /// ```
    /// # use stlc_explain::{Bounds, Reduction, StepOptions};
    /// # use stlc_runtime::{Spelling, Term};
    /// let mut options = StepOptions::default();
    /// (options.eta, options.de_bruijn) = (true, true);
    /// let reduction = Reduction::with_options(&Term::parse("λf x. f x")?, options, Spelling::default(), Bounds::default())?;
    /// assert_eq!([&reduction.lines[0].text, &reduction.lines[1].text], ["λ λ 1 0", "λ 0"]);
    /// # Ok::<(), stlc_explain::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`of`](Self::of).
    pub fn with_options(
        term: &Term,
        options: StepOptions,
        spelling: Spelling,
        bounds: Bounds,
    ) -> Result<Reduction, Error> {
        let (mut reduction, spelling) = (Reduction::empty(), options.spelling(spelling));
        let shown = |term: &Subterm| match options.de_bruijn {
            true => with_stack(depth(term, bounds)?, || Ok(nameless_subterm(term))),
            false => Ok(term.clone()),
        };
        let mut last = shown(&term.subterm()?)?;
        reduction.push(cut(&last.expr().spelled(spelling), bounds.length), None);
        for step in options.steps(term, bounds)? {
            let step = match step {
                Ok(_) if reduction.lines.len() > bounds.steps => Err(Bound::Steps),
                Err(Error::TooLarge) => Err(Bound::Nodes),
                step => Ok(step?),
            };
            let Ok(step) = step.map_err(|bound| reduction.cuts.insert(bound)) else { break };
            let without = with_stack(step.path().len(), || Ok(blanked(&last, step.path())))?;
            let [whole, without] = [&last, &without].map(|term| term.expr().spelled(spelling).to_string());
            reduction.mark_redex(&whole, &without);
            last = shown(step.after())?;
            reduction.push(cut(&last.expr().spelled(spelling), bounds.length), Some(step.rule()));
        }
        Ok(reduction)
    }

    pub(crate) fn empty() -> Reduction {
        Reduction { lines: Vec::new(), ending: None, cuts: BTreeSet::new() }
    }

    /// The sentence under the steps, if they do not reach a result.
    pub(crate) fn last_words(&self) -> Option<String> {
        let term = |step| if step == 0 { "the first term".to_owned() } else { format!("the term after step {step}") };
        let count = self.lines.len().saturating_sub(1);
        Some(match self.ending? {
            Ending::Done => return None,
            Ending::Cycle(step) => format!("This never ends: {} comes back.", term(step)),
            Ending::Growth(step) => {
                format!("This never ends: the redex of {} comes back in ever larger terms.", term(step))
            }
            Ending::Stopped => {
                format!("Stopped after {count} step{}, with more to do.", if count == 1 { "" } else { "s" })
            }
        })
    }

    pub(crate) fn push(&mut self, (text, is_cut): (String, bool), rule: Option<&'static str>) {
        self.cuts.extend(is_cut.then_some(Bound::Length));
        self.lines.push(Line { text, redex: None, rule });
    }

    /// Marks what changes in the last line, `whole`, when a [`BLANK`] takes the place of its redex.
    pub(crate) fn mark_redex(&mut self, whole: &str, without: &str) {
        if let Some(line) = self.lines.last_mut() {
            line.redex = line.difference(whole, without);
        }
    }
}

pub(crate) fn blanked(term: &Subterm, path: &[usize]) -> Subterm {
    with_part_at(term, path, part_at(term, path).named(BLANK))
}

impl Line {
    /// The bytes of `whole`, which is this line uncut, that `without` lacks, as far as the line shows them.
    pub(crate) fn difference(&self, whole: &str, without: &str) -> Option<Range<usize>> {
        let same = |pairs: &mut dyn Iterator<Item = (char, char)>| {
            pairs.take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum::<usize>()
        };
        // The redex of `η` may start among the parameters of one `λ`, after a space.
        let start = whole.len() - whole[same(&mut whole.chars().zip(without.chars()))..].trim_start().len();
        let end = whole.len() - same(&mut whole[start..].chars().rev().zip(without.chars().rev()));
        let kept = self.text.trim_end_matches('…').len();
        (start < kept).then(|| start..end.min(kept))
    }

    /// What stands before the redex, the redex, and the rest.
    pub(crate) fn pieces(&self) -> [&str; 3] {
        let Range { start, end } = self.redex.clone().unwrap_or(0..0);
        [&self.text[..start], &self.text[start..end], &self.text[end..]]
    }
}
