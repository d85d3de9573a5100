//! What a user's build pays, with cargo's default profiles. The macro is then unoptimized.

mod common;
#[allow(dead_code)]
#[path = "../tests/common/hostile.rs"]
mod hostile;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use common::{race, seconds};

struct Crate(PathBuf);

impl Crate {
    fn new(name: &str, dependency: &str) -> Crate {
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("build_cost").join(name);
        fs::create_dir_all(root.join("src")).unwrap();
        let manifest =
            format!("[package]\nname = {name:?}\nedition = \"2024\"\n[workspace]\n[dependencies]\n{dependency}\n");
        fs::write(root.join("Cargo.toml"), manifest).unwrap();
        fs::write(root.join("src/main.rs"), "fn main() {}").unwrap();
        let new = Crate(root);
        new.cargo("fetch").unwrap();
        new
    }

    fn cargo(&self, command: &str) -> Result<(), String> {
        let mut cargo = Command::new(env!("CARGO"));
        let output =
            cargo.arg(command).current_dir(&self.0).env("CARGO_TARGET_DIR", self.0.join("target")).output().unwrap();
        if output.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&output.stderr).into_owned()) }
    }

    fn build(&self, main: &str) -> Result<(), String> {
        fs::write(self.0.join("src/main.rs"), main).unwrap();
        self.cargo("build")
    }

    fn build_clean(&self, main: &str) {
        drop(fs::remove_dir_all(self.0.join("target")));
        self.build(main).unwrap();
    }
}

fn printing_type(term: &str) -> String {
    format!("fn main() {{ println!(\"{{}}\", stlc::stlc!({term}).ty()); }}")
}

fn main() {
    // A git dependency, like one from a registry, is built without the bookkeeping of incremental compilation.
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().display();
    let user = Crate::new("with_stlc", &format!("stlc = {{ git = \"file://{repository}\" }}"));
    user.cargo("update").unwrap();
    let peer = Crate::new("with_thiserror", "thiserror = \"2\"");
    let with_thiserror =
        "#[derive(Debug, thiserror::Error)] #[error(\"e\")] struct E; fn main() { println!(\"{E}\"); }";
    let [ours, theirs] =
        race(5, [&mut || user.build_clean(&printing_type("|x| x")), &mut || peer.build_clean(with_thiserror)]);
    println!(
        "A clean build of the last commit: {ours:.1} s, with `thiserror` {theirs:.1} s: {:.2}× the time.\n",
        ours / theirs
    );

    let baseline = "fn main() { println!(\"{}\", stlc::Term::from(true).ty()); }";
    let calls =
        hostile::lines(200, |i| format!("stlc::stlc!((|f, b| f(f(b)))(|b| if b {{ {i} < 7 }} else {{ true }})),"));
    let ([a, b], [left, right]) = (hostile::needle(), hostile::parity());
    let programs = [
        (
            "200 small calls",
            format!("static ALL: [stlc::Term; 200] = [{calls}]; fn main() {{ println!(\"{{}}\", ALL[0].ty()); }}"),
        ),
        ("a constant of 1,000,000 nodes", printing_type("|s, z| iter(500_000, s, z)")),
        ("telling apart two rules over 64 booleans", printing_type(&format!("assert_ne!({a}, {b}); true"))),
        ("proving two parities of 64 booleans equal", printing_type(&format!("assert_eq!({left}, {right}); true"))),
    ];
    println!("| program | a rebuild takes longer by |\n|---|---|");
    for (name, main) in programs {
        // Each build follows one of the other program, so neither is found in the incremental cache.
        let [with, without] = race(7, [&mut || user.build(&main).unwrap(), &mut || user.build(baseline).unwrap()]);
        println!("| {name} | {:.2} s |", with - without);
    }

    println!("\n| program | the build fails after |\n|---|---|");
    for (name, program) in hostile::all().into_iter().filter(|(_, program)| *program != hostile::brackets()) {
        let time =
            seconds(|| assert!(user.build(&printing_type(&program)).unwrap_err().contains("` limit is "), "{name}"));
        println!("| {name} | {time:.1} s |");
    }
}
