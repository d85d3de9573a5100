//! Definitions that need no type, such as that of `Y`.

use std::collections::HashMap;

use stlc_runtime::__private::{Budget, Limit, Unchecked};
use stlc_runtime::{Context, Entry, Expr, Type};

use super::substitute::{Replacement, free_names, substitute};
use crate::bounds::{Bounds, Error, expr_depth, with_stack};

/// The definitions of a sheet, unchecked, for [`Reduction::untyped`](crate::Reduction::untyped).
#[derive(Clone, Debug, Default)]
pub(crate) struct Definitions(HashMap<String, Expr>);

impl Definitions {
    /// Adds the entry if it defines a name, and returns whether it does.
    ///
    /// # Errors
    /// If it has a syntax error, or is too large with earlier definitions put in.
    pub(crate) fn define(&mut self, context: &Context, entry: &Entry, bounds: Bounds) -> Result<bool, Error> {
        let Unchecked::Definition(name, value) = self.read(context, entry)? else {
            self.forget(entry);
            return Ok(false);
        };
        let value = self.unfolded(context, &value, &[], bounds)?;
        self.0.insert(name, value);
        Ok(true)
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// Drops the definitions of the names that `entry` declares anew.
    pub(crate) fn forget(&mut self, entry: &Entry) {
        entry.declared_names().iter().for_each(|name| _ = self.0.remove(name));
    }

    /// The entry's term, if it has one, with these definitions put in, and the normal forms of those of `context`.
    ///
    /// # Errors
    /// As for [`define`](Self::define).
    pub(crate) fn term(&self, context: &Context, entry: &Entry, bounds: Bounds) -> Result<Option<Expr>, Error> {
        let Unchecked::Judgment { term, assumptions, .. } = self.read(context, entry)? else { return Ok(None) };
        self.unfolded(context, &term, &assumptions.unwrap_or_default(), bounds).map(Some)
    }

    fn read(&self, context: &Context, entry: &Entry) -> Result<Unchecked, Error> {
        Ok(context.__read(entry, &|name| self.has(name))?)
    }

    /// The variables of a judgement's context are `assumed`, and hide the definitions of their names.
    fn unfolded(
        &self,
        context: &Context,
        term: &Expr,
        assumed: &[(String, Type)],
        bounds: Bounds,
    ) -> Result<Expr, Error> {
        let budget = &mut Budget::new(context.__limits(), Limit::Steps);
        let (depth, mut replacements) = (expr_depth(term, bounds)?, Vec::new());
        let mut free = with_stack(depth, || Ok(free_names(term, budget)?))?;
        assumed.iter().for_each(|(name, _)| _ = free.remove(name));
        for name in free {
            let value = match self.0.get(&name) {
                Some(value) => value.clone(),
                None if context.__declares(&name) => context.check(&Expr::var(&name))?.normalize()?.to_expr(),
                None => continue,
            };
            replacements
                .push(with_stack(expr_depth(&value, bounds)?, || Ok(Replacement::new(&name, &value, budget)?))?);
        }
        let replacements: Vec<&Replacement> = replacements.iter().collect();
        let unfolded = with_stack(depth, || Ok(substitute(term, &replacements, budget)?))?;
        expr_depth(&unfolded, bounds).map(|_| unfolded)
    }
}
