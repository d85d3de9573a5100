//! Claims that are true about as often as not. A random one is nearly always false, so most are built from laws, with
//! a slip now and then.

use crate::common::random::Random;
use crate::model::Node::{self, Form, Input, Literal};
use crate::model::{Claim, form};

pub struct Generator<'a> {
    random: &'a mut Random,
    inputs: usize,
    has_large_literals: bool,
    /// How many more products of unknowns there may be.
    products: usize,
}

impl<'a> Generator<'a> {
    pub fn new(random: &'a mut Random, inputs: usize) -> Self {
        let products = if random.below(6) == 0 { 2 } else { 0 };
        Generator { random, inputs, has_large_literals: false, products }
    }

    /// With `most`, the claim is only about inputs up to that.
    pub fn claim(&mut self, most: Option<u64>) -> Claim {
        self.has_large_literals = most.is_none();
        let number = self.number(3);
        let mut body = match self.random.below(6) {
            0 | 1 => form(self.random.pick(&["==", "==", "<=", ">="]), [self.rewritten(&number), number]),
            2 => form("<=", [number.clone(), self.raised(&number)]),
            3 => {
                let (input, other) = (self.random.below(self.inputs), self.random.below(self.inputs));
                let follows = form("<=", [number.clone(), replaced(&number, input, &Input(other))]);
                form("||", [form(">", [Input(input), Input(other)]), follows])
            }
            4 => {
                let [low, high] = [self.number(2), self.number(2)];
                let gap = Literal(self.random.below(3) as u64);
                let between = form("&&", [form("<", [low.clone(), number.clone()]), form("<", [number, high.clone()])]);
                form("||", [form("!", [between]), form("<", [form("+", [low, gap]), high])])
            }
            _ => (0..4).fold(self.truth(2), |any, _| form("||", [any, self.truth(1)])),
        };
        if self.random.below(3) > 0 {
            body = self.slipped(&body);
        }
        for input in 0..self.inputs {
            if let Some(most) = most.or_else(|| (self.random.below(4) == 0).then(|| self.literal())) {
                body = form("||", [form(">", [Input(input), Literal(most)]), body]);
            }
        }
        Claim { inputs: self.inputs, body }
    }

    fn literal(&mut self) -> u64 {
        match self.random.below(12) {
            0 if self.has_large_literals => {
                self.random.pick(&[u64::MAX, u64::MAX - 1, 1 << 63, 1 << 32, 1_000_000_007])
            }
            1 | 2 => self.random.pick(&[24, 60, 100, 255, 256, 365, 1000]),
            _ => self.random.below(10) as u64,
        }
    }

    fn positive(&mut self) -> Node {
        Literal(self.literal().max(2))
    }

    fn number(&mut self, depth: usize) -> Node {
        let Some(depth) = depth.checked_sub(1) else {
            return if self.random.below(4) == 0 {
                Literal(self.literal())
            } else {
                Input(self.random.below(self.inputs))
            };
        };
        match self.random.below(14) {
            0..=3 => form("+", [self.number(depth), self.number(depth)]),
            4 | 5 => form("-", [self.number(depth), self.number(depth)]),
            6 | 7 if self.products > 0 => {
                self.products -= 1;
                form("*", [self.number(depth.min(1)), self.number(0)])
            }
            6 | 7 => form("*", [self.number(depth), self.positive()]),
            8 | 9 => form("/", [self.number(depth), self.positive()]),
            10 => form("%", [self.number(depth), self.positive()]),
            11 => form("if", [self.truth(0), self.number(depth), self.number(depth)]),
            12 => {
                let [a, b] = [self.number(depth), self.number(0)];
                form("if", [form(self.random.pick(&["<", ">="]), [a.clone(), b.clone()]), a, b])
            }
            _ => self.number(0),
        }
    }

    fn truth(&mut self, depth: usize) -> Node {
        match self.random.below(5) {
            0 if depth > 0 => form("&&", [self.truth(depth - 1), self.truth(depth - 1)]),
            _ => form(
                self.random.pick(&["<", "<=", ">", ">=", "==", "!=", "!="]),
                [self.number(depth + 1), self.number(depth)],
            ),
        }
    }

    /// The same number in another shape, or nearly.
    fn rewritten(&mut self, number: &Node) -> Node {
        let Form(operator, operands) = number else {
            let k = self.positive();
            return match self.random.below(24) {
                0 => form(
                    "+",
                    [form("*", [form("/", [number.clone(), k.clone()]), k.clone()]), form("%", [number.clone(), k])],
                ),
                1 => form("-", [form("+", [number.clone(), k.clone()]), k]),
                2 => form("/", [form("*", [number.clone(), k.clone()]), k]),
                3 => form("+", [form("-", [number.clone(), k.clone()]), k]),
                4 => form("*", [form("/", [number.clone(), k.clone()]), k]),
                _ => number.clone(),
            };
        };
        let (first, last) = (operands[0].clone(), operands[operands.len() - 1].clone());
        match (*operator, &first) {
            ("if", _) => form("if", [form("!", [first]), self.rewritten(&last), self.rewritten(&operands[1])]),
            ("+", Form("+", inner)) => {
                form("+", [self.rewritten(&inner[0]), form("+", [last, self.rewritten(&inner[1])])])
            }
            ("-", Form("-", inner)) => form("-", [self.rewritten(&inner[0]), form("+", [inner[1].clone(), last])]),
            ("/", Form("/", inner)) => form("/", [self.rewritten(&inner[0]), form("*", [inner[1].clone(), last])]),
            ("*" | "/", Form(sum @ ("+" | "-"), inner)) => {
                Form(sum, inner.iter().map(|part| form(operator, [part.clone(), last.clone()])).collect())
            }
            ("%", Form("+", inner)) => {
                form("%", [form("+", [form("%", [inner[0].clone(), last.clone()]), inner[1].clone()]), last])
            }
            ("%", _) => form("-", [first.clone(), form("*", [form("/", [first, last.clone()]), last])]),
            ("/", _) => form("/", [self.rewritten(&first), last]),
            ("+" | "*", _) => form(operator, [self.rewritten(&last), self.rewritten(&first)]),
            _ => form(operator, [self.rewritten(&first), self.rewritten(&last)]),
        }
    }

    /// The same with one input or literal changed.
    fn slipped(&mut self, node: &Node) -> Node {
        match node {
            Input(input) => Input((input + 1) % self.inputs),
            Literal(value) => Literal(value.checked_add(1).unwrap_or(7)),
            Form(operator, operands) => {
                let (mut operands, place) = (operands.clone(), self.random.below(operands.len()));
                operands[place] = self.slipped(&operands[place]);
                Form(operator, operands)
            }
        }
    }

    /// A number that is no smaller, if what it is made with is monotone.
    fn raised(&mut self, number: &Node) -> Node {
        match number {
            Form("if", parts) => form("if", [parts[0].clone(), self.raised(&parts[1]), self.raised(&parts[2])]),
            Form(operator @ ("/" | "%"), parts) => form(operator, [self.raised(&parts[0]), parts[1].clone()]),
            Form(operator, parts) => form(operator, [self.raised(&parts[0]), self.raised(&parts[1])]),
            Input(_) if self.random.below(2) == 0 => form("+", [number.clone(), self.number(0)]),
            _ => number.clone(),
        }
    }
}

fn replaced(node: &Node, input: usize, by: &Node) -> Node {
    match node {
        Input(own) if *own == input => by.clone(),
        Form(operator, operands) => {
            Form(operator, operands.iter().map(|operand| replaced(operand, input, by)).collect())
        }
        other => other.clone(),
    }
}
