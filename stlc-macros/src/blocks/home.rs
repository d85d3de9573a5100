//! The names that this project's crates have in the user's.

use std::path::PathBuf;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

#[derive(Clone)]
pub(crate) struct Home {
    /// The path of the `stlc` crate, or nothing if there is no run-time part.
    pub(crate) stlc: TokenStream,
    /// The path of [`resume`](crate::resume).
    pub(super) callback: TokenStream,
}

impl Home {
    pub(crate) fn with_runtime(stlc: TokenStream) -> Home {
        Home { callback: quote!(#stlc::__private::resume), stlc }
    }

    pub(crate) fn without_runtime() -> Home {
        let own = root(&dependency("stlc-macros").unwrap_or_else(|| "stlc_macros".into()));
        Home { stlc: TokenStream::new(), callback: quote!(#own::resume) }
    }

    /// A derive has no `$crate`, so it asks the manifest.
    pub(super) fn of_derive() -> Home {
        match (dependency("stlc"), dependency("stlc-macros")) {
            (None, Some(_)) if std::env::var("CARGO_PKG_NAME").is_ok_and(|name| name != "stlc") => {
                Home::without_runtime()
            }
            (name, _) => Home::with_runtime(root(name.as_deref().unwrap_or("stlc"))),
        }
    }

    pub(crate) fn has_runtime(&self) -> bool {
        !self.stlc.is_empty()
    }
}

fn root(krate: &str) -> TokenStream {
    let name = Ident::new(&krate.replace('-', "_"), Span::call_site());
    quote!(::#name)
}

/// The name under which the user's manifest lists `package`. A workspace above it may have given that name.
fn dependency(package: &str) -> Option<String> {
    let directory = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR")?);
    let mut manifests =
        directory.ancestors().filter_map(|directory| std::fs::read_to_string(directory.join("Cargo.toml")).ok());
    let own = manifests.next()?;
    let is_listed = |name: &String| entries(&own).any(|(key, _)| key == name);
    let renamed = |manifest: &str| {
        let names_package =
            |line: &str| line.replace([' ', '\t'], "").replace('\'', "\"").contains(&format!("package=\"{package}\""));
        entries(manifest).find(|(_, line)| names_package(line)).map(|(key, _)| key.to_owned())
    };
    let is_name = |name: &String| stlc_core::syntax::name::is_name(&name.replace('-', "_"));
    [own.clone()]
        .into_iter()
        .chain(manifests)
        .filter_map(|manifest| renamed(&manifest))
        .chain([package.to_owned()])
        .filter(is_name)
        .find(is_listed)
}

/// Each line of a table of dependencies, with the dependency that it is about.
fn entries(manifest: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut table = "";
    manifest.lines().map(str::trim).filter_map(move |line| {
        if let Some(header) = line.strip_prefix('[') {
            table = header.split(']').next().unwrap_or_default();
        }
        let key = match table.split_once("dependencies")? {
            (_, "") => line.split(['=', '.']).next()?,
            (_, own) => own.strip_prefix('.')?,
        };
        Some((key.trim().trim_matches(['"', '\'']), line))
    })
}
