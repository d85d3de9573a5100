//! Builds a batch of programs, through the macro and as plain Rust.

use std::path::Path;
use std::{env, fs};

use crate::common::scratch::{Scratch, project};
use crate::program::{Program, Side};
use crate::rustc::{self, Diagnostic, json_lines};

pub struct Compiler {
    scratch: Scratch,
    /// The `stlc` library under test.
    library: String,
}

impl Compiler {
    /// Builds `stlc`: this checkout's, or that of the one which `STLC_CHECKOUT` names.
    pub fn new(is_optimized: bool) -> Compiler {
        let scratch = Scratch::new("soundness");
        if let Some(checkout) = env::var_os("STLC_CHECKOUT") {
            let (checkout, own) = (fs::canonicalize(checkout).unwrap(), project());
            let manifest = fs::read_to_string(scratch.root.join("Cargo.toml")).unwrap();
            scratch.write("Cargo.toml", manifest.replace(&format!("{own:?}"), &format!("{checkout:?}")));
            scratch.write("Cargo.lock", fs::read(checkout.join("Cargo.lock")).unwrap());
        }
        if is_optimized {
            scratch.depend("[profile.dev.build-override]\nopt-level = 1");
        }
        scratch.write("src/lib.rs", "");
        let artifacts = scratch.succeed(&["build", "--message-format=json"]);
        let artifact = json_lines(&artifacts).find(|artifact| artifact["target"]["name"] == "stlc").unwrap();
        Compiler { library: artifact["filenames"][0].as_str().unwrap().into(), scratch }
    }

    /// Expands the macros and stops, which is enough for the errors. Warnings come only from a build.
    pub fn expand(&self, programs: &[Program]) -> Vec<Diagnostic> {
        self.compile(programs, false, "mod emitted; fn main() {}", "--emit=dep-info")
    }

    /// Builds both sides and the driver into one executable.
    pub fn build(&self, programs: &[Program]) -> Vec<Diagnostic> {
        let rows = programs.iter().flat_map(|program| {
            program.claims.iter().map(|claim| {
                let path = format!("p{}::run::claim{}", program.seed, claim.id);
                format!("({}, [emitted::{path}, plain::{path}]),\n", claim.size())
            })
        });
        let (driver, rows) = (include_str!("driver.rs"), rows.collect::<String>());
        let main = format!("{driver}\nmod emitted; mod plain;\nconst CLAIMS: &[(u64, [Runner; 2])] = &[{rows}];");
        self.compile(programs, true, &main, "--emit=link")
    }

    /// What the driver of the last build prints.
    pub fn run(&self) -> String {
        rustc::run(&self.scratch)
    }

    fn compile(&self, programs: &[Program], has_runners: bool, main: &str, emit: &str) -> Vec<Diagnostic> {
        let texts = |side| (side, programs.iter().map(|it| (it.seed, it.text(side, has_runners))).collect());
        let dependencies = Path::new(&self.library).parent().unwrap().display();
        let (library, dependencies) =
            (format!("--extern=stlc={}", self.library), format!("-Ldependency={dependencies}"));
        let arguments = [emit, "-Cdebug-assertions=off", "--force-warn=deprecated", &library, &dependencies];
        rustc::compile(&self.scratch, main, &[Side::Emitted, Side::Plain].map(texts), &arguments)
    }
}
