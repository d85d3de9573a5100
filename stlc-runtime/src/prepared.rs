//! Running a term on Rust values.

use std::fmt;
use std::marker::PhantomData;

use stlc_core::error::Error;
use stlc_core::eval::machine::Machine;
use stlc_core::passes::sharing::Sharing;
use stlc_core::typed::TypedTerm;
use stlc_core::types::ty::{Head, Type};

use crate::data::{Data, Reader, Writer};

/// A function from `A` to `R` that is checked and normalized, from [`Term::prepare`](crate::Term::prepare).
///
/// It reuses its memory from call to call, which is why a call takes `&mut self`. Give each thread a clone.
/// A function of several values takes a tuple or a struct.
///
/// ```
/// # use stlc_runtime::Term;
/// let mut double = Term::parse("|n| n * 2")?.prepare::<u64, u64>()?;
/// assert_eq!(double.call(&4)?, 8);
/// assert!(double.call(&u64::MAX).is_err());
/// # Ok::<(), stlc_runtime::Error>(())
/// ```
pub struct Prepared<A, R> {
    runner: Runner,
    signature: PhantomData<fn(&A) -> R>,
}

#[derive(Clone)]
struct Runner {
    machine: Box<Machine>,
    buffer: Writer,
}

impl Runner {
    fn new(term: &TypedTerm) -> Result<Runner, Error> {
        Ok(Runner { machine: Box::new(Machine::new(&term.flat, term.limits)?), buffer: Writer::default() })
    }

    /// Applies the term to what the buffer holds, if anything.
    #[inline]
    fn run(&mut self) -> Result<Reader<'_>, Error> {
        self.machine.compute(&mut self.buffer.0).inspect_err(|_| self.machine.free_values())?;
        Ok(Reader(self.buffer.0.iter()))
    }
}

pub(super) fn extract<T: Data>(term: &TypedTerm) -> Result<T, Error> {
    term.unify_type(&T::__type().flexible())?;
    Ok(T::__read(&mut Runner::new(term)?.run()?))
}

impl<A: Data, R: Data> Prepared<A, R> {
    pub(super) fn new(term: &TypedTerm) -> Result<Self, Error> {
        term.unify_type(&Type::applied(Head::Arrow, &[A::__type(), R::__type()]).flexible())?;
        // The normal form does once what does not depend on the argument. It takes both sides of every branch, though,
        // so it may be out of reach when each single call is not.
        let runner =
            term.normalize(Sharing::Always).and_then(|normal| Runner::new(&normal)).or_else(|_| Runner::new(term))?;
        Ok(Prepared { runner, signature: PhantomData })
    }

    /// Applies the function. Each call has the whole of the term's limits.
    ///
    /// ```
    /// # use stlc_runtime::Term;
    /// let mut is_set = Term::parse("|x: Option<nat>| x != None")?.prepare::<Option<u64>, bool>()?;
    /// assert!(is_set.call(&Some(0))?);
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Overflow`, `Panic`, `Limit`, or `Type` if the result depends on an assumed variable. Later calls are not affected.
    pub fn call(&mut self, argument: &A) -> Result<R, Error> {
        self.runner.buffer.0.clear();
        argument.__write(&mut self.runner.buffer);
        Ok(R::__read(&mut self.runner.run()?))
    }
}

impl<A, R> Clone for Prepared<A, R> {
    fn clone(&self) -> Self {
        Prepared { runner: self.runner.clone(), signature: PhantomData }
    }
}

impl<A: Data, R: Data> fmt::Debug for Prepared<A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Prepared({} -> {})", A::__type(), R::__type())
    }
}
