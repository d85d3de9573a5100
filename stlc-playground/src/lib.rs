//! The Rust half of the playground. It answers a sheet with the command's code, and gives the page JSON to show.
//!
//! `page/protocol.ts` has the types of that JSON. Places in a text count UTF-16 units, as JavaScript's do.

#![forbid(unsafe_code)]

mod show;
mod view;

use serde_json::{Value, json};
use stlc_explain::sheet::{Answer, Options, Sheet, Task, outcome};
use stlc_explain::{Judgement, StepOptions};
use stlc_runtime::{Context, Entry};
#[cfg(target_family = "wasm")]
use wasm_bindgen::prelude::wasm_bindgen;

use show::Text;
use view::View;

/// One text, and how far it has been answered.
#[cfg_attr(target_family = "wasm", wasm_bindgen)]
pub struct Playground {
    text: Text,
    entries: Result<Vec<Entry>, stlc_runtime::Error>,
    /// What each entry is asked.
    task: Task,
    /// The entries that a worker did not survive. They count as failed.
    abandoned: Vec<usize>,
    /// The sheet before the entry of this index. One serves [`answer`](Self::answer), and one [`work`](Self::work).
    cursors: [(usize, Sheet); 2],
}

#[cfg_attr(target_family = "wasm", wasm_bindgen)]
impl Playground {
    /// `reading` is `typed`, `untyped` or `find`.
    #[cfg_attr(target_family = "wasm", wasm_bindgen(constructor))]
    #[must_use]
    pub fn new(text: &str, reading: &str, abandoned: Vec<usize>) -> Playground {
        let task = match reading {
            "untyped" => Task::Untyped(StepOptions::default()),
            "find" => Task::Find,
            _ => Task::Run,
        };
        let entries = Context::textbook().entries(text);
        Playground { text: Text::new(text), entries, task, abandoned, cursors: [start(), start()] }
    }

    /// The place of each entry. A text that cannot be cut into entries is one, and its answer says why.
    #[must_use]
    pub fn outline(&self) -> String {
        let places = match &self.entries {
            Ok(entries) => entries.iter().map(|entry| self.text.place(entry.span())).collect(),
            Err(_) => vec![json!({ "from": 0, "to": 0 })],
        };
        Value::from(places).to_string()
    }

    /// The short answer to an entry: what `stlc run` or `stlc find` prints, or the end of `stlc steps --untyped`.
    pub fn answer(&mut self, index: usize) -> String {
        let entry = match self.entry(index) {
            Ok(entry) => entry,
            Err(error) => return self.text.answer(&Answer { error, ..Answer::default() }).to_string(),
        };
        let task = self.task;
        let sheet = self.before(0, index);
        let mut answer = sheet.answer(&entry, task, &Options::default());
        let has_term = !answer.figures.is_empty()
            || answer.error.is_some() && matches!(Judgement::read(&sheet.context, &entry), Ok(Some(_)));
        self.cursors[0].0 += 1;
        answer.figures = answer.figures.into_iter().map(outcome).collect();
        let mut shown = self.text.answer(&answer);
        shown["hasTerm"] = has_term.into();
        shown.to_string()
    }

    /// The work behind an answer. `view` is JSON, and says which.
    pub fn work(&mut self, index: usize, view: &str) -> String {
        let (view, options) = (View::parse(view), Options::default());
        let is_untyped = matches!(self.task, Task::Untyped(_));
        let entry = match self.entry(index) {
            Ok(entry) => entry,
            Err(error) => return self.text.work(&Answer { error, ..Answer::default() }).to_string(),
        };
        let sheet = self.before(1, index);
        let answer = match view.task(is_untyped) {
            Some(task) => sheet.clone().answer(&entry, task, &options),
            None => match sheet.by_hand(&entry, is_untyped, &view.choices, view.steps, &options) {
                Ok(Some((reduction, redexes))) => return self.text.by_hand(reduction, &redexes).to_string(),
                outcome => Answer { error: outcome.err(), ..Answer::default() },
            },
        };
        self.text.work(&answer).to_string()
    }
}

impl Playground {
    fn entry(&self, index: usize) -> Result<Entry, Option<stlc_explain::Error>> {
        self.entries.as_ref().map_err(|error| Some(error.clone().into()))?.get(index).cloned().ok_or(None)
    }

    /// Moves a cursor to just before an entry. The entries on the way are declared, and not evaluated.
    fn before(&mut self, cursor: usize, index: usize) -> &mut Sheet {
        let cursor = &mut self.cursors[cursor];
        if cursor.0 > index {
            *cursor = start();
        }
        for (at, entry) in self.entries.iter().flatten().enumerate().take(index).skip(cursor.0) {
            if self.abandoned.contains(&at) {
                cursor.1.abandon(entry);
            } else {
                cursor.1.pass(entry, self.task, &Options::default());
            }
        }
        cursor.0 = index;
        &mut cursor.1
    }
}

fn start() -> (usize, Sheet) {
    (0, Sheet::new(Context::textbook()))
}
