//! The methods that run an iterator, such as `sum` and `any`. Each is the `for` loop that it stands for.

use syn::{Expr, ExprMethodCall, GenericArgument};

use super::Translator;
use super::expressions::without_brackets;
use super::flow::{Atom, UNIT};
use super::loops::Item;
use crate::names::word;
use crate::report::Result;
use crate::ty::Head;

impl Translator<'_> {
    /// Whether `expr` is sure to be an iterator whose items are no `&mut`s. A loop checks what `iter` is called on.
    pub(super) fn is_iterator(&self, expr: &Expr) -> bool {
        match without_brackets(expr) {
            Expr::Range(_) => true,
            Expr::MethodCall(call) => match &*word(&call.method) {
                name @ ("iter" | "into_iter") if self.module.methods(name).next().is_some() => false,
                name if self.module.has_trait_method(name) => false,
                "iter" => true,
                "into_iter" => !matches!(without_brackets(&call.receiver), Expr::Reference(_) | Expr::MethodCall(_)),
                "copied" | "enumerate" | "filter" | "map" | "rev" | "step_by" => self.is_iterator(&call.receiver),
                _ => false,
            },
            _ => false,
        }
    }

    /// The value of `call`, if it runs an iterator.
    pub(super) fn consume(&mut self, call: &ExprMethodCall) -> Result<Option<Atom>> {
        let (name, span, size) = (word(&call.method), call.method.span(), self.program.model.size());
        let is_known = match (&*name, call.args.len()) {
            ("sum" | "product", 0) => true,
            ("count", 0) | ("all" | "any" | "find" | "position", 1) | ("fold", 2) => call.turbofish.is_none(),
            _ => false,
        };
        if !is_known || !self.is_iterator(&call.receiver) || self.module.has_trait_method(&name) {
            return Ok(None);
        }
        self.program.depends_on_width |= matches!(&*name, "count" | "position");
        self.program.searches.extend((call.args.len() == 1).then(|| name.clone()));
        let ty = match call.turbofish.as_ref().and_then(|it| it.args.first()) {
            Some(GenericArgument::Type(ty)) => self.ty(ty)?,
            _ => Head::Unknown.into(),
        };
        let (sequence, arguments) = (self.sequence_of(&call.receiver, span)?, self.expressions(&call.args)?);
        let first = match &*name {
            "sum" | "product" => format!("(Host::{name}(()): {ty})"),
            "count" => format!("(0: {size})"),
            "fold" => arguments[0].clone(),
            "all" => "true".to_owned(),
            "any" => "false".to_owned(),
            _ => "None".to_owned(),
        };
        let (outer, result) = (self.body.variables.len(), self.hidden_variable(span, &first));
        let position = (name == "position").then(|| self.hidden_variable(span, &format!("(0: {size})")));
        self.each(sequence, [span; 2], &None, &mut |this, item| {
            let Item::Value(item) = item else { unreachable!("`is_iterator` admits no `&mut`") };
            let next = match (&*name, position) {
                ("sum", _) => format!("Host::add(alike(v{result}, {item}))"),
                ("product", _) => format!("Host::mul(alike(v{result}, {item}))"),
                ("count", _) => format!("v{result} + 1"),
                ("fold", _) => format!("{}(v{result}, {item})", arguments[1]),
                ("all" | "any", _) => (name == "any").to_string(),
                (_, Some(position)) => format!("Some(v{position})"),
                (_, None) => format!("Some({item})"),
            };
            let [test] = &arguments[..] else {
                this.assign(span, result, &next);
                return Ok(UNIT.to_owned());
            };
            let stops = this.bind(span, &format!("{test}({item}) == {}", name != "all"));
            let stop = &mut |this: &mut Self| {
                this.assign(span, result, &next);
                Ok(this.end_loop(span))
            };
            this.choose(span, &stops, stop, &mut |this| {
                position.into_iter().for_each(|position| this.assign(span, position, &format!("v{position} + 1")));
                Ok(UNIT.to_owned())
            })
        })?;
        self.body.variables.truncate(outer);
        Ok(Some(self.bind(span, &format!("v{result}"))))
    }
}
