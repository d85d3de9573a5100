//! The pages of the manual, as the documentation of the modules in `stlc::manual`.

use std::path::Path;
use std::{env, fs};

use proc_macro::{Literal, TokenStream, TokenTree};

/// The text of `docs/{name}.md` as a string literal, with each link to a page turned into a link to that page's module.
pub(crate) fn page(name: &str) -> TokenStream {
    let path = Path::new(&env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(format!("docs/{name}.md"));
    let text = fs::read_to_string(path).unwrap_or_else(|error| format!("This page cannot be read: {error}"));
    let mut page = String::new();
    for (index, piece) in text.split("](").enumerate() {
        page += if index == 0 { "" } else { "](" };
        match piece.split_once(".md") {
            Some((module, rest)) if index > 0 && module.bytes().all(|byte| byte.is_ascii_lowercase()) => {
                page += &format!("crate::manual::{module}{rest}");
            }
            _ => page += piece,
        }
    }
    TokenTree::Literal(Literal::string(&page)).into()
}
