//! `match`, and what its arms cover.

use super::mismatch::Why;
use super::names::Scheme;
use super::pattern::{CheckedPattern, Site};
use super::suggest::nearest;
use super::{Checker, coverage};
use crate::error::{Error, Result, quoted};
use crate::flat::node::Node;
use crate::flat::symbol::Symbol;
use crate::limits::{Budget, Limit};
use crate::source::Span;
use crate::syntax::expr::Expr;
use crate::syntax::name::{Ident, Written};
use crate::syntax::pattern::Pattern;
use crate::types::table::TypeId;
use crate::warning::Warning;

/// The steps that looking for dead arms may take, for each node of the patterns. A program must not fail for the sake of
/// a warning, so past that there is none.
const STEPS_PER_NODE: u64 = 400;

impl Checker<'_> {
    pub(super) fn matching(
        &mut self,
        scrutinee: &Expr,
        arms: &[(Pattern, Expr)],
        expected: TypeId,
        why: Why<'_>,
    ) -> Result<()> {
        let place = self.flat.reserve();
        let ty = self.infer(scrutinee)?;
        // All the patterns come first, since any of them may tell what is matched.
        let patterns =
            arms.iter().map(|(pattern, _)| self.pattern(pattern, ty, Site::Arm)).collect::<Result<Vec<_>>>()?;
        let why_later = if self.table.is_unknown(expected) { Why::LaterArm } else { why };
        for (index, (pattern, (_, body))) in patterns.iter().zip(arms).enumerate() {
            let outer = self.locals.len();
            for (name, ty) in &pattern.variables {
                self.flat.push_with(Node::Lam, Symbol::Name(name.clone()));
                self.bind(Some(name.clone()), Scheme::plain(*ty));
            }
            self.check(body, expected, if index == 0 { why } else { why_later })?;
            self.unbind_to(outer);
        }
        if patterns.iter().all(|pattern| pattern.is_sound) {
            self.cover(scrutinee.span(), &patterns)?;
        }
        self.flat.fill(
            place,
            Node::Match,
            Symbol::patterns(patterns.into_iter().map(|pattern| pattern.flat).collect()),
        );
        Ok(())
    }

    /// Reports a value that no arm takes, and arms that no value gets to.
    fn cover(&mut self, scrutinee: Span, patterns: &[CheckedPattern]) -> Result<()> {
        let mut arms: Vec<coverage::Arm<'_>> = patterns.iter().map(|pattern| (&pattern.flat, false)).collect();
        if let Some(missing) = coverage::missing(&arms, &mut self.table.budget)? {
            let error = Error::typing(scrutinee, format!("this `match` does not cover {}", quoted(&missing)));
            self.fail(error.help("add an arm for it, or end with `_ => …`"));
        }
        let nodes: u64 = patterns.iter().map(|pattern| pattern.flat.nodes.len() as u64).sum();
        let limits = self.table.budget.limits.with_steps(nodes * STEPS_PER_NODE);
        let reached = |arms: &[coverage::Arm<'_>]| {
            coverage::reached(arms, &mut Budget::new(limits, Limit::Steps)).unwrap_or(vec![true; arms.len()])
        };
        let mut is_reached = reached(&arms);
        if is_reached.contains(&false) {
            // Were the capitalized names what they look like, their arms would let other values pass.
            arms.iter_mut().zip(patterns).for_each(|(arm, pattern)| arm.1 |= pattern.capitalized.is_some());
            let would_be = reached(&arms);
            let hidden = (0..arms.len()).find(|&arm| would_be[arm] && !is_reached[arm]);
            if let Some(name) = hidden
                .and_then(|hidden| patterns[..hidden].iter().rev().find_map(|pattern| pattern.capitalized.as_ref()))
            {
                let error = Error::scope(
                    name.span,
                    format!(
                        "{} here is a new variable, which matches everything and hides the arms below",
                        quoted(name)
                    ),
                );
                self.fail(error.help(self.what_binds(name)));
                return Ok(());
            }
            is_reached = would_be;
        }
        for (pattern, is_reached) in patterns.iter().zip(is_reached) {
            if !is_reached {
                let warning = Warning::new("this arm is never reached").note("the arms above take all that it would");
                self.warn(warning.help("remove it, or move it up").at(pattern.span));
            } else if let Some(name) = &pattern.capitalized {
                let warning =
                    Warning::new(format!("{} here is a new variable, which matches everything", quoted(name)));
                self.warn(warning.help(self.what_binds(name)).at(name.span));
            }
        }
        Ok(())
    }

    /// Advice on a capitalized name that binds.
    fn what_binds(&self, name: &Ident) -> String {
        match nearest(&name.name, &mut self.names.variant_names())
            .and_then(|variant| Some((self.names.enum_with_variant(variant)?, variant)))
        {
            Some((of, variant)) => {
                format!("did you mean {}?", quoted(&format_args!("{}::{}", Written(of), Written(variant))))
            }
            None => "to compare with it, declare it as a `const` in the block; to bind it, write it in lower case"
                .to_owned(),
        }
    }
}
