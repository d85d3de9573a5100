//! Answering the entries of a sheet, one after another. The command and the playground both do that with this code.
//!
//! Not public API: any release may change it.

mod answer;
mod exercises;

use stlc_runtime::{Context, Entry, Limits, Spelling};

use self::answer::answer;
pub use self::answer::{Answer, Task};
use self::exercises::Exercise;
use crate::untyped::definitions::Definitions;
use crate::{Bound, Bounds, Error, Figure, Judgement, Redex, Reduction, StepOptions};

/// How entries are answered. The default is that of the command with no flags.
#[derive(Clone, Copy)]
pub struct Options {
    pub limits: Limits,
    pub bounds: Bounds,
    /// The characters of a normal form to show.
    pub longest_answer: usize,
    /// Whether an answer has objects in place of figures.
    pub json: bool,
    /// Whether [`Task::Check`] refuses a free variable that nothing assumes.
    pub closed: bool,
    /// As in [`StepOptions`].
    pub follows_growth: bool,
    /// Whether a definition that fails leaves the earlier one of its name.
    pub keeps_earlier: bool,
    /// Whether definitions are kept for [`Task::Untyped`] during other tasks too.
    pub keeps_untyped: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            limits: Limits::default(),
            bounds: Bounds::default(),
            longest_answer: 100_000,
            json: false,
            closed: false,
            follows_growth: false,
            keeps_earlier: false,
            keeps_untyped: false,
        }
    }
}

/// What the entries so far have left behind.
#[derive(Clone)]
pub struct Sheet {
    pub context: Context,
    /// That of the last entry which showed one.
    spelling: Spelling,
    /// The definitions, with or without a type, if [`Task::Untyped`] may need them.
    untyped: Definitions,
}

impl Sheet {
    #[must_use]
    pub fn new(context: Context) -> Sheet {
        Sheet { context, spelling: Spelling::default(), untyped: Definitions::default() }
    }

    /// Adds the declarations of `entry`, and does `task` with its term if it has one.
    pub fn answer(&mut self, entry: &Entry, task: Task, options: &Options) -> Answer {
        let spelling = self.spelling.following(entry.text());
        if !matches!(task, Task::Type | Task::WeakHead | Task::Eta) {
            self.spelling = spelling;
        }
        spelling.in_messages(|| self.answer_in(spelling, entry, task, options))
    }

    fn answer_in(&mut self, spelling: Spelling, entry: &Entry, task: Task, options: &Options) -> Answer {
        let is_untyped = matches!(task, Task::Untyped(_));
        // These tasks may not load the entry, and the loader knows no untyped definition.
        let mut warnings = match task {
            Task::Untyped(_) | Task::Find => entry.doubts(&|name| self.untyped.has(name)),
            _ => Vec::new(),
        };
        if is_untyped || options.keeps_untyped {
            match self.untyped.define(&self.context, entry, options.bounds) {
                Ok(true) if is_untyped => return Answer { warnings, ..Answer::default() },
                Err(error) if is_untyped => {
                    self.mark_as_failed_untyped(entry, options);
                    return Answer::failure(error);
                }
                _ => {}
            }
        }
        let (context, exercise) = (&mut self.context, Exercise { entry, task, spelling, options });
        if let Some(answer) = exercise.unchecked(context, &self.untyped) {
            return Answer { warnings, ..answer };
        }
        let outcome = match task {
            Task::Check => context.__run_as_block(entry, options.closed),
            _ => context.run(entry),
        };
        let answer = match outcome {
            Ok(Some(term)) if matches!(task, Task::Infer) => exercise.inferred(context, &term),
            Ok(term) => term.map(|term| answer(&term, task, spelling, options)).unwrap_or_default(),
            Err(error) => {
                context.__mark_as_failed(entry, options.keeps_earlier);
                return exercise.refused(context, error);
            }
        };
        warnings.retain(|own| context.warnings().iter().all(|loaded| loaded.span() != own.span()));
        warnings.extend_from_slice(context.warnings());
        Answer { warnings, ..answer }
    }

    /// Leaves the sheet as [`answer`](Self::answer) would, and evaluates nothing.
    pub fn pass(&mut self, entry: &Entry, task: Task, options: &Options) {
        self.spelling = self.spelling.following(entry.text());
        let is_done = match task {
            Task::Untyped(_) => {
                let Ok(is_definition) = self.untyped.define(&self.context, entry, options.bounds) else {
                    return self.mark_as_failed_untyped(entry, options);
                };
                is_definition || !matches!(Judgement::read(&self.context, entry), Ok(None))
            }
            Task::Find => !matches!(Judgement::read_goal(&self.context, entry), Ok(None)),
            _ => false,
        };
        if !is_done && self.context.run(entry).is_err() {
            self.context.__mark_as_failed(entry, options.keeps_earlier);
        }
    }

    /// Sees to it that what uses a name of `entry`, which could not be read, has no untyped steps.
    fn mark_as_failed_untyped(&mut self, entry: &Entry, options: &Options) {
        if !options.keeps_earlier {
            self.untyped.forget(entry);
        }
        self.context.__mark_as_failed(entry, options.keeps_earlier);
    }

    /// Takes `entry` to have failed, without running it.
    pub fn abandon(&mut self, entry: &Entry) {
        self.context.__mark_as_failed(entry, false);
    }

    /// [`Reduction::by_hand`] for the term of `entry`, if it has one. The sheet stays as it is.
    pub fn by_hand(
        &self,
        entry: &Entry,
        is_untyped: bool,
        choices: &[usize],
        steps: StepOptions,
        &Options { limits, bounds, .. }: &Options,
    ) -> Result<Option<(Reduction, Vec<Redex>)>, Error> {
        let spelling = self.spelling.following(entry.text());
        spelling.in_messages(|| {
            if is_untyped {
                let term = self.untyped.term(&self.context, entry, bounds)?;
                term.map(|term| Reduction::untyped_by_hand(&term, choices, steps, spelling, limits, bounds)).transpose()
            } else {
                let term = self.context.clone().run(entry)?;
                term.map(|term| Reduction::by_hand(&term, choices, steps, spelling, bounds)).transpose()
            }
        })
    }
}

/// Of a reduction, only its last term, or why it has none. Any other figure stays.
#[must_use]
pub fn outcome(figure: Figure) -> Figure {
    let Figure::Reduction(reduction) = &figure else { return figure };
    let last = || Figure::Answer(reduction.lines.last().map(|line| line.text.clone()).unwrap_or_default());
    reduction.last_words().map_or_else(last, Figure::Remark)
}

/// The command's flag that raises `bound`, without its dashes.
#[must_use]
pub fn flag_of(bound: Bound) -> &'static str {
    match bound {
        Bound::Steps => "max-steps",
        Bound::Rules => "max-rules",
        Bound::Length => "max-length",
        Bound::Work => "steps",
        Bound::Nodes => "max-nodes",
    }
}

/// What to do about an error that has no help of its own. `raise` words the advice to raise a flag.
pub fn help(error: &Error, raise: impl Fn(&str) -> String) -> String {
    match error {
        Error::TooLarge | Error::LargeTerm => raise(flag_of(Bound::Nodes)),
        Error::NoRule(_) => "`run`, `steps` and the derivation of a type cover the whole language".to_owned(),
        Error::Unbound(_) => "bind it with a function, or assume it".to_owned(),
        _ => "`steps` and the typing derivation cover the whole language".to_owned(),
    }
}
