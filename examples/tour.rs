//! A short tour: `cargo run --example tour`.

use stlc::{Context, Term, Verdict, stlc};

// rustc checks and normalizes this. The program holds only the result.
const FOUR: Term = stlc!(let two = λs z. s (s z); λf x. two (two f) x);

stlc! {
    let twice = |f, x| f(f(x));

    // Emitted as a `const fn` with four multiplications, and no trace of `twice`.
    fn fourth_power(x: nat) -> nat { twice(twice(|y| y * x), 1) }

    // Proved for all arguments, or the build fails with a counterexample.
    assert_eq!(|a, b| !(a && b), |a, b| !a || !b);
}

fn main() -> Result<(), stlc::Error> {
    println!("A constant\n  {FOUR}\n  {FOUR:#}\n  {}\n  has type {}\n", FOUR.de_bruijn(), FOUR.ty());
    println!("A native function\n  fourth_power(3) = {}\n", fourth_power(3));

    let applied = FOUR.apply(&Term::parse("|n| n * 2")?)?.apply(&Term::from(1))?;
    println!("At run time\n  {applied} = {}\n", applied.extract::<u64>()?);

    let mut context = Context::new();
    context.load("assume y: base;")?;
    let open = context.parse("(λx. λy. x) y")?;
    println!("An open term, with no capture\n  {open:#}\n  normalizes to {:#}\n", open.normalize()?);

    let (small, guess) = (Term::parse("|n| n < 10")?, Term::parse("|n| n <= 10")?);
    if let Verdict::Different(why) = small.equivalent(&guess)? {
        println!("{small} is not {guess}\n  {why}\n");
    }

    if let Err(error) = Term::parse("|x| x(x)") {
        println!("A mistake\n{}", error.report());
    }
    Ok(())
}
