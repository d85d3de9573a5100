//! The manual. Start with the [`tutorial`], and look things up in [`language`].
//!
//! These modules exist only in the documentation. Their text is in the `docs` directory of the package.

macro_rules! pages {
    ($($(#[$condition:meta])* $name:ident,)*) => {$(
        #[cfg(not(doctest))]
        #[doc = stlc_macros::manual_page!($name)]
        pub mod $name {
            // This tells Cargo to build the documentation again when the page changes.
            const _: &str = include_str!(concat!("../docs/", stringify!($name), ".md"));
        }

        // `cargo test` runs every Rust example, and reports it by its line in the file.
        #[cfg(doctest)]
        $(#[$condition])*
        #[doc = include_str!(concat!("../docs/", stringify!($name), ".md"))]
        mod $name {}
    )*};
}

pages! {
    tutorial,
    language,
    modules,
    #[cfg(feature = "verify")]
    verify,
    teaching,
    notation,
    playground,
    semantics,
    limits,
    performance,
    architecture,
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
