//! Operators and comparisons: built in for integers and `bool`, and otherwise derived or implemented in the module.

use super::{Answer, Dispatch, answer, durations, refuse};
use crate::translate::{OPERATORS, TRAITS};
use crate::ty::{Head, Ty, construct, numbered};

fn symbol(function: &str) -> Option<&'static str> {
    OPERATORS.iter().find(|(_, name)| *name == function).map(|(symbol, _)| *symbol)
}

fn trait_of(function: &str) -> &'static str {
    TRAITS.iter().find(|(_, name)| *name == function).expect("each operator has a trait").0
}

impl Dispatch<'_> {
    pub(super) fn unary(&self, function: &str, ty: &Ty) -> Answer {
        match function {
            _ if !ty.is_scalar() => self.by_impl(trait_of(function), [ty, ty], "a0", ""),
            "neg" => answer("|a0| -a0"),
            _ => answer("|a0| !a0"),
        }
    }

    /// An operator such as `add`, or one such as `add_assign`, which gives the new value of its left side.
    pub(super) fn binary(&self, function: &str, left: &Ty, right: &Ty) -> Answer {
        let plain = function.trim_end_matches("_assign");
        let symbol = symbol(plain).expect("the translation asks only about operators");
        match right.head {
            _ if left.is_scalar() && right.is_scalar() => answer(format!("|(a0, a1)| a0 {symbol} a1")),
            Head::Duration if left == right && matches!(plain, "add" | "sub") => answer(durations::operator(plain)),
            Head::NonZero if left.is_integer() && matches!(plain, "div" | "rem") => {
                answer(format!("|(a0, a1)| a0 {symbol} a1.0"))
            }
            _ => self.by_impl(trait_of(function), [left, right], "(a0, a1)", if plain == function { "" } else { ".1" }),
        }
    }

    /// Whether `head` has the trait `name` from `core`, or from a derive.
    pub(super) fn derives(&self, head: Head, name: &str) -> bool {
        match head {
            Head::Data(id) => self.model.types[id].derives.contains(name),
            Head::Str | Head::Range | Head::RangeInclusive | Head::TryFromIntError => {
                matches!(name, "PartialEq" | "Clone")
            }
            Head::Closure | Head::Generic(_) => false,
            _ => true,
        }
    }

    /// Whether the trait `name` goes by structure for `ty` and for all that it holds.
    pub(super) fn is_structural(&self, ty: &Ty, name: &str) -> bool {
        self.heads_within(ty).into_iter().all(|head| self.derives(head, name))
    }

    /// Whether a derived comparison has a rival in the module, for a reference. Those outside are left to rustc.
    fn has_rival(&self, ty: &Ty, name: &str) -> bool {
        let is_derived = matches!(ty.head, Head::Data(_)) && self.derives(ty.head, name);
        if is_derived {
            self.rely_on_impl(name, ty, ty, false);
        }
        is_derived && !self.impls(name, ty, ty).is_empty()
    }

    pub(super) fn equality(&self, function: &str, ty: &Ty) -> Answer {
        if ty.holds(&|head| head == Head::Unknown) {
            return Ok(None);
        }
        if function == "ne" {
            return answer("|pair| !(Host::eq(pair): bool)");
        }
        if self.has_rival(ty, "PartialEq") {
            return self.ambiguous("PartialEq", ty);
        }
        // Two arrays can be compared where only one holds references, so a rival for a part counts too.
        let heads = self.heads_within(ty);
        let is_written = self.impls("PartialEq", &Head::Unknown.into(), &Head::Unknown.into()).into_iter().any(|id| {
            self.model.functions[id].owner.as_ref().is_some_and(|owner| heads.contains(&owner.erased().head))
        });
        if self.is_structural(ty, "PartialEq") && (ty.is_scalar() || !is_written) {
            return answer("|(a0, a1)| a0 == a1");
        }
        if !self.derives(ty.head, "PartialEq") {
            return self.by_impl("PartialEq", [ty, ty], "(a0, a1)", "");
        }
        self.admit_unfolding(ty)?;
        let all = |parts: Vec<String>| {
            parts.into_iter().map(|pair| format!("Host::eq({pair}) && ")).collect::<String>() + "true"
        };
        answer(self.pairwise(ty, &all, "false"))
    }

    pub(super) fn order(&self, function: &str, ty: &Ty) -> Answer {
        if ty.holds(&|head| head == Head::Unknown) {
            return Ok(None);
        }
        if let (true, Some(symbol)) = (ty.is_scalar(), symbol(function)) {
            return answer(format!("|(a0, a1)| a0 {symbol} a1"));
        }
        let name = if matches!(function, "cmp" | "min" | "max") { "Ord" } else { "PartialOrd" };
        if self.has_rival(ty, "PartialOrd") {
            return self.ambiguous("PartialOrd", ty);
        }
        // Whether these call `cmp` or `partial_cmp` depends on the version of Rust, so the two must be known to agree.
        let heads = self.heads_within(ty);
        let is_total = |head: &Head| matches!(head, Head::Data(_)) && self.derives(*head, "Ord");
        let needs_both = name == "Ord" || heads.iter().any(is_total);
        if self.is_structural(ty, "PartialOrd") && (!needs_both || self.is_structural(ty, "Ord")) {
            let order = "(Host::lexicographic((a0, a1)): Ordering)";
            return answer(match function {
                "cmp" => format!("|(a0, a1)| {order}"),
                "partial_cmp" => format!("|(a0, a1)| Some({order})"),
                "min" => "|(a0, a1)| if Host::lt((a1, a0)) { a1 } else { a0 }".to_owned(),
                "max" => "|(a0, a1)| if Host::lt((a1, a0)) { a0 } else { a1 }".to_owned(),
                _ => format!("|(a0, a1)| {order}.is_{function}()"),
            });
        }
        match function {
            _ if ty.head == Head::Str => self.not_modelled("an order", ty),
            _ if self.derives(ty.head, name)
                || (matches!(function, "min" | "max") && !self.impls(name, ty, ty).is_empty()) =>
            {
                let what = format!("this comparison of {}, whose order is not derived throughout", self.quoted(ty));
                refuse(&what, "derive `PartialOrd` and `Ord` for each type in it, or compare the parts with `<`")
            }
            "cmp" | "partial_cmp" | "min" | "max" => self.by_impl(name, [ty, ty], "(a0, a1)", ""),
            _ => answer(format!(
                "|pair| (Host::partial_cmp(pair): Option<Ordering>).is_some_and(|it| it.is_{function}())"
            )),
        }
    }

    /// The derived order: by the discriminant, and then by each field in turn.
    pub(super) fn lexicographic(&self, ty: &Ty) -> String {
        let in_turn = |parts: Vec<String>| {
            let each = parts.into_iter().map(|pair| format!("(Host::lexicographic({pair}): Ordering)"));
            each.reduce(|first, next| format!("{first}.then({next})")).unwrap_or("Ordering::Equal".to_owned())
        };
        let rank = |value| match ty.head {
            Head::Data(id) => format!("discriminant{id}_({value})"),
            Head::Option => format!("{value}.is_some()"),
            Head::Result => format!("{value}.is_err()"),
            _ => format!("({value} as i8)"),
        };
        match ty.is_scalar() {
            true => "|(a0, a1)| a0.cmp(a1)".to_owned(),
            false => self.pairwise(ty, &in_turn, &format!("{}.cmp({})", rank("a0"), rank("a1"))),
        }
    }

    /// A function of two values of `ty`. It `combine`s the pairs of their fields, or is `otherwise` for two variants.
    fn pairwise(&self, ty: &Ty, combine: &dyn Fn(Vec<String>) -> String, otherwise: &str) -> String {
        let (variants, mut arms) = (self.variants(ty), String::new());
        for (name, count) in &variants {
            let [left, right] = ["left", "right"].map(|side| construct(name, &numbered(side, *count)));
            arms += &format!(
                "({left}, {right}) => {}, ",
                combine((0..*count).map(|at| format!("(left{at}, right{at})")).collect())
            );
        }
        let rest = if variants.len() > 1 { format!("_ => {otherwise}") } else { String::new() };
        format!("|(a0, a1)| match (a0, a1) {{ {arms}{rest} }}")
    }
}
