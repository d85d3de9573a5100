//! Functions, their contracts, and the claims that are proved of them.

use std::collections::HashSet;

use syn::{Expr, FnArg, Generics, Pat, ReceiverKind, ReturnType, Safety, Stmt, Type};

use super::flow::{Old, UNIT, with_variables};
use super::items::{TRAITS, is_modelled};
use super::places::Kind;
use super::{Translator, broken_value};
use crate::attributes::{Attributes, Contract};
use crate::module::Function;
use crate::names::word;
use crate::program::{Cause, Param, Signature};
use crate::report::{Result, SKIP, refuse};
use crate::ty::{Head, Ty, numbered, tuple};

/// Whether `ty`, in an `impl` with these generics, stands for every instance of its struct or enum.
fn is_any_instance(ty: &Ty, generics: &Generics) -> bool {
    let has_bound = generics.where_clause.is_some() || generics.type_params().any(|param| !param.bounds.is_empty());
    let mut seen = HashSet::new();
    ty.parts.iter().all(|part| !has_bound && matches!(part.head, Head::Generic(index) if seen.insert(index)))
}

/// Fails on a `=` in the place of a `==`. rustc never reads a contract, and so cannot say so.
fn admit_condition(condition: &Expr) -> Result<()> {
    match condition {
        Expr::Assign(assign) => refuse(&assign.eq_token, "an assignment as a condition", "compare with `==`"),
        _ => Ok(()),
    }
}

impl Translator<'_> {
    pub(super) fn function(&mut self, id: usize) {
        let function = &self.module.functions[id];
        self.program.model.functions.push(Signature {
            name: word(&function.signature.ident),
            // An inherent function must hide a trait's, also if the head of its `impl` has an error.
            owner: function.owner.and_then(|owner| self.owner_of(owner)).map(|data| self.any_instance(data)),
            has_receiver: function.signature.receiver().is_some(),
            is_of_plain_trait: function.owner.is_some_and(|owner| self.module.is_of_plain_trait(owner)),
            may_drop_a_bound: self.module.may_drop_a_bound(function.signature),
            lends_result: function.lent_result().is_some(),
            is_skipped: function.is_skipped,
            is_broken: true,
            ..Signature::default()
        });
        self.add_item(&broken_value(&format!("function{id}_")), |this| {
            this.item.function = Some(id);
            if let Some(owner) = function.owner {
                let implements = this.enter_impl(owner);
                let signature = &mut this.program.model.functions[id];
                signature.owner = this.item.self_type.clone().or(signature.owner.take());
                signature.is_for_every_instance = signature
                    .owner
                    .as_ref()
                    .is_some_and(|ty| is_any_instance(ty, &this.module.impls[owner].item.generics));
                signature.implements = match &implements {
                    Ok(implements) => implements.clone(),
                    Err(_) => {
                        this.module.impls[owner].item.trait_.as_ref().map(|_| (String::new(), Head::Unknown.into()))
                    }
                };
                if !function.is_skipped {
                    implements?;
                }
            }
            if function.is_skipped { Ok(String::new()) } else { this.definition(id, function) }
        });
    }

    fn definition(&mut self, id: usize, function: &Function<'_>) -> Result<String> {
        let (attributes, name) = (function.attributes.as_ref().map_err(Clone::clone)?, &function.signature.ident);
        self.item.unwind = attributes.unwind;
        let (mut params, result) = self.signature(id, function)?;
        // The caller can assign through a `&mut` that it gets back. One more parameter holds the value that it assigns, if any.
        let may_be_assigned = function.lent_result().is_some() && !self.program.invariants.is_empty();
        let assigned = may_be_assigned.then(|| format!("a{}", params.len()));
        params
            .extend(may_be_assigned.then(|| Param { ty: Ty::new(Head::Option, vec![result.clone()]), is_lent: false }));
        let owner = self.item.self_type.clone().unwrap_or(Head::Tuple.into());
        let typed: String = params.iter().enumerate().map(|(at, param)| format!(", a{at}: {}", param.ty)).collect();
        let mut results = vec![result.to_string()];
        results.extend(params.iter().filter(|param| param.is_lent).map(|param| param.ty.to_string()));
        let results = if results.len() == 1 { results.remove(0) } else { tuple(&results) };

        let place = [name.span(); 2];
        let body = self.closed(place, Some(result), |this| {
            this.body.lent = this.declare_params(function, Kind::Lent)?;
            if let (Some(_), Some(Stmt::Expr(last, None))) = (function.lent_result(), function.body.stmts.last()) {
                this.body.lent_result = Some((std::ptr::from_ref(last).addr(), assigned.clone()));
            }
            this.block(function.body)
        })?;
        let (mark, generics) = (self.mark(place), self.generics());
        let mut text =
            format!("{mark}fn function{id}_{generics}(_: Option<{owner}>{typed}) -> {results} {{ {body} }}\n");

        let arguments: String = (0..params.len()).map(|at| format!(", a{at}")).collect();
        let arguments = format!("((None: Option<{owner}>){arguments})");
        let mut precondition = format!("Host::valid({})", tuple(&numbered("a", params.len())));
        if !attributes.requires.is_empty() {
            let all = self.closed(place, None, |this| {
                this.declare_params(function, Kind::Immutable)?;
                let each = attributes.requires.iter().map(|it| Ok(format!("({})", this.condition(it)?)));
                let all = each.collect::<Result<Vec<_>>>()?.join(" && ");
                Ok(this.bind(name.span(), &all))
            })?;
            text += &format!("{mark}fn requires{id}_{generics}(_: Option<{owner}>{typed}) -> bool {{ {all} }}\n");
            precondition += &format!(" && requires{id}_{arguments}");
        }
        let call = format!("function{id}_{arguments}");
        let run = self.closed(place, None, |this| this.run(function, attributes, &call, assigned.as_deref()))?;
        let claim = |name: &str, body: &str| {
            format!(
                "{mark}fn {name}{id}_{generics}(_: (){typed}) -> () {{ if {precondition} {{ {body} }} else {{ () }} }}\n"
            )
        };
        text += &claim("claim", &run);
        if !attributes.requires.is_empty() || !self.program.invariants.is_empty() {
            text += &claim("vacuous", &Cause::Met.to_string());
        }
        let signature = &mut self.program.model.functions[id];
        (signature.params, signature.has_requires) = (params, !attributes.requires.is_empty());
        (signature.is_broken, signature.has_assigned_value) = (self.item.is_waiting, may_be_assigned);
        Ok(text)
    }

    /// The parameters and the type of the result.
    fn signature(&mut self, id: usize, function: &Function<'_>) -> Result<(Vec<Param>, Ty)> {
        let syn::Signature { asyncness, safety, ident, generics, inputs, variadic, output, .. } = function.signature;
        if asyncness.is_some() || variadic.is_some() || matches!(safety, Safety::Unsafe(_)) {
            return refuse(ident, "a function that is `async`, `unsafe` or variadic", SKIP);
        }
        if let Some((name, _)) = &self.program.model.functions[id].implements
            && is_modelled(name)
            && !TRAITS.contains(&(name, &word(ident)))
        {
            return refuse(ident, &format!("an `impl` of `{name}` that overrides `{ident}`"), "remove it");
        }
        self.declare_generics(generics)?;
        let mut params = Vec::new();
        for (position, input) in inputs.iter().enumerate() {
            let is_lent = function.is_lent(position);
            let ty = match (input, self.item.self_type.clone()) {
                (FnArg::Typed(typed), _) => match &*typed.ty {
                    Type::Reference(reference) if is_lent => self.ty(&reference.elem)?,
                    ty => self.ty(ty)?,
                },
                (FnArg::Receiver(receiver), Some(ty)) => match receiver.kind {
                    ReceiverKind::Reference(_, _, None) => Ty::new(Head::Reference, vec![ty]),
                    ReceiverKind::Reference(..) | ReceiverKind::Value => ty,
                    _ => return refuse(receiver, "a `self` with a type", "write `self`, `&self` or `&mut self`"),
                },
                (FnArg::Receiver(receiver), None) => {
                    return refuse(
                        receiver,
                        "a method by itself",
                        "put `#[stlc::verify]` on a module that holds its type",
                    );
                }
            };
            params.push(Param { ty, is_lent });
        }
        let written = function.lent_result().or(if let ReturnType::Type(_, ty) = output { Some(ty) } else { None });
        Ok((params, written.map_or(Ok(Head::Tuple.into()), |ty| self.ty(ty))?))
    }

    /// Binds the patterns of the parameters to `a0`, `a1`, and so on. Gives the variables of those that are `&mut`, which
    /// have the kind `lent`.
    fn declare_params(&mut self, function: &Function<'_>, lent: Kind) -> Result<Vec<usize>> {
        let mut all = Vec::new();
        for (position, input) in function.signature.inputs.iter().enumerate() {
            let (argument, is_lent) = (format!("a{position}"), function.is_lent(position));
            let (name, is_mutable) = match input {
                FnArg::Receiver(it) => (Some(syn::Ident::new("self", it.self_token.span)), it.mutability.is_some()),
                FnArg::Typed(typed) if !is_lent => {
                    self.destructure(&typed.pat, &argument, None)?;
                    continue;
                }
                FnArg::Typed(typed) => match &*typed.pat {
                    Pat::Wild(_) => (None, false),
                    Pat::Ident(it) if it.by_ref.is_none() && it.mutability.is_none() && it.subpat.is_none() => {
                        (Some(it.ident.clone()), false)
                    }
                    pattern => return refuse(pattern, "this pattern for a `&mut` parameter", "give it a plain name"),
                },
            };
            let owned = if is_mutable { Kind::Mutable } else { Kind::Immutable };
            let variable = self.new_variable(name.as_ref(), if is_lent { lent } else { owned });
            self.bind_to([function.signature.ident.span(); 2], &format!("v{}", variable.id), &argument);
            all.extend(is_lent.then_some(variable.id));
            self.body.variables.push(variable);
        }
        Ok(all)
    }

    /// Makes `call`, and panics if what it gives back breaks an invariant or an `ensures`. An `ensures` no longer
    /// holds once the caller has `assigned` a value through the result.
    fn run(
        &mut self,
        function: &Function<'_>,
        attributes: &Attributes,
        call: &str,
        assigned: Option<&str>,
    ) -> Result<String> {
        let (lent, span) = (self.declare_params(function, Kind::Returned)?, function.signature.ident.span());
        lent.iter().for_each(|id| self.bind_to([span; 2], &format!("old{id}"), &format!("v{id}")));
        let outcome = with_variables("result", &lent);
        self.bind_to([span; 2], &outcome, call);
        self.bind(span, &format!("Host::returns({outcome})"));
        (self.body.old, self.item.last_parameter) = (Old::Available, self.names);
        for Contract { condition, place, .. } in &attributes.ensures {
            let closure = match condition {
                Expr::Closure(closure) if closure.inputs.len() == 1 => {
                    admit_condition(&closure.body).and_then(|()| self.closure(closure))?
                }
                _ => return refuse(condition, "an `ensures` that is no closure of the result", "write `|result| …`"),
            };
            let is_void = assigned.map_or(String::new(), |value| format!("{value}.is_some() || "));
            let holds = self.bind(place[0], &format!("{is_void}pass(result, {closure})"));
            self.bind_to(*place, "_", &format!("if {holds} {{ () }} else {{ {} }}", Cause::Ensures));
        }
        Ok(UNIT.to_owned())
    }

    /// The term for a `requires` or an `invariant`.
    pub(super) fn condition(&mut self, contract: &Contract) -> Result<String> {
        admit_condition(&contract.condition)?;
        self.closed(contract.place, Some(Head::Bool.into()), |this| this.expression(&contract.condition))
    }
}
