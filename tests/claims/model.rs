//! The tests' own claims over `nat`: as text, as SMT-LIB, and evaluated.

/// A number or a truth, by its operator and operands.
#[derive(Clone)]
pub enum Node {
    Input(usize),
    Literal(u64),
    Form(&'static str, Vec<Node>),
}

pub fn form<const N: usize>(operator: &'static str, operands: [Node; N]) -> Node {
    Node::Form(operator, operands.into())
}

pub struct Claim {
    pub inputs: usize,
    pub body: Node,
}

const NAMES: [&str; 4] = ["a", "b", "c", "d"];

impl Node {
    fn text(&self) -> String {
        match self {
            Node::Input(input) => NAMES[*input].to_owned(),
            Node::Literal(value) => value.to_string(),
            Node::Form(operator, operands) => match &operands.iter().map(Node::text).collect::<Vec<_>>()[..] {
                [condition, yes, no] => format!("(if {condition} {{ {yes} }} else {{ {no} }})"),
                [a, b] => format!("({a} {operator} {b})"),
                operands => format!("!{}", operands[0]),
            },
        }
    }

    fn smt(&self) -> String {
        let Node::Form(operator, operands) = self else { return self.text() };
        let names = [
            ("-", "monus"),
            ("/", "div"),
            ("%", "mod"),
            ("==", "="),
            ("!=", "distinct"),
            ("&&", "and"),
            ("||", "or"),
            ("!", "not"),
            ("if", "ite"),
        ];
        let name = names.iter().find(|(ours, _)| ours == operator).map_or(*operator, |(_, theirs)| theirs);
        format!("({name} {})", operands.iter().map(Node::smt).collect::<Vec<_>>().join(" "))
    }

    /// A truth is 0 or 1.
    fn value(&self, inputs: &[u128]) -> u128 {
        let (operator, operands) = match self {
            Node::Input(input) => return inputs[*input],
            Node::Literal(value) => return u128::from(*value),
            Node::Form(operator, operands) => (*operator, operands),
        };
        let (a, b) = (operands[0].value(inputs), || operands[1].value(inputs));
        match operator {
            "if" => operands[if a == 1 { 1 } else { 2 }].value(inputs),
            "!" => 1 - a,
            "+" => a + b(),
            "-" => a.saturating_sub(b()),
            "*" => a * b(),
            "/" => a / b(),
            "%" => a % b(),
            "&&" => a & b(),
            "||" => a | b(),
            "<" => u128::from(a < b()),
            "<=" => u128::from(a <= b()),
            ">" => u128::from(a > b()),
            ">=" => u128::from(a >= b()),
            "==" => u128::from(a == b()),
            _ => u128::from(a != b()),
        }
    }
}

impl Claim {
    pub fn text(&self) -> String {
        let params: Vec<String> = NAMES[..self.inputs].iter().map(|name| format!("{name}: nat")).collect();
        format!("|{}| {}", params.join(", "), self.body.text())
    }

    /// Satisfiable if the claim is false.
    pub fn smt(&self) -> String {
        let input = |name| format!("(declare-const {name} Int) (assert (<= 0 {name} {}))", u64::MAX);
        let inputs: String = NAMES[..self.inputs].iter().map(input).collect();
        let monus = "(define-fun monus ((x Int) (y Int)) Int (ite (< x y) 0 (- x y)))";
        format!("(push) {monus} {inputs} (assert (not {})) (check-sat) (pop)\n", self.body.smt())
    }

    pub fn holds(&self, inputs: &[u128]) -> bool {
        self.body.value(inputs) == 1
    }
}
