//! Building a [`Type`] in code, and looking inside one.

use super::decl::Decl;
use super::ty::{Head, Type, TypeNode};
use crate::numbers::Numeric;
use crate::support::loops::{CollectVec, PushAll};

/// The outermost form of a [`Type`], to match on. A variable in a part keeps the number that it has in the whole.
/// [`Type::view`] gives each `Part` as a `Type`.
///
/// ```
/// # use stlc_runtime::{Term, Type, TypeView};
/// let TypeView::Arrow(from, to) = Term::parse("|x| (x, true)")?.ty().view() else { panic!("not a function") };
/// assert!(matches!(from.view(), TypeView::Var(0)));
/// assert_eq!(to, Type::tuple([from, Type::bool()]));
/// # Ok::<(), stlc_runtime::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TypeView<'a, Part = Type> {
    /// A variable, by its number.
    Var(usize),
    /// A type of which nothing is known: `type N;`, or a textbook's `A`.
    Base(&'a str),
    /// `bool`
    Bool,
    /// `nat`
    Nat,
    /// `⊥`
    Empty,
    /// `A -> B`
    Arrow(Part, Part),
    /// `(A, B, …)`, which with two parts is `A × B`, and with none is `Unit`.
    Tuple(Vec<Part>),
    /// `Result<A, B>`, which is `A + B`.
    Sum(Part, Part),
    /// Any other type, such as `u8`, `Option<A>` or a struct, with its arguments. The name of a textbook's record or variant
    /// type may change between releases.
    Named(&'a str, Vec<Part>),
}

fn view_of<'a, Part: Clone>(node: &'a TypeNode, part: &dyn Fn(usize) -> Part) -> TypeView<'a, Part> {
    let (head, parts) = match node {
        TypeNode::Variable(number) => return TypeView::Var(*number),
        TypeNode::Applied(head, parts) => (head, parts),
    };
    let all = || parts.iter().map(|&at| part(at)).collect_vec();
    match head {
        Head::Bool => TypeView::Bool,
        Head::Number(Numeric::Nat) => TypeView::Nat,
        Head::Number(numeric) => TypeView::Named(numeric.name(), Vec::new()),
        Head::Arrow => TypeView::Arrow(part(parts[0]), part(parts[1])),
        Head::Tuple => TypeView::Tuple(all()),
        Head::Declared(decl) if decl == Decl::result() => TypeView::Sum(part(parts[0]), part(parts[1])),
        Head::Declared(decl) if decl.is_empty_type() => TypeView::Empty,
        Head::Declared(decl) if decl.is_opaque() => TypeView::Base(decl.name()),
        Head::Declared(decl) => TypeView::Named(decl.name(), all()),
    }
}

impl Type {
    /// The variable of this number. A checked term's are numbered from 0 in order of first appearance, so number them so to compare.
    ///
    /// ```
    /// # use stlc_runtime::{Term, Type};
    /// assert_eq!(Term::parse("|x| x")?.ty(), Type::arrow(Type::var(0), Type::var(0)));
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn var(number: usize) -> Type {
        Type::variable(number)
    }

    /// The base type of this name, as `type N;` declares one.
    ///
    /// ```
    /// # use stlc_runtime::{Context, Type};
    /// assert_eq!(Context::textbook().parse_type("σ")?, Type::base("σ"));
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn base(name: &str) -> Type {
        Type::applied(Head::Declared(Decl::opaque(name.into())), &[])
    }

    /// `bool`
    ///
    /// ```
    /// # use stlc_runtime::{Term, Type};
    /// assert_eq!(Term::from(true).ty(), Type::bool());
    /// ```
    #[must_use]
    pub fn bool() -> Type {
        Type::applied(Head::Bool, &[])
    }

    /// `nat`
    ///
    /// ```
    /// assert_eq!(stlc_runtime::Type::nat().to_string(), "nat");
    /// ```
    #[must_use]
    pub fn nat() -> Type {
        Type::applied(Head::Number(Numeric::Nat), &[])
    }

    /// `⊥`, which has no values.
    ///
    /// ```
    /// assert_eq!(stlc_runtime::Type::empty().to_string(), "⊥");
    /// ```
    #[must_use]
    pub fn empty() -> Type {
        Type::applied(Head::Declared(Decl::empty()), &[])
    }

    /// A function type.
    ///
    /// ```
    /// # use stlc_runtime::Type;
    /// assert_eq!(Type::arrow(Type::nat(), Type::bool()).to_string(), "nat -> bool");
    /// ```
    #[must_use]
    pub fn arrow(from: Type, to: Type) -> Type {
        Type::applied(Head::Arrow, &[from, to])
    }

    /// A tuple type.
    ///
    /// ```
    /// # use stlc_runtime::Type;
    /// assert_eq!(Type::tuple([Type::nat(), Type::var(0)]).to_string(), "(nat, A)");
    /// ```
    #[must_use]
    pub fn tuple(parts: impl IntoIterator<Item = Type>) -> Type {
        Type::applied(Head::Tuple, &Vec::from_iter(parts))
    }

    /// A sum, which is a `Result`.
    ///
    /// ```
    /// # use stlc_runtime::Type;
    /// assert_eq!(Type::sum(Type::nat(), Type::bool()).to_string(), "Result<nat, bool>");
    /// ```
    #[must_use]
    pub fn sum(left: Type, right: Type) -> Type {
        Type::applied(Head::Declared(Decl::result().clone()), &[left, right])
    }

    /// The outermost form. It copies the parts, so it takes time in proportion to their size.
    ///
    /// ```
    /// # use stlc_runtime::{Type, TypeView};
    /// assert_eq!("Option<bool>".parse::<Type>()?.view(), TypeView::Named("Option", vec![Type::bool()]));
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn view(&self) -> TypeView<'_> {
        view_of(self.root(), &|at| self.part_at(at))
    }

    /// This type, with each variable for which `image` gives a type replaced by that.
    ///
    /// ```
    /// # use stlc_runtime::Type;
    /// let general: Type = "A -> B -> A".parse()?;
    /// assert_eq!(general.substitute(|number| (number == 1).then(Type::nat)).to_string(), "A -> nat -> A");
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn substitute(&self, image: impl Fn(usize) -> Option<Type>) -> Type {
        let (mut nodes, mut places) = (Vec::new(), Vec::new());
        for node in self.nodes() {
            match if let TypeNode::Variable(number) = node { image(*number) } else { None } {
                Some(ty) => {
                    let offset = nodes.len();
                    nodes.push_all(ty.nodes().iter().map(|node| moved(node, &|part| part + offset)));
                }
                None => nodes.push(moved(node, &|part| places[part])),
            }
            places.push(nodes.len() - 1);
        }
        Type::new(nodes).avoiding(self.taken())
    }

    /// The types that this one is made of, whatever its form.
    #[doc(hidden)]
    pub fn parts(&self) -> Vec<Type> {
        parts_of(self.root()).iter().map(|&at| self.part_at(at)).collect_vec()
    }

    /// Whether both types are made in the same way from their [`parts`](Self::parts). No variable is.
    #[doc(hidden)]
    pub fn has_head_of(&self, other: &Type) -> bool {
        matches!((self.root(), other.root()), (TypeNode::Applied(head, parts), TypeNode::Applied(its_head, its_parts))
            if head == its_head && parts.len() == its_parts.len())
    }

    /// How many distinct types are within this one.
    #[doc(hidden)]
    pub fn node_count(&self) -> usize {
        self.nodes().len()
    }

    /// Computes something for each distinct type within this one from what its parts gave, and returns that of the whole.
    #[doc(hidden)]
    pub fn fold_views<T: Clone>(&self, mut combine: impl FnMut(TypeView<'_, T>) -> T) -> T {
        self.fold(|node, done: &[T]| combine(view_of(node, &|at| done[at].clone())))
    }

    fn root(&self) -> &TypeNode {
        &self.nodes()[self.node_count() - 1]
    }

    /// The type whose root is the node at `root`.
    fn part_at(&self, root: usize) -> Type {
        let (mut places, mut nodes, mut path) = (vec![usize::MAX; root + 1], Vec::new(), vec![(root, 0)]);
        while let Some((at, next)) = path.pop() {
            match parts_of(&self.nodes()[at]).get(next) {
                Some(&part) if places[part] == usize::MAX => path.push_all([(at, next + 1), (part, 0)]),
                Some(_) => path.push((at, next + 1)),
                None => {
                    places[at] = nodes.len();
                    nodes.push(moved(&self.nodes()[at], &|part| places[part]));
                }
            }
        }
        Type::from_distinct(nodes).avoiding(self.taken())
    }
}

fn parts_of(node: &TypeNode) -> &[usize] {
    if let TypeNode::Applied(_, parts) = node { parts } else { &[] }
}

/// `node`, in a list where each of its parts has another place.
fn moved(node: &TypeNode, place: &dyn Fn(usize) -> usize) -> TypeNode {
    match node {
        TypeNode::Applied(head, parts) => {
            TypeNode::Applied(head.clone(), parts.iter().map(|&part| place(part)).collect_vec())
        }
        TypeNode::Variable(number) => TypeNode::Variable(*number),
    }
}
