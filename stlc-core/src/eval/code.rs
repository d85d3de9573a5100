//! A term as threaded code: each node becomes one instruction of a stack machine, and names the instruction that runs next.
//!
//! The instructions stay where their nodes were, in prefix order, and the thread runs through them in postfix order: a node's
//! operands first, from left to right, and then the node. `f (g x)` so runs as `f g x apply apply`. Nothing is reduced.

use std::ops::Index;

use super::heap::Heap;
use super::spare::bytes_of;
use super::threading::{Thread, thread};
use super::value::Value;
use crate::flat::FlatTerm;
use crate::flat::node::{self, Word};
use crate::numbers::operation::Operation;

/// The most arguments that one application passes.
pub(super) const MAX_ARGUMENTS: usize = 4;
/// Data with more fields than this is charged to the budget separately. That bounds what one step can allocate.
pub(super) const WIDE: usize = 16;

/// The index of an instruction. That of a node's instruction is the node's position.
pub(super) type Address = u32;

#[derive(Clone, Copy)]
pub(super) struct Instruction {
    pub(super) action: Action,
    pub(super) next: Address,
}

/// What an instruction does. Most take their operands from the top of the stack, and leave their result there.
#[derive(Clone, Copy)]
#[repr(u8)]
pub(super) enum Action {
    Variable(node::Index),
    /// A variable that a [`Field`](Self::Field) follows, as in most rules about a struct. It does the work of both if it can.
    FieldOfVariable {
        index: node::Index,
        field: u32,
    },
    /// Makes a closure of a run of `params` λs. The body after the last λ starts at `body`.
    Close {
        params: u32,
        body: Address,
    },
    Apply {
        arguments: u32,
    },
    Return,
    /// Runs the body of a `let`, with the operand as its variable.
    Bind {
        body: Address,
    },
    /// Keeps the value of the `let` that was just computed.
    Remember,
    Constant(Value),
    /// Goes to the branch of an `if` that the operand picks. Its `next` starts the first branch. The next two addresses hold
    /// the [ends](Self::EndBranch) of the branches, and the `next` of the first end starts the second branch. If the operand
    /// is neutral, both branches run, and become operands of a [`Stuck`](Self::Stuck).
    Test,
    /// The same for the `match` at `of`, with one end for each arm.
    Select {
        of: Address,
    },
    /// If the branch was picked, its value is that of the node at `of`. Otherwise the next branch runs.
    EndBranch {
        of: Address,
    },
    Field(u32),
    Compute(Operation),
    Equal,
    Iter,
    Construct {
        variant: u32,
        fields: u32,
    },
    /// Pays for the fields of data that has more than [`WIDE`], before they are computed.
    Wide(u32),
    /// Builds a neutral of this node and its operands: an assumption, a `panic!`, or an `if` or a `match` that picked no branch.
    Stuck {
        operands: u32,
    },
}

#[derive(Clone, Default)]
pub(super) struct Code {
    words: Vec<Word>,
    /// One for each node, then a `Return` and a `Remember`, and then those that some nodes need beside their own.
    instructions: Vec<Instruction>,
    /// Where the term starts, and then the second term if two are compared.
    roots: [Address; 2],
    /// Scratch space for [`thread`].
    threads: Vec<Thread>,
}

impl Code {
    pub(super) const BYTES_PER_NODE: usize = 40;

    /// Makes the code of `flat`. Its constants go to `heap`.
    pub(super) fn load(&mut self, flat: &FlatTerm, heap: &mut Heap) {
        self.words.clear();
        self.words.extend_from_slice(&flat.words);
        if self.threads.len() <= flat.len() {
            // No term needs more instructions beside those of its nodes than it has nodes.
            self.instructions.resize(2 * flat.len() + 2, Instruction { action: Action::Return, next: 0 });
            self.threads.resize(flat.len() + 1, Thread::default());
        }
        self.roots = thread(flat, &mut self.instructions, &mut self.threads, heap);
    }

    #[inline(always)]
    pub(super) fn root(&self, index: usize) -> Address {
        self.roots[index]
    }

    #[inline(always)]
    pub(super) fn word(&self, at: Address) -> Word {
        self.words[at as usize]
    }

    /// The number of λs in the run at `lam`, and the start of the body after them.
    #[inline(always)]
    pub(super) fn function_at(&self, lam: Address) -> (u32, Address) {
        let Action::Close { params, body } = self[lam].action else { unreachable!("a closure is made of a λ") };
        (params, body)
    }

    pub(super) fn footprint(&self) -> usize {
        bytes_of(&self.words) + bytes_of(&self.instructions) + bytes_of(&self.threads)
    }
}

impl Index<Address> for Code {
    type Output = Instruction;

    #[inline(always)]
    fn index(&self, address: Address) -> &Instruction {
        &self.instructions[address as usize]
    }
}
