//! Blocks, statements, `if`, `match`, `return` and `?`.

use std::collections::BTreeSet;

use proc_macro2::Span;
use syn::{
    BinOp, Block, Expr, ExprBinary, ExprIf, ExprMatch, ExprReturn, ExprTry, Item, ItemConst, ItemStatic, Local, Pat,
    StaticMutability, Stmt,
};

use super::Translator;
use super::flow::{Atom, Branch, UNIT};
use super::places::{Kind, Place, Variable};
use crate::module::literal_length;
use crate::names::{Meaning, Namespace, Scope};
use crate::report::{Result, refuse};
use crate::ty::tuple;

/// The value of code that is never reached. It has any type.
pub(super) const NEVER: &str = "panic!()";

/// One branch of a choice, yet to be translated.
pub(super) type Arm<'w, 'a> = &'w mut dyn FnMut(&mut Translator<'a>) -> Result<Atom>;

/// The conditions that `&&` joins.
fn conjuncts<'e>(condition: &'e Expr, all: &mut Vec<&'e Expr>) {
    match condition {
        Expr::Binary(ExprBinary { left, op: BinOp::And(_), right, .. }) => {
            conjuncts(left, all);
            conjuncts(right, all);
        }
        _ => all.push(condition),
    }
}

/// What a chain of conditions passes to its block, as a term or as a pattern: its `variables`, and the indices by which an
/// assignment to one is written back.
fn bound_by_chain(variables: &[Variable]) -> String {
    let origins = variables.iter().filter_map(|variable| variable.origin.as_deref());
    let mut names: BTreeSet<_> = origins.flat_map(Place::indices).cloned().collect();
    names.extend(variables.iter().map(|variable| format!("v{}", variable.id)));
    tuple(&Vec::from_iter(names))
}

impl<'a> Translator<'a> {
    pub(super) fn block(&mut self, block: &Block) -> Result<Atom> {
        let (variables, mut value) = (self.body.variables.len(), None);
        self.open_scope(block)?;
        for (index, statement) in block.stmts.iter().enumerate() {
            let (atom, has_semicolon) = match statement {
                Stmt::Local(local) => (self.local(local).map(|()| String::new())?, true),
                Stmt::Item(_) => continue,
                Stmt::Expr(expr, semicolon) => (self.expression(expr)?, semicolon.is_some()),
                Stmt::Macro(call) => (self.macro_call(&call.mac)?, call.semi_token.is_some()),
            };
            value = (!has_semicolon && index + 1 == block.stmts.len()).then_some(atom);
        }
        self.item.scopes.pop();
        self.body.variables.truncate(variables);
        Ok(match value {
            None if self.body.block.diverges => self.bind(block.brace_token.span.close(), NEVER),
            value => value.unwrap_or(UNIT.to_owned()),
        })
    }

    /// Declares the items of a block, which are in scope in all of it.
    fn open_scope(&mut self, block: &Block) -> Result<()> {
        let (mut scope, mut uses, mut constants) = (Scope::default(), Vec::new(), Vec::new());
        for statement in &block.stmts {
            match statement {
                Stmt::Item(Item::Use(item)) => uses.push(item),
                Stmt::Item(
                    Item::Const(ItemConst { ident, ty, expr, .. })
                    | Item::Static(ItemStatic { ident, ty, expr, mutability: StaticMutability::None, .. }),
                ) => {
                    let id = self.new_constant();
                    scope.define(Namespace::Value, ident, Meaning::Constant(id, literal_length(expr)));
                    constants.push((id, ident, &**ty, &**expr));
                }
                Stmt::Item(item) => return refuse(item, "this item within a function", "move it out, into the module"),
                _ => {}
            }
        }
        let outer: Vec<_> = [&self.module.scope].into_iter().chain(&self.item.scopes).collect();
        scope.import(&uses, &outer, &|head| self.module.variant_names(head))?;
        scope.imported_paths.iter().for_each(|path| self.program.note_path(path));
        if scope.imports_from_outside() {
            return refuse(uses[0], "a `use` from outside within a function", "move it out of the function");
        }
        if (!uses.is_empty() || !constants.is_empty())
            && let Some(hidden) = self.body.variables.iter().find(|it| scope.get(Namespace::Value, &it.name).is_some())
        {
            return refuse(block, &format!("an item that hides the variable `{}`", hidden.name), "rename one of them");
        }
        self.item.scopes.push(scope);
        for (id, name, ty, value) in constants {
            self.define_constant(&format!("constant{id}_"), value, |this| this.ty(ty))?;
            self.claim_constant(id, name, value);
        }
        Ok(())
    }

    fn local(&mut self, local: &Local) -> Result<()> {
        let Some(init) = &local.init else { return self.late_variable(local) };
        if let (Expr::Reference(syn::ExprReference { mutability: Some(_), expr, .. }), None) =
            (&*init.expr, &init.diverge)
            && !matches!(local.pat, Pat::Tuple(_) | Pat::Struct(_) | Pat::TupleStruct(_))
        {
            return self.borrow(expr).and_then(|place| self.name_place(&local.pat, place));
        }
        let span = local.let_token.span;
        let (value, place) = self.scrutinee(&init.expr)?;
        let Some((_, otherwise)) = &init.diverge else { return self.destructure(&local.pat, &value, Some(&place)) };
        let (pat, value) = self.annotated(&local.pat, &value)?;
        let pattern = self.pattern(pat, Some(&place))?;
        let yes = self.branch(|_| Ok(pattern.bound()))?;
        let no = self.branch(|this| this.expression(otherwise).map(|_| this.bind(span, NEVER)))?;
        let (scrutinee, text) = pattern.on(&value);
        let bound = self
            .join(span, &[yes, no], |arms| format!("match {scrutinee} {{ {text} => {}, _ => {} }}", arms[0], arms[1]));
        self.bind_to([span; 2], &pattern.bound(), &bound);
        self.body.variables.extend(pattern.variables);
        Ok(())
    }

    /// `let name;`
    fn late_variable(&mut self, local: &Local) -> Result<()> {
        let (pat, ty) = match &local.pat {
            Pat::Type(typed) => (&*typed.pat, self.ty(&typed.ty)?.to_string()),
            pat => (pat, "_".to_owned()),
        };
        let pattern = self.pattern(pat, None)?;
        match &pattern.variables[..] {
            [variable] if pattern.text == format!("v{}", variable.id) => {
                self.bind_to([local.let_token.span; 2], &pattern.text, &format!("(None: Option<{ty}>)"));
                let mut variable = variable.clone();
                variable.is_late = true;
                self.body.variables.push(variable);
                Ok(())
            }
            _ => refuse(pat, "a pattern with no value", "declare each variable by itself"),
        }
    }

    pub(super) fn if_else(&mut self, choice: &ExprIf) -> Result<Atom> {
        let otherwise = choice.else_branch.as_ref().map(|(_, expr)| &**expr);
        let span = choice.if_token.span;
        self.conditional(span, &choice.cond, &mut |it| it.block(&choice.then_branch), &mut |it| it.optional(otherwise))
    }

    /// Chooses by `condition`, which may hold `let`s.
    pub(super) fn conditional(
        &mut self,
        span: Span,
        condition: &Expr,
        yes: Arm<'_, 'a>,
        no: Arm<'_, 'a>,
    ) -> Result<Atom> {
        let mut parts = Vec::new();
        conjuncts(condition, &mut parts);
        if !parts.iter().any(|part| matches!(part, Expr::Let(_))) {
            let test = self.expression(condition)?;
            return self.choose(span, &test, yes, no);
        }
        let mut variables = Vec::new();
        let matched = self.chain(span, &parts, &mut variables)?;
        let bound = bound_by_chain(&variables);
        let yes = self.branch(|this| {
            this.body.variables.extend(variables);
            yes(this)
        })?;
        let arms = [yes, self.branch(no)?];
        Ok(self.join(span, &arms, |arms| {
            format!("match {matched} {{ Some({bound}) => {}, None => {} }}", arms[0], arms[1])
        }))
    }

    pub(super) fn choose(&mut self, span: Span, test: &str, yes: Arm<'_, 'a>, no: Arm<'_, 'a>) -> Result<Atom> {
        let arms = [self.branch(yes)?, self.branch(no)?];
        Ok(self.join(span, &arms, |arms| format!("if {test} {} else {}", arms[0], arms[1])))
    }

    /// Gives `Some` of the `variables` that the conditions bind, if they all hold.
    fn chain(&mut self, span: Span, parts: &[&Expr], variables: &mut Vec<Variable>) -> Result<Atom> {
        let Some((first, rest)) = parts.split_first() else {
            return Ok(self.bind(span, &format!("Some({})", bound_by_chain(variables))));
        };
        let (own, (scrutinee, text)) = match first {
            Expr::Let(test) => {
                let (value, place) = self.scrutinee(&test.expr)?;
                let pattern = self.pattern(&test.pat, Some(&place))?;
                (pattern.variables.clone(), pattern.on(&value))
            }
            _ => (Vec::new(), (self.expression(first)?, "true".to_owned())),
        };
        variables.extend(own.iter().cloned());
        let yes = self.branch(|this| {
            this.body.variables.extend(own);
            this.chain(span, rest, variables)
        })?;
        let arms = [yes, self.branch(|_| Ok("None".to_owned()))?];
        Ok(self.join(span, &arms, |arms| format!("match {scrutinee} {{ {text} => {}, _ => {} }}", arms[0], arms[1])))
    }

    /// `&&` and `||`
    pub(super) fn short_circuit(&mut self, binary: &ExprBinary) -> Result<Atom> {
        let (left, right) = (self.expression(&binary.left)?, &mut |this: &mut Self| this.expression(&binary.right));
        match &binary.op {
            BinOp::And(and) => self.choose(and.spans[0], &left, right, &mut |_| Ok("false".to_owned())),
            op => self.choose(syn::spanned::Spanned::span(op), &left, &mut |_| Ok("true".to_owned()), right),
        }
    }

    pub(super) fn match_arms(&mut self, choice: &ExprMatch) -> Result<Atom> {
        let arms = choice.arms.iter().map(|arm| match &arm.pat {
            Pat::Guard(guarded) => (&*guarded.pat, Some(&*guarded.guard)),
            pat => (pat, None),
        });
        let body = &mut |this: &mut Self, index: usize| this.expression(&choice.arms[index].body);
        self.cases(choice.match_token.span, &choice.expr, &arms.collect::<Vec<_>>(), body)
    }

    /// A `match` on `scrutinee` with these patterns and guards. `body` translates the arm of a number.
    pub(super) fn cases(
        &mut self,
        span: Span,
        scrutinee: &Expr,
        arms: &[(&Pat, Option<&Expr>)],
        body: &mut dyn FnMut(&mut Self, usize) -> Result<Atom>,
    ) -> Result<Atom> {
        let (value, place) = self.scrutinee(scrutinee)?;
        let (mut heads, mut branches) = (Vec::new(), Vec::<Branch>::new());
        for (index, (pat, guard)) in arms.iter().enumerate() {
            let (pattern, outer) = (self.pattern(pat, Some(&place))?, self.body.variables.len());
            // Rust tries the guard on each alternative that matches. A pattern that is tried beforehand gives only the first.
            if guard.is_some() && pattern.binds_in_two_ways && !pattern.is_direct() {
                return refuse(
                    pat,
                    "a guard on a pattern with both `|` and an array's `..`",
                    "give each alternative an arm of its own",
                );
            }
            self.body.variables.extend(pattern.variables.iter().cloned());
            let guard = guard.map(|guard| self.guard(guard)).transpose()?;
            branches.push(self.branch(|this| body(this, index))?);
            self.body.variables.truncate(outer);
            heads.push((pattern, guard.unwrap_or_default(), self.mark([syn::spanned::Spanned::span(pat); 2])));
        }
        // A pattern that the calculus lacks is tried beforehand, and its outcome becomes a part of the scrutinee.
        let indirect: Vec<_> = (0..heads.len()).filter(|&arm| !heads[arm].0.is_direct()).collect();
        let mut scrutinees = vec![value.clone()];
        scrutinees.extend(indirect.iter().map(|&arm| heads[arm].0.on(&value).0));
        let together = |parts: &[String]| if let [only] = parts { only.clone() } else { tuple(parts) };
        Ok(self.join(span, &branches, |bodies| {
            let mut text = format!("match {} {{ ", together(&scrutinees));
            for (arm, ((pattern, guard, mark), body)) in heads.iter().zip(bodies).enumerate() {
                let mut parts = vec!["_".to_owned(); scrutinees.len()];
                parts[indirect.binary_search(&arm).map_or(0, |at| at + 1)] = pattern.on(&value).1;
                text += &format!("{mark}{}{guard} => {body}, ", together(&parts));
            }
            // rustc has checked that the arms cover every value. Not every `u32` is a `char`.
            let is_covered = indirect.is_empty() && !heads.iter().any(|head| head.0.text.contains("Char("));
            text + &if is_covered { "}".to_owned() } else { format!("_ => {NEVER} }}") }
        }))
    }

    fn guard(&mut self, guard: &Expr) -> Result<String> {
        let Branch { block, value } = self.branch(|this| this.expression(guard))?;
        if block.has_jumps() || !block.assigned.is_empty() {
            return refuse(guard, "a guard that assigns or jumps", "move that into the arm");
        }
        Ok(format!(" if ({})", block.close(&value, false)))
    }

    pub(super) fn return_from(&mut self, exit: &ExprReturn) -> Result<Atom> {
        self.optional(exit.expr.as_deref()).map(|value| self.return_value(exit.return_token.span, &value))
    }

    /// `?`, by the two halves of Rust's `Try`.
    pub(super) fn question_mark(&mut self, attempt: &ExprTry) -> Result<Atom> {
        let (value, span) = (self.expression(&attempt.expr)?, attempt.question_token.span);
        let split = self.bind(span, &format!("(Host::branch({value}): Result<_, _>)"));
        let leave = self.branch(|this| {
            let result = this.bind(span, "Host::from_residual(residual)");
            Ok(this.return_value(span, &result))
        })?;
        let arms = [self.branch(|_| Ok("output".to_owned()))?, leave];
        Ok(self.join(span, &arms, |arms| {
            format!("match {split} {{ Ok(output) => {}, Err(residual) => {} }}", arms[0], arms[1])
        }))
    }

    /// Declares a variable that the user's code cannot name.
    pub(super) fn hidden_variable(&mut self, span: Span, value: &str) -> usize {
        let variable = self.new_variable(None, Kind::Mutable);
        self.bind_to([span; 2], &format!("v{}", variable.id), value);
        self.body.variables.push(variable);
        self.body.variables[self.body.variables.len() - 1].id
    }
}
