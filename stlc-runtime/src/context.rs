//! [`Context`].

mod unchecked;

use std::fmt;
use std::path::Path;

use stlc_core::check::scope::{Names, Scope, ValueMeaning};
use stlc_core::error::{Error, ErrorKind, brief};
use stlc_core::flat::symbol::{Definition, Keyword, Symbols};
use stlc_core::limits::{Limits, meter};
use stlc_core::load::entries::{self, Entry};
use stlc_core::load::{self, FreeVariables, Loaded, Loader};
use stlc_core::passes::declarations::Declarations;
use stlc_core::passes::link::pruned;
use stlc_core::source::Source;
use stlc_core::support::loops::{CollectVec, PushAll};
use stlc_core::support::sort::sort;
use stlc_core::syntax::expr::Expr;
use stlc_core::syntax::item::Ending;
use stlc_core::syntax::name;
use stlc_core::syntax::parser::LimitsAttribute;
use stlc_core::syntax::token::Dialect;
use stlc_core::types::decl::Constructor;
use stlc_core::warning::Warning;

use crate::data::Data;
use crate::term::Term;

/// Declarations in scope, and the [`Limits`] for all that is read with them.
///
/// After an error a context is as it was. Terms from different contexts and macro calls can be combined.
///
/// ```
/// # use stlc_runtime::Context;
/// let mut context = Context::new();
/// context.load("use prelude; let six = mul(two, three);")?;
/// assert_eq!(context.parse("to_nat(six)")?.extract::<u64>()?, 6);
/// # Ok::<(), stlc_runtime::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Context {
    scope: Scope,
    limits: Limits,
    warnings: Vec<Warning>,
    dialect: Dialect,
}

impl Context {
    /// An empty context with the default limits.
    ///
    /// ```
    /// # use stlc_runtime::Context;
    /// assert!(Context::new().parse("true").is_ok());
    /// ```
    #[must_use]
    pub fn new() -> Context {
        Context::default()
    }

    /// An empty context. Text cannot change its limits: `#![limits(…)]` takes effect only in a macro call.
    ///
    /// ```
    /// # use stlc_runtime::{Context, Limits};
    /// let strict = Context::with_limits(Limits::default().with_input_size(4096).with_steps(100_000));
    /// ```
    #[must_use]
    pub fn with_limits(limits: Limits) -> Context {
        Context { limits, ..Context::default() }
    }

    /// An empty context that reads the textbook's notation, as if each text started with `#![textbook]`. A file must still say so.
    ///
    /// ```
    /// # use stlc_runtime::Context;
    /// assert_eq!(Context::textbook().parse("(lambda n:Nat. succ n) 2;")?.extract::<u64>()?, 3);
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn textbook() -> Context {
        Context { dialect: Dialect { is_textbook: true, ..Dialect::default() }, ..Context::default() }
    }

    /// Changes the limits, for what is read from now on.
    ///
    /// ```
    /// # use stlc_runtime::{Context, Limits};
    /// let mut context = Context::textbook();
    /// context.set_limits(Limits::default().with_input_size(3));
    /// assert!(context.parse("unit").is_err());
    /// ```
    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
    }

    /// Reads a textbook's texts as if each started with `#![letters]`. For `stlc --letters`.
    #[doc(hidden)]
    pub fn __set_letters(&mut self, has_letters: bool) {
        self.dialect.has_letters = has_letters && self.dialect.is_textbook;
    }

    /// The names of the context's values and types, in alphabetical order.
    ///
    /// ```
    /// # use stlc_runtime::Context;
    /// let mut context = Context::new();
    /// context.load("type N; let id = |x| x;")?;
    /// assert_eq!(context.names(), ["N", "id"]);
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn names(&self) -> Vec<&str> {
        let mut names = self.scope.values.keys().map(|name| &**name).collect_vec();
        names.push_all(self.scope.types.keys().map(|name| &**name));
        sort(&mut names);
        names.dedup();
        names
    }

    /// Adds the declarations in `text`, and proves its assertions. A final term is checked and not kept.
    ///
    /// ```
    /// # use stlc_runtime::Context;
    /// let mut context = Context::new();
    /// context.load("type N; assume zero: N;")?;
    /// assert_eq!(context.parse("zero")?.ty().to_string(), "N");
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// The first mistake, whose [`report`](Error::report) shows the others too. `use "file"` is an `Io` error, and
    /// opens nothing: text that comes from a string cannot read files.
    pub fn load(&mut self, text: &str) -> Result<(), Error> {
        let source = Source::new(None, text);
        let program = load::parse_after(&self.scope, &source, self.limits, LimitsAttribute::Ignore, self.dialect)?;
        let loaded = self.load_with(|loader| loader.load_strictly(program, &source, None))?;
        self.scope.extend(&loaded.scope);
        self.warnings = loaded.warnings;
        Ok(())
    }

    /// Like [`load`](Self::load), for a file in UTF-8, or in UTF-16 with a byte-order mark. It may `use` any other
    /// file, by a path that starts from its own directory.
    ///
    /// ```no_run
    /// # use stlc_runtime::Context;
    /// let mut context = Context::new();
    /// context.load_file("rules/access.stlc")?;
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Io` if a file cannot be read or decoded, `Scope` for a cycle of files, or the first mistake in one.
    pub fn load_file(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        let loaded = self.load_with(|loader| loader.load_file(path.as_ref()))?;
        self.scope.extend(&loaded.scope);
        self.warnings = loaded.warnings;
        Ok(())
    }

    /// Cuts a text into [entries](Entry). Unlike a text that is loaded, they may `use` files, from the current directory.
    ///
    /// # Errors
    /// A `Limit` error if it is too long.
    pub fn entries(&self, text: &str) -> Result<Vec<Entry>, Error> {
        entries::of_text(text, self.limits, self.dialect)
    }

    /// Cuts a file into [entries](Entry). One whose name ends in `.stlc` is in the textbook's notation only if it says so.
    ///
    /// # Errors
    /// An `Io` error if it cannot be read, or a `Limit` error if it is too long.
    pub fn entries_of_file(&self, path: impl AsRef<Path>) -> Result<Vec<Entry>, Error> {
        entries::of_file(path.as_ref(), self.limits, self.dialect)
    }

    /// Adds the declarations of an entry, proves its assertions, and returns its term if it has one.
    ///
    /// ```
    /// # use stlc_runtime::Context;
    /// let mut context = Context::textbook();
    /// let entries = context.entries("K := λx y. x\ntrue false\nK 1 2")?;
    /// assert!(context.run(&entries[0])?.is_none() && context.run(&entries[1]).is_err());
    /// assert_eq!(context.run(&entries[2])?.unwrap().extract::<u64>()?, 1);
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`load`](Self::load). The context is then as it was.
    pub fn run(&mut self, entry: &Entry) -> Result<Option<Term>, Error> {
        let loaded = self.load_with(|loader| entry.load(loader))?;
        Ok(self.keep(loaded))
    }

    /// Makes it an error to use what a failed `entry` declares. With `keeps_earlier`, a name that has a meaning keeps it.
    #[doc(hidden)]
    pub fn __mark_as_failed(&mut self, entry: &Entry, keeps_earlier: bool) {
        entry.mark_as_failed(&mut self.scope, keeps_earlier);
    }

    /// Like [`run`](Self::run), but also fails on an item that a macro call would refuse to emit. A free variable
    /// that nothing assumes gets a warning, or with `is_closed` an error. For `stlc check`.
    #[doc(hidden)]
    pub fn __run_as_block(&mut self, entry: &Entry, is_closed: bool) -> Result<Option<Term>, Error> {
        let loaded = self.load_with(|mut loader| {
            loader.free_variables = if is_closed { FreeVariables::Refuse } else { FreeVariables::Warn };
            entry.load(loader)
        })?;
        // A call that ends in a term emits no items.
        if loaded.term.is_none() {
            stlc_core::emittable::admit_all(&loaded.exports)?;
        }
        Ok(self.keep(loaded))
    }

    fn keep(&mut self, loaded: Loaded) -> Option<Term> {
        self.scope.extend(&loaded.scope);
        self.warnings.clone_from(&loaded.warnings);
        Term::loaded(loaded)
    }

    /// What was suspicious in the text or the files that were loaded last.
    ///
    /// ```
    /// # use stlc_runtime::Context;
    /// let mut context = Context::new();
    /// context.load("fn allow(n: nat) -> bool { true } let allow = |n| n < 5;")?;
    /// assert!(context.warnings()[0].to_string().contains("hides the `fn`"));
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Gives `term` a name, as `let` does. Its types come into scope too, and so do its assumed variables where their
    /// names are free.
    ///
    /// ```
    /// # use stlc_runtime::{Context, Term};
    /// let mut context = Context::new();
    /// context.define("quota", &Term::from(4096))?;
    /// assert!(context.parse("100 <= quota")?.extract::<bool>()?);
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Syntax` if `name` is not one, or `Type` if the context declares one of the term's names differently.
    pub fn define(&mut self, name: &str, term: &Term) -> Result<(), Error> {
        if !name::is_name(name) || name::keyword(name).is_some() || Constructor::built_in(name).is_some() {
            return Err(Error::new(
                ErrorKind::Syntax,
                format!("{} cannot be a name", brief(&format_args!("{name:?}"))),
            ));
        }
        let term = term.typed();
        let definition = Definition::new(name.into(), Keyword::Let, pruned(&term.flat), term.ty.clone());
        self.adopt(&Declarations::of(&definition.flat.symbols, &definition.ty)?)?;
        self.scope.values.insert(name.into(), ValueMeaning::Definition(definition));
        Ok(())
    }

    /// Brings into scope the structs and enums in `T`, which a `stlc!` block declared, and those that they mention.
    ///
    /// ```
    /// # use stlc_runtime::Context;
    /// # type Request = (bool, u64);
    /// let mut context = Context::new();
    /// context.declare::<Request>()?;
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Type` if the context has a different type with one of those names.
    pub fn declare<T: Data>(&mut self) -> Result<(), Error> {
        self.adopt(&Declarations::of(&Symbols::default(), &T::__type())?)
    }

    /// Reads and checks a term, which may come after declarations of its own. It does not normalize.
    ///
    /// ```
    /// # use stlc_runtime::Context;
    /// let term = Context::new().parse("let id = |x| x; (id(true), id(1))")?;
    /// assert_eq!(term.ty().to_string(), "(bool, nat)");
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`load`](Self::load), and `Syntax` if there is no final term.
    pub fn parse(&self, text: &str) -> Result<Term, Error> {
        let source = Source::new(None, text);
        let program = load::parse_after(&self.scope, &source, self.limits, LimitsAttribute::Ignore, self.dialect)?;
        let end = if let Ending::Nothing(end) = program.ending { Some(end) } else { None };
        let loaded = self.load_with(|loader| loader.load_strictly(program, &source, None))?;
        Term::loaded(loaded).ok_or_else(|| {
            let error = Error::new(ErrorKind::Syntax, "expected a term, found the end of the input");
            end.into_iter().fold(error, Error::at).within(Some(&source))
        })
    }

    /// Checks a term that was built in code, or read by [`parse_expr`](Self::parse_expr). Names mean what they do in a text.
    ///
    /// ```
    /// # use stlc_runtime::{Context, Expr};
    /// assert_eq!(Context::new().check(&Expr::lam("x", Expr::var("x")))?.ty().to_string(), "A -> A");
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Scope`, `Type` or `Limit`.
    pub fn check(&self, expr: &Expr) -> Result<Term, Error> {
        self.__check_judgment(&[], expr, None)
    }

    fn load_with(&self, load: impl FnOnce(Loader<'_>) -> Result<Loaded, Error>) -> Result<Loaded, Error> {
        meter::metered(&self.limits, || load(Loader::new(&self.scope, self.limits, stlc_prover::assertion::prove)))
    }

    fn adopt(&mut self, declarations: &Declarations) -> Result<(), Error> {
        let mut scope = Scope::of(declarations);
        Names::of(&self.scope).admit_scope(&scope)?;
        scope.values.retain(|name, _| !self.scope.values.contains_key(name));
        self.scope.extend(&scope);
        Ok(())
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut types, mut values): (Vec<_>, Vec<_>) =
            (self.scope.types.keys().collect_vec(), self.scope.values.keys().collect_vec());
        sort(&mut types);
        sort(&mut values);
        f.debug_struct("Context").field("types", &types).field("values", &values).field("limits", &self.limits).finish()
    }
}
