//! [`Value`].

use std::fmt;
use std::sync::Arc;

use stlc_core::error::Error;
use stlc_core::eval::machine::Machine;
use stlc_core::eval::{self, readback};
use stlc_core::passes::sharing::Sharing;
use stlc_core::typed::TypedTerm;

use crate::term::Term;

/// What a term evaluates to: a boolean, a number, data, a closure, or a neutral that waits on an assumed variable.
///
/// ```
/// # use stlc_runtime::Term;
/// let closure = Term::parse("(|x, y| x)(true)")?.eval()?;
/// assert_eq!(closure.read_back()?.to_string(), "|y| true");
/// # Ok::<(), stlc_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Value(Arc<Evaluated>);

struct Evaluated {
    term: TypedTerm,
    machine: Machine,
    value: eval::value::Value,
}

impl Value {
    pub(crate) fn of(term: TypedTerm) -> Result<Value, Error> {
        let mut machine = Machine::new(&term.flat, term.limits)?;
        let value = machine.evaluate(0)?;
        Ok(Value(Arc::new(Evaluated { term, machine, value })))
    }

    /// The normal form: each closure is applied to a new variable, and the result is read back in turn.
    ///
    /// ```
    /// # use stlc_runtime::Term;
    /// let term = Term::parse("|x| (|y| y)(x)")?;
    /// assert_eq!(term.eval()?.read_back()?, term.normalize()?);
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Limit`.
    pub fn read_back(&self) -> Result<Term, Error> {
        let Evaluated { term, value, .. } = &*self.0;
        Ok(Term::new(term.with_flat(readback::read_back(&mut self.machine()?, *value, Sharing::WhereLarge)?)))
    }

    /// A copy of the machine for readback to use up, with the whole of the limits.
    fn machine(&self) -> Result<Machine, Error> {
        let mut machine = self.0.machine.clone();
        machine.renew_budget().map(|()| machine)
    }
}

/// Shows the weak head normal form.
impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Evaluated { term, value, .. } = &*self.0;
        match self.machine().and_then(|mut machine| readback::read_weak_head(&mut machine, &term.flat, *value)) {
            Ok(flat) => write!(f, "Value({})", term.with_flat(flat).to_expr()),
            Err(_) => f.write_str("Value(…)"),
        }
    }
}
