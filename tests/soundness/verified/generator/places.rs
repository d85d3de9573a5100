//! Variables, their fields and their elements, and the trace that folds them.

use super::{Generator, TRACE, U16, Variable};
use crate::types::{Type, U8, U32, USIZE};

#[derive(Clone)]
enum Step {
    Field(&'static str),
    /// Into an array of this length.
    Index(usize),
}

/// A place whose indices are not chosen yet.
#[derive(Clone)]
pub(super) struct Place {
    pub(super) root: Variable,
    steps: Vec<Step>,
    pub(super) ty: Type,
}

impl Place {
    pub(super) fn has_index(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Index(_)))
    }
}

fn parts(ty: &Type) -> Vec<(Step, Type)> {
    match ty {
        Type::Array(element, length) => vec![(Step::Index(*length), (**element).clone())],
        Type::Pair(first, second) => {
            vec![(Step::Field("0"), (**first).clone()), (Step::Field("1"), (**second).clone())]
        }
        Type::Data(_, variants) if variants.len() == 1 => {
            variants[0].fields.iter().map(|(name, ty)| (Step::Field(name), ty.clone())).collect()
        }
        _ => Vec::new(),
    }
}

/// Expressions of type `u16`, which between them depend on all of `value`.
fn leaves(ty: &Type, value: &str) -> Vec<String> {
    match ty {
        Type::Integer("i32" | "u32" | "i64") => vec![format!("({value} ^ {value} >> 16) as u16")],
        Type::Char => leaves(&U32, &format!("({value} as u32)")),
        Type::Bool | Type::Integer(_) | Type::Enum(_) | Type::Data("Ordering", _) => vec![format!("{value} as u16")],
        Type::Option(inner) => {
            vec![format!("match {value} {{ Some(it) => {}, None => 999 }}", mix(leaves(inner, "it")))]
        }
        Type::Result(inner) => {
            vec![format!("match {value} {{ Ok(it) => {}, Err(it) => !(it as u16) }}", mix(leaves(inner, "it")))]
        }
        Type::Data(_, variants) if variants.len() > 1 => {
            let arms = variants.iter().enumerate().map(|(tag, variant)| {
                let mut all = vec![format!("{tag}u16")];
                let pattern = variant.spell(|ty| {
                    let name = format!("field{}", all.len());
                    all.extend(leaves(ty, &name));
                    name
                });
                format!("{pattern} => {}, ", mix(all))
            });
            vec![format!("match {value} {{ {}}}", arms.collect::<String>())]
        }
        _ => {
            let of_part = |(step, ty): (Step, Type)| match step {
                Step::Field(name) => leaves(&ty, &format!("{value}.{name}")),
                Step::Index(length) => (0..length).flat_map(|at| leaves(&ty, &format!("{value}[{at}]"))).collect(),
            };
            parts(ty).into_iter().flat_map(of_part).collect()
        }
    }
}

/// Folds the `leaves` so that their order matters.
fn mix(leaves: Vec<String>) -> String {
    leaves.into_iter().reduce(|all, leaf| format!("({all}).rotate_left(3) ^ ({leaf})")).unwrap_or("0u16".into())
}

impl Generator {
    pub(super) fn find_place(&mut self, to_write: bool, fits: &dyn Fn(&Type) -> bool) -> Option<Place> {
        let is_usable =
            |it: &&Variable| it.name != TRACE && !matches!(it.ty, Type::Function(..)) && (it.is_writable || !to_write);
        let roots = self.scope.variables.iter().filter(is_usable);
        let mut all: Vec<Place> =
            roots.map(|it| Place { root: it.clone(), steps: vec![], ty: it.ty.clone() }).collect();
        let mut next = 0;
        while let Some(Place { root, steps, ty }) = all.get(next).cloned() {
            let longer = |(step, ty)| Place { root: root.clone(), steps: [&steps[..], &[step]].concat(), ty };
            all.extend(parts(&ty).into_iter().map(longer));
            next += 1;
        }
        all.retain(|place| fits(&place.ty));
        self.random.choose(&all)
    }

    pub(super) fn spell_place(&mut self, place: &Place, depth: usize) -> String {
        self.recent.push(place.clone());
        let Variable { name, text, .. } = &place.root;
        let follows_by_itself = !place.steps.is_empty() && *text == format!("(*{name})") && !self.one_in(4);
        let mut text = if follows_by_itself { name.clone() } else { text.clone() };
        for step in &place.steps {
            text += &match step {
                Step::Field(name) => format!(".{name}"),
                Step::Index(length) => format!("[{}]", self.index(*length, depth)),
            };
        }
        text
    }

    /// A statement that changes one of the last two places that were spelled, if it can be assigned here. Put within an
    /// operand or an index, it makes the order of evaluation matter.
    pub(super) fn interference(&mut self) -> Option<String> {
        let is_writable = |root: &Variable| {
            self.scope.variables.iter().any(|it| it.is_writable && it.text == root.text && it.ty == root.ty)
        };
        let last: Vec<Place> = self.recent.iter().rev().take(2).filter(|it| is_writable(&it.root)).cloned().collect();
        let place = self.random.choose(&last)?;
        Some(self.pure(|this| match (this.spell_place(&place, 0), &place.ty) {
            (text, Type::Integer(_)) => format!("{text} ^= {};", 1 + this.random.below(3)),
            (text, Type::Bool) => format!("{text} ^= true;"),
            (text, ty) => format!("{text} = {};", this.construct(ty, 0)),
        }))
    }

    /// `value`, at times in a block that starts with an [`interference`](Self::interference).
    pub(super) fn interfering(&mut self, value: impl FnOnce(&mut Self) -> String) -> String {
        match self.one_in(4).then(|| self.interference()).flatten() {
            Some(effect) => format!("({{ {effect} {} }})", value(self)),
            None => value(self),
        }
    }

    pub(super) fn index(&mut self, length: usize, depth: usize) -> String {
        if let Some(tick) = self.tick() {
            return format!("{tick} as usize % {length}");
        }
        match self.random.below(6) {
            _ if !self.spend() && !self.one_in(3) => self.random.below(length).to_string(),
            _ if self.risks() => format!("{} % {}", self.term(&USIZE, depth), length + 1),
            0 | 1 => self.interfering(|this| this.random.below(length).to_string()),
            2 => format!("{} % {length}", self.term(&USIZE, depth)),
            _ => format!("{} as usize % {length}", self.term(&U8, depth)),
        }
    }

    /// The trace, with those of the variables in scope that `is_wanted` folded into it.
    pub(super) fn trace_with(&self, is_wanted: impl Fn(&Variable) -> bool) -> String {
        let (trace, others): (Vec<_>, Vec<_>) = self.scope.variables.iter().partition(|it| it.name == TRACE);
        let variables = trace.into_iter().chain(others.into_iter().filter(|it| is_wanted(it)));
        let of_variable = |it: &Variable| if it.ty == U16 { vec![it.text.clone()] } else { leaves(&it.ty, &it.text) };
        format!("({})", mix(variables.flat_map(of_variable).collect()))
    }

    /// A statement that folds the variables of these names into the trace, if there is one to write.
    pub(super) fn note(&self, names: &[String]) -> String {
        match self.scope.variables.iter().any(|it| it.name == TRACE && it.is_writable) && !names.is_empty() {
            true => format!("{TRACE} = {};\n", self.trace_with(|variable| names.contains(&variable.name))),
            false => String::new(),
        }
    }
}
