//! What the translation gives: a text in the calculus, what the types in it mean, and where each part came from.
//!
//! No name of the user's is in the text. A function is `function3_`, its `requires` is `requires3_`, and its claim, which
//! must not panic, is `claim3_`.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fmt;
use std::ops::Range;

use proc_macro2::Span;

use crate::report::Problem;
use crate::ty::{Head, Ty};

/// What every text starts with. `Step` is how a round of a loop ends.
pub(crate) const PRELUDE: &str = "
    struct Char(u32);
    struct Str(u32);
    struct NonZero<T>(T);
    struct TryFromIntError;
    struct Duration(u64, u32);
    struct Range<T>(T, T);
    struct RangeInclusive<T>(T, T);
    enum Step<State, Value, Exit> { Again(State), Done(Value), Leave(Exit) }
    fn alike<T>(a: T, b: T) -> (T, T) { (a, b) }
    fn like<T>(_: Option<T>, value: T) -> T { value }
    fn pass<A, B>(value: A, f: A -> B) -> B { f(value) }
";

/// Stands before and after the number of a [`Mark`], until the text is finished.
pub(crate) const MARK: char = '¤';

#[derive(Default)]
pub(crate) struct Program {
    pub(crate) text: String,
    pub(crate) model: Model,
    pub(crate) marks: Vec<Mark>,
    /// Where in the text each mark starts to hold, in order.
    pub(crate) offsets: Vec<(usize, usize)>,
    /// The text calls the count for loop 3 `rounds3_`.
    pub(crate) loops: Vec<Loop>,
    pub(crate) arrays: BTreeSet<usize>,
    /// The lengths that are yet to be computed. The text calls that with the key `(3, 0)` `length3_0_`.
    pub(crate) lengths: Vec<(LengthKey, [Span; 2])>,
    /// The place of each invariant, and the name of its type.
    pub(crate) invariants: Vec<([Span; 2], String)>,
    /// The name and the place of each constant that may break a contract, by its number. The third's claim is `valid3_`.
    pub(crate) claimed_constants: BTreeMap<usize, (String, Span)>,
    /// What [`Cause::Said`] refers to.
    pub(crate) messages: Vec<String>,
    pub(crate) depends_on_width: bool,
    /// Whether `contains` is called on a range.
    pub(crate) tests_a_range: bool,
    /// The methods of an iterator that are called and take `&mut self`, such as `any`. Rust would first try one that takes `self`.
    pub(crate) searches: BTreeSet<String>,
    /// The names that code around the item could give another meaning: macros, the starts of paths, and variables.
    pub(crate) macros: BTreeSet<String>,
    /// Each with whether some path goes on after it.
    pub(crate) first_segments: BTreeMap<String, bool>,
    pub(crate) bindings: BTreeSet<String>,
    pub(crate) problems: Vec<Problem>,
}

/// The number of an item, and of an array's length within the item.
pub(crate) type LengthKey = (usize, usize);

/// The user's tokens that a stretch of the text stands for.
pub(crate) struct Mark {
    /// `None` where the text is wrong on purpose, in the place of an item that has an error.
    pub(crate) place: Option<[Span; 2]>,
    pub(crate) function: Option<usize>,
}

pub(crate) struct Loop {
    pub(crate) most_rounds: u32,
    /// Whether it takes one more step than it has rounds, to find that its condition is false.
    pub(crate) has_condition: bool,
}

/// What [`dispatch`](crate::dispatch) must know of the module. It holds no token, so the checker's threads can share it.
#[derive(Default)]
pub(crate) struct Model {
    pub(crate) width: u32,
    /// Whether a trait of the user's may be in scope.
    pub(crate) may_see_traits: bool,
    pub(crate) types: Vec<DataType>,
    pub(crate) functions: Vec<Signature>,
    /// The strings that are written. The text calls the first `Str(1)`, and the empty one `Str(0)`.
    pub(crate) strings: Vec<String>,
    /// The text asks the third as `Host::question3`.
    pub(crate) questions: Vec<Question>,
}

pub(crate) struct DataType {
    pub(crate) name: String,
    pub(crate) is_enum: bool,
    pub(crate) variants: Vec<Variant>,
    pub(crate) default_variant: Option<usize>,
    pub(crate) derives: HashSet<String>,
    /// The numbers of its invariants. The text calls the third `invariant3_`.
    pub(crate) invariants: Range<usize>,
}

pub(crate) struct Variant {
    pub(crate) name: String,
    /// The fields of a tuple are named by their numbers.
    pub(crate) fields: Vec<(String, Ty)>,
    pub(crate) has_braces: bool,
    pub(crate) is_unit: bool,
}

#[derive(Default)]
pub(crate) struct Signature {
    pub(crate) name: String,
    /// The type of its `impl`. In the calculus a function first takes a `None: Option<Self>`, which ties its generics.
    pub(crate) owner: Option<Ty>,
    /// The name of the trait, and the trait's argument.
    pub(crate) implements: Option<(String, Ty)>,
    /// Whether the trait is the module's own, and a type can implement it in only one way.
    pub(crate) is_of_plain_trait: bool,
    /// Whether the trait declares it with other bounds.
    pub(crate) may_drop_a_bound: bool,
    /// Whether its `impl` is for every instance of its type, with no bound.
    pub(crate) is_for_every_instance: bool,
    pub(crate) has_receiver: bool,
    pub(crate) params: Vec<Param>,
    pub(crate) has_requires: bool,
    /// Whether the result is a `&mut`. The text gives a copy, so no call of the function is modelled.
    pub(crate) lends_result: bool,
    /// Whether the last of `params` is not written, and is an `Option` of what the caller assigns through that result.
    pub(crate) has_assigned_value: bool,
    pub(crate) is_skipped: bool,
    /// Whether it has an error, so that `params` may be incomplete.
    pub(crate) is_broken: bool,
}

pub(crate) struct Param {
    /// As it was written, less a `&mut`.
    pub(crate) ty: Ty,
    /// Whether it is a `&mut`. Its last value is then given back beside the result.
    pub(crate) is_lent: bool,
}

/// An operation whose meaning depends on types. Those with no parameter are asked by name, as `Host::eq` is.
pub(crate) enum Question {
    Call(Call),
    Field(String),
    /// From a value and a new field to the changed value.
    SetField(String),
    /// The tuple of so many of an array's first elements, and of its last.
    Ends(usize, usize),
}

/// A call, which gives its result, or else a tuple of that and of what was `lent`.
pub(crate) struct Call {
    pub(crate) callee: Callee,
    /// The number of arguments, with the receiver. `None` if the function is only named.
    pub(crate) arity: Option<usize>,
    /// The arguments that are written back to their places after the call.
    pub(crate) lent: Vec<usize>,
    /// Those of `lent` that a pattern bound. One that the callee does not borrow may be a `&` to a value that has left its place.
    pub(crate) matched: Vec<usize>,
    /// The arguments that are, or may be, a `&mut`. A callee must not be able to give one back.
    pub(crate) exclusive: Vec<usize>,
    /// False within an invariant, which may call the methods of its own type.
    pub(crate) checks_invariants: bool,
}

pub(crate) enum Callee {
    Function(usize),
    /// `receiver.name(…)`
    Method(String),
    /// `Type::name(…)`
    Associated(String),
    /// A function of `core`, by its path.
    Library(String),
}

/// Why the text panics, where no operation of the calculus does. It passes through the calculus as the panic's message.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cause {
    /// One of the [`Program::messages`].
    Said(usize),
    /// An index is past this length.
    Index(usize),
    /// A call breaks the `requires` of this function.
    Requires(usize),
    Ensures,
    /// A call passes on a value that breaks this invariant.
    Passes(usize),
    /// A function gives back a value that breaks this invariant.
    Returns(usize),
    /// This loop has not ended within the rounds that were unrolled.
    Unfinished(usize),
    /// The search for an input that meets a `requires` has found one.
    Met,
}

impl Cause {
    fn parts(self) -> (&'static str, usize) {
        match self {
            Cause::Said(number) => ("said", number),
            Cause::Index(number) => ("index", number),
            Cause::Requires(number) => ("requires", number),
            Cause::Ensures => ("ensures", 0),
            Cause::Passes(number) => ("passes", number),
            Cause::Returns(number) => ("returns", number),
            Cause::Unfinished(number) => ("unfinished", number),
            Cause::Met => ("met", 0),
        }
    }

    /// The cause that the message of a failure ends with.
    pub(crate) fn of(message: &str) -> Option<Cause> {
        let (word, n) = message.rsplit_once('#')?.1.split_once(' ')?;
        let n = n.parse().ok()?;
        use Cause::{Ensures, Index, Met, Passes, Requires, Returns, Said, Unfinished};
        let all = [Said(n), Index(n), Requires(n), Ensures, Passes(n), Returns(n), Unfinished(n), Met];
        all.into_iter().find(|cause| cause.parts().0 == word)
    }
}

/// The term that panics.
impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "panic!(\"#{} {}\")", self.parts().0, self.parts().1)
    }
}

impl Model {
    /// `usize`
    pub(crate) fn size(&self) -> Head {
        Ty::of_library("usize", self.width).expect("the width is 32 or 64").head
    }

    /// A string, as a term or as a pattern.
    pub(crate) fn string(&mut self, text: &str) -> String {
        if !text.is_empty() && !self.strings.iter().any(|known| known == text) {
            self.strings.push(text.to_owned());
        }
        format!("Str({})", self.strings.iter().position(|known| known == text).map_or(0, |at| at + 1))
    }

    pub(crate) fn spell(&self, ty: &Ty) -> String {
        ty.in_rust(&|head| match head {
            Head::Data(id) => self.types[id].name.clone(),
            Head::SomeInteger => "{integer}".to_owned(),
            Head::Closure => "{closure}".to_owned(),
            Head::Generic(_) => "_".to_owned(),
            head => head.to_string(),
        })
    }

    /// The path of a function within the module.
    pub(crate) fn path_of(&self, function: usize) -> String {
        let Signature { name, owner, .. } = &self.functions[function];
        match owner {
            Some(Ty { head: Head::Data(id), .. }) => format!("{}::{name}", self.types[*id].name),
            Some(owner) => format!("<{}>::{name}", self.spell(owner)),
            None => name.clone(),
        }
    }
}

impl Program {
    /// Records the name that `path` starts with.
    pub(crate) fn note_path(&mut self, path: &[String]) {
        *self.first_segments.entry(path[0].clone()).or_default() |= path.len() > 1;
    }

    /// Puts the declarations that the items rely on before them, and moves the marks from the text to `offsets`.
    pub(crate) fn finish(&mut self) {
        let mut text = PRELUDE.to_owned() + &crate::arrays::declarations(&self.arrays, self.model.size());
        text.extend((0..self.loops.len()).map(|id| format!("assume rounds{id}_: nat;\n")));
        for (index, piece) in self.text.split(MARK).enumerate() {
            match index % 2 {
                0 => text += piece,
                _ => self.offsets.push((text.len(), piece.parse().expect("a mark is a number"))),
            }
        }
        self.text = text;
    }

    /// The number of the mark that holds at `offset` of the text.
    pub(crate) fn mark_at(&self, offset: usize) -> Option<usize> {
        let after = self.offsets.partition_point(|&(start, _)| start <= offset);
        after.checked_sub(1).map(|last| self.offsets[last].1)
    }
}
