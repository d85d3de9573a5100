//! Chains of iterators that end in a method such as `sum` or `any`.

use super::Generator;
use super::patterns::Match;
use crate::types::{Type, U8, USIZE};

struct Chain {
    text: String,
    /// The type of the items, behind this many `&`s.
    item: Type,
    references: usize,
}

impl Generator {
    /// A chain that gives a `ty`. It borrows what it reads until it ends, so nothing in it assigns or jumps.
    pub(super) fn iteration(&mut self, ty: &Type) -> String {
        self.pure(|this| {
            this.scope.loops += 1;
            let chain = this.chain();
            match ty {
                Type::Bool => format!("{}.{}({})", chain.text, this.pick(&["all", "any"]), this.visitor(&chain, 0, ty)),
                Type::Integer("usize") => format!("{}.count()", chain.text),
                Type::Integer(name) if this.one_in(2) => {
                    let small = if this.risks() { "" } else { ".map(|x| x % 3)" };
                    let (items, method) = (this.mapped(chain, ty).text, this.pick(&["sum", "sum", "product"]));
                    format!("{items}{small}.{method}::<{name}>()")
                }
                Type::Option(inner) if **inner == USIZE => {
                    format!("{}.position({})", chain.text, this.visitor(&chain, 0, &Type::Bool))
                }
                Type::Option(inner) => {
                    let chain = this.mapped(chain, inner);
                    format!("{}.find({})", chain.text, this.visitor(&chain, 1, &Type::Bool))
                }
                _ => {
                    let (first, all) = (this.term(ty, 0), this.fresh("s"));
                    this.declare(&all, ty, false);
                    let (item, next) = (this.item_pattern(&chain, 0), this.term(ty, 1));
                    // A rotation makes the order of the items matter.
                    let before = if let Type::Integer(_) = ty { format!("{all}.rotate_left(1) ^ ") } else { "".into() };
                    format!("{}.fold({first}, |{all}, {item}| {before}{next})", chain.text)
                }
            }
        })
    }

    /// A statement that names what a chain gives.
    pub(super) fn let_iteration(&mut self) -> String {
        let (ty, name) = (self.pick(&[U8, U8, Type::Bool, USIZE, USIZE.optional(), U8.optional()]), self.fresh("v"));
        let value = self.iteration(&ty);
        self.declare(&name, &ty, true);
        format!("let mut {name} = {value};")
    }

    fn chain(&mut self) -> Chain {
        let array = self.find_place(false, &|ty| matches!(ty, Type::Array(..))).filter(|_| !self.one_in(3));
        let mut chain = match array.as_ref().map(|place| (place, &place.ty)) {
            Some((place, Type::Array(element, _))) => {
                let (method, references) = self.pick(&[("iter()", 1), ("iter().copied()", 0), ("into_iter()", 0)]);
                Chain {
                    text: format!("{}.{method}", self.spell_place(place, 0)),
                    item: (**element).clone(),
                    references,
                }
            }
            _ => {
                let (start, dots) = (self.random.below(2), self.pick(&["..", "..="]));
                Chain { text: format!("({start}u8{dots}{} % 4)", self.term(&U8, 0)), item: U8, references: 0 }
            }
        };
        chain.text += self.pick(&["", "", "", ".rev()", ".rev()", ".step_by(2)"]);
        if chain.references == 0 && self.one_in(4) {
            (chain.text, chain.item) = (chain.text + ".enumerate()", USIZE.and(&chain.item));
        }
        for _ in 0..self.random.below(3) {
            if self.one_in(2) {
                chain.text = format!("{}.filter({})", chain.text, self.visitor(&chain, 1, &Type::Bool));
            } else {
                let ty = self.small_type();
                chain = self.mapped(chain, &ty);
            }
        }
        chain
    }

    fn mapped(&mut self, chain: Chain, ty: &Type) -> Chain {
        Chain { text: format!("{}.map({})", chain.text, self.visitor(&chain, 0, ty)), item: ty.clone(), references: 0 }
    }

    /// A closure from an item, behind `more` `&`s than in the chain, to a `result`. Mostly it sees only the item.
    fn visitor(&mut self, chain: &Chain, more: usize, result: &Type) -> String {
        self.scoped(|this| {
            if !this.one_in(3) {
                this.scope.variables.clear();
            }
            format!("|{}| {}", this.item_pattern(chain, more), this.term(result, 1))
        })
    }

    fn item_pattern(&mut self, chain: &Chain, more: usize) -> String {
        let references = chain.references + more;
        if references > 0 && self.one_in(2) {
            let name = self.fresh("r");
            self.declare_as(&name, &format!("({}{name})", "*".repeat(references)), &chain.item, false);
            return name;
        }
        format!("{}({})", "&".repeat(references), self.pattern(&chain.item, Match::Always))
    }
}
