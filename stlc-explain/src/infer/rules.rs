//! The typing rules, as constraints. Where a rule needs a type that is not written it takes a new variable, and where it
//! needs two types to be equal it writes that down. Nothing is solved here, except at a `let`.

use std::collections::HashSet;

use stlc_runtime::__private::{Budget, Limit};
use stlc_runtime::{Context, Expr, ExprView, Operator, Spelling, Type, TypeView};

use super::unify::{Step, Substitution, unify};
use crate::bounds::{Error, brief};
use crate::constants::{are_positions, labels};
use crate::judgement::Judgement;
use crate::untyped::spine;

/// `∀α β. T`
#[derive(Clone)]
pub(super) struct Scheme {
    pub(super) generic: Vec<usize>,
    pub(super) ty: Type,
}

impl From<Type> for Scheme {
    fn from(ty: Type) -> Scheme {
        Scheme { generic: Vec::new(), ty }
    }
}

/// `found`, the type of `subject`, must be `wanted`.
pub(super) struct Constraint {
    pub(super) subject: Expr,
    pub(super) found: Type,
    pub(super) wanted: Type,
    /// The place in [`Solver::nodes`] of the rule that needs it.
    pub(super) node: usize,
}

/// One use of a rule.
pub(super) struct Node {
    pub(super) rule: &'static str,
    pub(super) term: Expr,
    pub(super) ty: Type,
    /// What it adds to the context of the rule that it is a premise of.
    pub(super) binds: Vec<(String, Scheme)>,
    pub(super) premises: Vec<usize>,
    /// How many constraints there were before it, and after it.
    pub(super) constraints: [usize; 2],
}

pub(super) struct Solver<'a> {
    context: &'a Context,
    spelling: Spelling,
    pub(super) budget: Budget,
    /// The variables that are bound around the current term, innermost last.
    locals: Vec<(String, Scheme)>,
    /// The variables of `Γ`, and then those that the term turns out to have.
    pub(super) free: Vec<(String, Scheme)>,
    allows_free: bool,
    /// The first variable that is neither bound nor allowed to be free, as a place in `nodes`.
    pub(super) unbound: Option<usize>,
    /// How many type variables there are, and each term for which some were made.
    pub(super) variables: usize,
    pub(super) unknowns: Vec<(Expr, Scheme)>,
    pub(super) base_types: HashSet<String>,
    /// The root is first.
    pub(super) nodes: Vec<Node>,
    pub(super) constraints: Vec<Constraint>,
    /// The solution of the first `solved` constraints. If the next has none, `has_failed` is set.
    pub(super) solution: Substitution,
    pub(super) solved: usize,
    pub(super) has_failed: bool,
    pub(super) steps: Vec<Step>,
}

impl<'a> Solver<'a> {
    /// Collects the constraints of the judgement, and solves them.
    pub(super) fn run(context: &'a Context, judgement: &Judgement, spelling: Spelling) -> Result<Solver<'a>, Error> {
        let (locals, free, unknowns, base_types, nodes, constraints, solution, steps) = Default::default();
        let mut solver = Solver {
            context,
            spelling,
            budget: Budget::new(context.__limits(), Limit::Steps),
            locals,
            free,
            allows_free: judgement.assumptions.is_none(),
            unbound: None,
            variables: 0,
            unknowns,
            base_types,
            nodes,
            constraints,
            solution,
            solved: 0,
            has_failed: false,
            steps,
        };
        for (name, ty) in judgement.assumptions.iter().flatten() {
            let ty = solver.import(ty)?;
            solver.free.push((name.clone(), Scheme { generic: ty.variables().collect(), ty }));
        }
        let ty = solver.premise(None, &judgement.term, Vec::new())?;
        if let Some(claimed) = &judgement.ty {
            let claimed = solver.import(claimed)?;
            solver.require(0, &judgement.term, ty, claimed);
        }
        solver.solve()?;
        Ok(solver)
    }

    /// The name of the rule for `term`, and the type that it gives. `node` is its place.
    fn rule(&mut self, node: usize, term: &Expr) -> Result<(&'static str, Type), Error> {
        if let Some(inner) = term.ascribed() {
            let ty = self.annotation(term, inner)?;
            return self.premise_of_type(node, inner, &ty).map(|()| ("T-Ascribe", ty));
        }
        if let Some(conclusion) = self.constant(node, term)? {
            return Ok(conclusion);
        }
        Ok(match term.view() {
            ExprView::Var(name) => self.variable(node, term, name)?,
            // Γ, x:α ⊢ t : T  ⟹  Γ ⊢ λx. t : α → T
            ExprView::Lam { param, body, .. } => {
                let name = param.name().ok_or_else(|| self.no_rule(term))?;
                let from = self.annotation(term, &Expr::var(name))?;
                let to = self.premise(Some(node), body, vec![(name.to_owned(), from.clone().into())])?;
                ("T-Abs", Type::arrow(from, to))
            }
            // Γ ⊢ t : A  ⟹  Γ ⊢ <a=t> as T : T,  where T has a:A
            ExprView::App(tag, value) if matches!(tag.view(), ExprView::Variant("", _)) => {
                let ty = self.annotation(tag, term)?;
                let (ExprView::Variant(_, label), TypeView::Named(name, parts)) = (tag.view(), ty.view()) else {
                    return Err(self.no_rule(term));
                };
                let index =
                    labels(name, '<').and_then(|all| all.iter().position(|own| *own == label.trim_matches(['<', '>'])));
                self.premise_of_type(node, value, &parts[index.ok_or_else(|| self.no_rule(term))?])?;
                ("T-Variant", ty)
            }
            // Γ ⊢ f : F  and  Γ ⊢ a : A  ⟹  Γ ⊢ f a : α,  where F = A → α
            ExprView::App(function, argument) => {
                let (found, from) = (self.plain_premise(node, function)?, self.plain_premise(node, argument)?);
                let to = self.unknown(term);
                self.require(node, function, found, Type::arrow(from, to.clone()));
                ("T-App", to)
            }
            // Γ ⊢ s : S  and  Γ, x:∀ᾱ. S ⊢ t : T  ⟹  Γ ⊢ let x = s in t : T,  where ᾱ are free in S and not in Γ
            ExprView::Let { pattern, value, body, .. } => {
                let name = pattern.name().ok_or_else(|| self.no_rule(term))?;
                let ty = self.plain_premise(node, value)?;
                if term.annotation().is_some() {
                    let written = self.annotation(term, value)?;
                    self.require(node, value, ty.clone(), written);
                }
                let scheme = self.generalize(&ty)?;
                self.unknowns.extend((!scheme.generic.is_empty()).then(|| (Expr::var(name), scheme.clone())));
                ("T-Let", self.premise(Some(node), body, vec![(name.to_owned(), scheme)])?)
            }
            ExprView::Bool(value) => (if value { "T-True" } else { "T-False" }, Type::bool()),
            ExprView::Nat(0) if self.spelling.is_book() => ("T-Zero", Type::nat()),
            ExprView::Nat(_) => ("T-Num", Type::nat()),
            // Γ ⊢ c : C  and  Γ ⊢ a : A  and  Γ ⊢ b : B  ⟹  Γ ⊢ if c then a else b : A,  where C = Bool and B = A
            ExprView::Cond(condition, yes, no) => {
                self.premise_of_type(node, condition, &Type::bool())?;
                let ty = self.plain_premise(node, yes)?;
                self.premise_of_type(node, no, &ty).map(|()| ("T-If", ty))?
            }
            ExprView::Binary(Operator::Eq | Operator::Ne, left, right) => {
                let ty = self.plain_premise(node, left)?;
                self.premise_of_type(node, right, &ty).map(|()| ("T-Op", Type::bool()))?
            }
            ExprView::Binary(operator, left, right) => {
                [left, right].into_iter().try_for_each(|operand| self.premise_of_type(node, operand, &Type::nat()))?;
                let compares = matches!(operator, Operator::Lt | Operator::Le | Operator::Gt | Operator::Ge);
                ("T-Op", if compares { Type::bool() } else { Type::nat() })
            }
            ExprView::Tuple(parts) => {
                let types = parts.iter().map(|part| self.plain_premise(node, part)).collect::<Result<Vec<_>, _>>()?;
                let rule = match parts.len() {
                    0 => "T-Unit",
                    2 if self.spelling.is_book() => "T-Pair",
                    _ => "T-Tuple",
                };
                (rule, Type::tuple(types))
            }
            ExprView::Struct(name, fields) => {
                let labels = labels(name, '{').ok_or_else(|| self.no_rule(term))?;
                let types =
                    fields.iter().map(|(_, field)| self.plain_premise(node, field)).collect::<Result<Vec<_>, _>>()?;
                (if are_positions(&labels) { "T-Tuple" } else { "T-Rcd" }, Type::labelled(name, &types))
            }
            ExprView::Field(whole, field) => ("T-Proj", self.field(node, whole, field)?),
            // Γ ⊢ s : S  and  Γ, x:α ⊢ a : A  and  Γ, y:β ⊢ b : B  ⟹  Γ ⊢ case s of … : A,  where S = α + β and B = A
            ExprView::Match(subject, arms) => {
                let (found, mut result) = (self.plain_premise(node, subject)?, None);
                let binds = self.cases(node, term, subject, found)?;
                for ((_, body), binds) in arms.iter().zip(binds) {
                    let ty = self.premise(Some(node), body, binds)?;
                    match result.clone() {
                        Some(first) => self.require(node, body, ty, first),
                        None => result = Some(ty),
                    }
                }
                ("T-Case", result.ok_or_else(|| self.no_rule(term))?)
            }
            _ => return Err(self.no_rule(term)),
        })
    }

    /// A bound variable has its type, with new variables for the generic ones. So has a definition.
    fn variable(&mut self, node: usize, term: &Expr, name: &str) -> Result<(&'static str, Type), Error> {
        self.budget.spend(self.locals.len() + self.free.len())?;
        if let Some(Scheme { generic, ty }) = self.look_up(name).cloned() {
            let first = self.variables;
            self.variables += generic.len();
            self.budget.spend(ty.node_count() * (1 + generic.len()))?;
            let ty =
                ty.substitute(|own| generic.iter().position(|&other| other == own).map(|at| Type::var(first + at)));
            self.unknowns.extend((!generic.is_empty()).then(|| (term.clone(), ty.clone().into())));
            return Ok((if generic.is_empty() { "T-Var" } else { "T-Inst" }, ty));
        }
        let checked = match self.context.check(term) {
            Err(error) if self.context.__declares(name) || name == "_" => return Err(error.into()),
            checked => checked.ok(),
        };
        let is_free =
            checked.as_ref().is_some_and(|checked| checked.free_variables().iter().any(|(own, _)| own == name));
        let is_unknown = checked.is_none();
        let ty = match checked {
            Some(checked) if self.context.__declares(name) || !is_free => self.instance(term, &checked.ty())?,
            _ => self.unknown(term),
        };
        if is_free && self.allows_free {
            self.free.push((name.to_owned(), ty.clone().into()));
        } else if is_free || is_unknown {
            self.unbound.get_or_insert(node);
        }
        Ok(("T-Var", ty))
    }

    /// The rule of a constant with all its arguments. Its premises are the parameters in the type that the checker gives it.
    fn constant(&mut self, node: usize, term: &Expr) -> Result<Option<(&'static str, Type)>, Error> {
        let (head, arguments) = spine(term, 3);
        let (ExprView::Var(name), None) = (head.view(), head.ascribed()) else { return Ok(None) };
        let rule = match (name, arguments.len()) {
            ("unit", 0) => "T-Unit",
            ("succ", 1) => "T-Succ",
            ("pred", 1) => "T-Pred",
            ("iszero", 1) => "T-IsZero",
            ("rec", 3) => "T-Rec",
            ("fst" | "π₁" | "π1", 1) => "T-Proj1",
            ("snd" | "π₂" | "π2", 1) => "T-Proj2",
            ("inl", 1) => "T-Inl",
            ("inr", 1) => "T-Inr",
            ("absurd", 1) => "T-Absurd",
            _ => return Ok(None),
        };
        if self.look_up(name).is_some() || self.context.__declares(name) {
            return Ok(None);
        }
        let mut ty = self.instance(head, &self.context.check(head)?.ty())?;
        for argument in arguments {
            let TypeView::Arrow(from, to) = ty.view() else { return Err(self.no_rule(term)) };
            self.premise_of_type(node, argument, &from)?;
            ty = to;
        }
        Ok(Some((rule, ty)))
    }

    /// No equation says "a record with at least this field", so the type of `whole` must be known by now. If that lacks the
    /// field, the smallest type that has it is asked for.
    fn field(&mut self, node: usize, whole: &Expr, field: &str) -> Result<Type, Error> {
        let found = self.plain_premise(node, whole)?;
        self.solve()?;
        let (known, index) = (self.solution.apply(&found, &mut self.budget)?, field.parse::<usize>().ok());
        let place = match known.view() {
            TypeView::Tuple(_) => index,
            TypeView::Named(name, _) => {
                labels(name, '{').and_then(|labels| labels.iter().position(|own| *own == field))
            }
            _ => None,
        };
        if let Some(ty) = place.and_then(|place| known.parts().into_iter().nth(place)) {
            return Ok(ty);
        }
        let ty = self.unknown(&Expr::field(whole.clone(), field));
        let wanted = match index {
            Some(index @ (0 | 1)) if !matches!(known.view(), TypeView::Named(..)) => {
                let other = self.unknown(&Expr::field(whole.clone(), (1 - index).to_string()));
                Type::tuple(if index == 0 { [ty.clone(), other] } else { [other, ty.clone()] })
            }
            _ => Type::labelled(&format!("{{{field}}}"), std::slice::from_ref(&ty)),
        };
        self.require(node, whole, found, wanted);
        Ok(ty)
    }

    /// Requires that the subject of a `case` has just the variants that the arms name, and returns what each arm binds.
    fn cases(
        &mut self,
        node: usize,
        term: &Expr,
        subject: &Expr,
        found: Type,
    ) -> Result<Vec<Vec<(String, Scheme)>>, Error> {
        let ExprView::Match(_, arms) = term.view() else { return Err(self.no_rule(term)) };
        let (mut sides, mut binds) = (Vec::new(), Vec::new());
        for (pattern, _) in arms {
            let (variant, names) = pattern.variant().ok_or_else(|| self.no_rule(term))?;
            let [name] = <[_; 1]>::try_from(names).map_err(|_| self.no_rule(term))?;
            let ty = self.unknown(&Expr::var(&name));
            sides.push((variant, ty.clone()));
            binds.push(vec![(name, ty.into())]);
        }
        let wanted = match &sides[..] {
            [("Ok", left), ("Err", right)] | [("Err", right), ("Ok", left)] => Type::sum(left.clone(), right.clone()),
            [_, ..] if sides.iter().all(|(variant, _)| variant.starts_with('<')) => {
                // The arms may come in any order, so that of a type that is known by now is taken.
                self.solve()?;
                if let TypeView::Named(name, _) = self.solution.apply(&found, &mut self.budget)?.view() {
                    let known = labels(name, '<').unwrap_or_default();
                    sides.sort_by_cached_key(|(variant, _)| {
                        known.iter().position(|own| *own == variant.trim_matches(['<', '>']))
                    });
                }
                let (labels, types): (Vec<_>, Vec<_>) =
                    sides.into_iter().map(|(variant, ty)| (variant.trim_matches(['<', '>']), ty)).unzip();
                Type::labelled(&format!("<{}>", labels.join(",")), &types)
            }
            _ => return Err(self.no_rule(term)),
        };
        self.require(node, subject, found, wanted);
        Ok(binds)
    }

    /// Solves what is known so far, and quantifies the variables that the context does not mention.
    fn generalize(&mut self, ty: &Type) -> Result<Scheme, Error> {
        self.solve()?;
        let ty = self.solution.apply(ty, &mut self.budget)?;
        let mut fixed = HashSet::new();
        for (_, scheme) in self.locals.iter().chain(&self.free) {
            fixed.extend(self.solution.apply(&scheme.ty, &mut self.budget)?.variables());
        }
        Ok(Scheme { generic: ty.variables().filter(|variable| !fixed.contains(variable)).collect(), ty })
    }

    /// Unifies the constraints that are new, in order, as far as the first that has no solution.
    fn solve(&mut self) -> Result<(), Error> {
        while let Some(Constraint { found, wanted, .. }) =
            self.constraints.get(self.solved).filter(|_| !self.has_failed)
        {
            self.budget.spend(self.variables)?;
            let (mut extended, sides) = (self.solution.clone(), [found.clone(), wanted.clone()]);
            self.has_failed = !unify((self.solved, sides), &mut extended, &mut self.steps, &mut self.budget)?;
            if !self.has_failed {
                (self.solution, self.solved) = (extended, self.solved + 1);
            }
        }
        Ok(())
    }

    /// The type of `term` in the context with `binds` added.
    fn premise(&mut self, parent: Option<usize>, term: &Expr, binds: Vec<(String, Scheme)>) -> Result<Type, Error> {
        let (node, outer, before) = (self.nodes.len(), self.locals.len(), self.constraints.len());
        self.locals.extend_from_slice(&binds);
        let (ty, premises) = (Type::bool(), Vec::new());
        self.nodes.push(Node { rule: "", term: term.clone(), ty, binds, premises, constraints: [before; 2] });
        parent.into_iter().for_each(|parent| self.nodes[parent].premises.push(node));
        let (rule, ty) = self.rule(node, term)?;
        self.budget.spend(8 * ty.node_count())?;
        self.locals.truncate(outer);
        let own = &mut self.nodes[node];
        (own.rule, own.ty, own.constraints[1]) = (rule, ty.clone(), self.constraints.len());
        Ok(ty)
    }

    fn plain_premise(&mut self, node: usize, term: &Expr) -> Result<Type, Error> {
        self.premise(Some(node), term, Vec::new())
    }

    fn premise_of_type(&mut self, node: usize, term: &Expr, wanted: &Type) -> Result<(), Error> {
        self.plain_premise(node, term).map(|found| self.require(node, term, found, wanted.clone()))
    }

    fn require(&mut self, node: usize, subject: &Expr, found: Type, wanted: Type) {
        self.constraints.push(Constraint { subject: subject.clone(), found, wanted, node });
    }

    fn look_up(&self, name: &str) -> Option<&Scheme> {
        self.free.iter().chain(&self.locals).rfind(|(bound, _)| bound == name).map(|(_, scheme)| scheme)
    }

    /// A new variable for the type of `term`.
    fn unknown(&mut self, term: &Expr) -> Type {
        self.variables += 1;
        self.unknowns.push((term.clone(), Type::var(self.variables - 1).into()));
        Type::var(self.variables - 1)
    }

    /// The type that `term` writes for `subject`, or else an unknown.
    fn annotation(&mut self, term: &Expr, subject: &Expr) -> Result<Type, Error> {
        match term.annotation() {
            Some(written) => self.instance(subject, &self.context.__resolve(written)?),
            None => Ok(self.unknown(subject)),
        }
    }

    /// The type `ty` of `term`, with new variables.
    fn instance(&mut self, term: &Expr, ty: &Type) -> Result<Type, Error> {
        let instance = self.import(ty)?;
        self.unknowns.extend((ty.variable_count() > 0).then(|| (term.clone(), instance.clone().into())));
        Ok(instance)
    }

    fn import(&mut self, ty: &Type) -> Result<Type, Error> {
        // A literal is a `Nat` here, where the checker lets it be any of Rust's integers.
        if ty.holds_integer() {
            return Err(Error::NoRule(brief(&ty.spelled(self.spelling))));
        }
        self.budget.spend(8 * ty.node_count())?;
        self.base_types.extend(ty.decls().map(|decl| decl.name().to_string()));
        let first = self.variables;
        self.variables += ty.variable_count();
        Ok(ty.substitute(|variable| Some(Type::var(first + variable))))
    }

    fn no_rule(&self, term: &Expr) -> Error {
        Error::NoRule(brief(&term.spelled(self.spelling)))
    }
}
