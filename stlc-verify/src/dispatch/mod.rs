//! The third pass: says what each operation means, once the core's checker has inferred its types.
//!
//! Each answer is the text of a closed function, whose arguments are `a0`, `a1`, and so on. An answer may ask further
//! questions, as `==` on a struct does for the fields. `None` means that too little is known yet.

mod calls;
mod characters;
mod conversions;
mod data;
mod durations;
mod library;
mod operators;

use std::collections::HashSet;
use std::sync::Mutex;

use stlc_core::check::rust::host::Host;
use stlc_core::error::{Error, ErrorKind, Result};
use stlc_core::types::table::{Table, TypeId};

use crate::program::{Model, Question};
use crate::report::{SKIP, cannot_verify};
use crate::ty::{Head, LARGEST, Ty};

/// The most parts in a value that is taken apart field by field. Each part is a question.
const MOST_PARTS: usize = 20_000;

type Answer = Result<Option<String>>;

pub(crate) struct Dispatch<'a> {
    model: &'a Model,
    reliances: Mutex<Vec<Reliance>>,
}

/// A choice that code outside the module could make wrong. rustc is asked to confirm each: see [`guards`](crate::guards).
#[derive(Clone, PartialEq)]
pub(crate) enum Reliance {
    /// No trait in scope takes a call of this method from the type's own, or from that of a trait of `core`.
    Inherent(Ty, String, Receiver),
    /// The type has this method in Rust, or else no trait in scope gives it one.
    Provided(Ty, String),
    /// No method of the type's own takes a call of this name from a trait of `core`.
    NotInherent(Ty, String),
    /// The type implements the trait with this argument in no other way, through references or for another integer.
    /// Unless the `impl` that is used `is_written` in the module, it is derived or is `core`'s.
    OnlyImpl { name: String, ty: Ty, argument: Ty, is_written: bool },
}

/// How a method takes `self`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Receiver {
    Value,
    Shared,
    Exclusive,
    /// The method is that of a slice, which Rust tries last.
    Slice,
    /// The method takes `self` or `&self`, and is called on a `&mut`, whose own methods Rust tries first.
    BehindMut,
    /// The method is that of a trait of `core`, and takes `&self`.
    OfTrait,
}

fn answer(text: impl Into<String>) -> Answer {
    Ok(Some(text.into()))
}

/// The way round is the second line of the message.
fn refuse<T>(what: &str, help: &str) -> Result<T> {
    Err(Error::new(ErrorKind::Scope, format!("{}\n{help}", cannot_verify(what))))
}

impl Host for Dispatch<'_> {
    fn choose(&self, question: &str, table: &Table, argument: TypeId, result: TypeId) -> Answer {
        let inferred = |ty| Ty::inferred(table, ty, &mut LARGEST.clone());
        let (Some(ty), Some(result)) = (inferred(argument), inferred(result)) else {
            return refuse("a type this large", "make a struct of a part of it");
        };
        let number = question.strip_prefix("question").and_then(|number| number.parse::<usize>().ok());
        let unfolded = match question {
            "default" => Some(&result),
            "lexicographic" => Some(&ty.parts[0]),
            _ => None,
        };
        unfolded.map_or(Ok(()), |ty| self.admit_unfolding(ty))?;
        match (number.map(|number| &self.model.questions[number]), question) {
            (None, "default") => self.default(&result),
            (None, "sum" | "product") => self.neutral(question, &result),
            _ if ty.head == Head::Unknown => Ok(None),
            (Some(Question::Call(call)), _) => self.call(call, &ty, table, argument),
            (Some(Question::Field(name)), _) => self.field(&ty, name, false),
            (Some(Question::SetField(name)), _) => self.field(&ty.parts[0], name, true),

            (Some(&Question::Ends(first, last)), _) => self.ends(&ty, first, last),
            (None, "index" | "set_index") => self.index(&ty.parts[0], question == "set_index"),
            (None, "elements" | "iter" | "iter_mut" | "integer" | "stride") => self.iteration(question, &ty),
            (None, "copy") => self.copy(&ty.parts[0], &ty.parts[1]),
            (None, "valid" | "passes" | "returns") => self.invariants(question, &ty),
            (None, "cast") => self.cast(&ty, &result),
            (None, "from") => self.convert(&ty, &result),
            (None, "try_from") => self.try_convert(&ty, &result.parts[0]),
            (None, "branch" | "from_residual") => self.question_mark(question, &ty),
            (None, "eq" | "ne") => self.equality(question, &ty.parts[0]),
            (None, "lt" | "le" | "gt" | "ge" | "cmp" | "partial_cmp" | "min" | "max") => {
                self.order(question, &ty.parts[0])
            }
            (None, "lexicographic") => answer(self.lexicographic(&ty.parts[0])),
            (None, "clone") => self.clone_of(&ty),
            (None, "neg" | "not") => self.unary(question, &ty),
            (None, _) => self.binary(question, &ty.parts[0], &ty.parts[1]),
        }
    }
}

impl<'a> Dispatch<'a> {
    pub(crate) fn new(model: &'a Model) -> Dispatch<'a> {
        Dispatch { model, reliances: Mutex::default() }
    }

    pub(crate) fn into_reliances(self) -> Vec<Reliance> {
        self.reliances.into_inner().expect("no thread panics")
    }

    fn rely_on(&self, reliance: Reliance) {
        let mut all = self.reliances.lock().expect("no thread panics");
        if !all.contains(&reliance) {
            all.push(reliance);
        }
    }

    fn rely_on_impl(&self, name: &str, ty: &Ty, argument: &Ty, is_written: bool) {
        self.rely_on(Reliance::OnlyImpl {
            name: name.to_owned(),
            ty: ty.clone(),
            argument: argument.clone(),
            is_written,
        });
    }

    fn quoted(&self, ty: &Ty) -> String {
        if let Head::Generic(_) = ty.head { "a generic type".to_owned() } else { format!("`{}`", self.model.spell(ty)) }
    }

    fn not_modelled<T>(&self, what: &str, ty: &Ty) -> Result<T> {
        refuse(&format!("{what} on {}", self.quoted(ty)), &format!("write it in other terms, or {SKIP}"))
    }

    /// Fails if a value of `ty` has too many parts to ask about each. A few structs can double the number many times.
    fn admit_unfolding(&self, ty: &Ty) -> Result<()> {
        let (mut count, mut todo) = (0_usize, vec![(ty.clone(), 1_usize)]);
        while let Some((part, copies)) = todo.pop() {
            count = count.saturating_add(copies);
            if count > MOST_PARTS || part.size() > LARGEST {
                let what = format!("this use of {}, which has more than {MOST_PARTS} parts", self.quoted(ty));
                return refuse(&what, &format!("use a smaller type, or {SKIP}"));
            }
            match part.head {
                Head::Data(id) => {
                    let fields = self.model.types[id].variants.iter().flat_map(|variant| &variant.fields);
                    todo.extend(fields.map(|(_, field)| (field.substituted(&part.parts), copies)));
                }
                Head::Array(length) => todo.extend(part.parts.into_iter().map(|it| (it, copies * length))),
                _ => todo.extend(part.parts.into_iter().map(|it| (it, copies))),
            }
        }
        Ok(())
    }

    /// The heads of all the types that a value of `ty` can hold.
    fn heads_within(&self, ty: &Ty) -> HashSet<Head> {
        let (mut heads, mut todo) = (HashSet::new(), vec![(ty, false)]);
        while let Some((ty, is_field)) = todo.pop() {
            // The generics in a declaration stand for the arguments, which are visited themselves.
            let is_new = !(is_field && matches!(ty.head, Head::Generic(_))) && heads.insert(ty.head);
            if let (Head::Data(id), true) = (ty.head, is_new) {
                let fields = self.model.types[id].variants.iter().flat_map(|variant| &variant.fields);
                todo.extend(fields.map(|(_, field)| (field, true)));
            }
            todo.extend(ty.parts.iter().map(|part| (part, is_field)));
        }
        heads
    }
}
