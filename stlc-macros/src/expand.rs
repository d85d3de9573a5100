//! All that a macro call does between reading Rust tokens and writing them.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use stlc_core::check::scope::Scope;
use stlc_core::error::{Error, Result, quoted};
use stlc_core::flat::bytes;
use stlc_core::flat::symbol::Definition;
use stlc_core::limits::{Budget, Limit, Limits};
use stlc_core::load::{self, Directory, Export, Exported, Loader};
use stlc_core::passes::link::{Linker, pruned};
use stlc_core::passes::sharing::Sharing;
use stlc_core::source::{Origin, Source, Span};
use stlc_core::syntax::item::{Ending, Item, ItemKind, Member, Preamble};
use stlc_core::syntax::name::{Ident, Name};
use stlc_core::syntax::parser::{LimitsAttribute, parse_program};
use stlc_core::syntax::pattern::PatternKind;
use stlc_core::syntax::token::Tokens;
use stlc_core::typed::TypedTerm;
use stlc_core::types::decl::Decl;
use stlc_core::types::table::Table;
use stlc_core::types::ty::{Head, Type};

use crate::native::shape::{Shape, Shapes};
use crate::native::{self, NativeFunction};

/// An estimate of what rustc holds for each node of a constant. It counts toward the `memory` limit.
const BYTES_PER_CONSTANT_NODE: usize = 128;
/// The most nodes of a normal form that a constant's documentation shows.
const LARGEST_DOCUMENTED: usize = 48;

/// The input of a macro call.
pub(crate) enum Input {
    /// Rust tokens.
    Tokens(Tokens),
    /// The value of one string literal.
    Text(String),
}

/// The outcome of a macro call.
#[derive(Default)]
pub(crate) struct Expansion {
    /// The term that the call ends in, unless it failed. Such a call is an expression.
    pub(crate) term: Option<Constant>,
    /// The Rust items of a call that is not an expression.
    pub(crate) items: Vec<RustItem>,
    /// Every mistake.
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// The files that were read.
    pub(crate) files: Vec<PathBuf>,
    /// Every text that was read.
    pub(crate) sources: Vec<Arc<Source>>,
    /// The names of the declared types.
    pub(crate) types: HashSet<Name>,
}

/// A compile error.
pub(crate) struct Diagnostic {
    /// Its text, with an excerpt if the mistake is in a file or a string.
    pub(crate) message: String,
    /// Where rustc should point, if the input is tokens.
    pub(crate) span: Option<Span>,
}

/// A normal form.
pub(crate) struct Constant {
    /// Its encoding.
    pub(crate) bytes: Vec<u8>,
    /// Its type in backticks, cut short if it is long.
    pub(crate) ty: String,
    /// Itself in backticks, if it is short.
    pub(crate) shown: Option<String>,
}

/// A `const`, `fn`, `struct` or `enum`.
pub(crate) struct RustItem {
    /// Its name.
    pub(crate) name: Ident,
    /// Its type parameters.
    pub(crate) generics: Vec<Ident>,
    /// What stands before it.
    pub(crate) preamble: Preamble,
    /// The attributes of each `pub use` that brought it, with the text that each is in.
    pub(crate) inherited: Vec<(Option<Arc<Source>>, Span)>,
    /// The rest.
    pub(crate) kind: RustItemKind,
    origin: Origin,
}

/// What a [`RustItem`] is.
pub(crate) enum RustItemKind {
    /// A `const`.
    Constant(Constant),
    /// A `fn`, with the name of each parameter that is not a pattern.
    Function(Box<NativeFunction>, Vec<Option<Ident>>),
    /// A `struct` or an `enum`, with the encoding of a constant of that type.
    Data(Decl, Vec<RustMember>, Vec<u8>),
    /// An item with a mistake: its keyword, and the fields or variants of a type whose syntax was sound.
    Failed(&'static str, Option<Vec<RustMember>>),
}

/// A field or a variant.
pub(crate) struct RustMember {
    /// Its name.
    pub(crate) name: Ident,
    /// What stands before it.
    pub(crate) preamble: Preamble,
    /// A field's one type, or those of a variant.
    pub(crate) types: Vec<Arc<Shape>>,
}

impl RustMember {
    fn new(member: &Member, types: Vec<Arc<Shape>>) -> RustMember {
        RustMember { name: member.name.clone(), preamble: member.preamble.clone(), types }
    }
}

impl RustItem {
    /// The text that the item's spans index, or `None` for the call's own tokens.
    pub(crate) fn source(&self) -> Option<&Source> {
        self.origin.source.as_deref()
    }

    /// A mistake that shows only when the item is written as Rust.
    pub(crate) fn diagnostic(&self, error: Error, span: Span) -> Diagnostic {
        Diagnostic::new(&error.at(span).within(self.origin.source.as_ref()), self.origin.through)
    }
}

impl Diagnostic {
    fn new(error: &Error, through: Option<Span>) -> Diagnostic {
        let own = error.position().1.filter(|_| !error.is_in_text());
        Diagnostic { message: error.for_rustc(), span: through.or(own) }
    }
}

/// The error for syntax that the language takes and Rust does not.
pub(crate) fn not_rust(message: String, help: &str) -> Error {
    Error::syntax(Span::NOWHERE, message).help(help)
}

/// Checks a call, proves its assertions and normalizes what it emits. Its paths start from `root`.
pub(crate) fn expand(input: Input, root: PathBuf) -> Expansion {
    let (source, program) = match input {
        Input::Tokens(tokens) => {
            let program = parse_program(tokens, Limits::default(), LimitsAttribute::Obey);
            (None, program.limits.admit(Limit::InputSize, program.size).map(|()| program))
        }
        Input::Text(text) => {
            let source = Source::new(Some("<string>".into()), &text);
            (Some(source.clone()), load::parse(&source, Limits::default(), LimitsAttribute::Obey))
        }
    };
    let program = program.and_then(|program| match program.ending {
        Ending::Nothing(_) if program.items.is_empty() && program.errors.is_empty() => {
            Err(Error::syntax(Span::NOWHERE, "`stlc!` needs a term or a declaration").help("try `stlc!(|x| x)`"))
        }
        _ => Ok(program),
    });
    let program = match program {
        Ok(program) => program,
        Err(error) => return Expansion { diagnostics: vec![Diagnostic::new(&error, None)], ..Expansion::default() },
    };
    let (limits, is_expression) = (program.limits, !matches!(program.ending, Ending::Nothing(_)));
    let (base, origin) = (Scope::default(), Origin { source, through: None });
    let mut loader = Loader::new(&base, limits, stlc_prover::assertion::prove);
    loader.is_in_macro = true;
    let loaded = loader.load(program, origin.clone(), Some(&Directory { path: root, shown: PathBuf::new() }));
    let term = loaded
        .term
        .and_then(|(term, span)| constant(&term).map_err(|error| loader.report(error.at(span), &origin)).ok());
    let types = loaded.scope.types.keys().cloned().collect();
    let exports = loaded.exports.into_iter().filter(|_| !is_expression);
    let items = exports.filter_map(|export| rust_item(export, &mut loader, limits)).collect();
    let diagnostics = loader.sorted_errors().iter().map(|(error, through)| Diagnostic::new(error, *through)).collect();
    Expansion { term, items, diagnostics, files: loader.files, sources: loader.sources, types }
}

fn constant(term: &TypedTerm) -> Result<Constant> {
    let normal = term.normalize(Sharing::WhereLarge)?;
    let size = normal.flat.len();
    normal.limits.admit(Limit::Memory, size.saturating_mul(BYTES_PER_CONSTANT_NODE))?;
    let shown = (size <= LARGEST_DOCUMENTED).then(|| normal.quoted());
    Ok(Constant { bytes: bytes::encode(&pruned(&normal.flat), &normal.ty)?, ty: quoted(&normal.ty), shown })
}

fn rust_item(export: Export, loader: &mut Loader<'_>, limits: Limits) -> Option<RustItem> {
    let Export { item, meaning, origin, inherited } = export;
    let (keyword, name, generics) = item.signature()?;
    let kind = if loader.has_given_up() { Ok(None) } else { rust_item_kind(&item, meaning, limits) };
    let kind = kind.map_err(|error| loader.report(error.at(name.span), &origin)).ok().flatten();
    let (kind, preamble) =
        (kind.unwrap_or_else(|| RustItemKind::Failed(keyword, bare_members(&item))), item.preamble.clone());
    Some(RustItem { name: name.clone(), generics: generics.to_vec(), preamble, inherited, kind, origin })
}

/// The members of a type that failed, with `()` for each of their types.
fn bare_members(item: &Item) -> Option<Vec<RustMember>> {
    let ItemKind::Type(definition) = &item.kind else { return None };
    let unit = Arc::new(Shape::Tuple(Vec::new()));
    Some(
        definition
            .body
            .members()
            .iter()
            .map(|member| RustMember::new(member, vec![unit.clone(); member.types.len()]))
            .collect(),
    )
}

fn rust_item_kind(item: &Item, meaning: Exported, limits: Limits) -> Result<Option<RustItemKind>> {
    let linked = |definition: &Definition| TypedTerm::link_reduced(&definition.flat, definition.ty.clone(), limits);
    Ok(Some(match (meaning, &item.kind) {
        (Exported::Constant(definition), _) => RustItemKind::Constant(constant(&linked(&definition)?)?),
        (Exported::Function(definition, signature), ItemKind::Function(function)) => {
            let plan = native::plan(&linked(&definition)?, &function.generics, &signature, function.params.len())?;
            let names = function.params.iter().map(|(param, _)| match param.kind() {
                PatternKind::Name(name) => Some(Ident { name: name.clone(), span: param.span() }),
                _ => None,
            });
            RustItemKind::Function(Box::new(plan), names.collect())
        }
        (Exported::Data(decl), ItemKind::Type(definition)) => {
            let (mut table, mut shapes) = (Table::new(Budget::new(limits, Limit::Steps)), Shapes::default());
            let mut params = definition.generics.iter().map(|generic| table.rigid(generic.name.clone())).collect();
            let mut fields = decl.variants().iter().flat_map(|variant| &variant.fields);
            let mut members = Vec::new();
            for member in definition.body.members() {
                let shape =
                    |(_, ty): &(_, Type)| table.import_with(ty, &mut params).and_then(|ty| shapes.of(&table, ty));
                let types = fields.by_ref().take(member.types.len()).map(shape).collect::<Result<_>>()?;
                members.push(RustMember::new(member, types));
            }
            let bytes =
                bytes::encode(&Linker::default().into_flat(), &Type::applied(Head::Declared(decl.clone()), &[]))?;
            RustItemKind::Data(decl.clone(), members, bytes)
        }
        _ => return Ok(None),
    }))
}
