//! The simply typed lambda calculus as a macro. [`stlc!`] checks and normalizes a term while your crate compiles, and
//! gives you a constant [`Term`], or a plain Rust function with properties that the build has proved. The same checker
//! and evaluator take terms at run time, through [`Term::parse`] and [`Context`].
//!
//! ```
//! use stlc::{Term, stlc};
//!
//! const NOT: Term = stlc!((|f, b| f(b))(|b| if b { false } else { true }));
//!
//! stlc! {
//!     pub enum Role { Guest, Member, Admin }
//!     pub struct Request { pub role: Role, pub owner: bool, pub size: nat }
//!
//!     let either = |p, q| |x| p(x) || q(x);
//!     let admin = |r: Request| r.role == Role::Admin;
//!
//!     pub fn may_read(r: Request) -> bool { r.role != Role::Guest || r.owner }
//!     pub fn may_write(r: Request) -> bool { either(admin, |r: Request| r.owner && r.size <= 4096)(r) }
//!
//!     // For every request, or the build fails with one that breaks it.
//!     assert!(|r: Request| !may_write(r) || may_read(r));
//! }
//!
//! assert!(may_write(Request { role: Role::Member, owner: true, size: 100 }));
//!
//! let applied = NOT.apply(&Term::parse("(λx. x) true")?)?;
//! assert!(!applied.extract::<bool>()?);
//! # Ok::<(), stlc::Error>(())
//! ```
//!
//! The [`manual`] starts with a [tutorial](manual::tutorial), and has the whole [language](manual::language).
//! With the feature `verify`, [`#[stlc::verify]`](manual::verify) proves plain Rust where it stands.

#![forbid(unsafe_code)]

#[cfg(any(doc, doctest))]
pub mod manual;

pub use stlc_runtime::{
    Context, Data, Difference, Entry, Error, ErrorKind, Expr, ExprView, Form, Limits, Operator, Part, Pattern,
    Prepared, Spelling, Subterm, Term, Type, TypeView, Value, Verdict, Warning,
};

/// Makes a struct or an enum of your own [`Data`](trait@Data), which a block can `use` and a [`Context`] can declare.
///
/// ```
/// #[derive(stlc::Data)]
/// pub struct Upload { pub paid: bool, pub size: u32 }
///
/// stlc::stlc! {
///     use self::Upload;
///     pub fn fits(u: &Upload) -> bool { u.paid || u.size <= 100 }
/// }
///
/// fn main() {
///     assert!(fits(&Upload { paid: false, size: 7 }));
/// }
/// ```
pub use stlc_macros::Data;

#[cfg(feature = "verify")]
pub use stlc_macros::verify;

/// Checks a program while the crate compiles. Every mistake in it is a compile error.
///
/// **With a final term**, the call is a constant expression: a [`Term`] that holds the normal form and the type.
///
/// ```
/// use stlc::{Term, stlc};
///
/// const FOUR: Term = stlc!(let two = λs z. s (s z); two two);
/// assert_eq!(FOUR.de_bruijn().to_string(), "λ λ 1 (1 (1 (1 0)))");
/// ```
///
/// **Without one**, it stands where items stand, and holds declarations:
///
/// | declaration | meaning | Rust emitted |
/// |---|---|---|
/// | `let id = \|x\| x;` | a definition | |
/// | `pub const K = …;` | a definition | a [`Term`] constant, or a Rust one if its type holds one of Rust's integers |
/// | `pub fn f<A>(x: A) -> A { … }` | a definition | a plain function |
/// | `pub struct S { … }`, `pub enum E { … }` | data | the type, which is [`Data`] |
/// | `type N;`, `type F<A> = A -> A;` | an opaque type, an alias | |
/// | `assume f: N -> N;` | a free variable | |
/// | `assert!(p);`, `assert_eq!(a, b);`, `assert_ne!(a, b);` | proved for all arguments | |
/// | `assert_total!(t);` | proved not to panic or overflow | |
/// | `impl S { … }` | methods and constants | the same |
/// | `pub mod m { … }`, `use crate::m::f;` | definitions that other calls can use | the module |
/// | `use prelude;`, `use "file.stlc";` | more definitions | |
/// | `pub use "file.stlc";` | the same | the file's items |
///
/// ```
/// stlc::stlc! {
///     use prelude;
///     pub fn cube(x: nat) -> nat { three(|y| y * x, 1) }
///     assert_eq!(|a, b| !(a && b), |a, b| !a || !b);
/// }
///
/// const EIGHT: u64 = cube(2);
/// assert_eq!(EIGHT, 8);
/// ```
///
/// **A single string literal** is read as text, which allows what rustc's lexer refuses: `\`, `→` and primes.
///
/// ```
/// assert_eq!(stlc::stlc!(r"\x x' -> x'").to_string(), "|x, x'| x'");
/// ```
///
/// A call that starts with `#![limits(steps = 100_000_000)]` runs with other [`Limits`], and one that starts with
/// `#![textbook]` reads the notation of the textbooks too.
#[macro_export]
macro_rules! stlc {
    // A procedural macro cannot learn the name that this crate has in the user's `Cargo.toml`, but `$crate` knows it.
    ($($program:tt)*) => {
        $crate::__private::expand! { $crate $($program)* }
    };
}

/// What emitted code needs. Not public API: any release may change it.
#[doc(hidden)]
pub mod __private {
    pub use stlc_macros::{expand, resume};
    pub use stlc_runtime::__private::{Field, Reader, Repr, StaticDecl, Writer};
}
