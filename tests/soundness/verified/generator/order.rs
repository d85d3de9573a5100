//! Statements whose operands and indices all conflict, so that any other order of evaluation gives another result.
//!
//! Such a statement has a clock: a `u8` that nearly every number, test and index within it advances and then reads.

use super::items::parameter;
use super::{Generator, Scope, TRACE, U16};
use crate::types::{Type, U8};
use crate::verified::module::Mode;

impl Generator {
    /// A `u8` that advances the clock, if there is one here. No two such changes commute unless they are the same.
    pub(super) fn tick(&mut self) -> Option<String> {
        let clock = self.scope.clock.clone()?;
        Some(match self.random.below(6) {
            0 => clock,
            step => format!("({{ {clock} = {clock}.rotate_left(1) ^ {}; {clock} }})", 2 * step - 1),
        })
    }

    /// Adds a function of nothing but conflicts, so that no panic and no jump elsewhere hides what they compute.
    pub(super) fn add_conflicts(&mut self) {
        (self.scope, self.fuel, self.caution) = (Scope::default(), 0, 1000);
        self.recent.clear();
        self.declare("a", &U8, false);
        self.declare(TRACE, &U16, true);
        let body = format!("{{ let mut {TRACE} = 1u16;\n{}\n{}\n{TRACE} }}", self.conflict(), self.conflict());
        self.add_uncalled(vec![parameter("a", Mode::Value, &U8)], U16, body);
    }

    /// A block with a clock, an array and one such statement. It ends by folding them into the trace.
    pub(super) fn conflict(&mut self) -> String {
        self.scoped(|this| {
            let (clock, array, start) = (this.fresh("k"), this.fresh("v"), this.term(&U8, 0));
            let (cell, length) = (this.pick(&[U8, U8, U8.array(2), U8.and(&Type::Bool)]), 2 + this.random.below(2));
            let cells = cell.array(length);
            let first = format!("let mut {clock}: u8 = {start}; let mut {array} = {};", this.construct(&cells, 0));
            this.declare(&array, &cells, true);
            (this.scope.clock, this.fuel) = (Some(clock.clone()), this.fuel + 2);
            let statement = match this.random.below(8) {
                0 => this.call_statement(0),
                1 => this.array_statement(0),
                2 => Some(this.let_mut("w", 2)),
                3..6 => Some(format!("{array}[{}] = {};", this.index(length, 0), this.term(&cell, 1))),
                // With the other variables out of sight, the assignment is to the array.
                _ => this.scoped(|this| {
                    this.scope.variables.retain(|variable| variable.name == array);
                    this.scope.result = None;
                    this.assignment(0)
                }),
            };
            this.declare(&clock, &U8, false);
            let own = Vec::from_iter(this.names_in_scope().into_iter().skip_while(|name| *name != array));
            format!("{{ {first}\n{}\n{}}}", statement.unwrap_or_default(), this.note(&own))
        })
    }
}
