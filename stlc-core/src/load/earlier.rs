//! How the declarations of earlier texts bear on the tokens of a textbook's text, before those are parsed.

use crate::check::rust::methods::BuiltIn;
use crate::check::scope::{Scope, ValueMeaning, foreign_member_name};
use crate::source::Source;
use crate::syntax::item::member_name;
use crate::syntax::token::Tokens;
use crate::types::decl::{Decl, DeclKind};
use crate::types::view::TypeView;

/// `tokens`, as they read after the declarations in `scope`. `is_defined` tells of definitions that the scope does not have.
pub(super) fn read_after(
    mut tokens: Tokens,
    source: &Source,
    scope: &Scope,
    is_defined: &dyn Fn(&str) -> bool,
) -> Tokens {
    if tokens.dialect.is_textbook {
        let is_defined = |name: &str| is_defined(name) || scope.values.contains_key(name);
        tokens.keep_defined_names(source.text(), &is_defined);
        tokens.join_fields(&|name, member, is_called| match member {
            Some(member) => has_member(scope, name, member, is_called),
            None => is_defined(name),
        });
    }
    tokens
}

/// Whether `member` names a field of the value `name`, or a method if it `is_called`.
fn has_member(scope: &Scope, name: &str, member: &str, is_called: bool) -> bool {
    let ty = match scope.values.get(name) {
        Some(ValueMeaning::Definition(definition)) => &definition.ty,
        Some(ValueMeaning::Assumption(assumption)) => &assumption.ty,
        _ => return false,
    };
    let declares = |decl: &Decl| {
        let methods = [member_name(decl.name(), member), foreign_member_name(decl, member)];
        (decl.kind() == DeclKind::Struct && decl.member(member).is_some())
            || (is_called && methods.iter().any(|method| scope.values.contains_key(method)))
    };
    (is_called && BuiltIn::names().contains(&member))
        || matches!(ty.view(), TypeView::Named(head, _) if ty.decls().any(|decl| **decl.name() == *head && declares(decl)))
}
