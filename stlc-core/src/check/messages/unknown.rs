//! Names that nothing declares, and their errors. Each piece of advice must work where the name stands.

use super::suggest::{nearest, suggest};
use crate::check::annotations::{BUILT_IN_NAMES, TypeSite};
use crate::check::scope::{TypeMeaning, ValueMeaning};
use crate::check::{Checker, prelude, textbook};
use crate::error::{Error, MAX_ERRORS, brief, quoted};
use crate::numbers::Numeric;
use crate::source::Span;
use crate::support::hash::FxHashSet;
use crate::support::loops::{PushAll, concat};
use crate::syntax::literal::Literal;
use crate::syntax::name::{Ident, Name, Written};
use crate::syntax::parser::foreign_function_keyword;
use crate::syntax::refusals;
use crate::syntax::textbook::Constant;
use crate::types::decl::DeclKind;
use crate::types::table::TypeId;

const NO_RECURSION: &str = "there is no recursion, which is why every program ends";
const NOT_RUST: &str = "a block does not see Rust's items";

fn has_same_letters(one: &str, other: &str) -> bool {
    let count = |name: &str, letter: u8| name.bytes().filter(|own| own.eq_ignore_ascii_case(&letter)).count();
    one.len() == other.len() && one.bytes().all(|letter| count(one, letter) == count(other, letter))
}

impl Checker<'_> {
    /// Reports an unknown name, unless a `use` that failed might have brought it.
    pub(crate) fn fail_unknown(&mut self, error: &dyn Fn(&Self) -> Error) {
        self.findings.has_failed = true;
        if !self.names.is_incomplete() && !self.findings.is_misread && self.findings.errors.len() < MAX_ERRORS {
            self.fail(error(self));
        }
    }

    /// Emits a variable that nothing declares, if it is a byte or may be free, and otherwise reports it. Returns its type.
    pub(crate) fn undeclared(&mut self, name: &Name, span: Span) -> TypeId {
        if let Some(byte) = Literal::spelled_by(name) {
            return self.literal(byte, span);
        }
        // A name that the text declares elsewhere is an error, and no free variable.
        let is_declared = self.names.slots.contains_key(name)
            || self.defining.iter().any(|defined| defined.name == *name)
            || self.names.enum_with_variant(name).is_some();
        if (self.names.undeclared.is_free_variable)(name) && !is_declared && !self.names.is_incomplete() {
            if !self.findings.free.contains_key(name) {
                self.doubt_free_variable(name, span);
                self.findings.unassumed.push(Ident { name: name.clone(), span });
            }
            return self.free_variable(name, span);
        }
        self.fail_unknown(&|checker| checker.unbound(name, span));
        self.table.fresh()
    }

    fn unbound(&self, name: &Name, span: Span) -> Error {
        let refusal = if &**name == "fix" { refusals::beyond_simple_types } else { self.names.undeclared.refusal };
        let error = refusal(name, span).unwrap_or_else(|| self.unbound_in_any_notation(name, span));
        let is_word = Constant::named(name).is_some() || name.starts_with('𝜆') || &**name == "case";
        if is_word && !(self.names.undeclared.is_free_variable)(name) {
            error.help_once(refusals::SWITCH)
        } else {
            error
        }
    }

    fn unbound_in_any_notation(&self, name: &Name, span: Span) -> Error {
        let (shown, (_, below)) = (quoted(&Written(name)), self.names.slots_of(name));
        if self.defining.iter().any(|defined| defined.name == *name) {
            return Error::scope(span, format!("{shown} is used in its own definition"))
                .note(NO_RECURSION)
                .help(refusals::how_to_repeat());
        }
        let is_open = matches!(self.names.value(name), Some(ValueMeaning::Unfinished));
        if is_open || below.first().is_some_and(|slot| self.uses_current_item(slot.item)) {
            let own = self.defining.first().map_or_else(|| "this".to_owned(), |own| quoted(own));
            return Error::scope(span, format!("{own} and {shown} use each other"))
                .note(NO_RECURSION)
                .help(refusals::how_to_repeat());
        }
        if let Some(slot) = below.first() {
            return Error::scope(span, format!("{shown} is used before it is defined"))
                .note(format!("what `{}` declares is known only below it", slot.keyword.text()))
                .help("move its definition up");
        }
        if let Some(error) = foreign_function_keyword(name, span) {
            return error;
        }
        let error = Error::unknown_name(span, &shown);
        if let Some(of) = self.names.enum_with_variant(name) {
            return error
                .help(format!("did you mean {}?", quoted(&format_args!("{}::{}", Written(of), Written(name)))));
        }
        if let Some(TypeMeaning::Declared(decl)) = self.names.ty(name) {
            return error.note(match decl.kind() {
                DeclKind::Struct => "it is a struct, which is built as `Name { field: value }`",
                _ => "it is a type, and a term is wanted here",
            });
        }
        if prelude::declares("let", name) {
            return error.help("it is in the prelude: start with `use prelude;`");
        }
        let mut candidates = vec!["true", "false", "iter", "None", "Some", "Ok", "Err"];
        for name in self.innermost.keys() {
            candidates.push(name);
        }
        candidates.append(&mut self.names.value_names());
        // `PAGE` is a constant that is missing, and no misspelling of the variable `pages`.
        let is_constant = |name: &str| !name.contains(char::is_lowercase);
        candidates.retain(|other| !is_constant(name) || is_constant(other) || other.eq_ignore_ascii_case(name));
        let mut candidates = candidates.into_iter();
        if !self.names.is_in_macro {
            let help = "bind it with `|…|` or `let`, or make it a free variable with `assume name: Type;`";
            return suggest(error, name, &mut candidates, &|error| error.help(help));
        }
        // Unless only the order or the case of its letters is wrong, it may name an item just outside the block.
        let is_typo = !is_constant(name)
            && nearest(name, &mut candidates.clone()).is_some_and(|other| has_same_letters(name, other));
        let error = suggest(error, name, &mut candidates, &|error| error);
        if is_typo {
            return error;
        }
        error.note(NOT_RUST).help("define it here, `use` it from a `mod` in another block, or make it a parameter")
    }

    /// Whether the item at `start` seems to use the current item, directly or through items further down.
    fn uses_current_item(&self, start: usize) -> bool {
        let (mut todo, mut seen) = (vec![start], FxHashSet::default());
        while let Some(item) = todo.pop().filter(|_| seen.len() < 1_000) {
            let Some(value) = self.items[item].value().filter(|_| seen.insert(item)) else { continue };
            for (name, _) in value.mentions() {
                let slots = self.names.slots.get(name).map_or(&[][..], Vec::as_slice);
                match slots.iter().rfind(|slot| slot.item < item).or(slots.first()).map(|slot| slot.item) {
                    Some(used) if used == self.names.position => return true,
                    used => todo.push_all(used.filter(|&used| used > self.names.position)),
                }
            }
        }
        false
    }

    pub(crate) fn unknown_type(&self, name: &Ident, site: TypeSite) -> Error {
        let later_chapter = (self.names.undeclared.refusal)(&name.name, name.span);
        if let Some(refusal) = refusals::type_named(&name.name, name.span).or(later_chapter) {
            return refusal.once();
        }
        let error = self.undeclared_type(name, site);
        let textbook_has_it =
            textbook::type_named(&name.name).is_some_and(|ty| site == TypeSite::Term || !ty.holds_opaque());
        if textbook_has_it { error.help(refusals::SWITCH) } else { error }
    }

    fn undeclared_type(&self, name: &Ident, site: TypeSite) -> Error {
        let error = Error::unknown_name(name.span, &format!("the type {}", quoted(name)));
        let known = match &*name.name.to_lowercase() {
            "int" | "integer" | "natural" | "ℕ" => "nat",
            "boolean" | "𝔹" => "bool",
            "unit" | "⊤" | "𝟙" => "()",
            _ if prelude::declares("type", &name.name) => {
                return error.help("it is in the prelude: start with `use prelude;`");
            }
            _ => {
                let mut candidates = concat(&[&self.names.type_names(), &BUILT_IN_NAMES, &Numeric::NAMES]);
                self.generics.iter().for_each(|(name, _)| candidates.push(name));
                let mut candidates = candidates.into_iter();
                return suggest(error, &name.name, &mut candidates, &|error| self.how_to_declare(error, name, site));
            }
        };
        error.help(format!("did you mean `{known}`?"))
    }

    fn how_to_declare(&self, error: Error, name: &Ident, site: TypeSite) -> Error {
        let is_variable = name.name.chars().filter(|c| c.is_alphabetic()).count() == 1;
        let name = brief(name);
        match site {
            TypeSite::Assumption => error.help(format!("declare it with `type {name};`")),
            TypeSite::Signature if is_variable => {
                error.help(format!("declare it as a parameter, as in `fn f<{name}>(…)`"))
            }
            TypeSite::Definition if is_variable => {
                error.help(format!("declare it as a parameter, as in `struct S<{name}> {{ … }}`"))
            }
            TypeSite::Term if is_variable => {
                error.help(format!("write `_` to have it inferred, or declare it with `type {name};`"))
            }
            _ if self.names.is_in_macro => error
                .note(NOT_RUST)
                .help(format!("give it `#[derive(stlc::Data)]`, and bring it in with `use self::{name};`")),
            _ => error.help(format!("declare it with `struct`, `enum` or `type {name};`")),
        }
    }
}
