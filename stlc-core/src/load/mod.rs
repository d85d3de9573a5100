//! Whole programs: each declaration is checked and added to a scope, and each assertion is proved.
//!
//! As in Rust, `use` and types may stand anywhere. Values are read in an [`order`] that rules out recursion. A
//! declaration with a mistake stays in scope as *failed*, so that nothing which uses it gives a second error.

pub mod assertions;
mod earlier;
mod encoding;
pub mod entries;
mod files;
mod identity;
mod judgement;
pub mod library;
pub mod modules;
mod order;
mod types;
pub mod unchecked;
mod values;
mod variants;

use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use crate::check::mentions::{Mention, Target};
use crate::check::rust::host::Host;
use crate::check::rust::inspections::Inspections;
use crate::check::scope::{Names, Scope, Slots, Undeclared};
use crate::check::{Checker, Findings, prelude, textbook};
use crate::error::{Error, ErrorKind, MAX_ERRORS, Result, Severity};
use crate::flat::symbol::Definition;
use crate::limits::{Budget, Limit, Limits, meter};
use crate::source::{Origin, Source, Span};
use crate::support::hash::{HashMap, HashSet};
use crate::support::loops::{CollectVec, PushAll};
use crate::support::shared::Shared;
use crate::support::sort::sort_by;
use crate::support::stack;
use crate::syntax::item::{Ending, Item, ItemKind, Program};
use crate::syntax::name::{Ident, Name};
use crate::syntax::parser::{LimitsAttribute, parse_program};
use crate::syntax::spelling::Spelling;
use crate::syntax::token::Dialect;
use crate::syntax::{lexer, refusals};
use crate::typed::TypedTerm;
use crate::types::decl::Decl;
use crate::types::ty::Type;
use crate::warning::Warning;
use assertions::Prover;
use library::{Library, Link, ModuleKind, Requests};
use modules::{Neighbours, Surface};

pub use files::Directory;

/// Each limit that is reached has cost all that it allows, so loading stops after this many.
const MAX_LIMIT_ERRORS: usize = 2;

/// A text with a mistake and no more tokens than this is read again, to see whether `#![textbook]` would mend it.
const LONGEST_REREAD: usize = 10_000;

static PRELUDE: LazyLock<Scope> = LazyLock::new(|| {
    let source = Source::new(Some("prelude".into()), prelude::TEXT);
    let base = Scope::default();
    let no_prover: Prover = |_| unreachable!("the prelude asserts nothing");
    // It is loaded once for all texts, so none of them pays for it.
    let loaded = meter::metered(&Limits::NONE, || {
        parse(&source, Limits::default(), LimitsAttribute::Ignore).and_then(|program| {
            Loader { is_prelude: true, ..Loader::new(&base, program.limits, no_prover) }
                .load_strictly(program, &source, None)
        })
    });
    loaded.expect("the tests load the prelude").scope
});

pub fn parse(source: &Arc<Source>, limits: Limits, attribute: LimitsAttribute) -> Result<Program> {
    parse_as(source, limits, attribute, Dialect::default())
}

/// Parses a module that another macro call has checked. It may set limits of its own.
fn parse_module(source: &Arc<Source>, limits: Limits) -> Result<Program> {
    parse_as(source, limits, LimitsAttribute::Obey, Dialect { is_module: true, ..Dialect::default() })
}

pub fn parse_as(source: &Arc<Source>, limits: Limits, attribute: LimitsAttribute, dialect: Dialect) -> Result<Program> {
    parse_after(&Scope::default(), source, limits, attribute, dialect)
}

/// Parses a text that follows the declarations in `scope`.
pub fn parse_after(
    scope: &Scope,
    source: &Arc<Source>,
    limits: Limits,
    attribute: LimitsAttribute,
    dialect: Dialect,
) -> Result<Program> {
    let _spelling = Spelling::enter_text(source.text(), dialect.is_textbook);
    // An attribute that raises the size of the input is in the input.
    let lexing_limits = if attribute == LimitsAttribute::Obey { Limits::NONE } else { limits };
    let parse = |dialect| {
        lexer::lex(source.text(), &lexing_limits, dialect)
            .map(|tokens| parse_program(earlier::read_after(tokens, source, scope, &|_| false), limits, attribute))
    };
    let mut program = parse(dialect).map_err(|error| error.within(Some(source)))?;
    let is_textbooks = || parse(Dialect { is_textbook: true, ..dialect }).is_ok_and(|other| other.errors.is_empty());
    if !program.errors.is_empty() && !program.dialect.is_textbook && program.size <= LONGEST_REREAD && is_textbooks() {
        program.errors[0] = program.errors[0].clone().help_once(refusals::SWITCH);
    }
    program.limits.admit(Limit::InputSize, source.text().len()).map(|()| program)
}

/// What one text declares.
#[derive(Default)]
pub struct Loaded {
    pub scope: Scope,
    /// The items that become Rust items in a macro.
    pub exports: Vec<Export>,
    pub term: Option<(TypedTerm, Span)>,
    /// What stands before the `⊢` of the final term, if it has one.
    pub context: Option<Vec<(String, Type)>>,
    /// The text's warnings, and those of the files that it uses. They are set by [`Loader::load_strictly`].
    pub warnings: Vec<Warning>,
    pub surface: Surface,
    /// The Rust items that the text re-exports with `pub use`.
    reexported: HashSet<Name>,
    /// The names of the `exports` that are in no `impl`.
    item_names: HashSet<Name>,
}

#[derive(Clone)]
pub struct Export {
    pub item: Arc<Item>,
    pub meaning: Exported,
    pub origin: Origin,
    /// The attributes of each `pub use` that brought the item, for the sake of their `cfg`s.
    pub inherited: Vec<(Option<Arc<Source>>, Span)>,
}

#[derive(Clone)]
pub enum Exported {
    /// A `const` that is emitted as a `Term`.
    Constant(Shared<Definition>),
    /// A `const` that is emitted as a plain Rust constant of its own type.
    Value(Shared<Definition>),
    Alias(Type),
    /// A `fn` with its signature, whose variable `i` is its generic `i`.
    Function(Shared<Definition>, Type),
    Data(Decl),
    Failed,
}

/// What is said of a textbook's free variable that nothing assumes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FreeVariables {
    Allow,
    Warn,
    Refuse,
}

/// The state that all the files of one load share.
pub struct Loader<'a> {
    base: &'a Scope,
    limits: Limits,
    prover: Prover,
    /// Whether the prelude is being loaded. A failure within the prelude is reported where it is used.
    is_prelude: bool,
    pub is_in_macro: bool,
    /// Answers the text's calls of `Host::…`, and makes it [typed as Rust](crate::check::rust::host).
    pub host: Option<&'a dyn Host>,
    pub free_variables: FreeVariables,
    /// The budget for type checking. Each evaluation and each proof has a budget of its own.
    budget: Budget,
    /// The errors so far, each with the span of the `use` that led to its text: [`Origin::through`].
    errors: Vec<(Error, Option<Span>)>,
    pub warnings: Vec<(Warning, Option<Span>)>,
    limit_errors: usize,
    /// The texts that are done, by identity.
    loaded: HashMap<String, Arc<Loaded>>,
    /// The files that are done, by canonical path, each with its identity.
    read: HashMap<PathBuf, (String, Arc<Loaded>)>,
    /// What other macro calls have handed over, and the files that this one has read.
    pub library: Library,
    /// What each path and file name in the current text resolves to.
    pub links: Vec<Link>,
    /// The kind and the crate of the text being read, if it is from the library.
    within: Option<(ModuleKind, String)>,
    /// The crate of the macro call.
    pub krate: String,
    pub neighbours: Neighbours,
    /// What any of the texts compares or casts.
    pub inspections: Inspections,
    twins: identity::Twins,
    /// What each name in the macro call's own tokens refers to. `None` unless an editor asks.
    pub mentions: Option<Vec<Mention>>,
    /// The files that are being read, outermost first, with the names that messages give them.
    open: Vec<(PathBuf, String)>,
    /// Every file that was read.
    pub files: Vec<PathBuf>,
    /// The declaration of each type, in whichever text.
    pub type_items: HashMap<Decl, Arc<Item>>,
    /// Every text that was loaded.
    pub sources: Vec<Arc<Source>>,
}

/// A text that is ready to be loaded.
struct Text<'a> {
    /// Its items have moved to `items`.
    program: Program,
    items: Vec<Arc<Item>>,
    requests: Requests,
    origin: Origin,
    directory: Option<&'a Directory>,
}

/// The state of one text.
struct Unit<'a, 'b> {
    loader: &'a mut Loader<'b>,
    loaded: Loaded,
    origin: Origin,
    undeclared: &'static Undeclared,
    items: Vec<Arc<Item>>,
    slots: Slots,
    /// The item that is being checked, and the items that it was found to need.
    position: usize,
    needs: Vec<usize>,
    /// The values that are Rust items.
    item_names: HashSet<Name>,
    /// The items that the text re-exports from files, by address. Two `pub use`s may lead to one file.
    exported_items: HashSet<usize>,
    /// The `use`s of variants, which wait for the types.
    variant_imports: Vec<variants::VariantImport>,
    /// The names that a `use path::*` brought, each with its path.
    globbed: HashMap<Name, String>,
    /// Each module whose members were imported: its identity, the visibility that was needed, and whether its path is known.
    adopted: HashSet<(String, u8, bool)>,
}

impl<'a> Loader<'a> {
    /// A loader for which `base` is in scope in every text.
    pub fn new(base: &'a Scope, limits: Limits, prover: Prover) -> Loader<'a> {
        let (errors, warnings, loaded, open, files, type_items, sources) = Default::default();
        let (library, links, within, krate, neighbours) = Default::default();
        Loader {
            base,
            limits,
            prover,
            is_prelude: false,
            is_in_macro: false,
            host: None,
            free_variables: FreeVariables::Allow,
            budget: Budget::new(limits, Limit::Steps),
            errors,
            warnings,
            limit_errors: 0,
            loaded,
            read: HashMap::new(),
            library,
            links,
            within,
            krate,
            neighbours,
            inspections: Inspections::default(),
            twins: identity::Twins::default(),
            mentions: None,
            open,
            files,
            type_items,
            sources,
        }
    }

    /// Loads a text, and fails if it has any mistake.
    pub fn load_strictly(
        mut self,
        program: Program,
        source: &Arc<Source>,
        directory: Option<&Directory>,
    ) -> Result<Loaded> {
        let loaded = self.load(program, Origin { source: Some(source.clone()), through: None }, directory);
        Error::first_of(self.sorted_errors().into_iter().map(|(error, _)| error).collect_vec())?;
        Ok(Loaded { warnings: self.warnings.into_iter().map(|(warning, _)| warning).collect_vec(), ..loaded })
    }

    /// Loads all that can be loaded. Without a `directory`, the text may not use files.
    pub fn load(&mut self, mut program: Program, origin: Origin, directory: Option<&Directory>) -> Loaded {
        let is_textbook = program.dialect.is_textbook;
        let _spelling = origin.source.as_ref().and_then(|source| Spelling::enter_text(source.text(), is_textbook));
        unchecked::settle_definitions(&mut program, self.base, &|_| false);
        let is_call = origin.through.is_none() && !self.twins.spans_entry;
        if is_call {
            self.twins = identity::Twins::of_call(&program);
        }
        let requests = Requests::new(&program);
        let items = std::mem::take(&mut program.items).into_iter().map(Arc::new).collect_vec();
        let text = Text { program, items, requests, origin, directory };
        let loaded = self.load_text(&text);
        if is_call && self.is_in_macro { self.load_merged(&text).unwrap_or(loaded) } else { loaded }
    }

    /// If the call took one twin for another, loads it again with equal declarations as one type. That reading is kept, with a
    /// warning, if it has no mistake.
    fn load_merged(&mut self, text: &Text<'_>) -> Option<Loaded> {
        let place = self.twins.confusion.filter(|_| !self.errors.is_empty())?;
        let mut loader = Loader {
            is_in_macro: true,
            library: self.library.clone(),
            links: self.links.clone(),
            krate: self.krate.clone(),
            mentions: self.mentions.as_ref().map(|_| Vec::new()),
            ..Loader::new(self.base, self.limits, self.prover)
        };
        loader.twins.are_merged = true;
        let loaded = loader.load_text(text);
        if !loader.errors.is_empty() {
            return None;
        }
        let warning = Warning::new("this takes equal types of two modules for one, and so does all of this call")
            .note("in Rust they are two types, and the emitted code names only one of them")
            .help("declare the type once, or convert one into the other");
        let (warning, through) = placed(warning.at(place).0, &text.origin);
        loader.warnings.push((Warning(warning), through));
        *self = loader;
        Some(loaded)
    }

    fn load_text(&mut self, text: &Text<'_>) -> Loaded {
        let (size, origin) = (text.program.size, text.origin.clone());
        let undeclared = undeclared(text.program.dialect);
        self.sources.push_all(origin.source.clone());
        let (loaded, items, slots, position, needs, item_names, exported_items, variant_imports, globbed) =
            Default::default();
        let mut unit = Unit {
            loader: self,
            loaded,
            origin,
            undeclared,
            items,
            slots,
            position,
            needs,
            item_names,
            exported_items,
            variant_imports,
            globbed,
            adopted: HashSet::new(),
        };
        stack::with_room(size, || unit.program(text));
        unit.loaded
    }

    /// Takes the errors, in the order of the text rather than of the stages that found them. An error in a used file
    /// stands where the `use` does.
    pub fn sorted_errors(&mut self) -> Vec<(Error, Option<Span>)> {
        let mut errors = std::mem::take(&mut self.errors);
        let key = |(error, through): &(Error, Option<Span>)| (through.or(error.position().1), error.position());
        sort_by(&mut errors, &|a, b| key(a).cmp(&key(b)));
        errors
    }

    pub fn report(&mut self, error: Error, origin: &Origin) {
        self.limit_errors += usize::from(error.kind() == ErrorKind::Limit);
        if self.errors.len() < MAX_ERRORS && !self.errors.iter().any(|(earlier, _)| error.repeats(earlier)) {
            self.errors.push(placed(error, origin));
        }
    }

    /// How many errors and warnings there are.
    fn mark(&self) -> [usize; 2] {
        [self.errors.len(), self.warnings.len()]
    }

    fn forget_since(&mut self, [errors, warnings]: [usize; 2]) {
        // A limit that was reached is still the reason if loading now gives up.
        let since = self.errors.split_off(errors);
        self.errors.push_all(since.into_iter().filter(|(error, _)| error.kind() == ErrorKind::Limit));
        self.warnings.truncate(warnings);
    }

    pub fn has_given_up(&self) -> bool {
        self.limit_errors >= MAX_LIMIT_ERRORS
            || self.errors.len() >= MAX_ERRORS
            || (self.budget.left() == 0 && self.limit_errors > 0)
            || (meter::left() == Some(0) && !self.errors.is_empty())
    }
}

/// What an undeclared name means in a text of this dialect.
fn undeclared(dialect: Dialect) -> &'static Undeclared {
    match (dialect.is_textbook, dialect.has_letters) {
        (false, _) => &Undeclared::NONE,
        (true, false) => &textbook::WORDS,
        (true, true) => &textbook::LETTERS,
    }
}

/// Places an error at the operation that it blames, or else in `origin`. Also returns that text's [`Origin::through`].
fn placed(error: Error, origin: &Origin) -> (Error, Option<Span>) {
    match error.site().cloned() {
        Some(site) => (error.moved_to(&site), site.origin.through),
        None => (error.within(origin.source.as_ref()), origin.through),
    }
}

impl Unit<'_, '_> {
    fn names(&self) -> Names<'_> {
        Names {
            layers: [&self.loaded.scope, self.loader.base],
            slots: &self.slots,
            position: self.position,
            is_in_macro: self.loader.is_in_macro,
            undeclared: self.undeclared,
        }
    }

    fn report(&mut self, error: Error) {
        self.loader.report(error, &self.origin);
    }

    fn warn(&mut self, warning: Warning) {
        let is_said =
            warning.0.is_note() && self.loader.warnings.iter().any(|(earlier, _)| warning.0.repeats(&earlier.0));
        if self.loader.warnings.len() < MAX_ERRORS && !is_said {
            let (warning, through) = placed(warning.0, &self.origin);
            self.loader.warnings.push((Warning(warning), through));
        }
    }

    /// Tells an editor of a value that Rust does not have.
    fn define_for_editor(&mut self, name: &Ident, about: impl FnOnce() -> String) {
        self.mention(name, || Target::ValueDefinition(about()));
    }

    fn mention(&mut self, name: &Ident, target: impl FnOnce() -> Target) {
        if let Some(all) = self.loader.mentions.as_mut().filter(|_| self.origin.source.is_none()) {
            all.push(Mention { at: name.span, name: name.name.clone(), target: target() });
        }
    }

    /// Reports the error, if there is one, at `span` unless it has a place.
    fn attempt<T>(&mut self, result: Result<T>, span: Span) -> Option<T> {
        result.map_err(|error| self.report(error.at(span))).ok()
    }

    /// Runs a new checker, and reports what it finds.
    fn check<T>(&mut self, span: Span, work: impl FnOnce(&mut Checker<'_>) -> Result<Option<T>>) -> Option<T> {
        let (result, findings) = self.check_quietly(span, work);
        let is_admitted = self.admit_variables(&findings);
        self.report_findings(findings);
        if is_admitted { result } else { None }
    }

    fn report_findings(&mut self, findings: Findings) {
        findings.errors.into_iter().for_each(|error| self.report(error));
        findings.warnings.into_iter().for_each(|warning| self.warn(warning));
        findings.inspections.iter().for_each(|(decl, inspection)| self.loader.inspections.add(decl, *inspection));
        let confusion = findings.confused_twins.map(|place| self.origin.through.unwrap_or(place));
        self.loader.twins.confusion = self.loader.twins.confusion.or(confusion);
        self.needs.push_all(findings.needs);
        if let Some(all) = &mut self.loader.mentions {
            all.push_all(findings.mentions);
        }
    }

    /// Runs a new checker. There is a result only if it finds no mistake.
    fn check_quietly<T>(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Checker<'_>) -> Result<Option<T>>,
    ) -> (Option<T>, Findings) {
        let (mut work, mut result) = (Some(work), None);
        let findings = self.run_checker(span, &mut |checker| {
            result = work.take().expect("the checker runs once")(checker)?.filter(|_| !checker.has_failed());
            Ok(())
        });
        (result, findings)
    }

    /// The part of [`check_quietly`](Self::check_quietly) that is compiled once.
    fn run_checker(&mut self, span: Span, work: &mut dyn FnMut(&mut Checker<'_>) -> Result<()>) -> Findings {
        if self.loader.has_given_up() {
            return Findings::default();
        }
        let mut checker = Checker::new(self.names(), self.loader.budget);
        checker.items = &self.items;
        checker.host = self.loader.host;
        checker.is_for_editor = self.loader.mentions.is_some() && self.origin.source.is_none();
        checker.origin = (!self.loader.is_prelude).then(|| self.origin.clone());
        if let Err(error) = work(&mut checker) {
            checker.findings.errors.push(error.at(span));
        }
        let first = checker.findings.errors.first().filter(|_| checker.table.has_met_namesakes);
        checker.findings.confused_twins = first.map(|error| error.position().1.unwrap_or(span));
        let (findings, budget) = (checker.findings, checker.table.budget);
        self.loader.budget = budget;
        findings
    }

    fn export(&mut self, item: &Arc<Item>, meaning: Exported) {
        if let Exported::Data(decl) = &meaning {
            self.loaded.surface.homes.push((decl.clone(), item.preamble.visibility));
        }
        self.loaded.exports.push(Export {
            item: item.clone(),
            meaning,
            origin: self.origin.clone(),
            inherited: Vec::new(),
        });
    }

    fn program(&mut self, Text { program, items, requests, directory, .. }: &Text<'_>) {
        for error in &program.errors {
            // Warnings are lost if there is an error, and the misreading may be its cause.
            self.report(program.doubts.iter().take(1).fold(error.clone(), |error, doubt| error.note(doubt.headline())));
        }
        program.doubts.iter().for_each(|doubt| self.warn(Warning(doubt.clone().with_severity(Severity::Warning))));
        for item in items {
            match &item.kind {
                ItemKind::Use { import, span } => self.import(import, item, *span, *directory),
                ItemKind::Assume { name, .. } => self.doubt_assumption(name, item.span),
                ItemKind::Broken { keyword, name, .. }
                    if *keyword == "use" || (*keyword != "assert" && name.is_none()) =>
                {
                    self.loaded.scope.is_incomplete = true;
                }
                _ => {}
            }
        }
        self.import_paths(items, requests);
        self.types(items);
        self.mark_ambiguous_members();
        self.variants(items);
        self.items.clone_from(items);
        self.with_either_variants(&|unit| unit.terms(items, program));
        self.close_scope();
        for Export { item, .. } in self.loaded.exports.iter().filter(|export| export.item.owner.is_none()) {
            self.loaded.item_names.extend(item.signature().map(|(_, name, _)| name.name.clone()));
        }
    }

    /// Checks the values and the claims, and then the final term.
    fn terms(&mut self, items: &[Arc<Item>], program: &Program) {
        self.values(items);
        for (name, context) in &program.contexts {
            self.name_context(name, context);
        }
        if let Ending::Term(expr) = &program.ending {
            self.loaded.term = self.final_term(expr, &program.sides).map(|term| (term, expr.span()));
        }
    }
}
