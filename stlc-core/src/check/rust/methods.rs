//! Calls of methods.
//!
//! The built-in ones are written in the language, in `methods.stlc`. The calculus has no way to say "for every type of
//! numbers", so a definition is checked anew at each call, at the receiver's type, and stands in the term there.

use std::mem;
use std::sync::LazyLock;

use super::undecided::{MethodCall, Twin};
use crate::check::application::Call;
use crate::check::builder::Place;
use crate::check::data::Receiver;
use crate::check::deferred::Form;
use crate::check::messages::mismatch::Why;
use crate::check::scope::{Names, Scope};
use crate::check::{Checker, TypeSite};
use crate::error::{Error, Result, quoted};
use crate::limits::Limits;
use crate::numbers::Numeric;
use crate::numbers::operation::{Mode, Operation, Primitive};
use crate::source::Span;
use crate::support::hash::HashMap;
use crate::support::loops::{CollectVec, MapBoth};
use crate::syntax::expr::{Binding, Expr, ExprKind};
use crate::syntax::item::ItemKind;
use crate::syntax::lexer;
use crate::syntax::name::{Ident, Name};
use crate::syntax::parser::{LimitsAttribute, parse_program};
use crate::syntax::token::Dialect;
use crate::types::class::Class;
use crate::types::decl::DeclKind;
use crate::types::table::{Table, TypeId, View};
use crate::types::ty::Head;

pub(crate) struct BuiltIn {
    /// The name of its `impl`.
    owner: Name,
    binding: Binding,
    /// The number of its parameters, with `self`.
    arity: usize,
    /// Whether the definition names the type `Unsigned`, and the type `Signed`.
    twins: [bool; 2],
}

const TEXT: &str = include_str!("methods.stlc");
/// The names for the unsigned and the signed type of the receiver's width.
const TWINS: [&str; 2] = ["Unsigned", "Signed"];

static METHODS: LazyLock<HashMap<Name, Vec<BuiltIn>>> = LazyLock::new(|| {
    let tokens = lexer::lex(TEXT, &Limits::NONE, Dialect::default()).expect("there are no limits");
    let program = parse_program(tokens, Limits::NONE, LimitsAttribute::Ignore);
    assert!(program.errors.is_empty(), "the tests call every method");
    let mut methods: HashMap<Name, Vec<BuiltIn>> = HashMap::new();
    for item in program.items {
        if let (ItemKind::Function(function), Some(owner)) = (item.kind, item.owner) {
            let twins = TWINS.map_both(|twin| TEXT[item.span.range()].split_once(twin).is_some());
            let method = BuiltIn {
                owner: owner.name.name.clone(),
                binding: function.to_binding(),
                arity: function.params.len(),
                twins,
            };
            methods.get_or_default(function.name.name).push(method);
        }
    }
    methods
});

static NOTHING: LazyLock<Scope> = LazyLock::new(Scope::default);

impl BuiltIn {
    pub(super) fn of_any_type(name: &str) -> Option<&'static BuiltIn> {
        METHODS.get(name)?.iter().find(|method| &*method.owner == "Any")
    }

    pub(crate) fn names<'a>() -> Vec<&'a str> {
        METHODS.keys().map(|name| &**name).collect_vec()
    }

    pub(super) fn is_for_integers(name: &str) -> bool {
        let is_for_integers = |method: &BuiltIn| &*method.owner == "Integer" || method.class().is_some();
        METHODS.get(name).is_some_and(|all| all.iter().any(is_for_integers))
    }

    /// The number types that have this method, if its `impl` is for only some.
    fn class(&self) -> Option<Class> {
        match &*self.owner {
            "Fixed" => Some(Class::FIXED),
            "Signed" => Some(Class::SIGNED),
            "Unsigned" => Some(Class::UNSIGNED),
            _ => None,
        }
    }

    fn is_for(&self, table: &Table, ty: TypeId) -> bool {
        match (&*self.owner, table.view(ty)) {
            ("Any", _) => !table.is_unknown(ty),
            (
                "Integer" | "Fixed" | "Signed" | "Unsigned" | "Private",
                View::Pending(_) | View::Unknown | View::Applied(Head::Number(_), _),
            ) => true,
            ("nat", View::Applied(Head::Number(Numeric::Nat), _)) => true,
            ("bool", View::Applied(Head::Bool, _) | View::Pending(_)) => true,
            (owner, View::Applied(Head::Declared(decl), _)) => decl.is_built_in() && **decl.name() == *owner,
            _ => false,
        }
    }
}

/// How many parameters the built-in method `name` of `ty` has, with `self`. `None` if there is no such method.
pub fn built_in_arity(table: &Table, ty: TypeId, name: &str) -> Option<usize> {
    METHODS.get(name)?.iter().find(|it| &*it.owner != "Private" && it.is_for(table, ty)).map(|it| it.arity)
}

impl Checker<'_> {
    pub(super) fn built_in(&self, ty: TypeId, name: &str) -> Option<&'static BuiltIn> {
        let is_visible = |method: &&BuiltIn| &*method.owner != "Private" || self.inlined.is_some();
        METHODS.get(name)?.iter().filter(is_visible).find(|method| method.is_for(&self.table, ty))
    }

    /// Checks a call whose `head` is `receiver.name`, and returns the type of its result, unless there was an error.
    pub(super) fn method_call(
        &mut self,
        head: &Expr,
        receiver: Receiver<'_>,
        name: &Ident,
        arguments: &[&Expr],
        expected: TypeId,
    ) -> Result<Option<TypeId>> {
        match self.method(receiver, name, arguments, expected)? {
            Some((head_type, count)) => {
                self.arguments(&Call { head, head_type, arguments: &arguments[arguments.len() - count..] }, expected)
            }
            None => self.infer_each(arguments).map(|()| None),
        }
    }

    /// Emits all of `receiver.name(arguments)` that comes before the arguments. Returns the type of what takes them,
    /// and how many of the last it takes: not the `()` of `.name()`. `None` follows a reported error.
    pub(crate) fn method(
        &mut self,
        receiver: Receiver<'_>,
        name: &Ident,
        arguments: &[&Expr],
        expected: TypeId,
    ) -> Result<Option<(TypeId, usize)>> {
        let (own, has_field) = (self.own_member(receiver.ty, &name.name), self.has_field(receiver.ty, name));
        let has_lost = own.as_ref().is_some_and(|member| self.loses_to_trait(member, receiver, name, arguments));
        let own = own.filter(|_| !has_lost);
        let is_bare = matches!(arguments, [only] if only.is_unit());
        if let Some((primitive, mode @ (Mode::Checked | Mode::Wrapping))) = Operation::of_method(&name.name)
            && (arguments.len(), is_bare) == (1, primitive.arity() == 1)
            && let Some(ty) = self.primitive_method(receiver, name, primitive, mode)?
        {
            return Ok(Some((ty, primitive.arity() - 1)));
        }
        let end = self.flat.move_to(receiver.place);
        let apps = self.flat.reserve();
        let start = self.flat.reserve();
        let built_in = match &*name.name {
            _ if has_field || own.is_some() => None,
            // From a type to itself, it gives the receiver.
            "into" if has_lost => BuiltIn::of_any_type("clone"),
            _ => self.built_in_method(receiver.ty, name)?,
        };
        let arity = own.as_ref().map_or(built_in.map(|method| method.arity), |member| self.signature_of(member).arity);
        let function = match (own, built_in) {
            (Some(member), _) => Some(self.variable(&member, name.span)?),
            (_, Some(method)) => self.inline(method, receiver.ty, Some(receiver.expr), name)?,
            _ if has_field
                || self.table.is_unknown(receiver.ty)
                || name.name.starts_with(|c: char| c.is_ascii_digit()) =>
            {
                let field = self.project_field(Receiver { place: start, ..receiver }, name)?;
                self.applications(apps, arguments.len(), end);
                return Ok(field.map(|ty| (ty, arguments.len())));
            }
            _ => self.no_member(receiver.ty, name, "method").map(|()| None)?,
        };
        let Some((param, rest)) = function.and_then(|function| self.table.as_arrow(function)) else {
            if !self.findings.has_failed {
                self.fail(
                    Error::typing(name.span, format!("{} is no method", quoted(name))).help("write `Type::name`"),
                );
            }
            self.flat.move_to(end);
            return Ok(None);
        };
        self.expect(receiver.expr.span(), param, receiver.ty, Why::Plain)?;
        let takes_unit = self.table.as_arrow(rest).is_some_and(|(next, _)| {
            self.table.is_unknown(next)
                || self.table.parts(next).is_empty() && self.table.head(next) == Some(&Head::Tuple)
        });
        // Where a closure that the method gives cannot be what is wanted, the one `()` calls that too.
        let wants_data = self.table.head(expected).is_some_and(|head| *head != Head::Arrow);
        let skips_unit = match arity {
            Some(1) if !(is_bare && takes_unit && wants_data) => arguments[0].is_unit(),
            _ => is_bare && !takes_unit,
        };
        let count = arguments.len() - usize::from(skips_unit);
        self.applications(apps, count + 1, end);
        Ok(Some((rest, count)))
    }

    fn applications(&mut self, at: Place, count: usize, then: Place) {
        self.flat.move_to(at);
        self.flat.push_applications(count);
        self.flat.move_to(then);
    }

    pub(crate) fn has_field(&self, ty: TypeId, name: &Ident) -> bool {
        matches!(self.table.head(ty), Some(Head::Declared(decl)) if decl.kind() == DeclKind::Struct && decl.member(&name.name).is_some())
    }

    /// Finds a built-in method. A receiver of unknown type becomes a number, if the method is for numbers.
    fn built_in_method(&mut self, ty: TypeId, name: &Ident) -> Result<Option<&'static BuiltIn>> {
        if self.table.is_unknown(ty) && self.findings.has_failed {
            return Ok(None);
        }
        if self.table.is_unknown(ty) && self.built_in(Table::NAT, &name.name).is_some() {
            self.restrict(ty, Class::NUMBER)?;
        }
        Ok(self.built_in(ty, &name.name))
    }

    /// Emits a method that is one node, and returns its type after the receiver. `None` if the receiver is no number.
    pub(crate) fn primitive_method(
        &mut self,
        receiver: Receiver<'_>,
        name: &Ident,
        primitive: Primitive,
        mode: Mode,
    ) -> Result<Option<TypeId>> {
        let class = if (primitive, mode) == (Primitive::Pow, Mode::Checked) { Class::NUMBER } else { Class::FIXED };
        if !self.restrict(receiver.ty, class)? {
            if self.table.as_number(receiver.ty).is_none() {
                return Ok(None);
            }
            self.no_member(receiver.ty, name, "method")?;
            return Ok(Some(self.table.fresh()));
        }
        self.note_call(name, receiver.ty, Some(receiver.expr));
        let count = Table::number(Numeric::U32);
        let other = if primitive == Primitive::Pow { count } else { receiver.ty };
        self.defer(receiver.place, receiver.ty, name.span, Form::Operation(primitive, mode, other));
        let result = if mode == Mode::Fails { Table::BOOL } else { receiver.ty };
        Ok(Some(if primitive == Primitive::CountOnes { count } else { self.table.arrow(other, result) }))
    }

    fn note_call(&mut self, name: &Ident, owner: TypeId, receiver: Option<&Expr>) {
        if self.inlined.is_none() {
            if is_total(&name.name) && name.span != Span::NOWHERE {
                self.findings.total_calls.insert(name.span.range().start);
            }
            let is_on_literal = receiver.is_some_and(|receiver| matches!(receiver.kind(), ExprKind::Number(_)));
            self.findings.evidence.calls.push(MethodCall { name: name.clone(), owner, is_on_literal });
        }
    }

    /// The type with the width of `owner` and this signedness. If `owner` is not known yet, both are settled later.
    fn twin(&mut self, owner: TypeId, is_signed: bool, call: &Ident) -> TypeId {
        if let Some(known) = self.table.as_number(owner) {
            return Table::number(known.with_sign(is_signed));
        }
        let (ty, call) = (self.table.pending(Class::NUMBER), self.inlined.as_ref().unwrap_or(call).clone());
        self.findings.evidence.twins.push(Twin { call, owner, ty, is_signed });
        ty
    }

    /// Emits the definition of `method` for the type `owner`, and returns its type, if it is well typed there.
    pub(super) fn inline(
        &mut self,
        method: &BuiltIn,
        owner: TypeId,
        receiver: Option<&Expr>,
        call: &Ident,
    ) -> Result<Option<TypeId>> {
        if let Some(class) = method.class()
            && !self.restrict(owner, class)?
        {
            return self.no_member(owner, call, "method").map(|()| None);
        }
        self.note_call(call, owner, receiver);
        let Binding { generics, ty: Some(ty), value, .. } = &method.binding else { unreachable!("a `fn` has a type") };
        let mut own = generics.iter().map(|generic| (generic.name.clone(), self.table.fresh())).collect_vec();
        if matches!(&*method.owner, "Integer" | "Private" | "Any") || method.class().is_some() {
            for is_signed in [false, true].into_iter().filter(|&is_signed| method.twins[usize::from(is_signed)]) {
                own.push((TWINS[usize::from(is_signed)].into(), self.twin(owner, is_signed, call)));
            }
            own.push((method.owner.clone(), owner));
        } else {
            let parts = self.table.parts(owner);
            for ((_, generic), part) in own.iter_mut().zip(parts) {
                *generic = *part;
            }
        }
        own.push(("Self".into(), owner));
        let (names, generics) =
            (mem::replace(&mut self.names, Names::of(&NOTHING)), mem::replace(&mut self.generics, own));
        let here = Ident { name: call.name.clone(), span: self.place_of(call.span) };
        let (imports, inlined) = (mem::take(&mut self.imports), self.inlined.replace(here));
        let (innermost, errors) = (mem::take(&mut self.innermost), self.findings.errors.len());
        let ty = self.resolve_type(ty, TypeSite::Term).and_then(|ty| self.check(value, ty, Why::Plain).map(|()| ty));
        (self.names, self.generics, self.imports, self.inlined, self.innermost) =
            (names, generics, imports, inlined, innermost);
        let ty = ty.map_err(|error| error.nowhere().at(call.span))?;
        if self.findings.errors.len() == errors {
            return Ok(Some(ty));
        }
        self.findings.errors.truncate(errors);
        self.findings.placed = errors;
        self.no_member(owner, call, "method").map(|()| None)
    }

    /// `receiver.overflowing_add(argument).1`, which on an integer is one node.
    pub(super) fn overflow_flag(&mut self, of: &Expr, field: &Ident) -> Result<Option<TypeId>> {
        let (receiver, name, primitive, argument) =
            overflow_test(of, field).expect("the rule was chosen for this form");
        let (place, receiver) = (self.flat.reserve(), self.receiver(receiver)?);
        if let Some(test) = self.primitive_method(receiver, name, primitive, Mode::Fails)? {
            let param = self.table.as_arrow(test).map_or(test, |(param, _)| param);
            return self.check(argument, param, Why::Plain).map(|()| Some(Table::BOOL));
        }
        let wanted = self.table.fresh();
        let Some(ty) = self.method_call(of.head(), receiver, name, &[argument], wanted)? else { return Ok(None) };
        self.project_field(Receiver { expr: of, place, ty }, field)
    }
}

/// The parts of `receiver.overflowing_add(argument).1`, if `of.field` has that form.
pub(super) fn overflow_test<'a>(of: &'a Expr, field: &Ident) -> Option<(&'a Expr, &'a Ident, Primitive, &'a Expr)> {
    let ExprKind::App { function, argument } = of.kind() else { return None };
    let ExprKind::Field { of: receiver, field: name } = function.kind() else { return None };
    let (primitive, mode) = Operation::of_method(&name.name)?;
    (&*field.name == "1" && mode == Mode::Fails).then_some((receiver, name, primitive, argument))
}

/// Whether the built-in method `name` has a result for all arguments.
fn is_total(name: &str) -> bool {
    const PARTIAL: [&str; 7] = ["unwrap", "div", "rem", "ilog", "isqrt", "next_", "clamp"];
    name.starts_with("checked_") || !(matches!(name, "pow" | "abs") || PARTIAL.iter().any(|part| name.contains(part)))
}
