//! Loops, labelled blocks and jumps. A `loop` or a `while` counts its rounds in a variable that its body cannot assign.

use std::slice;

use super::patterns::Match;
use super::{Generator, Target};
use crate::types::{I8, Type, U8, USIZE};

impl Generator {
    pub(super) fn has_room_for_a_loop(&mut self) -> bool {
        self.scope.loops < 2 || (self.scope.loops == 2 && self.one_in(4))
    }

    /// Runs `make` within a new target, and gives it the label as it is written before the target.
    fn within(&mut self, is_loop: bool, value: &Type, make: impl FnOnce(&mut Self, &str) -> String) -> String {
        let label = (!is_loop || !self.one_in(6)).then(|| self.fresh("'l"));
        self.scoped(|this| {
            this.scope.targets.push(Target { label: label.clone(), is_loop, value: value.clone() });
            this.scope.is_in_loop = is_loop;
            this.scope.loops += usize::from(is_loop);
            make(this, &label.map_or(String::new(), |label| label + ": "))
        })
    }

    /// A `return`, a `break` or a `continue`, if one can stand here.
    pub(super) fn jump(&mut self, depth: usize) -> Option<String> {
        let count = self.scope.targets.len();
        if count == 0 || self.one_in(8) {
            let ty = self.scope.result.clone()?;
            return Some(format!("return {}", self.result(&ty, depth)));
        }
        let at = self.random.below(count);
        let Target { label, is_loop, value } = self.scope.targets[at].clone();
        let is_bare = at + 1 == count && self.scope.is_in_loop && (label.is_none() || self.one_in(2));
        let label = if is_bare { String::new() } else { label? };
        Some(match value {
            _ if is_loop && self.one_in(2) => format!("continue {label}"),
            Type::Unit => format!("break {label}"),
            _ => format!("break {label} {}", self.term(&value, depth)),
        })
    }

    pub(super) fn conditional_jump(&mut self, depth: usize) -> Option<String> {
        self.scoped(|this| {
            let condition = if this.one_in(3) { this.rare() } else { this.condition(depth) };
            let effect = this.assignment(0).filter(|_| this.one_in(3));
            Some(format!("if {condition} {{ {} {} }}", effect.unwrap_or_default(), this.jump(depth)?))
        })
    }

    pub(super) fn labelled_block(&mut self, ty: &Type, depth: usize) -> String {
        self.within(false, ty, |this, label| {
            let jump = this.conditional_jump(depth).unwrap_or_default();
            format!("{label}{{\n{jump}\n{}{} }}", this.statements(2, depth), this.term(ty, depth))
        })
    }

    /// The most rounds of a loop, as a `u8`.
    fn bound(&mut self) -> String {
        match self.random.below(16) {
            // More than the verifier unrolls at first.
            0 if self.scope.loops < 2 => "9".into(),
            0..8 => (1 + self.random.below(3)).to_string(),
            _ => format!("({} % 4)", self.term(&U8, 0)),
        }
    }

    /// The body of a loop, which is likely to jump, and whose every whole round leaves a mark in the trace.
    fn round(&mut self, variables: &[String], depth: usize) -> String {
        let jumps = self.scope.loops > 1 || self.one_in(2);
        let jump = self.conditional_jump(0).filter(|_| jumps).unwrap_or_default();
        let mut body = self.block(variables, depth);
        if self.scope.loops == 1 && self.one_in(3) {
            body.insert_str(0, &(self.any_loop(0).unwrap_or_default() + "\n"));
        }
        if self.one_in(2) { format!("{jump}\n{body}") } else { format!("{body}\n{jump}") }
    }

    pub(super) fn bare_loop(&mut self, ty: &Type, depth: usize) -> String {
        let counter = self.fresh("i");
        self.within(true, ty, |this, label| {
            let bound = this.bound();
            this.declare(&counter, &U8, false);
            let (value, round) =
                (this.pure(|it| it.term(ty, depth.min(1))), this.round(slice::from_ref(&counter), depth));
            let exit = format!("{counter} += 1; if {counter} > {bound} {{ break {value} }}");
            format!("{{ let mut {counter} = 0u8; {label}loop {{ {exit}\n{round} }} }}")
        })
    }

    pub(super) fn any_loop(&mut self, depth: usize) -> Option<String> {
        Some(match self.random.below(8) {
            0 => self.bare_loop(&Type::Unit, depth),
            1 | 2 => self.while_loop(depth),
            3..6 => self.over_a_range(depth),
            _ => self.over_an_array(depth)?,
        })
    }

    fn while_loop(&mut self, depth: usize) -> String {
        let (i, start) = (self.fresh("i"), self.bound());
        self.within(true, &Type::Unit, |this, label| {
            let bound = this.bound();
            let (start, mut condition, step) = match this.random.below(3) {
                0 => ("0", format!("{i} < {bound}"), format!("{i} += 1;")),
                1 => ("0", format!("({{ {i} += 1; {i} <= {bound} }})"), String::new()),
                _ => (&*start, format!("let Some(rest) = {i}.checked_sub(1)"), format!("{i} = rest;")),
            };
            this.declare(&i, &U8, false);
            if this.one_in(3) {
                // A `continue` of this loop would come before the step.
                let own = this.scope.targets.pop();
                this.scope.is_in_loop = false;
                condition += &format!(" && {}", this.condition(depth.min(1)));
                this.scope.targets.extend(own);
                this.scope.is_in_loop = true;
            }
            format!(
                "{{ let mut {i}: u8 = {start}; {label}while {condition} {{ {step}\n{} }} }}",
                this.round(slice::from_ref(&i), depth)
            )
        })
    }

    fn over_a_range(&mut self, depth: usize) -> String {
        let (dots, name, mut late) = (self.pick(&["..", "..="]), self.name(), String::new());
        let (ty, range) = match self.random.below(7) {
            // Only the body decides the type.
            0 => {
                let ty = self.integer_type();
                late = format!("let {name}: {} = {name};", ty.text());
                (ty, format!("{}{dots}3", self.random.below(4)))
            }
            1 => (U8, format!("({} | 252){dots}255", self.term(&U8, depth))),
            2 => (I8, format!("-128{dots}({} & -125 | -128)", self.term(&I8, depth))),
            3 => (USIZE, format!("0{dots}{}usize", self.random.below(4))),
            4 => (U8, format!("{} % 3{dots}{} % 4", self.term(&U8, depth), self.term(&U8, depth))),
            _ => (U8, format!("0u8{dots}{}", self.bound())),
        };
        let sequence = match self.random.below(6) {
            0 | 1 => format!("({range}).rev()"),
            2 => format!(
                "({range}).step_by({})",
                if self.risks() { self.index(3, 0) } else { self.pick(&["1", "2", "3"]).into() }
            ),
            _ => format!("({range})"),
        };
        self.for_loop(sequence, true, depth, |this| {
            let is_mutable = late.is_empty() && this.one_in(4);
            this.declare(name, &ty, is_mutable);
            (format!("{}{name}", if is_mutable { "mut " } else { "" }), late)
        })
    }

    fn over_an_array(&mut self, depth: usize) -> Option<String> {
        let form = self.pick(&[
            "#",
            "#.into_iter()",
            "&#",
            "#.iter()",
            "#.iter().copied()",
            "&mut #",
            "#.iter_mut()",
            "#.iter_mut()",
        ]);
        let (is_exclusive, is_shared) = (form.contains("mut"), form == "&#" || form.contains(".iter()"));
        let place = self.find_place(is_exclusive, &|ty| matches!(ty, Type::Array(..)))?;
        let Type::Array(element, _) = &place.ty else { return None };
        let (mut sequence, is_iterator) = (form.replace('#', &self.spell_place(&place, depth)), form.ends_with(')'));
        if is_iterator && self.one_in(3) {
            sequence += self.pick(&[".rev()", ".rev()", ".step_by(2)"]);
        }
        Some(self.for_loop(sequence, is_iterator, depth, |this| {
            if is_exclusive {
                this.hide(&place.root.name);
            } else if is_shared {
                this.freeze(&place.root.name);
            }
            let (name, gives_references) = (this.fresh("r"), is_exclusive || (is_shared && !form.contains("copied")));
            if is_exclusive || (gives_references && this.one_in(2)) {
                this.declare_as(&name, &format!("(*{name})"), element, is_exclusive);
                let first = is_exclusive.then(|| format!("*{name} = {};", this.term(element, 1)));
                return (name, first.filter(|_| this.one_in(2)).unwrap_or_default());
            }
            let pattern = this.pattern(element, Match::Always);
            (if gives_references { format!("&({pattern})") } else { pattern }, String::new())
        }))
    }

    /// `bind` declares the variables, and gives the pattern and the first statement.
    fn for_loop(
        &mut self,
        mut sequence: String,
        is_iterator: bool,
        depth: usize,
        bind: impl FnOnce(&mut Self) -> (String, String),
    ) -> String {
        self.within(true, &Type::Unit, |this, label| {
            let outer = this.names_in_scope();
            let (mut pattern, first) = bind(this);
            if is_iterator && this.one_in(4) {
                let counter = this.fresh("i");
                this.declare(&counter, &USIZE, false);
                (pattern, sequence) = (format!("({counter}, {pattern})"), format!("{sequence}.enumerate()"));
            }
            let mut bound = this.names_in_scope();
            bound.retain(|name| !outer.contains(name) || pattern.contains(name));
            format!("{label}for {pattern} in {sequence} {{ {first}\n{} }}", this.round(&bound, depth))
        })
    }
}
