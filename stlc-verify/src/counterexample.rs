//! The prover's arguments, written as a call in Rust.

use stlc_core::flat::FlatTerm;
use stlc_core::flat::node::Node;
use stlc_core::numbers::Numeric;
use stlc_core::support::stack;
use stlc_core::syntax::name::{Name, Written};
use stlc_core::typed::TypedTerm;

use crate::arrays::halves;
use crate::program::{Model, Signature};
use crate::translate::is_modelled;
use crate::ty::{Head, Ty, construct, tuple};

/// The call of `function` with the `arguments` of its claim, the first of which is only a `()`.
pub(crate) fn call(model: &Model, function: usize, arguments: &[(Option<Name>, TypedTerm)]) -> String {
    let Signature { name, owner, implements, params, has_assigned_value, .. } = &model.functions[function];
    let path = match (owner, implements) {
        (Some(owner), Some((of, argument))) => {
            let module = match &**of {
                "From" | "TryFrom" | "Default" | "Clone" | "PartialEq" | "PartialOrd" | "Ord" => "",
                _ if is_modelled(of) => "core::ops::",
                _ => "",
            };
            let argument = if argument == owner { String::new() } else { format!("<{}>", in_full(model, argument)) };
            format!("<{} as {module}{of}{argument}>::{name}", in_full(model, owner))
        }
        _ => model.path_of(function),
    };
    let each = params.iter().zip(&arguments[1..]).map(|(param, (_, value))| {
        let mut reader = Reader { model, flat: &value.flat, at: 0 };
        let value = stack::with_room(value.flat.len(), || reader.value(&param.ty));
        if param.is_lent { format!("&mut {value}") } else { value }
    });
    let mut values: Vec<_> = each.collect();
    let assigned = values.pop_if(|_| *has_assigned_value);
    let call = format!("{path}({})", values.join(", "));
    match assigned.as_deref().and_then(|option| option.strip_prefix("Some(")?.strip_suffix(')')) {
        Some(value) => format!("*{call} = {value}"),
        None => call,
    }
}

/// `ty`, with the path of each type of `core` that the module may not have imported.
fn in_full(model: &Model, ty: &Ty) -> String {
    ty.in_rust(&|head| match head.library_path() {
        Some(path) if !matches!(head, Head::Option | Head::Result) => path,
        _ => model.spell(&Ty::new(head, Vec::new())),
    })
}

/// Reads a value, whose nodes are in prefix order.
struct Reader<'a> {
    model: &'a Model,
    flat: &'a FlatTerm,
    at: usize,
}

impl Reader<'_> {
    fn value(&mut self, ty: &Ty) -> String {
        match ty.head {
            Head::Reference => return format!("&{}", self.value(&ty.parts[0])),
            Head::Array(length) => {
                let mut elements = Vec::new();
                self.elements(length, &ty.parts[0], &mut elements);
                let is_uniform =
                    length > 2 && ty.parts[0].erased().is_scalar() && elements.iter().all(|it| *it == elements[0]);
                return if is_uniform {
                    format!("[{}; {length}]", elements[0])
                } else {
                    format!("[{}]", elements.join(", "))
                };
            }
            _ => self.at += 1,
        }
        let made_by = match self.flat.node(self.at - 1) {
            Node::Bool(value) => return value.to_string(),
            // The prover takes a generic type to be a number.
            Node::Number(number) if matches!(ty.head, Head::Generic(_)) => {
                return format!("{}u64", self.flat.symbols.number(number));
            }
            Node::Number(number) => return self.flat.symbols.number(number).to_string(),
            Node::Construct(constructor) => self.flat.symbols.constructor(constructor).clone(),
            _ => unreachable!("a parameter holds no function"),
        };
        match ty.head {
            Head::Tuple => tuple(&ty.parts.iter().map(|part| self.value(part)).collect::<Vec<_>>()),
            Head::Char => {
                format!("{:?}", char::from_u32(self.number() as u32).expect("the claim assumes that it is valid"))
            }
            Head::Str => format!("{:?}", self.string()),
            Head::Range => format!("({}..{})", self.value(&ty.parts[0]), self.value(&ty.parts[0])),
            Head::Duration => format!("core::time::Duration::new({}, {})", self.number(), self.number()),
            Head::NonZero => format!("core::num::NonZero::new({}).unwrap()", self.value(&ty.parts[0])),
            Head::TryFromIntError => "u8::try_from(-1).unwrap_err()".to_owned(),
            Head::Ordering => format!("core::cmp::Ordering::{}", made_by.name()),
            Head::Data(id) => self.data(id, made_by.index(), &ty.parts),
            _ if made_by.arity() == 0 => "None".to_owned(),
            _ => format!("{}({})", made_by.name(), self.value(&ty.parts[usize::from(&*made_by.name() == "Err")])),
        }
    }

    /// A field of one of `core`'s structs.
    fn number(&mut self) -> u64 {
        self.value(&Head::Integer(Numeric::U64).into()).parse().expect("it is a `u32` or a `u64`")
    }

    /// A number that no written string has stands for a string of its own.
    fn string(&mut self) -> String {
        let (number, written) = (self.number() as usize, &self.model.strings);
        let mut text = number.to_string();
        while written.contains(&text) {
            text.push('_');
        }
        number.checked_sub(1).map_or(String::new(), |at| written.get(at).cloned().unwrap_or(text))
    }

    fn elements(&mut self, length: usize, ty: &Ty, all: &mut Vec<String>) {
        self.at += 1;
        match length {
            1 => all.push(self.value(ty)),
            _ => halves(length).into_iter().for_each(|half| self.elements(half, ty, all)),
        }
    }

    fn data(&mut self, id: usize, index: usize, arguments: &[Ty]) -> String {
        let (data, variant) = (&self.model.types[id], &self.model.types[id].variants[index]);
        let name = if data.is_enum { format!("{}::{}", data.name, variant.name) } else { data.name.clone() };
        let fields = variant.fields.iter().map(|(field, ty)| {
            let value = self.value(&ty.substituted(arguments));
            if variant.has_braces { format!("{}: {value}", Written(field)) } else { value }
        });
        match fields.collect::<Vec<_>>() {
            fields if variant.has_braces => format!("{name} {{ {} }}", fields.join(", ")),
            fields if fields.is_empty() && !variant.is_unit => format!("{name}()"),
            fields => construct(&name, &fields),
        }
    }
}
