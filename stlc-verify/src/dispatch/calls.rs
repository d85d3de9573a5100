//! Calls of the module's functions, and the choice between an inherent method and a trait's.

use stlc_core::error::Result;
use stlc_core::numbers::Numeric;
use stlc_core::types::table::{Table, TypeId};

use super::{Answer, Dispatch, Receiver, Reliance, answer, refuse};
use crate::program::{Call, Callee, Cause, Signature};
use crate::translate::{TRAITS, is_modelled};
use crate::ty::{Head, Ty, numbered, tuple};

/// The methods of the prelude's traits, each with its trait. Every type has those with no trait.
const PRELUDE_METHODS: [(&str, &str); 17] = [
    ("into", ""),
    ("try_into", ""),
    ("clone", ""),
    ("clone_from", ""),
    ("clone_into", ""),
    ("to_owned", ""),
    ("eq", "PartialEq"),
    ("ne", "PartialEq"),
    ("lt", "PartialOrd"),
    ("le", "PartialOrd"),
    ("gt", "PartialOrd"),
    ("ge", "PartialOrd"),
    ("partial_cmp", "PartialOrd"),
    ("cmp", "Ord"),
    ("min", "Ord"),
    ("max", "Ord"),
    ("clamp", "Ord"),
];

/// The most ways to type the literals of one use of a trait. Each is a guard.
const MOST_READINGS: usize = 64;

/// What a call turns out to be.
pub(super) struct Target {
    /// A term over `key` and the arguments. It gives the result, or a tuple of that and of what is `lent`.
    pub(super) body: String,
    pub(super) arity: usize,
    pub(super) lent: Vec<usize>,
    /// The arguments that may be a `&mut`, since it cannot come back as a part of the result.
    pub(super) borrowed: Vec<usize>,
    /// Whether the callee has an error. `body` then only names it, which fails with no second message.
    pub(super) is_broken: bool,
}

impl Target {
    /// A function that changes nothing, and only reads its receiver.
    pub(super) fn pure(arity: usize, body: impl Into<String>) -> Target {
        Target { body: body.into(), arity, lent: Vec::new(), borrowed: vec![0], is_broken: false }
    }

    /// A function whose result may hold any of its arguments.
    pub(super) fn moving(arity: usize, body: impl Into<String>) -> Target {
        Target { borrowed: Vec::new(), ..Target::pure(arity, body) }
    }

    /// A function that changes these arguments.
    pub(super) fn changing(arity: usize, lent: &[usize], body: impl Into<String>) -> Target {
        Target { lent: lent.to_vec(), borrowed: lent.to_vec(), ..Target::pure(arity, body) }
    }
}

fn with_arguments(first: &str, positions: &[usize]) -> String {
    let rest: String = positions.iter().map(|position| format!(", a{position}")).collect();
    if rest.is_empty() { first.to_owned() } else { format!("({first}{rest})") }
}

/// The types that rustc may give a value, where this crate has inferred `asked` so far and chooses an `impl` for `written`.
/// If there is another `impl`, any of the value's literals may be an `i32`. `None` if there are too many.
fn readings(written: &Ty, asked: &Ty) -> Option<Vec<Ty>> {
    let part = |at: usize| if written.head == Head::Reference { asked } else { asked.parts.get(at).unwrap_or(asked) };
    match written.head {
        Head::Generic(_) => return Some(vec![asked.clone()]),
        Head::Integer(Numeric::I32) => {}
        Head::Integer(_) | Head::Size(_) if !asked.is_inferred() => {
            return Some(vec![written.clone(), Head::Integer(Numeric::I32).into()]);
        }
        _ => {}
    }
    let mut all = vec![Ty::new(written.head, Vec::new())];
    for (at, inner) in written.parts.iter().enumerate() {
        let choices = readings(inner, part(at)).filter(|choices| all.len() * choices.len() <= MOST_READINGS)?;
        let extended =
            |start: &Ty, choice: &Ty| Ty::new(start.head, [&start.parts[..], std::slice::from_ref(choice)].concat());
        all = all.iter().flat_map(|start| choices.iter().map(|choice| extended(start, choice))).collect();
    }
    Some(all)
}

impl Dispatch<'_> {
    /// `key` is the receiver's type, or an `Option` of the type before `::`.
    pub(super) fn call(&self, call: &Call, key: &Ty, table: &Table, key_id: TypeId) -> Answer {
        let target = match &call.callee {
            Callee::Function(id) => Some(self.function(*id, "None", call.checks_invariants)?),
            Callee::Library(path) => Some(self.library_function(path)?),
            Callee::Method(name) => self.member(call, name, key, table, key_id)?,
            Callee::Associated(name) => self.member(call, name, &key.parts[0], table, table.parts(key_id)[0])?,
        };
        let Some(Target { body, arity, lent, borrowed, is_broken }) = target else { return Ok(None) };
        if is_broken {
            return answer(body);
        }
        if call.arity.is_some_and(|count| count != arity) {
            return refuse(&format!("this call, whose function takes {arity} arguments"), "pass that many");
        }
        if lent.iter().any(|position| !call.lent.contains(position)) {
            let help = "lend a `let mut` variable or a `&mut` parameter, or a part of one, from outside any closure";
            return refuse("a call that changes a value which cannot be assigned here", help);
        }
        if call.matched.iter().any(|position| !lent.contains(position)) {
            let what = "this call on what a pattern binds, since a method of its name takes `&mut self`";
            return refuse(what, "copy the value with `let` first, or match on `&*value`");
        }
        if call.exclusive.iter().any(|position| !borrowed.contains(position)) {
            return refuse("a `&mut` that this call may give back", "read the value with `*` first");
        }
        let mut params = numbered("a", arity);
        if !matches!(call.callee, Callee::Method(_)) {
            params.extend(params.is_empty().then(|| "()".to_owned()));
            params.insert(0, "key".to_owned());
        }
        let (given, wanted) = (with_arguments("result", &lent), with_arguments("result", &call.lent));
        let body = if given == wanted { body } else { format!("{{ let {given} = {body}; {wanted} }}") };
        answer(format!("|{}| {body}", params.join(", ")))
    }

    /// The call of a function of the module, with the proof of its `requires` and of the invariants of its arguments.
    pub(super) fn function(&self, id: usize, key: &str, checks_invariants: bool) -> Result<Target> {
        let Signature { params, has_receiver, has_requires, is_skipped, is_broken, .. } = &self.model.functions[id];
        if *is_skipped {
            return refuse(
                &format!("a call of `{}`, which is left out", self.model.path_of(id)),
                "leave out this item too",
            );
        }
        if *is_broken {
            return Ok(Target { is_broken: true, ..Target::pure(0, format!("function{id}_")) });
        }
        if self.model.functions[id].lends_result {
            let what = format!("a call of `{}`, which gives back a `&mut`", self.model.path_of(id));
            return refuse(&what, "change the value directly, or by a function that gives nothing back");
        }
        let names = numbered("a", params.len());
        let arguments = [&[key.to_owned()], &names[..]].concat().join(", ");
        let mut body = String::new();
        if checks_invariants && self.model.types.iter().any(|ty| !ty.invariants.is_empty()) {
            body += &format!("let _ = Host::passes({}); ", tuple(&names));
        }
        if *has_requires {
            body += &format!("let _ = if requires{id}_({arguments}) {{ () }} else {{ {} }}; ", Cause::Requires(id));
        }
        let positions = 0..params.len();
        // A `self` that is taken by value is copied out of a `&mut`.
        let is_borrowed =
            |&at: &usize| params[at].is_lent || params[at].ty.head == Head::Reference || (at == 0 && *has_receiver);
        Ok(Target {
            body: format!("{{ {body}function{id}_({arguments}) }}"),
            arity: params.len(),
            lent: positions.clone().filter(|&at| params[at].is_lent).collect(),
            borrowed: positions.filter(is_borrowed).collect(),
            is_broken: false,
        })
    }

    /// `ty::name`, or the method `name` of a receiver of type `ty`.
    fn member(&self, call: &Call, name: &str, ty: &Ty, table: &Table, id: TypeId) -> Result<Option<Target>> {
        let is_method = matches!(call.callee, Callee::Method(_));
        let fits = |it: &Signature| it.owner.as_ref().is_some_and(|owner| owner.erased().substituted(&[]).may_be(ty));
        let inherent: Vec<_> = (self.model.functions.iter().enumerate())
            .filter(|(_, it)| it.name == name && it.implements.is_none() && (it.has_receiver || !is_method) && fits(it))
            .collect();
        let is_of_other_trait = |it: &Signature| {
            it.name == name && fits(it) && it.implements.as_ref().is_some_and(|(of, _)| !is_modelled(of))
        };
        let target = match inherent[..] {
            _ if ty.head == Head::Unknown => return Ok(None),
            [(function, signature)] => {
                // Whether the `impl` is for this instance depends on bounds and references, which are erased here.
                let has_rival = (!signature.is_for_every_instance
                    && self.model.functions.iter().any(is_of_other_trait))
                    || (!is_method && (matches!(name, "from" | "try_from") || self.is_of_a_trait(ty, name)));
                if has_rival && !ty.parts.is_empty() {
                    return refuse(
                        &format!("a call of `{name}`, which a trait of this generic type has too"),
                        "rename it",
                    );
                }
                if is_method {
                    self.admit_inherent(call, ty, signature)?;
                }
                return self
                    .function(function, if is_method { "None" } else { "key" }, call.checks_invariants)
                    .map(Some);
            }
            [] if self.model.functions.iter().any(is_of_other_trait) => {
                let found = self.model.functions.iter().enumerate().filter(|(_, it)| is_of_other_trait(it));
                return self.trait_member(call, name, ty, &Vec::from_iter(found)).map(Some);
            }
            [] => self.library_member(name, ty, is_method, table, id)?,
            _ if !ty.is_inferred() => return Ok(None),
            _ => return refuse(&format!("a call of `{name}`, which two `impl`s may define"), "rename one of them"),
        };
        // In `Type::method(receiver)`, the path gives the receiver its type.
        Ok(target.map(|target| match is_method || target.body.contains("key") {
            true => target,
            false => Target { body: format!("{{ let a0 = like(key, a0); {} }}", target.body), ..target },
        }))
    }

    /// The call of one of the `found` functions, whose traits are not among [`TRAITS`]. Guards can rule out every rival only
    /// if the trait and the type are the module's own, and have no generics.
    fn trait_member(&self, call: &Call, name: &str, ty: &Ty, found: &[(usize, &Signature)]) -> Result<Target> {
        let is_plain = matches!(ty.head, Head::Data(_)) && ty.parts.is_empty();
        match *found {
            [(id, it)] if it.is_broken => self.function(id, "None", call.checks_invariants),
            [(_, it)] if it.may_drop_a_bound => refuse(
                &format!("a call of `{name}`, whose bounds in the trait are not those in the `impl`"),
                "write them in the same way in both, or move its code to a function and call that",
            ),
            [(id, it)] if is_plain && it.is_of_plain_trait && it.owner.as_ref() == Some(ty) => {
                if matches!(call.callee, Callee::Method(_)) {
                    self.admit_inherent(call, ty, it)?;
                }
                self.rely_on(Reliance::NotInherent(ty.clone(), name.to_owned()));
                self.function(id, "None", call.checks_invariants)
            }
            _ => refuse(
                &format!("this call of `{name}`, since another `impl` of a trait may take it"),
                "move its code to a function or an inherent method, and call that",
            ),
        }
    }

    /// Whether a trait of `core` gives `ty` a function of this name.
    fn is_of_a_trait(&self, ty: &Ty, name: &str) -> bool {
        let operators = TRAITS.iter().map(|&(owner, function)| (function, owner));
        let has = |owner: &str| {
            let is_derived = matches!(ty.head, Head::Data(id) if self.model.types[id].derives.contains(owner));
            owner.is_empty() || is_derived || !self.impls(owner, ty, &Head::Unknown.into()).is_empty()
        };
        PRELUDE_METHODS.into_iter().chain(operators).any(|(function, owner)| function == name && has(owner))
    }

    /// Fails if a trait of the type has a method of the same name. Rust then chooses by references, which are erased here.
    fn admit_inherent(&self, call: &Call, ty: &Ty, method: &Signature) -> Result<()> {
        let name = &method.name;
        if self.is_of_a_trait(ty, name) {
            let help = match ty.parts.is_empty() {
                true => format!("call it by its path, as `{}::{name}(…)`", self.model.spell(ty)),
                false => "rename it".to_owned(),
            };
            return refuse(&format!("a call of `{name}`, which a trait of this type has too"), &help);
        }
        let receiver = match method.params.first() {
            Some(param) if param.is_lent => Receiver::Exclusive,
            Some(param) if param.ty.head == Head::Reference => Receiver::Shared,
            _ => Receiver::Value,
        };
        self.rely_on(Reliance::Inherent(ty.clone(), name.clone(), receiver));
        if receiver != Receiver::Exclusive && call.exclusive.contains(&0) {
            self.rely_on(Reliance::Inherent(ty.clone(), name.clone(), Receiver::BehindMut));
        }
        Ok(())
    }

    /// The functions of the module's `impl`s of the trait `name` that may be for these types.
    pub(super) fn impls(&self, name: &str, ty: &Ty, argument: &Ty) -> Vec<usize> {
        let may_be = |written: &Ty, ty| written.erased().substituted(&[]).may_be(ty);
        let fits = |it: &Signature| match (&it.owner, &it.implements) {
            (Some(owner), Some((own, wanted))) => own == name && may_be(owner, ty) && may_be(wanted, argument),
            _ => false,
        };
        (0..self.model.functions.len()).filter(|&id| fits(&self.model.functions[id])).collect()
    }

    /// The answer that calls the one `impl` of the trait `name` for these types. `params` binds its arguments, and `after`
    /// follows the call.
    pub(super) fn by_impl(&self, name: &str, [ty, argument]: [&Ty; 2], params: &str, after: &str) -> Answer {
        let is_inferred = ty.is_inferred() && argument.is_inferred();
        let names_own_type = [ty, argument].iter().any(|it| it.holds(&|head| matches!(head, Head::Data(_))));
        match self.impls(name, ty, argument)[..] {
            [id] if names_own_type || is_inferred => {
                let Signature { owner: Some(owner), implements: Some((_, wanted)), .. } = &self.model.functions[id]
                else {
                    unreachable!("it is in an `impl` of a trait")
                };
                let pair = |first: &Ty, second: &Ty| Ty::new(Head::Tuple, vec![first.clone(), second.clone()]);
                let Some(readings) = readings(&pair(owner, wanted), &pair(ty, argument)) else { return Ok(None) };
                readings.iter().for_each(|it| self.rely_on_impl(name, &it.parts[0], &it.parts[1], true));
                let Target { body, is_broken, .. } = self.function(id, "None", true)?;
                answer(if is_broken { body } else { format!("|{params}| ({body}){after}") })
            }
            _ if !is_inferred => Ok(None),
            [] => {
                let argument = if ty == argument { String::new() } else { format!("<{}>", self.model.spell(argument)) };
                let what = format!("this use of `{name}{argument}`, since {} has no such `impl` here", self.quoted(ty));
                refuse(&what, "derive or implement the trait in the verified module, or use types that have it")
            }
            _ => self.ambiguous(name, ty),
        }
    }

    pub(super) fn ambiguous(&self, name: &str, ty: &Ty) -> Answer {
        let what = format!("this use of `{name}`, which {} may implement in two ways", self.quoted(ty));
        refuse(&what, "keep one `impl` of those that differ only in a reference, or in `usize`")
    }
}
