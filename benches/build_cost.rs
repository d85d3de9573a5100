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
        new.cargo(&["fetch"]).unwrap();
        new
    }

    fn cargo(&self, arguments: &[&str]) -> Result<(), String> {
        let mut cargo = Command::new(env!("CARGO"));
        let output =
            cargo.args(arguments).current_dir(&self.0).env("CARGO_TARGET_DIR", self.0.join("target")).output().unwrap();
        if output.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&output.stderr).into_owned()) }
    }

    fn build(&self, main: &str) -> Result<(), String> {
        fs::write(self.0.join("src/main.rs"), main).unwrap();
        self.cargo(&["build"])
    }

    fn build_clean(&self, main: &str, profile: &str) {
        drop(fs::remove_dir_all(self.0.join("target")));
        fs::write(self.0.join("src/main.rs"), main).unwrap();
        self.cargo(&["build", "--profile", profile]).unwrap();
    }

    /// How much longer a rebuild of `main` takes than one of `baseline`. Each build follows one of the other program,
    /// so neither is found in the incremental cache.
    fn extra_seconds(&self, main: &str, baseline: &str) -> f64 {
        let [with, without] = race(7, [&mut || self.build(main).unwrap(), &mut || self.build(baseline).unwrap()]);
        with - without
    }
}

fn printing_type(term: &str) -> String {
    format!("fn main() {{ println!(\"{{}}\", stlc::stlc!({term}).ty()); }}")
}

const BASELINE: &str = "fn main() { println!(\"{}\", stlc::Term::from(true).ty()); }";

fn with_block(items: &str) -> String {
    format!("#![allow(dead_code)] stlc::stlc! {{ {items} }} {BASELINE}")
}

/// With the names of parts as arguments, only those run.
fn main() {
    let user = from_git("stlc");
    type Part = fn(&Crate);
    let parts: [(&str, Part); 6] = [
        ("clean", clean_builds),
        ("lines", llvm_lines),
        ("rebuilds", rebuilds),
        ("chains", chains),
        ("claims", claims),
        ("hostile", hostile_programs),
    ];
    let chosen: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for (name, part) in parts {
        if chosen.is_empty() || chosen.iter().any(|choice| choice == name) {
            part(&user);
        }
    }
}

/// A git dependency, like one from a registry, is built without the bookkeeping of incremental compilation.
fn from_git(package: &str) -> Crate {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().display();
    let user = Crate::new(&format!("with_{package}"), &format!("{package} = {{ git = \"file://{repository}\" }}"));
    user.cargo(&["update"]).unwrap();
    user
}

/// Each crate has its default features. `cel` is the nearest peer, and `thiserror` is about the least that a macro costs.
fn clean_builds(user: &Crate) {
    let (thiserror, cel) =
        (Crate::new("with_thiserror", "thiserror = \"2\""), Crate::new("with_cel", "cel = \"0.15\""));
    let alone = from_git("stlc-macros");
    let with_thiserror =
        "#[derive(Debug, thiserror::Error)] #[error(\"e\")] struct E; fn main() { println!(\"{E}\"); }";
    let with_cel = "fn main() { let rule = cel::Program::compile(\"1 < 2\").unwrap(); \
                    println!(\"{:?}\", rule.execute(&cel::Context::default())); }";
    let with_macros = "stlc_macros::stlc! { fn f(b: bool) -> bool { !b } } fn main() { println!(\"{}\", f(true)); }";
    println!("| a clean build of the last commit | `thiserror` | `cel` | `stlc` | `stlc-macros` alone |");
    println!("|---|---|---|---|---|");
    for profile in ["release", "dev"] {
        let [least, theirs, ours, macros] = race(
            3,
            [
                &mut || thiserror.build_clean(with_thiserror, profile),
                &mut || cel.build_clean(with_cel, profile),
                &mut || user.build_clean(&printing_type("|x| x"), profile),
                &mut || alone.build_clean(with_macros, profile),
            ],
        );
        let beside_cel = |time: f64| format!("{time:.1} s, {:.2} of `cel`'s", time / theirs);
        println!("| {profile} | {least:.1} s | {theirs:.1} s | {} | {} |", beside_cel(ours), beside_cel(macros));
    }
}

/// Counts the instructions that rustc hands to LLVM in the release profile. No pass of LLVM runs, so nothing is timed.
fn llvm_lines(user: &Crate) {
    let target = user.0.join("target/lines");
    drop(fs::remove_dir_all(&target));
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["check", "--quiet", "--release", "--package", "stlc-runtime"]).current_dir(&user.0);
    cargo.env("RUSTFLAGS", "--emit=llvm-ir -C no-prepopulate-passes -C codegen-units=1");
    assert!(cargo.env("CARGO_TARGET_DIR", &target).status().unwrap().success());
    let files: Vec<PathBuf> =
        fs::read_dir(target.join("release/deps")).unwrap().map(|file| file.unwrap().path()).collect();
    let is_instruction = |line: &&str| line.starts_with("  ") && !line.starts_with("   ");
    let mut total = 0;
    println!("\n| crate | LLVM lines |\n|---|---|");
    for name in ["support", "core", "solver", "prover", "runtime"] {
        let is_its_ir = |file: &str| file.starts_with(&format!("stlc_{name}-")) && file.ends_with(".ll");
        let file = files.iter().find(|file| is_its_ir(&file.file_name().unwrap().to_string_lossy())).unwrap();
        let lines = fs::read_to_string(file).unwrap().lines().filter(is_instruction).count();
        println!("| `stlc-{name}` | {lines} |");
        total += lines;
    }
    println!("| all | {total} |");
}

fn rebuilds(user: &Crate) {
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
    println!("\n| program | a rebuild takes longer by |\n|---|---|");
    for (name, main) in programs {
        println!("| {name} | {:.2} s |", user.extra_seconds(&main, BASELINE));
    }
}

fn chains(user: &Crate) {
    type Link = fn(usize) -> String;
    let kinds: [(&str, &str, Link); 2] = [
        ("fn", "fn f0(b: bool) -> bool { b }", |i| format!("fn f{i}(b: bool) -> bool {{ f{}(true) == b }}", i - 1)),
        ("const", "const C0 = 0;", |i| format!("const C{i} = C{} + 1;", i - 1)),
    ];
    println!("\n| a chain of | 200 | 2,000 | ratio |\n|---|---|---|---|");
    for (name, first, next) in kinds {
        let cost =
            |length| user.extra_seconds(&with_block(&format!("{first} {}", hostile::lines(length, next))), BASELINE);
        let (short, long) = (cost(200), cost(2_000));
        println!("| `{name}`s | {short:.2} s | {long:.2} s | {:.0}× |", long / short);
    }
}

fn claims(user: &Crate) {
    let rows =
        include_str!("../tests/conformance/claims.tsv").lines().skip(1).map(|row| row.split('\t').collect::<Vec<_>>());
    let calls: Vec<String> =
        rows.filter(|row| row[1] == "proved").map(|row| format!("stlc::stlc! {{ assert!({}); }}", row[0])).collect();
    let mean = user.extra_seconds(&format!("{} {BASELINE}", calls.concat()), BASELINE) / calls.len() as f64;
    println!("\nA true claim adds {:.0} ms to a build, in the mean of {}.", mean * 1e3, calls.len());
    let directory = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/rust/rules");
    let cost = |file: std::io::Result<fs::DirEntry>| {
        let text = fs::read_to_string(file.unwrap().path()).unwrap();
        user.extra_seconds(&with_block(text.split("// refuted").next().unwrap()), BASELINE)
    };
    let slowest = fs::read_dir(directory).unwrap().map(cost).fold(0.0, f64::max);
    println!("A file of rules with its claims adds at most {slowest:.2} s.");
}

fn hostile_programs(user: &Crate) {
    println!("\n| program | the build fails after |\n|---|---|");
    for (name, program) in hostile::all().into_iter().filter(|(_, program)| *program != hostile::brackets()) {
        let time =
            seconds(|| assert!(user.build(&printing_type(&program)).unwrap_err().contains("` limit is "), "{name}"));
        println!("| {name} | {time:.1} s |");
    }
}
