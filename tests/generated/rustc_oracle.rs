//! rustc as the judge of grouping and meaning: the same text is compiled as plain Rust and through `stlc!`.

use crate::common::scratch::Scratch;
use crate::common::size::scaled;
use crate::generate::{Fragment, Generator};
use crate::model::{DATA, Ty, arrow};
use crate::samples;
use crate::spelling::Spelling;

/// The start of each program. `block` is in the call that declares the types.
fn harness(block: &str) -> String {
    format!("{}\nstlc::stlc! {{ {DATA} {block} }}\n", include_str!("harness.rs"))
}

/// The numbers that a program prints.
fn counts(output: &str) -> Vec<usize> {
    output.split_whitespace().map(|count| count.parse().unwrap()).collect()
}

#[test]
fn closed_programs_mean_what_they_mean_in_rust() {
    let mut programs = samples(scaled(650), |choices| {
        let mut generator = Generator::new(choices, Fragment::Rust);
        let ty = generator.ty(2);
        (ty.to_string(), Spelling::Annotated.of(&generator.term(&ty, 24)))
    });
    let written = [
        "{ let p = ((1u64, 2u64), 3u64); p.0.1 == 2 }",
        "{ let f = |x: nat| (x < 2, x); f(1).0 }",
        "{ let (a, b) = (true, true); !a == b }",
        "{ let (a, b, c) = (true, false, false); a || b && c }",
        "2u64 + if false { 1 } else if true { 2 } else { 3 } * 4 == 10",
        "10u64 - 3 - 2 == 5 && 2u64 + 3 * 4 == 14",
        "match (Some((1u64, true)), Role::Admin) { (Some((0 | 1, b)), Role::Admin) => { b } (_, _) => false }",
        "!if true { false } else { true } || (|| false)()",
    ];
    programs.extend(written.map(|text| ("bool".to_owned(), text.to_owned())));
    let (mut constants, mut checks) = (String::new(), String::new());
    for (index, (ty, text)) in programs.iter().enumerate() {
        let name = format!("C{index}");
        let constant = format!("const {name}: {ty} = {text};\n");
        // One that overflows would stop the build.
        if stlc::Term::parse(&format!("{DATA} {constant} {name}")).unwrap().eval().is_ok() {
            constants += &constant;
            checks += &format!("closed::<{ty}>({name:?}, &{name}, || {{ {text} }}),\n");
        }
    }
    let main = format!("fn main() {{ quiet(); println!(\"{{}}\", [{checks}].iter().sum::<usize>()); }}");
    let compared = counts(&Scratch::new("oracle").run(&(harness(&constants) + &main)))[0];
    println!("{compared} of {} programs ran in Rust without a panic, and agree", programs.len());
    assert!(compared >= scaled(400));
}

/// A function of two plain values and of `k`, which is a function that the harness defines.
struct Function {
    types: [Ty; 3],
    body: String,
}

fn functions(count: usize, fragment: Fragment) -> Vec<Function> {
    let generated = samples(count, |choices| {
        let mut generator = Generator::new(choices, fragment);
        let types = [generator.plain_ty(2), generator.plain_ty(1), generator.plain_ty(2)];
        generator.scope = vec![("a".into(), types[0].clone()), ("b".into(), types[1].clone())];
        if generator.choices.below(2) == 1 {
            generator.scope.push(("k".into(), arrow(Ty::Nat, arrow(Ty::Bool, Ty::Nat))));
        }
        let spelling = if fragment == Fragment::Rust { Spelling::Annotated } else { Spelling::Inferred };
        Function { body: spelling.of(&generator.term(&types[2], 40)), types }
    });
    // An `iter` with a function in its state is refused, which another test pins.
    let is_emitted = |function: &Function| {
        let normal = stlc::Term::parse(&format!("{DATA} {}", function.closure())).unwrap().normalize().unwrap();
        fragment == Fragment::Rust || !normal.de_bruijn().to_string().contains("iter ")
    };
    generated.into_iter().filter(is_emitted).collect()
}

impl Function {
    fn closure(&self) -> String {
        let [a, b, result] = &self.types;
        format!("|k: nat -> bool -> nat, a: {a}, b: {b}| -> {result} {{ {} }}", self.body)
    }

    /// The declarations for the macro, and the call of the harness.
    fn spell(&self, index: usize, is_rust: bool) -> (String, String) {
        let ([a, b, result], body) = (&self.types, &self.body);
        // Without `k` it is a `const fn`, which is emitted in another way.
        let (param, argument) = if body.split(|c: char| !c.is_alphanumeric()).any(|word| word == "k") {
            ("k: nat -> bool -> nat, ", "k, ")
        } else {
            ("", "")
        };
        let block = format!("fn f{index}({param}a: {a}, b: {b}) -> {result} {{ {body} }}\n");
        let plain = if is_rust { format!("Some(|a: {a}, b: {b}| {{ {body} }})") } else { "None".to_owned() };
        let text = format!("{DATA} ({})(|n, b| if b {{ n + 1 }} else {{ 2 }})", self.closure());
        (block, format!("function::<{a}, {b}, {result}>({text:?}, |a, b| f{index}({argument}a, b), {plain}),\n"))
    }
}

#[test]
fn emitted_functions_agree_with_the_evaluator_and_with_rust() {
    let (first_order, higher_order) =
        (functions(scaled(250), Fragment::Rust), functions(scaled(250), Fragment::Closed));
    let all = first_order
        .iter()
        .map(|function| (function, true))
        .chain(higher_order.iter().map(|function| (function, false)));
    let (block, checks): (String, String) =
        all.enumerate().map(|(index, (function, is_rust))| function.spell(index, is_rust)).unzip();
    let main =
        format!("fn main() {{ quiet(); for counts in [{checks}] {{ println!(\"{{}} {{}}\", counts.0, counts.1); }} }}");
    let counts = counts(&Scratch::new("soundness").run(&(harness(&block) + &main)));
    let [evaluated, in_rust] = [0, 1].map(|column| counts.iter().skip(column).step_by(2).sum::<usize>());
    println!("{} functions: {evaluated} calls agree with the evaluator, {in_rust} with Rust", counts.len() / 2);
    // Many generated arms are dead, and are warned of by deprecation.
    let lints = Scratch::new("generated_lints");
    lints.write(
        "src/lib.rs",
        format!(
            "#![deny(warnings, clippy::all, clippy::pedantic)] #![allow(deprecated)] stlc::stlc! {{ {DATA} {block} }}"
        ),
    );
    assert_eq!(lints.succeed(&["clippy"]), "");
    assert!(counts.len() / 2 >= scaled(400) && evaluated >= scaled(10_000) && in_rust >= scaled(5_000));
}
