//! A module that is translated and has been through the core's checker, for one width of `usize`.

use std::collections::{HashMap, HashSet};

use proc_macro2::Span;
use stlc_core::check::scope::Scope;
use stlc_core::error::{Error, ErrorKind};
use stlc_core::eval;
use stlc_core::flat::FlatTerm;
use stlc_core::flat::node::Node;
use stlc_core::flat::symbol::{Definition, Symbol};
use stlc_core::limits::Limits;
use stlc_core::load::{self, Exported, Loader};
use stlc_core::numbers::Number;
use stlc_core::passes::link::Linker;
use stlc_core::passes::sharing::Sharing;
use stlc_core::source::{Origin, Source};
use stlc_core::support::shared::Shared;
use stlc_core::syntax::parser::LimitsAttribute;
use stlc_core::typed::TypedTerm;

use crate::dispatch::{Dispatch, Reliance};
use crate::module::Module;
use crate::program::{Mark, Program};
use crate::report::{Problem, ProblemKind, SKIP, cannot_verify};
use crate::translate::{Lengths, translate};
use crate::ty::Head;

/// How many times the module may be translated anew because one array's length depends on another.
const MOST_TRANSLATIONS: usize = 16;

pub(crate) struct Checked {
    pub(crate) program: Program,
    /// The items that have no error, by their names in the text.
    definitions: HashMap<String, Shared<Definition>>,
    pub(crate) reliances: Vec<Reliance>,
}

impl Checked {
    pub(crate) fn new(module: &Module<'_>, width: u32) -> Checked {
        let mut lengths = Lengths::new();
        for round in 1.. {
            let mut checked = Checked::load(translate(module, width, &lengths));
            let known = lengths.len();
            for &(key, place) in &checked.program.lengths {
                let length =
                    checked.term(&format!("length{}_{}_", key.0, key.1)).map(|term| checked.length(term, place));
                lengths.extend(length.map(|length| (key, length)));
            }
            if lengths.len() == known || round == MOST_TRANSLATIONS {
                if let Some(&(_, place)) =
                    checked.program.lengths.first().filter(|_| checked.program.problems.is_empty())
                {
                    let problem = Problem::new(
                        ProblemKind::Refused,
                        place,
                        cannot_verify("this length, which could not be computed"),
                    );
                    checked.program.problems.push(problem.help("write it as a literal"));
                }
                return checked;
            }
        }
        unreachable!("the rounds are counted")
    }

    fn load(program: Program) -> Checked {
        let (source, base, dispatch) =
            (Source::new(None, &program.text), Scope::default(), Dispatch::new(&program.model));
        let mut loader = Loader::new(&base, Limits::default(), stlc_prover::assertion::prove);
        loader.host = Some(&dispatch);
        let (mut errors, mut definitions) = (Vec::new(), HashMap::new());
        match load::parse(&source, Limits::default(), LimitsAttribute::Ignore) {
            Ok(parsed) => {
                for export in loader.load(parsed, Origin { source: Some(source), through: None }, None).exports {
                    if let Exported::Function(it, _) | Exported::Value(it) | Exported::Constant(it) = export.meaning {
                        definitions.insert(it.name.to_string(), it);
                    }
                }
            }
            Err(error) => errors.push(error),
        }
        errors.extend(loader.sorted_errors().into_iter().map(|(error, _)| error));
        // What a block is only warned of may differ from Rust, so here nothing is proved.
        if !loader.warnings.is_empty() {
            errors.extend(loader.warnings.iter().map(|(warning, _)| warning.as_error().clone()));
            definitions.clear();
        }
        drop(loader);
        let mut checked = Checked { reliances: dispatch.into_reliances(), program, definitions };
        // One token may stand for several operations, as `in` does for a length and an index. Only the first is reported.
        let mut places = HashSet::new();
        let problems = errors.iter().filter_map(|error| checked.refusal(error));
        let problems: Vec<_> =
            problems.filter(|it| places.insert(format!("{:?}{:?}", it.place, it.function))).collect();
        checked.program.problems.extend(problems);
        checked
    }

    /// The mark of the text that `error` is about, with its number.
    pub(crate) fn mark_of(&self, error: &Error) -> Option<(usize, &Mark)> {
        let range = error.site().map(|site| site.span.range()).or(error.span())?;
        self.program.mark_at(range.start).map(|number| (number, &self.program.marks[number]))
    }

    /// An error of the checker's, in the user's terms. `None` if it only stands for one that is reported already.
    fn refusal(&self, error: &Error) -> Option<Problem> {
        let mark = self.mark_of(error).map(|(_, mark)| mark);
        let place = mark.map_or(Some([Span::call_site(); 2]), |mark| mark.place)?;
        let (message, help) = match (error.headline().split_once('\n'), error.kind()) {
            (Some((message, help)), _) => (message.to_owned(), help.to_owned()),
            (None, _) if error.headline().ends_with("is not a number that is known here") => (
                cannot_verify("this constant as the end of a range"),
                "write a literal, or compare in a guard".to_owned(),
            ),
            (None, kind) => {
                let help = match kind {
                    ErrorKind::Type => format!("if rustc accepts this, annotate the types, or {SKIP}"),
                    ErrorKind::Scope => format!("write a loop in the place of recursion, or {SKIP}"),
                    _ => format!("split the module, or {SKIP}"),
                };
                (cannot_verify(&format!("this: {}", self.in_users_terms(error.headline()))), help)
            }
        };
        let function = mark.and_then(|mark| mark.function).map(|id| self.program.model.path_of(id));
        Some(Problem { function, ..Problem::new(ProblemKind::Refused, place, message).help(help) })
    }

    /// `message` with the user's name for each name of the text.
    fn in_users_terms(&self, message: &str) -> String {
        let (model, is_letter) = (&self.program.model, |letter: char| letter.is_ascii_alphanumeric() || letter == '_');
        let translated = |word: &str| {
            if word.strip_prefix('v').is_some_and(|number| number.parse::<usize>().is_ok()) {
                return Some("a variable".to_owned());
            }
            if let Some(head @ (Head::Char | Head::Str)) = Head::named(word) {
                return Some(model.spell(&head.into()));
            }
            let (kind, number) = word.strip_suffix('_')?.split_at(word.find(|letter: char| letter.is_ascii_digit())?);
            let number: usize = number.parse().ok()?;
            Some(match kind {
                "Data" => model.types.get(number)?.name.clone(),
                "Array" => format!("array of {number}"),
                "function" | "requires" if number < model.functions.len() => model.path_of(number),
                "invariant" => format!("the invariant of {}", self.program.invariants.get(number)?.1),
                _ => kind.to_owned(),
            })
        };
        let pieces = message.split_inclusive(|letter| !is_letter(letter)).map(|piece| {
            let word = piece.trim_end_matches(|letter| !is_letter(letter));
            translated(word).map_or(piece.to_owned(), |name| name + &piece[word.len()..])
        });
        pieces.collect::<String>().replace("`a variable`", "a variable")
    }

    /// The item of this name in the text, with all that it uses. `None` if it has an error, or is not there.
    pub(crate) fn term(&self, name: &str) -> Option<Result<TypedTerm, Error>> {
        self.definitions.get(name).map(|it| TypedTerm::link(&it.flat, it.ty.clone(), Limits::default()))
    }

    /// `term` with each loop unrolled for as many rounds as `rounds` gives for its number.
    pub(crate) fn unrolled(&self, term: &TypedTerm, rounds: &dyn Fn(usize) -> u32) -> Result<TypedTerm, Error> {
        let count = |(id, looping): (usize, &crate::program::Loop)| {
            let mut linker = Linker::default();
            let count =
                linker.symbol(Symbol::Number(Number::nat(u64::from(rounds(id)) + u64::from(looping.has_condition))));
            linker.push(Node::Number(count));
            (format!("rounds{id}_"), linker.into_flat())
        };
        let counts: HashMap<String, FlatTerm> = self.program.loops.iter().enumerate().map(count).collect();
        let mut linker = Linker::default();
        linker.append_replacing(&term.flat, &|name| counts.get(name));
        Ok(term.with_flat(linker.finish(&term.limits)?))
    }

    fn length(&self, term: Result<TypedTerm, Error>, place: [Span; 2]) -> crate::report::Result<usize> {
        let value =
            term.and_then(|term| self.unrolled(&term, &|id| self.program.loops[id].most_rounds)).and_then(|term| {
                eval::first_failure(&term.flat, term.limits, false)?
                    .map_or_else(|| term.normalize(Sharing::WhereLarge), Err)
            });
        match value.as_ref().map(|value| (value.flat.node(0), &value.flat.symbols)) {
            Ok((Node::Number(number), symbols)) => {
                Ok(usize::try_from(symbols.number(number).bits()).unwrap_or(usize::MAX))
            }
            _ => {
                let message = cannot_verify("this length, which panics or takes too long to compute");
                Err(Box::new(Problem::new(ProblemKind::Refused, place, message).help("write it as a literal")))
            }
        }
    }
}
