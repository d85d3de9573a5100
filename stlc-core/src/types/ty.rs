//! Finished types.

use std::any::Any;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::decl::Decl;
use crate::numbers::Numeric;
use crate::support::hash::FxHashMap;
use crate::support::loops::{CollectVec, PushAll, concat};
use crate::support::sort::sort;
use crate::syntax::expr::{Expr, KnownType};
use crate::syntax::name::{Ident, Name};
use crate::syntax::spelling::Spelling;
use crate::syntax::textbook::labelled;
use crate::syntax::type_expr::{TypeExpr, TypeKind};

/// The widest tuple that crosses to Rust, as it is the widest that the standard library compares and prints.
pub const WIDEST_TUPLE: usize = 12;

/// The type of a `Term`.
///
/// Variables print as `A` … `Z`, `A1` …, in order of first appearance and skipping declared names. Types that differ
/// only in the names of their variables are equal. One can be [parsed](std::str::FromStr), built in code, and [taken
/// apart](Type::view).
///
/// ```
/// # use stlc_runtime::Term;
/// let two = Term::parse("|f, x| f(f(x))")?;
/// assert_eq!(two.ty().to_string(), "(A -> A) -> A -> A");
/// assert_eq!(two.ty(), Term::parse("|g, y| g(g(g(y)))")?.ty());
/// # Ok::<(), stlc_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Type {
    /// Each distinct type within this one, once, where it first ends when the type is written out. So the root is
    /// last, and equal types have equal lists.
    nodes: Arc<[TypeNode]>,
    /// Declared names that look like those that printing makes up, for this type's variables or for its term's.
    /// There are seldom any, and an `Arc` is cloned and dropped with less code than a `Vec`.
    taken: Option<Arc<[Name]>>,
    is_flexible: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum TypeNode {
    /// Numbered in order of first appearance, or within a declaration by its parameters.
    Variable(usize),
    Applied(Head, Vec<usize>),
}

/// A type constructor.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Head {
    /// `bool`
    Bool,
    /// `nat`, `u8`, …
    Number(Numeric),
    /// `A -> B`
    Arrow,
    /// `(A, B, …)`
    Tuple,
    /// A struct, an enum or an opaque type.
    Declared(Decl),
}

impl Type {
    /// `nodes` are in the order in which they end, and may repeat themselves.
    pub(crate) fn new(nodes: Vec<TypeNode>) -> Type {
        let (mut distinct, mut places, mut known) = (Vec::new(), Vec::new(), FxHashMap::default());
        for mut node in nodes {
            if let TypeNode::Applied(_, parts) = &mut node {
                parts.iter_mut().for_each(|part| *part = places[*part]);
            }
            places.push(*known.get_or_insert_with(node, |node| {
                distinct.push(node.clone());
                distinct.len() - 1
            }));
        }
        Type::from_distinct(distinct)
    }

    /// From the [`nodes`](Self::nodes) of another type.
    pub(crate) fn from_distinct(nodes: Vec<TypeNode>) -> Type {
        Type { nodes: nodes.into(), taken: None, is_flexible: false }
    }

    /// The type of a Rust value, in which each `nat` is a `u64` and so can be either.
    #[doc(hidden)]
    #[must_use]
    pub fn flexible(self) -> Type {
        let is_flexible = self.numerics().any(|ty| ty == Numeric::Nat);
        Type { is_flexible, ..self }
    }

    pub(crate) fn is_flexible(&self) -> bool {
        self.is_flexible
    }

    pub(crate) fn numerics(&self) -> impl Iterator<Item = Numeric> {
        self.nodes
            .iter()
            .filter_map(|node| if let TypeNode::Applied(Head::Number(ty), _) = node { Some(*ty) } else { None })
    }

    /// Whether one of Rust's integers is anywhere in the type or in what it declares.
    #[doc(hidden)]
    pub fn holds_integer(&self) -> bool {
        self.numerics().any(|ty| ty != Numeric::Nat) || self.decls().any(Decl::holds_integer)
    }

    /// Whether a `nat` is anywhere in the type or in what it declares.
    pub(crate) fn holds_nat(&self) -> bool {
        self.numerics().any(|ty| ty == Numeric::Nat) || self.decls().any(Decl::holds_nat)
    }

    /// A key that this type shares only with its clones, for as long as one lives.
    pub(super) fn address(&self) -> usize {
        self.nodes.as_ptr().addr()
    }

    pub(crate) fn variable(number: usize) -> Type {
        Type::new(vec![TypeNode::Variable(number)])
    }

    /// The type that `expr` remembers, if it is the syntax of a checked subterm.
    pub(crate) fn known_of(expr: &Expr) -> Option<&Type> {
        (expr.known_type()? as &dyn Any).downcast_ref()
    }

    /// `head` applied to `parts`, whose variables keep their numbers.
    #[doc(hidden)]
    pub fn applied(head: Head, parts: &[Type]) -> Type {
        let (mut nodes, mut roots) = (Vec::new(), Vec::new());
        for part in parts {
            let offset = nodes.len();
            nodes.push_all(part.nodes.iter().map(|node| match node {
                TypeNode::Applied(head, parts) => {
                    TypeNode::Applied(head.clone(), parts.iter().map(|part| part + offset).collect_vec())
                }
                variable @ TypeNode::Variable(_) => variable.clone(),
            }));
            roots.push(nodes.len() - 1);
        }
        nodes.push(TypeNode::Applied(head, roots));
        Type::new(nodes)
    }

    pub(crate) fn nodes(&self) -> &[TypeNode] {
        &self.nodes
    }

    #[doc(hidden)]
    pub fn taken(&self) -> &[Name] {
        self.taken.as_deref().unwrap_or_default()
    }

    /// Keeps the variables from being printed with any of these names.
    #[doc(hidden)]
    pub fn avoiding(mut self, names: &[Name]) -> Type {
        if !names.is_empty() {
            let mut taken = concat(&[self.taken(), names]);
            sort(&mut taken);
            taken.dedup();
            self.taken = Some(taken.into());
        }
        self
    }

    /// Whether a variable could be printed as `name`.
    pub(crate) fn could_name_variable(name: &str) -> bool {
        matches!(name.as_bytes(), [b'A'..=b'Z', digits @ ..] if digits.iter().all(u8::is_ascii_digit))
    }

    #[doc(hidden)]
    pub fn decls(&self) -> impl Iterator<Item = &Decl> {
        self.nodes.iter().filter_map(|node| match node {
            TypeNode::Applied(Head::Declared(decl), _) => Some(decl),
            _ => None,
        })
    }

    #[doc(hidden)]
    pub fn variables(&self) -> impl Iterator<Item = usize> {
        self.nodes.iter().filter_map(|node| if let TypeNode::Variable(number) = node { Some(*number) } else { None })
    }

    pub(crate) fn has_variable(&self) -> bool {
        self.variables().next().is_some()
    }

    /// Whether a function is anywhere in the type or in what it declares.
    #[doc(hidden)]
    pub fn holds_function(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node, TypeNode::Applied(Head::Arrow, _)))
            || self.decls().any(Decl::holds_function)
    }

    /// Whether an opaque type is anywhere in the type or in what it declares.
    #[doc(hidden)]
    pub fn holds_opaque(&self) -> bool {
        self.decls().any(Decl::holds_opaque)
    }

    pub(crate) fn widest_tuple(&self) -> usize {
        let width = |node: &TypeNode| match node {
            TypeNode::Applied(Head::Tuple, parts) => parts.len(),
            TypeNode::Applied(Head::Declared(decl), _) => decl.widest_tuple(),
            _ => 0,
        };
        self.nodes.iter().map(width).max_or(0)
    }

    /// Whether the type is made of arrows, variables and opaque types alone.
    #[doc(hidden)]
    pub fn is_pure(&self) -> bool {
        self.nodes.iter().all(|node| match node {
            TypeNode::Variable(_) | TypeNode::Applied(Head::Arrow, _) => true,
            TypeNode::Applied(Head::Declared(decl), _) => decl.is_opaque(),
            TypeNode::Applied(..) => false,
        })
    }

    /// The number of nodes when written out.
    pub(crate) fn size(&self) -> usize {
        self.fold(written_size)
    }

    /// Folds the type bottom-up, and returns the result for the root. `combine` gets the results for all earlier nodes.
    pub(crate) fn fold<T>(&self, combine: impl FnMut(&TypeNode, &[T]) -> T) -> T {
        self.scan(combine).pop().expect("a type has a root")
    }

    /// Like [`fold`](Self::fold), but returns the result for each node.
    fn scan<T>(&self, mut combine: impl FnMut(&TypeNode, &[T]) -> T) -> Vec<T> {
        let mut results = Vec::with_capacity(self.nodes.len());
        for node in self.nodes.iter() {
            results.push(combine(node, &results));
        }
        results
    }

    /// Displays it in a [`Spelling`].
    #[must_use]
    #[doc(hidden)]
    pub fn spelled(&self, spelling: Spelling) -> impl fmt::Display + use<> {
        self.to_named_syntax().spelled(spelling)
    }

    /// The type as syntax, with `_` for its variables.
    pub(crate) fn to_annotation(&self) -> TypeExpr {
        self.fold(|node, done| syntax(node, done, &mut |_| TypeKind::Inferred))
    }

    /// The annotation of each parameter of a function type, with its [`size`](Self::size).
    pub(crate) fn param_annotations(&self) -> Vec<(TypeExpr, usize)> {
        let annotations = self.scan(|node, done| syntax(node, done, &mut |_| TypeKind::Inferred));
        let (sizes, mut params, mut at) = (self.scan(written_size), Vec::new(), self.nodes.len() - 1);
        while let TypeNode::Applied(Head::Arrow, parts) = &self.nodes[at] {
            params.push((annotations[parts[0]].clone(), sizes[parts[0]]));
            at = parts[1];
        }
        params
    }

    /// The names that variables are printed with, in order and without end.
    #[doc(hidden)]
    pub fn variable_names(&self) -> impl Iterator<Item = Name> {
        let mut taken = self.taken().iter().map(|name| &**name).collect_vec();
        taken.push_all(self.decls().map(|decl| &**decl.name()));
        sort(&mut taken);
        (0..).map(variable_name).filter(move |name| taken.binary_search(&name.as_str()).is_err()).map(Name::from)
    }

    /// `∀A B. ` for a type with those variables, as it stands in a context. Nothing for a type with none.
    #[doc(hidden)]
    pub fn quantifier(&self) -> String {
        let names = self.variable_names().take(self.variable_count()).collect_vec();
        if names.is_empty() { String::new() } else { format!("∀{}. ", names.join(" ")) }
    }

    /// One more than the highest number of a variable.
    #[doc(hidden)]
    pub fn variable_count(&self) -> usize {
        self.variables().map(|variable| variable + 1).max_or(0)
    }

    /// The type as syntax, with names for its variables.
    pub(crate) fn to_named_syntax(&self) -> TypeExpr {
        let names = self.variable_names().take(self.variable_count()).collect_vec();
        let mut named = |number: usize| TypeKind::Named(Ident::nowhere(names[number].clone()), Vec::new());
        self.fold(|node, done| syntax(node, done, &mut named))
    }
}

fn written_size(node: &TypeNode, sizes: &[usize]) -> usize {
    match node {
        TypeNode::Variable(_) => 1,
        TypeNode::Applied(_, parts) => parts.iter().fold(1_usize, |sum, &part| sum.saturating_add(sizes[part])),
    }
}

fn syntax(node: &TypeNode, done: &[TypeExpr], variable: &mut dyn FnMut(usize) -> TypeKind) -> TypeExpr {
    let (head, parts) = match node {
        TypeNode::Variable(number) => return TypeExpr::nowhere(variable(*number)),
        TypeNode::Applied(head, parts) => (head, parts.iter().map(|&part| done[part].clone()).collect_vec()),
    };
    TypeExpr::nowhere(match head {
        Head::Bool => TypeKind::Named(Ident::nowhere("bool"), parts),
        Head::Number(ty) => TypeKind::Named(Ident::nowhere(ty.name()), parts),
        Head::Arrow => TypeKind::Arrow(parts[0].clone(), parts[1].clone()),
        Head::Tuple => TypeKind::Tuple(parts),
        Head::Declared(decl) => TypeKind::Named(Ident::nowhere(decl.name().clone()), parts),
    })
}

pub(crate) fn variable_name(number: usize) -> String {
    let letter = char::from(b'A' + (number % 26) as u8);
    if number < 26 { letter.to_string() } else { format!("{letter}{}", number / 26) }
}

impl KnownType for Type {
    fn holds_record(&self) -> bool {
        self.decls().any(|decl| labelled::is_record(decl.name()))
    }

    fn is_pair(&self) -> bool {
        matches!(self.nodes.last(), Some(TypeNode::Applied(Head::Tuple, parts)) if parts.len() == 2)
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Type) -> bool {
        Arc::ptr_eq(&self.nodes, &other.nodes) || self.nodes == other.nodes
    }
}

impl Eq for Type {}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.nodes.hash(state);
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_named_syntax().fmt(f)
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Type({self})")
    }
}
