//! rustc as the oracle: each generated program is compiled as plain Rust and inside the macro, and loaded at run time.

use std::fmt::Write;

use crate::common::random::Random;
use crate::common::scratch::Scratch;
use crate::common::size::scaled;
use crate::programs::{Generator, ITEMS};

const DRIVER: &str = r#"
fn main() {
    std::panic::set_hook(Box::new(|_| {}));
    let mut context = stlc::Context::new();
    context.load(TEXT).unwrap_or_else(|error| fail(format!("{error:?}")));
    let edges = [0, 1, 2, 3, 9, 127, 128, 255, 1 << 15, 1 << 31, u32::MAX as u64, 1 << 63, u64::MAX - 1, u64::MAX];
    let (mut state, mut values) = (1_u64, 0);
    let mut next = || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        let bits = state >> 33;
        [edges[bits as usize / 3 % edges.len()], bits / 3 % 50, state ^ bits][bits as usize % 3]
    };
    for (index, (plain, emitted)) in FUNCTIONS.iter().enumerate() {
        let term = context.parse(&format!("|(x, y, z)| p{index}(x, y, z)")).unwrap();
        let normal = term.normalize().unwrap_or_else(|error| fail(format!("p{index}: {error:?}")));
        let read_back = context.parse(&normal.to_string()).unwrap_or_else(|error| fail(format!("p{index} as printed: {error:?}")));
        let mut prepared = [term, read_back].map(|term| term.prepare::<(u64, u64, u64), Option<u64>>().unwrap());
        for _ in 0..60 {
            let (x, y, z) = (next(), next(), next());
            let [wanted, ours] = [plain, emitted].map(|function| std::panic::catch_unwind(|| function(x, y, z)).ok());
            let evaluated = prepared.each_mut().map(|prepared| prepared.call(&(x, y, z)).ok());
            if (wanted.is_some() && evaluated != [wanted; 2]) || (evaluated[0].is_some() && ours != evaluated[0]) {
                fail(format!("p{index}({x}, {y}, {z}): Rust {wanted:?}, emitted {ours:?}, evaluated {evaluated:?}"))
            }
            values += usize::from(wanted.is_some());
        }
    }
    print!("{values}");
}

fn fail(message: String) -> ! {
    eprintln!("{message}");
    std::process::exit(1)
}
"#;

#[test]
fn generated_programs_give_what_rust_gives() {
    let count = std::env::var("STLC_PROGRAMS").map_or(scaled(100), |count| count.parse().unwrap());
    let (mut random, mut text, mut table) = (Random::new(13), ITEMS.to_owned(), String::new());
    for index in 0..count {
        text += &Generator::function(&mut random, &format!("p{index}"));
        write!(table, "(plain::p{index}, ours::p{index}),").unwrap();
    }
    let main = format!(
        "#![allow(warnings, arithmetic_overflow, unconditional_panic)]
        mod plain {{ {text} }}
        mod ours {{ stlc::stlc! {{ {text} }} }}
        const TEXT: &str = r#\"{text}\"#;
        type Function = fn(u64, u64, u64) -> Option<u64>;
        const FUNCTIONS: &[(Function, Function)] = &[{table}];
        {DRIVER}"
    );
    let values: usize = Scratch::new("rust-oracle").run(&main).parse().unwrap();
    assert!(values > count * 30, "only {values} calls gave a value");
}
