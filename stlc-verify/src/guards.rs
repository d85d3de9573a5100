//! What the proof assumes of code outside the module, written as items that rustc checks.
//!
//! A macro sees only its own tokens. But an `impl` elsewhere in the crate can add a destructor to a type, or take a call from
//! the method that was proved, and a name around a function can hide the prelude's. Each guard fails to compile in such a
//! case. None has any code at run time.

use std::collections::{BTreeSet, HashMap};

use proc_macro2::TokenStream;
use stlc_core::numbers::Numeric;

use crate::checked::Checked;
use crate::dispatch::{Receiver, Reliance};
use crate::module::Module;
use crate::names::{Meaning, Namespace, in_prelude};
use crate::program::Model;
use crate::ty::{Head, Ty};

const WIDTH: &str = r#"
    #[cfg(not(any(target_pointer_width = "32", target_pointer_width = "64")))]
    ::core::compile_error!("this code is verified only where `usize` has 32 or 64 bits");"#;

const NO_OTHER_TRAIT: &str = "StlcVerifyAssumesThatNoOtherTraitHasThisMethod";

const RANGES: [&str; 5] = ["Range", "RangeFrom", "RangeInclusive", "RangeTo", "RangeToInclusive"];

const ITERATORS: [&str; 10] = [
    "iter::Copied<_>",
    "iter::Enumerate<_>",
    "iter::Filter<_, _>",
    "iter::Map<_, _>",
    "iter::Rev<_>",
    "iter::StepBy<_>",
    "ops::Range<_>",
    "ops::RangeFrom<_>",
    "ops::RangeInclusive<_>",
    "slice::Iter<_>",
];

const ITERATOR_COMPARISONS: [&str; 8] = ["eq", "ne", "lt", "le", "gt", "ge", "cmp", "partial_cmp"];

pub(crate) fn guards(module: &Module<'_>, widths: &[Checked]) -> TokenStream {
    let (program, mut all) = (&widths[0].program, BTreeSet::from([WIDTH.to_owned()]));
    let may_see_traits = program.model.may_see_traits;
    for Checked { program, reliances, .. } in widths {
        for reliance in reliances {
            all.extend(match reliance {
                Reliance::Inherent(ty, ..) if !may_see_traits && !matches!(ty.head, Head::Data(_)) => None,
                Reliance::Inherent(ty, name, receiver) => Some(no_trait_has(&program.model, ty, name, *receiver)),
                Reliance::Provided(ty, name) => may_see_traits.then(|| is_provided(&program.model, ty, name)),
                // An iterator has these too, and takes `self` by value, so Rust would try them first.
                Reliance::NotInherent(ty, name) if ITERATOR_COMPARISONS.contains(&&**name) => {
                    let is_no_iterator = no_instance_implements(&program.model, "::core::iter::Iterator", ty);
                    Some(no_inherent_has(&program.model, ty, name) + &is_no_iterator)
                }
                Reliance::NotInherent(ty, name) => Some(no_inherent_has(&program.model, ty, name)),
                Reliance::OnlyImpl { name, ty, argument, is_written } => {
                    only_impl(&program.model, name, [ty, argument], *is_written)
                }
            });
        }
    }
    for (id, data) in module.types.iter().enumerate() {
        let ty = Ty::new(Head::Data(id), vec![Head::Unknown.into(); data.generics.type_params().count()]);
        all.insert(no_instance_implements(&program.model, "::core::ops::Deref", &ty));
        all.extend(data.attributes.iter().flat_map(|it| &it.helpers).map(|name| is_no_macro(&name.to_string())));
        // A type has a destructor in all its instances or in none.
        all.insert(lacks(&program.model, "::core::ops::Drop", &[(ty, None)]));
    }
    all.extend(program.macros.iter().map(|name| is_cores_macro(name)));
    if may_see_traits {
        // With no prelude, a method of its traits could be that of any other.
        all.insert("fn stlc_needs_the_prelude(_: impl Iterator) {}".to_owned());
    }
    if may_see_traits && program.tests_a_range {
        let receivers = RANGES.map(|range| ["_", "u8"].map(|part| format!("::core::ops::{range}<{part}>")));
        all.insert(calls_probe(NO_OTHER_TRAIT, "contains", receivers));
    }
    if may_see_traits {
        let arrays = program.arrays.iter().map(|length| format!("array::IntoIter<_, {length}>"));
        let iterators: Vec<_> = ITERATORS.map(str::to_owned).into_iter().chain(arrays).collect();
        let receivers =
            iterators.iter().map(|path| ["_", "u8"].map(|part| format!("::core::{}", path.replace('_', part))));
        all.extend(program.searches.iter().map(|name| calls_probe(NO_OTHER_TRAIT, name, receivers.clone())));
    }
    if module.is_alone {
        all.extend(program.first_segments.iter().filter_map(|(name, &is_prefix)| is_in_prelude(name, is_prefix)));
        let lets: String =
            program.bindings.iter().map(|name| format!("let r#{name} = StlcVerifyTakesThisForAVariable;")).collect();
        all.insert(format!("struct StlcVerifyTakesThisForAVariable; {lets}"));
    }
    let blocks: String = all.iter().map(|guard| format!("{{ {guard} }}")).collect();
    format!("const _: () = {{ let _ = || {{ {blocks} }}; }};").parse().expect("the guards are Rust")
}

/// `ty` in Rust, with `u8` for whatever cannot be named. A type of the module is found under `prefix`.
fn spell(model: &Model, ty: &Ty, prefix: &str) -> String {
    spell_with(model, ty, prefix, "u8")
}

/// Like [`spell`], with `unknown` for each part that is not known.
fn spell_with(model: &Model, ty: &Ty, prefix: &str, unknown: &str) -> String {
    ty.in_rust(&|head| match head {
        Head::Unknown => unknown.to_owned(),
        Head::SomeInteger => "i32".to_owned(),
        Head::Data(id) => format!("{prefix}r#{}", model.types[id].name),
        _ => head.library_path().map_or("u8".to_owned(), |path| format!("::{path}")),
    })
}

/// The types that the calculus may take `ty` for: itself, and `usize` or `isize` with the integers of their widths.
fn twins(ty: &Ty) -> Vec<Ty> {
    let family = match ty.erased().head {
        Head::Integer(Numeric::U32 | Numeric::U64) => [Numeric::U32, Numeric::U64],
        Head::Integer(Numeric::I32 | Numeric::I64) => [Numeric::I32, Numeric::I64],
        Head::SomeInteger => {
            let sizes = [Numeric::U32, Numeric::I32].map(Head::Size);
            return Numeric::ALL[1..].iter().map(|&it| Head::Integer(it)).chain(sizes).map(Ty::from).collect();
        }
        _ => return vec![ty.unborrowed().clone()],
    };
    vec![ty.erased(), Head::Size(family[0]).into(), Head::Integer(family[0]).into(), Head::Integer(family[1]).into()]
}

/// A call of a method that every type has is ambiguous just where a trait in scope has one of that name too.
fn no_trait_has(model: &Model, ty: &Ty, name: &str, receiver: Receiver) -> String {
    // The receivers at which Rust would try another method before the one that was proved.
    let forms: &[&str] = match receiver {
        Receiver::Value => &["&", "&mut ", "&&", "&mut &"],
        Receiver::Shared => &["", "&mut ", "&&"],
        Receiver::Exclusive => &["", "&", "&&", "&mut &"],
        Receiver::Slice => &["", "&", "&mut ", "&&", "&mut &"],
        Receiver::BehindMut => &["&&mut ", "&mut &mut "],
        Receiver::OfTrait => &["", "&mut "],
    };
    let types = twins(&any_instance(model, ty, name));
    let receivers = forms.iter().flat_map(|form| types.iter().map(move |ty| receiver_of(model, form, ty)));
    calls_probe(NO_OTHER_TRAIT, name, receivers)
}

/// A path names an inherent function if there is one. Otherwise the probe makes it ambiguous with a trait's.
fn is_provided(model: &Model, ty: &Ty, name: &str) -> String {
    fn with_sizes(ty: &Ty) -> Ty {
        match ty.head {
            Head::Integer(number) if matches!(number.bits(), 32 | 64) => Head::Size(number).into(),
            head => Ty::new(head, ty.parts.iter().map(with_sizes).collect()),
        }
    }
    let paths = [ty, &with_sizes(ty)].map(|ty| format!("let _ = <{}>::r#{name};", spell(model, ty, "")));
    calls_probe(NO_OTHER_TRAIT, name, []) + &paths.concat()
}

/// `ty` with its parts unknown, since the calculus does not see their references, nor tell `usize` from its integer.
/// They are kept if the module defines the function `name` for another instance, which a guard must not find.
fn any_instance(model: &Model, ty: &Ty, name: &str) -> Ty {
    let inherent = model.functions.iter().filter(|it| it.name == name && it.implements.is_none());
    let mut owners = inherent.filter_map(|it| it.owner.as_ref()).filter(|owner| owner.head == ty.head);
    match owners.all(|owner| owner.erased().substituted(&[]).may_be(ty)) {
        true => Ty::new(ty.head, vec![Head::Unknown.into(); ty.parts.len()]),
        false => ty.clone(),
    }
}

/// The type `ty` after `form`, such as `&mut `: with `_` for its unknown parts, and then with those decided.
fn receiver_of(model: &Model, form: &str, ty: &Ty) -> [String; 2] {
    ["_", "u8"].map(|unknown| format!("{form}{}", spell_with(model, ty, "", unknown)))
}

/// Declares the trait `probe`, which gives every type the method `name`, and calls that on each of `receivers`. Their
/// `_`s are decided only after the call, so a rival for any instance makes it ambiguous.
fn calls_probe(probe: &str, name: &str, receivers: impl IntoIterator<Item = [String; 2]>) -> String {
    let call = |[open, decided]: [String; 2]| {
        format!(
            "let stlc_call = |stlc_receiver: {open}| stlc_receiver.r#{name}();
             let _ = |stlc_receiver: {decided}| stlc_call(stlc_receiver);"
        )
    };
    format!(
        "trait {probe}: ::core::marker::Sized {{ fn r#{name}(self) {{}} }} impl<T> {probe} for T {{}} {}",
        String::from_iter(receivers.into_iter().map(call).collect::<BTreeSet<_>>())
    )
}

/// Asserts that `ty` lacks the trait at `path`, whatever its generic arguments are.
fn no_instance_implements(model: &Model, path: &str, ty: &Ty) -> String {
    let mut guard = lacks(model, path, &[(ty.clone(), None)]);
    if !ty.parts.is_empty() {
        let probe = format!("StlcVerifyAssumesThatNoInstanceImplements{}", path.rsplit("::").next().unwrap_or(path));
        guard += &format!(
            "trait StlcRival: ::core::marker::Sized {{ fn stlc_probe(self) {{}} }} impl<T: {path}> StlcRival for T {{}}"
        );
        guard += &calls_probe(&probe, "stlc_probe", [receiver_of(model, "", &any_instance(model, ty, ""))]);
    }
    guard
}

/// Where no other trait is in scope, only an inherent item can hide a trait's constant.
fn no_inherent_has(model: &Model, ty: &Ty, name: &str) -> String {
    let marker = "StlcVerifyAssumesThatNoImplOutsideHasThisMethod";
    let [open, decided] = ["_", "u8"].map(|it| spell_with(model, &any_instance(model, ty, name), "super::", it));
    format!(
        "#[no_implicit_prelude] mod stlc_guard {{
            struct {marker}<T>(::core::marker::PhantomData<T>);
            trait Probe: ::core::marker::Sized {{ const r#{name}: {marker}<Self> = {marker}(::core::marker::PhantomData); }}
            impl<T> Probe for T {{}}
            const _: () = {{ let _: {marker}<{decided}> = <{open}>::r#{name}; }};
        }}"
    )
}

/// Whether `ty` is an instance of the type `written` in the head of an `impl`, whose generics so far are `bound`.
fn is_instance(model: &Model, ty: &Ty, written: &Ty, bound: &mut HashMap<usize, String>) -> bool {
    match written.head {
        Head::Generic(index) => *bound.entry(index).or_insert_with(|| spell(model, ty, "")) == spell(model, ty, ""),
        _ if written.parts.is_empty() => spell(model, ty, "") == spell(model, written, ""),
        head => {
            (head, written.parts.len()) == (ty.head, ty.parts.len())
                && ty.parts.iter().zip(&written.parts).all(|(ty, written)| is_instance(model, ty, written, bound))
        }
    }
}

fn only_impl(model: &Model, name: &str, [ty, argument]: [&Ty; 2], is_written: bool) -> Option<String> {
    let has_argument = !matches!(name, "Neg" | "Not" | "Default");
    let path = match name {
        "Ord" => return None,
        "Default" => "::core::default::Default".to_owned(),
        "From" | "TryFrom" => format!("::core::convert::{name}"),
        "PartialEq" | "PartialOrd" => format!("::core::cmp::{name}"),
        _ => format!("::core::ops::{name}"),
    };
    // A literal is an `i32` if there is an `impl` for that.
    let integers =
        |ty: &Ty| twins(ty).into_iter().chain(ty.erased().is_integer().then(|| Head::Integer(Numeric::I32).into()));
    let forms =
        |ty: &Ty| integers(ty).flat_map(|ty| [Ty::new(Head::Reference, vec![ty.clone()]), ty]).collect::<Vec<_>>();
    let mut known = Vec::new();
    known.extend(model.functions.iter().filter_map(|function| {
        let (owner, (own, wanted)) = function.owner.as_ref().zip(function.implements.as_ref())?;
        (own == name || (name, &**own) == ("TryFrom", "From")).then_some((owner, wanted))
    }));
    let mut rivals = Vec::new();
    for left in forms(ty) {
        let rights = if has_argument { forms(argument) } else { vec![left.clone()] };
        for right in rights {
            let is_same = |a: &Ty, b: &Ty| spell(model, a, "") == spell(model, b, "");
            let is_cores = (is_same(&left, &right) && (path.contains("convert") || path.contains("cmp")))
                || (!is_written && is_same(&left, ty) && is_same(&right, argument));
            let is_known = |&(owner, wanted): &(&Ty, &Ty)| {
                let bound = &mut HashMap::new();
                is_instance(model, &left, owner, bound) && is_instance(model, &right, wanted, bound)
            };
            if !is_cores && !known.iter().any(is_known) {
                rivals.push((left.clone(), has_argument.then_some(right)));
            }
        }
    }
    if rivals.is_empty() {
        return None;
    }
    let mut guard = format!("{{ {} }}", lacks(model, &path, &rivals));
    // `into` takes an `impl` of `Into` that has no `From`.
    if path.contains("convert") {
        let reversed: Vec<_> = rivals.into_iter().filter_map(|(to, from)| Some((from?, Some(to)))).collect();
        guard += &format!("{{ {} }}", lacks(model, &path.replace("From", "Into"), &reversed));
    }
    Some(guard)
}

/// Asserts that no type of `cases` implements the trait at `path` with its argument. An inherent constant hides a trait's,
/// but only where the bound of its `impl` holds.
fn lacks(model: &Model, path: &str, cases: &[(Ty, Option<Ty>)]) -> String {
    let bound = if cases[0].1.is_some() { format!("{path}<A>") } else { path.to_owned() };
    let assertion = |(ty, argument): &(Ty, Option<Ty>)| {
        let name = path.rsplit("::").next().unwrap_or(path);
        let name = argument.as_ref().map_or(name.to_owned(), |argument| format!("{name}<{}>", model.spell(argument)));
        let message = format!("cannot verify a module that does not hold the `impl {name} for {}`", model.spell(ty));
        let [ty, argument] = [ty, argument.as_ref().unwrap_or(ty)].map(|ty| spell(model, ty, ""));
        format!("::core::assert!(!<StlcProbe<{ty}, {argument}>>::IMPLEMENTS, \"{{}}\", {message:?});")
    };
    format!(
        "struct StlcProbe<T, A>(T, A);
         trait StlcOtherwise {{ const IMPLEMENTS: bool = false; }}
         impl<T> StlcOtherwise for T {{}}
         impl<T: {bound}, A> StlcProbe<T, A> {{ const IMPLEMENTS: bool = true; }}
         const _: () = {{ {} }};",
        String::from_iter(cases.iter().map(assertion).collect::<BTreeSet<_>>())
    )
}

/// A macro that is imported here is ambiguous with any other of its name from further out.
fn is_cores_macro(name: &str) -> String {
    let arguments = match name.trim_start_matches("debug_") {
        "assert" => "true",
        "assert_eq" | "assert_ne" => "0, 0",
        "matches" => "0, 0",
        _ => "",
    };
    // The `panic!` of `std` is not that of `core`, and a glob would be ambiguous with it.
    let import = if name == "panic" {
        "use ::core::panic;".to_owned()
    } else {
        format!("mod stlc_guard {{ pub use ::core::{name}; }} use stlc_guard::*;")
    };
    format!("{import} let _ = || {name}!({arguments});")
}

/// An attribute that is imported here is ambiguous with any macro of its name from further out.
fn is_no_macro(attribute: &str) -> String {
    format!(
        "mod stlc_guard {{ pub use ::core::prelude::v1::derive as r#{attribute}; }} use stlc_guard::*;
         #[r#{attribute}()] struct StlcGuard; let _ = StlcGuard;"
    )
}

/// Checks that a name with which a path starts has the prelude's meaning. `is_prefix` says that some path goes on after it.
fn is_in_prelude(name: &str, is_prefix: bool) -> Option<String> {
    // An alias may stand for the same type, as a crate's own `Result` often does.
    let same_type = |generics: &str, path: &str| {
        format!("fn stlc_same{generics}(stlc_value: {name}{generics}) -> ::core::{path}{generics} {{ stlc_value }}")
    };
    // As with a macro, a name from a glob is ambiguous with any other item of its name from further out.
    let same_item = |path: &str| format!("mod stlc_guard {{ pub use ::{path}; }} use stlc_guard::*; use {name} as _;");
    Some(match (name, in_prelude(name, Namespace::Type)) {
        ("Option", _) => same_type("<T>", "option::Option"),
        ("Result", _) => same_type("<T, E>", "result::Result"),
        ("str", _) => same_item("core::primitive::str"),
        ("core" | "std", _) => same_item(name),
        ("Some" | "None", _) => same_item(&format!("core::option::Option::{name}")),
        ("Ok" | "Err", _) => same_item(&format!("core::result::Result::{name}")),
        (_, Meaning::Library(path)) if path.contains("::") => same_item(&format!("core::{path}")),
        // A module named `u8` hides the type only at the start of a longer path.
        (_, Meaning::Library(_)) if is_prefix => same_item(&format!("core::primitive::{name}")),
        (_, Meaning::Library(_)) => same_type("", &format!("primitive::{name}")),
        _ => return None,
    })
}
