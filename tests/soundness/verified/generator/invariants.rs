//! Functions that break an invariant, pass the value on, and restore it. Only the check at the call can refute them.

use super::items::parameter;
use super::{Callee, Generator, Scope, Sugar};
use crate::types::{Type, U8};
use crate::verified::module::Mode;

impl Generator {
    fn can_break(&self, ty: &Type) -> bool {
        ty.holds(&|part| self.breaches.iter().any(|(broken, _)| broken == part))
    }

    /// Statements that break an invariant within `place`, if the value there has such a part.
    fn breach(&mut self, ty: &Type, place: &str) -> String {
        if let Some((_, breach)) = self.breaches.iter().find(|(broken, _)| broken == ty) {
            return breach.replace('#', place);
        }
        let mut parts = match ty {
            Type::Option(inner) | Type::Result(inner) => {
                let variant = if matches!(ty, Type::Option(_)) { "Some" } else { "Ok" };
                return format!("if let {variant}(it) = &mut {place} {{ {} }}", self.breach(inner, "(*it)"));
            }
            Type::Array(element, length) => vec![(format!("[{}]", self.random.below(*length)), &**element)],
            Type::Pair(first, second) => vec![(".0".into(), &**first), (".1".into(), &**second)],
            Type::Data(_, variants) => variants[0].fields.iter().map(|(name, ty)| (format!(".{name}"), ty)).collect(),
            _ => Vec::new(),
        };
        parts.retain(|(_, ty)| self.can_break(ty));
        let part = self.random.choose(&parts);
        part.map_or(String::new(), |(step, ty)| self.breach(ty, &format!("{place}{step}")))
    }

    /// Adds such a function, if a type has an invariant. At times it restores the value in time for the call.
    pub(super) fn add_lapse(&mut self) {
        let Some((callee, ty)) = self.recipient() else { return };
        let mode = self.pick(&[Mode::Mutable, Mode::Lent]);
        let parameters = vec![parameter("a", mode, &ty), parameter("b", Mode::Value, &Type::Bool)];
        let place = parameters[0].value();
        (self.scope, self.fuel, self.caution) = (Scope::default(), 0, 1000);
        self.recent.clear();
        self.declare_as("a", &place, &ty, true);
        let call = format!("let _ = {};", self.call(&callee, 0).expect("`a` can be assigned"));
        let (breach, restore) = (self.breach(&ty, &place), format!("{place} = saved;"));
        let steps = match self.random.below(8) {
            0 => format!("{breach} {restore} {call}"),
            1 => format!("if b {{ {breach} }} if !b {{ {call} }} {restore}"),
            2 => format!("if b {{ {breach} }} {call} {restore}"),
            _ => format!("{breach} {call} {restore}"),
        };
        self.add_uncalled(parameters, Type::Unit, format!("{{ let saved = {place};\n{steps} }}"));
    }

    /// A callee, and the type of a parameter of it that can be broken. The callee may be written for the purpose.
    fn recipient(&mut self) -> Option<(Callee, Type)> {
        let (broken, _) = self.random.choose(&self.breaches)?;
        let all = self.callees.iter().flat_map(|callee| callee.parameters.iter().map(move |it| (callee, &it.ty)));
        let fitting = Vec::from_iter(all.filter(|(_, ty)| self.can_break(ty)).map(|(it, ty)| (it.clone(), ty.clone())));
        if !fitting.is_empty() && !self.one_in(3) {
            return self.random.choose(&fitting);
        }
        let ty = self.pick(&[broken.optional(), broken.array(2), Type::Bool.and(&broken), broken.clone(), broken]);
        let (name, mode) = (self.fresh("f"), self.pick(&[Mode::Value, Mode::Shared, Mode::Lent]));
        let parameters = vec![parameter("a", mode, &ty)];
        let callee = Callee { path: name.clone(), sugar: Sugar::None, parameters, result: U8 };
        self.define(None, &name, callee.clone(), 0, true);
        Some((callee, ty))
    }
}
