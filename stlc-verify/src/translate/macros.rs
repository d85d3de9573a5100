//! The macros of `core` that assert, panic or match.

use proc_macro2::Span;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Expr, Lit, Macro, Pat, Token};

use super::Translator;
use super::flow::{Atom, UNIT};
use crate::names::{Meaning, Namespace, words};
use crate::report::{Result, SKIP, refuse};

const PANICKING: [&str; 4] = ["panic", "todo", "unimplemented", "unreachable"];

impl Translator<'_> {
    pub(super) fn macro_call(&mut self, call: &Macro) -> Result<Atom> {
        let (segments, span) = (words(&call.path), call.path.segments[0].ident.span());
        let name = match self.resolve(&segments, Namespace::Macro) {
            (Meaning::Library(name), []) => name,
            _ => String::new(),
        };
        self.program.note_path(&segments);
        self.program.macros.extend((segments == [name.clone()]).then(|| name.clone()));
        let arguments = || call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated).map(Vec::from_iter);
        match name.strip_prefix("debug_").unwrap_or(&name) {
            kind @ ("assert" | "assert_eq" | "assert_ne") => {
                let arguments = arguments()?;
                let (count, operator) = if kind == "assert" { (1, None) } else { (2, kind.strip_prefix("assert_")) };
                let Some((operands, message)) = arguments.split_at_checked(count) else {
                    return refuse(call, "an assertion that lacks an argument", "add it");
                };
                let (test, has_effects) = self.watching(|this| match operator {
                    None => this.expression(&operands[0]),
                    Some(operator) => {
                        let (left, right) = (this.operand(&operands[0])?, this.operand(&operands[1])?);
                        Ok(this.operator(span, operator, &left, &right))
                    }
                })?;
                let fail = &mut |this: &mut Self| this.panic(span, format!("this `{name}!` fails"), message);
                let (value, acts) =
                    self.watching(|this| this.choose(span, &test, &mut |_| Ok(UNIT.to_owned()), fail))?;
                if kind != name && (has_effects || acts) {
                    let what = format!("a `{name}!` that assigns or jumps, which a release build would not do");
                    return refuse(call, &what, "name the condition with `let` first");
                }
                Ok(value)
            }
            _ if PANICKING.contains(&&*name) => self.panic(span, format!("this `{name}!` is reached"), &arguments()?),
            _ if name == "matches" => {
                let (scrutinee, pattern, guard) = call.parse_body_with(matches_arguments)?;
                let other = Pat::Wild(syn::PatWild { attrs: Vec::new(), underscore_token: Token![_](span) });
                let arms = [(&pattern, guard.as_ref()), (&other, None)];
                self.cases(span, &scrutinee, &arms, &mut |_, arm| Ok((arm == 0).to_string()))
            }
            _ => refuse(
                &call.path,
                &format!("the macro `{}!`", segments.join("::")),
                &format!("write it out, or {SKIP}"),
            ),
        }
    }

    /// Computes the arguments of a message, since they may jump or decide a type, and then panics.
    fn panic(&mut self, span: Span, mut what: String, message: &[Expr]) -> Result<Atom> {
        for (position, argument) in message.iter().enumerate() {
            match argument {
                Expr::Lit(syn::ExprLit { lit: Lit::Str(text), .. }) if position == 0 => {
                    let format = text.value();
                    let mut holes = format.split('{').skip(1).map(|rest| rest.split('}').next().unwrap_or(rest));
                    if holes.any(|hole| hole.contains('$') || hole.contains(".*")) {
                        return refuse(
                            text,
                            "a width that is an argument, which can itself panic",
                            "write the width out",
                        );
                    }
                    what += &format!(": {}", stlc_core::error::brief(&format.escape_debug()));
                }
                Expr::Lit(syn::ExprLit { lit: Lit::Str(_), .. }) => {}
                Expr::Assign(named) if matches!(*named.left, Expr::Path(_)) => _ = self.operand(&named.right)?,
                _ => _ = self.operand(argument)?,
            }
        }
        let cause = self.saying(what);
        self.body.block.diverges = true;
        Ok(self.bind(span, &cause.to_string()))
    }
}

fn matches_arguments(input: ParseStream<'_>) -> syn::Result<(Expr, Pat, Option<Expr>)> {
    let scrutinee = input.parse()?;
    input.parse::<Token![,]>()?;
    let pattern = Pat::parse_multi_with_leading_vert(input)?;
    let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse()).transpose()?;
    input.parse::<Option<Token![,]>>()?;
    Ok((scrutinee, pattern, guard))
}
