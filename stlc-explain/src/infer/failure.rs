//! The derivation of a term that has no type, as far as it goes.

use std::collections::BTreeSet;

use stlc_runtime::{Context, ExprView, Spelling, Type, TypeView};

use super::notation::Notation;
use super::rules::{Constraint, Scheme, Solver};
use super::unify::Action;
use crate::bounds::{Bound, Bounds, Error};
use crate::derivation::{DEEPEST, Derivation};
use crate::judgement::Judgement;

/// The tree for a judgement that the rules refuse, or `None` if they do not. The first rule that fails, from left to right, has
/// a [`failure`](Derivation::failure). A type that depends on it is `?`, and a premise that comes after it has no rule.
///
/// ```
/// # use stlc_explain::{Bounds, failing_typing};
/// # use stlc_runtime::{Context, Expr, Spelling};
/// let term: Expr = "|b: bool| b(1)".parse()?;
/// let tree = failing_typing(&Context::new(), &term.into(), Spelling::default(), Bounds::default())?.unwrap();
/// assert_eq!(tree.premises[0].conclusion, "b: bool ⊢ b(1) : ?");
/// assert_eq!(tree.premises[0].failure.as_deref(), Some("`b` is applied, but has type `bool`, which is no function type"));
/// # Ok::<(), stlc_explain::Error>(())
/// ```
///
/// # Errors
/// As for [`infer`](crate::infer()).
pub fn failing_typing(
    context: &Context,
    judgement: &Judgement,
    spelling: Spelling,
    bounds: Bounds,
) -> Result<Option<Derivation>, Error> {
    let (solver, None) = super::solve(context, judgement, spelling, bounds)? else { return Ok(None) };
    let notation = Notation::new(&solver, spelling, bounds);
    let mut tree = Tree { solver, notation, failed: 0, rules: bounds.rules, cuts: BTreeSet::new() };
    let Solver { unbound, nodes, solved, has_failed, constraints, .. } = &tree.solver;
    let is_claim = judgement.ty.is_some() && solved + 1 == constraints.len();
    let reason = match unbound.filter(|&node| !has_failed || nodes[node].constraints[0] <= *solved) {
        Some(node) => {
            tree.failed = node;
            format!("`{}` is not in the context", tree.notation.term(&nodes[node].term))
        }
        None => {
            tree.failed = constraints[*solved].node;
            tree.reason(is_claim)?
        }
    };
    let mut context = Vec::new();
    for (name, scheme) in tree.solver.free.clone() {
        context.push(tree.binding(&name, &scheme)?);
    }
    let claimed = judgement.ty.as_ref().map(|ty| tree.notation.text(&ty.spelled(spelling)));
    let root = tree.node(0, &mut context, claimed, &reason, 0)?;
    tree.cuts.extend(tree.notation.has_cut.get().then_some(Bound::Length));
    Ok(Some(Derivation { cuts: tree.cuts, ..root }))
}

struct Tree<'a> {
    solver: Solver<'a>,
    notation: Notation,
    /// The node whose rule fails.
    failed: usize,
    /// How many more rules may be shown. Those on the way to the failure always are.
    rules: usize,
    cuts: BTreeSet<Bound>,
}

impl Tree<'_> {
    /// `ty` with what was known before the failure.
    fn solved(&mut self, ty: &Type) -> Result<Type, Error> {
        Ok(self.solver.solution.apply(ty, &mut self.solver.budget)?)
    }

    fn binding(&mut self, name: &str, scheme: &Scheme) -> Result<String, Error> {
        let ty = self.solved(&scheme.ty)?;
        Ok(format!("{name}: {}", self.notation.scheme(&Scheme { ty, generic: scheme.generic.clone() })))
    }

    /// Why the first constraint that is not solved has no solution.
    fn reason(&mut self, is_claim: bool) -> Result<String, Error> {
        let Constraint { subject, found, wanted, node } = &self.solver.constraints[self.solver.solved];
        let (subject, node, types) = (self.notation.term(subject), *node, [found.clone(), wanted.clone()]);
        let (found, wanted) = (self.solved(&types[0])?, self.solved(&types[1])?);
        let (notation, node) = (&self.notation, &self.solver.nodes[node]);
        let last = self.solver.steps.last().expect("a unification fails at a step");
        let statement = match (node.term.view(), found.view(), wanted.view()) {
            (ExprView::App(_, argument), found_view, TypeView::Arrow(given, _))
                if node.rule == "T-App" && !is_claim =>
            {
                let (argument, given) = (notation.term(argument), notation.ty(&given));
                match found_view {
                    TypeView::Arrow(from, _) => {
                        format!(
                            "`{subject}` takes an argument of type `{}`, but `{argument}` has type `{given}`",
                            notation.ty(&from)
                        )
                    }
                    TypeView::Var(_) => format!(
                        "`{subject}`, of type `{}`, is applied to `{argument}`, of type `{given}`",
                        notation.ty(&found)
                    ),
                    _ => format!(
                        "`{subject}` is applied, but has type `{}`, which is no function type",
                        notation.ty(&found)
                    ),
                }
            }
            (ExprView::Field(_, field), ..) if node.rule == "T-Proj" && !is_claim => {
                return Ok(format!("`{subject}` has type `{}`, which has no field `{field}`", notation.ty(&found)));
            }
            _ => {
                let source = match node.rule {
                    _ if is_claim => "the judgement claims",
                    "T-If" | "T-Case" if self.is_later_branch() => "the first branch has type",
                    "T-Ascribe" | "T-Let" | "T-Variant" => "its annotation says",
                    _ => "the rule needs",
                };
                format!("`{subject}` has type `{}`, but {source} `{}`", notation.ty(&found), notation.ty(&wanted))
            }
        };
        // Where the statement has not named what clashes, it takes the unification to see why.
        let is_named = |side: &Type| *side == wanted || statement.contains(&format!("`{}`", notation.ty(side)));
        let is_evident = matches!(last.action, Action::Clash) && last.sides.iter().all(is_named);
        Ok(if is_evident { statement } else { format!("{statement}. Here {}", notation.clash(last)) })
    }

    /// Whether the failing constraint of an `if` or a `case` is not its first, which is about the condition or the subject.
    fn is_later_branch(&self) -> bool {
        self.solver.constraints[..self.solver.solved].iter().any(|earlier| earlier.node == self.failed)
    }

    /// Nodes are numbered from the root, each before its premises, so those of one tree are a range.
    fn leads_to_failure(&self, at: usize) -> bool {
        let last = std::iter::successors(Some(at), |&node| self.solver.nodes[node].premises.last().copied()).last();
        (at..=last.unwrap_or(at)).contains(&self.failed)
    }

    fn node(
        &mut self,
        at: usize,
        context: &mut Vec<String>,
        claimed: Option<String>,
        reason: &str,
        depth: usize,
    ) -> Result<Derivation, Error> {
        let leaf = |conclusion| Derivation {
            rule: "",
            conclusion,
            premises: Vec::new(),
            failure: None,
            cuts: BTreeSet::new(),
        };
        let is_open = self.leads_to_failure(at);
        if depth > DEEPEST && is_open {
            return Err(Error::TooLarge);
        }
        if !is_open && (depth > DEEPEST || self.rules == 0) {
            self.cuts.insert(Bound::Rules);
            return Ok(leaf("⋮".to_owned()));
        }
        self.rules = self.rules.saturating_sub(1);
        let (node, outer) = (&self.solver.nodes[at], context.len());
        let (rule, term, ty, parts) =
            (node.rule, self.notation.term(&node.term), node.ty.clone(), node.premises.clone());
        let is_later = match self.solver.unbound == Some(self.failed) {
            true => at > self.failed,
            false => node.constraints[0] > self.solver.solved,
        };
        for (name, scheme) in node.binds.clone() {
            context.push(self.binding(&name, &scheme)?);
        }
        let ty = match claimed {
            Some(claimed) => claimed,
            None if is_open || is_later => "?".to_owned(),
            None => self.solved(&ty).map(|ty| self.notation.ty(&ty))?,
        };
        let assumed = context.join(", ") + if context.is_empty() { "" } else { " " };
        let mut derivation = leaf(self.notation.text(&format_args!("{assumed}⊢ {term} : {ty}")));
        if !is_later {
            (derivation.rule, derivation.failure) = (rule, (at == self.failed).then(|| reason.to_owned()));
            for part in parts {
                let premise = self.node(part, context, None, reason, depth + 1)?;
                if premise.conclusion != "⋮" || derivation.premises.last() != Some(&premise) {
                    derivation.premises.push(premise);
                }
            }
        }
        context.truncate(outer);
        Ok(derivation)
    }
}
