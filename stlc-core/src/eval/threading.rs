//! From a term to its [`code`](super::code), in one pass from right to left. So a node's children are threaded already when
//! the node is reached, and wait on a stack with the leftmost on top.

use super::code::{Action, Address, Instruction, MAX_ARGUMENTS, WIDE};
use super::heap::Heap;
use super::value::{Kind, Value};
use crate::flat::FlatTerm;
use crate::flat::node::{Node, Word};

/// The code of a subterm, by its first and its last instruction.
#[derive(Clone, Copy, Default)]
pub(super) struct Thread {
    entry: Address,
    exit: Address,
}

struct Threader<'a> {
    words: &'a [Word],
    instructions: &'a mut [Instruction],
    /// Where the next instruction without a node goes.
    end: usize,
    /// The subterms that have no parent yet, up to `top`. The first item stands for the end of the term.
    threads: &'a mut [Thread],
    top: usize,
}

/// Fills in the instruction of each node, and returns where the terms in `flat` start.
pub(super) fn thread(
    flat: &FlatTerm,
    instructions: &mut [Instruction],
    threads: &mut [Thread],
    heap: &mut Heap,
) -> [Address; 2] {
    let words = &flat.words[..];
    let mut threader = Threader { words, instructions, end: words.len(), threads, top: 0 };
    let finish = threader.append(Action::Return, 0);
    threader.append(Action::Remember, finish);
    let mut at = words.len();
    while at > 0 {
        at -= 1;
        match Node::unpack(words[at]) {
            Node::Var(index) => threader.leaf(at, Action::Variable(index)),
            Node::Bool(value) => threader.leaf(at, Action::Constant(Value::new(Kind::Bool(value)))),
            Node::Lam(_) => at = threader.functions(at),
            Node::App => at = threader.applications(at),
            Node::Let(_) => threader.definition(at),
            Node::If(_) => threader.branches(at, Action::Test, 2),
            Node::Match(patterns) => {
                threader.branches(at, Action::Select { of: at as Address }, flat.symbols.patterns(patterns).len());
            }
            _ => {
                let (action, operands) = primitive(flat, at, heap);
                threader.operation(at, action, operands);
                if let (Action::Field(field), Node::Var(index)) = (action, Node::unpack(words[at + operands])) {
                    threader.instructions[at + 1].action = Action::FieldOfVariable { index, field };
                }
            }
        }
    }
    let mut roots = [0; 2];
    for root in &mut roots[..threader.top] {
        *root = threader.pop_as_body();
    }
    roots
}

/// The action of a node that only works on its operands, and how many those are.
#[inline(never)]
fn primitive(flat: &FlatTerm, at: usize, heap: &mut Heap) -> (Action, usize) {
    let (node, symbols) = (flat.node(at), &flat.symbols);
    let operands = flat.arity(node);
    let action = match node {
        Node::Number(number) => Action::Constant(heap.number(symbols.number(number))),
        Node::Field(field) => Action::Field(symbols.field(field).1 as u32),
        Node::Compute(operation) => Action::Compute(symbols.operation(operation).0),
        Node::Equal(_) => Action::Equal,
        Node::Iter => Action::Iter,
        Node::Construct(constructor) => match (symbols.constructor(constructor).index() as u32, operands as u32) {
            (variant, 0) => Action::Constant(heap.form(node.pack(), variant, &[])),
            (variant, fields) => Action::Construct { variant, fields },
        },
        _ => Action::Stuck { operands: 0 },
    };
    (action, operands)
}

impl Threader<'_> {
    /// The address of the one `Return`, which every body ends in. The one `Remember` is at the address after it.
    #[inline(always)]
    fn finish(&self) -> Address {
        self.words.len() as Address
    }

    #[inline(always)]
    fn link(&mut self, from: Address, to: Address) {
        self.instructions[from as usize].next = to;
    }

    #[inline(always)]
    fn pop(&mut self) -> Thread {
        self.top -= 1;
        self.threads[self.top + 1]
    }

    /// Pops a subterm, makes it end in the `Return`, and gives its first instruction.
    #[inline(always)]
    fn pop_as_body(&mut self) -> Address {
        let body = self.pop();
        self.link(body.exit, self.finish());
        body.entry
    }

    /// Adds an instruction that has no node.
    #[inline(always)]
    fn append(&mut self, action: Action, next: Address) -> Address {
        self.instructions[self.end] = Instruction { action, next };
        self.end += 1;
        self.end as Address - 1
    }

    /// Pushes the subterm at `at`. It leads on to the subterm at its right, unless its parent says otherwise.
    #[inline(always)]
    fn push(&mut self, entry: Address, at: usize, action: Action) {
        self.instructions[at] = Instruction { action, next: self.threads[self.top].entry };
        self.top += 1;
        self.threads[self.top] = Thread { entry, exit: at as Address };
    }

    #[inline(always)]
    fn leaf(&mut self, at: usize, action: Action) {
        self.push(at as Address, at, action);
    }

    /// A node that runs after its `operands`.
    #[inline(always)]
    fn operation(&mut self, at: usize, action: Action, operands: usize) {
        if operands == 0 {
            return self.leaf(at, action);
        }
        let first = self.threads[self.top].entry;
        self.top -= operands;
        self.link(self.threads[self.top + 1].exit, at as Address);
        let entry = if operands > WIDE { self.append(Action::Wide(operands as u32), first) } else { first };
        self.push(entry, at, action);
    }

    /// The run of λs whose innermost is at `at`. Returns the position of the outermost.
    #[inline(always)]
    fn functions(&mut self, mut at: usize) -> usize {
        let (body, mut params) = (self.pop_as_body(), 1);
        while at > 0 && matches!(Node::unpack(self.words[at - 1]), Node::Lam(_)) {
            self.instructions[at].action = Action::Close { params, body };
            (at, params) = (at - 1, params + 1);
        }
        self.leaf(at, Action::Close { params, body });
        at
    }

    /// The run of applications whose innermost is at `at`. Returns the position of the outermost.
    #[inline(always)]
    fn applications(&mut self, at: usize) -> usize {
        let mut outermost = at;
        while outermost > 0 && matches!(Node::unpack(self.words[outermost - 1]), Node::App) {
            outermost -= 1;
        }
        let mut done = at + 1;
        while done > outermost {
            let arguments = (done - outermost - 1) % MAX_ARGUMENTS + 1;
            done -= arguments;
            self.operation(done, Action::Apply { arguments: arguments as u32 }, 1 + arguments);
        }
        outermost
    }

    /// A `let` is bound to its definition, which runs when the variable is first used.
    #[inline(always)]
    fn definition(&mut self, at: usize) {
        let (definition, body) = (self.pop(), self.pop_as_body());
        let entry = if let Node::Lam(_) = Node::unpack(self.words[at + 1]) {
            // Making a closure is all that evaluating a λ does, so there is nothing to put off.
            self.link(definition.exit, at as Address);
            definition.entry
        } else {
            self.link(definition.exit, self.finish() + 1);
            self.append(Action::Constant(Value::new(Kind::Suspended(definition.entry as usize))), at as Address)
        };
        self.push(entry, at, Action::Bind { body });
    }

    /// An `if` or a `match`: the scrutinee, `choice`, and then each branch with its end.
    #[inline(always)]
    fn branches(&mut self, at: usize, choice: Action, count: usize) {
        let scrutinee = self.pop();
        let (mut before, mut action) = (scrutinee.exit, choice);
        for _ in 0..count {
            let branch = self.pop();
            let between = self.append(action, branch.entry);
            self.link(before, between);
            (before, action) = (branch.exit, Action::EndBranch { of: at as Address });
        }
        let last = self.append(action, at as Address);
        self.link(before, last);
        self.push(scrutinee.entry, at, Action::Stuck { operands: 1 + count as u32 });
    }
}
