//! The body of a native function, spelled from the runtime's schedule.
//!
//! It is built as text and lexed once, which in an unoptimized macro is much faster than building tokens. It is kept
//! flat for rustc's sake: long expressions are cut by variables, and an `if` that ends a block leaves it early in its
//! smaller branch, so that the larger one goes on at the same depth.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use stlc_core::error::Error;
use stlc_core::syntax::expr::Operator;
use stlc_core::types::decl::Constructor;
use stlc_prover::circuit::{Op, Wire};

use super::names::spelled;
use super::types::{Position, is_plain, rust_type, type_path};
use crate::native::shape::Shape;
use crate::native::{NativeFunction, too_large};

/// How deep an expression gets before a variable takes over.
const INLINE_DEPTH: usize = 8;
/// An `if` whose branches hold more blocks than this is flattened.
const NESTED_BLOCKS: usize = 8;
/// Bounds that keep rustc alive: on blocks within blocks, on the variables in scope at once, and on bytes of code.
const MAX_NESTING: usize = 100;
const MAX_VARIABLES: usize = 5_000;
const MAX_LENGTH: usize = 8 << 20;

pub(super) fn variable(wire: Wire) -> String {
    format!("__v{}", wire.0)
}

pub(super) fn shape(function: &NativeFunction, wire: Wire) -> &Shape {
    function.types[wire.0].as_deref().expect("a wire that is used has a type")
}

pub(super) fn write(function: &NativeFunction, is_const: bool) -> Result<TokenStream, Error> {
    let blocks = &function.schedule.blocks;
    let mut weights = vec![1; blocks.len()];
    (1..blocks.len()).rev().for_each(|block| weights[blocks[block].parent] += weights[block]);
    let states = function.ops.iter().map(|_| State::Named).collect();
    let (cells, mentions, variables) = Default::default();
    let mut writer = Writer { function, is_const, weights, states, cells, mentions, nesting: 0, variables, length: 0 };
    let mut text = writer.block(0)?.text;
    if !writer.cells.is_empty() {
        let types: String = writer.cells.iter().map(|ty| format!("::core::option::Option<{ty}>,")).collect();
        let empty = "::core::option::Option::None,".repeat(writer.cells.len());
        text = format!("type __Cells = ({types}); let __cells: &mut __Cells = &mut ({empty}); {text}");
    }
    Ok(text.parse().expect("the emitted code is made of whole tokens"))
}

/// Rust text, and how deeply it nests.
struct Code {
    text: String,
    depth: usize,
}

/// How a wire's value is got.
enum State {
    Named,
    /// It waits for its one use.
    Inline(Code),
    /// In a `const fn`, from a helper that takes these variables and remembers its result.
    Helper(Vec<Wire>),
}

struct Writer<'a> {
    function: &'a NativeFunction,
    is_const: bool,
    /// How many blocks each block holds.
    weights: Vec<usize>,
    states: Vec<State>,
    /// The type of each value that a helper remembers.
    cells: Vec<String>,
    /// The variables that the current helper uses and does not define.
    mentions: BTreeSet<Wire>,
    nesting: usize,
    /// The variables of the blocks that are open.
    variables: Vec<Wire>,
    length: usize,
}

impl Writer<'_> {
    fn ty(&self, wire: Wire) -> Result<String, Error> {
        Ok(rust_type(shape(self.function, wire), Position::Nested)?.to_string())
    }

    fn count_text(&mut self, length: usize) -> Result<(), Error> {
        self.length += length;
        if self.length > MAX_LENGTH { Err(too_large("its code is longer than 8 MiB")) } else { Ok(()) }
    }

    /// A block's statements and result, without the braces.
    fn block(&mut self, first: usize) -> Result<Code, Error> {
        let (schedule, outer_variables) = (&self.function.schedule, self.variables.len());
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(too_large(&format!("its branches, closures and loops nest more than {MAX_NESTING} deep")));
        }
        let (mut text, mut block, mut defined) = (String::new(), first, Vec::new());
        let result = loop {
            let (steps, result) = (&schedule.blocks[block].steps[..], schedule.blocks[block].result);
            let place = schedule.places[result.0];
            // The block of a lazy wire is there to compute that wire.
            let is_own = place.lazy == Some(block);
            let ends_in_result = is_own || (steps.last() == Some(&result) && place.lazy.is_none());
            let earlier = if ends_in_result && !is_own { &steps[..steps.len() - 1] } else { steps };
            for &step in earlier {
                text += &self.define(step)?;
            }
            defined.extend_from_slice(earlier);
            let (yes, no) = (place.inner, place.inner + 1);
            match self.function.ops[result.0] {
                _ if !ends_in_result => break self.value(result)?,
                Op::If([condition, ..]) if self.weights[yes] + self.weights[no] > NESTED_BLOCKS => {
                    let (negation, light, heavy) =
                        if self.weights[yes] <= self.weights[no] { ("", yes, no) } else { ("!", no, yes) };
                    let (condition, exit) = (self.value(condition)?.text, self.block(light)?.text);
                    text += &format!("if {negation}{condition} {{ break '__b{first} ({{ {exit} }}); }}");
                    block = heavy;
                }
                _ => break self.operation(result)?,
            }
        };
        defined.iter().for_each(|wire| _ = self.mentions.remove(wire));
        self.nesting -= 1;
        if self.variables.len() > outer_variables {
            // Each `let` opens a scope, and a few thousand scopes overflow rustc's stack. So one declares them all.
            let names: String = self.variables.drain(outer_variables..).map(|wire| variable(wire) + ",").collect();
            text = format!("let ({names}); {text}");
        }
        let depth = if text.is_empty() { result.depth } else { INLINE_DEPTH };
        text += &result.text;
        Ok(Code { text: if block == first { text } else { format!("'__b{first}: {{ {text} }}") }, depth })
    }

    /// The statement for one wire, if it needs one.
    fn define(&mut self, wire: Wire) -> Result<String, Error> {
        let (name, place) = (variable(wire), self.function.schedule.places[wire.0]);
        let value = match place.lazy {
            Some(block) if self.is_const => return self.helper(wire, block),
            Some(block) => {
                format!("::core::cell::LazyCell::new(|| -> {} {{ {} }})", self.ty(wire)?, self.block(block)?.text)
            }
            None => match self.operation(wire)? {
                code if place.is_consumed && code.depth < INLINE_DEPTH => {
                    self.states[wire.0] = State::Inline(code);
                    return Ok(String::new());
                }
                code => code.text,
            },
        };
        self.variables.push(wire);
        if self.variables.len() > MAX_VARIABLES {
            return Err(too_large(&format!("it needs more than {MAX_VARIABLES} variables at once")));
        }
        Ok(format!("{name} = {value};"))
    }

    /// A `const fn` has no closures, so a lazy value is a function of its own, with a cell for the result.
    fn helper(&mut self, wire: Wire, block: usize) -> Result<String, Error> {
        let outer = std::mem::take(&mut self.mentions);
        let (ty, body) = (self.ty(wire)?, self.block(block)?.text);
        let needs: Vec<Wire> = std::mem::replace(&mut self.mentions, outer).into_iter().collect();
        let params = needs
            .iter()
            .map(|&need| Ok(format!(", {}: {}", variable(need), self.ty(need)?)))
            .collect::<Result<String, Error>>()?;
        self.count_text(params.len())?;
        let (name, cell) = (variable(wire), format!("__cells.{}", self.cells.len()));
        self.states[wire.0] = State::Helper(needs);
        self.cells.push(ty.clone());
        Ok(format!(
            "const fn {name}(__cells: &mut __Cells{params}) -> {ty} {{
                if let ::core::option::Option::Some(__known) = {cell} {{ return __known; }}
                let __value = {{ {body} }};
                {cell} = ::core::option::Option::Some(__value);
                __value
            }}
            {cell} = ::core::option::Option::None;"
        ))
    }

    /// The wire as an expression that is not moved out of.
    fn place(&mut self, wire: Wire) -> Result<Code, Error> {
        let text = match (&self.function.ops[wire.0], &mut self.states[wire.0]) {
            (Op::Bool(value), _) => value.to_string(),
            (Op::Nat(value), _) => format!("{value}_u64"),
            (Op::Part(constructor, field, whole), _) => return self.part(constructor, *field, *whole),
            (_, State::Inline(code)) => return Ok(Code { text: std::mem::take(&mut code.text), depth: code.depth }),
            (_, State::Helper(needs)) => {
                self.mentions.extend(needs.iter());
                format!(
                    "{}(__cells{})",
                    variable(wire),
                    needs.iter().map(|&need| format!(", {}", variable(need))).collect::<String>()
                )
            }
            _ if self.function.schedule.places[wire.0].lazy.is_some() => format!("(*{})", variable(wire)),
            _ => {
                self.mentions.insert(wire);
                variable(wire)
            }
        };
        self.count_text(text.len()).map(|()| Code { text, depth: 0 })
    }

    fn part(&mut self, constructor: &Constructor, field: usize, whole: Wire) -> Result<Code, Error> {
        let Code { text: whole, depth } = self.place(whole)?;
        let text = if constructor.is_enum() {
            let otherwise = if constructor.siblings() > 1 { "_ => ::core::unreachable!()" } else { "" };
            format!(
                "(*match &{whole} {{ {} {{ {field}: __field, .. }} => __field, {otherwise} }})",
                pattern_path(constructor)?
            )
        } else {
            format!("{whole}.{}", spelled(&constructor.field_name(field))?)
        };
        self.count_text(text.len() - whole.len()).map(|()| Code { text, depth: depth + 1 })
    }

    /// The wire as an operand.
    fn value(&mut self, wire: Wire) -> Result<Code, Error> {
        let Code { text, depth } = self.place(wire)?;
        let text = match shape(self.function, wire) {
            Shape::Function(..) => format!("&{text}"),
            shape if is_plain(shape) || self.function.schedule.places[wire.0].is_consumed => text,
            _ => format!("::core::clone::Clone::clone(&{text})"),
        };
        Ok(Code { text, depth })
    }

    /// The expression that computes the wire. It can stand wherever an operand can.
    fn operation(&mut self, wire: Wire) -> Result<Code, Error> {
        let (op, inner) = (&self.function.ops[wire.0], self.function.schedule.places[wire.0].inner);
        let parts = match op {
            Op::If([condition, ..]) => vec![self.value(*condition)?, self.block(inner)?, self.block(inner + 1)?],
            Op::Lambda(..) => vec![self.block(inner)?],
            Op::Iter(_, [count, first, _]) => vec![self.value(*count)?, self.value(*first)?, self.block(inner)?],
            Op::Is(_, subject) => vec![self.place(*subject)?],
            Op::Call(operands) => operands[1..].iter().map(|&operand| self.value(operand)).collect::<Result<_, _>>()?,
            _ => op.operands().iter().map(|&operand| self.value(operand)).collect::<Result<_, _>>()?,
        };
        op.params().iter().for_each(|param| _ = self.mentions.remove(param));
        let depth = 1 + parts.iter().map(|part| part.depth).max().unwrap_or(0);
        let parts: Vec<String> = parts.into_iter().map(|part| part.text).collect();
        let text = match (op, &parts[..]) {
            (Op::If(_), [condition, yes, no]) => format!("(if {condition} {{ {yes} }} else {{ {no} }})"),
            (Op::Binary(operator, _), [left, right]) => binary(*operator, left, right),
            (Op::Is(constructor, _), [subject]) => {
                format!("::core::matches!({subject}, {} {{ .. }})", pattern_path(constructor)?)
            }
            (Op::Construct(constructor, _), _) => self.construct(wire, constructor, &parts)?,
            (Op::Call(operands), _) => format!("{}({})", variable(operands[0]), parts.join(", ")),
            (Op::Lambda(params, result), [body]) => {
                let params = params.iter().map(|&param| Ok(format!("{}: {},", variable(param), self.ty(param)?)));
                format!("(|{}| -> {} {{ {body} }})", params.collect::<Result<String, Error>>()?, self.ty(*result)?)
            }
            (Op::Iter(state, _), [count, first, next]) => format!(
                "({{ let (mut __count, mut {state}) = ({count}, {first}); while __count > 0 {{ __count -= 1; {state} = {{ {next} }}; }} {state} }})",
                state = variable(*state),
            ),
            _ => unreachable!("literals, inputs and fields have no definition"),
        };
        self.count_text(text.len() - parts.iter().map(String::len).sum::<usize>()).map(|()| Code { text, depth })
    }

    fn construct(&self, wire: Wire, constructor: &Constructor, fields: &[String]) -> Result<String, Error> {
        if let Constructor::Tuple(_) = constructor {
            return Ok(format!("({})", fields.iter().map(|field| format!("{field},")).collect::<String>()));
        }
        let variant =
            if constructor.is_enum() { format!("::{}", spelled(&constructor.name())?) } else { String::new() };
        let fields = fields
            .iter()
            .enumerate()
            .map(|(at, field)| Ok(format!("{}: {field},", spelled(&constructor.field_name(at))?)));
        Ok(format!("({}{variant} {{ {} }})", self.ty(wire)?, fields.collect::<Result<String, Error>>()?))
    }
}

/// The path of a variant.
fn pattern_path(constructor: &Constructor) -> Result<String, Error> {
    let Constructor::Variant(decl, _) = constructor else { unreachable!("only an enum is tested") };
    Ok(format!("{}::{}", type_path(decl)?, spelled(&constructor.name())?))
}

/// Arithmetic is checked in every profile.
fn binary(operator: Operator, left: &str, right: &str) -> String {
    let method = |name: &str| format!("::core::primitive::u64::{name}({left}, {right})");
    match operator {
        Operator::Add => method("checked_add") + ".expect(\"attempt to add with overflow\")",
        Operator::Mul => method("checked_mul") + ".expect(\"attempt to multiply with overflow\")",
        Operator::Sub => method("saturating_sub"),
        comparison => format!("({left} {comparison} {right})"),
    }
}
