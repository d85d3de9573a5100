//! `#![textbook]`.

// For the look-alike letters in macro calls. These lints can only be allowed for a whole crate.
#![allow(uncommon_codepoints, confusable_idents, mixed_script_confusables)]

#[path = "../common/mod.rs"]
mod common;

use std::fmt::Write;

use common::scratch::Scratch;
use stlc::{Context, Term, stlc};

/// A type with its variables and base types named in order.
fn canonical(ty: &str) -> String {
    let mut names = Vec::new();
    let word = |word: &str| {
        let name = word.trim_matches(['(', ')', ',']).to_owned();
        if ["->", "bool", "nat", ""].contains(&&*name) {
            return word.to_owned();
        }
        names.extend((!names.contains(&name)).then(|| name.clone()));
        word.replace(&name, &names.iter().position(|known| *known == name).unwrap().to_string())
    };
    ty.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

fn rows() -> Vec<Vec<&'static str>> {
    common::rows(include_str!("../conformance/textbook.tsv"))
}

#[test]
fn each_row_gives_its_answer_and_names_the_switch_without_it() {
    for row in rows() {
        let term = Context::textbook().parse(row[0]).unwrap();
        assert_eq!(term.normalize().unwrap().de_bruijn().to_string(), row[1]);
        assert_eq!(canonical(&term.ty().to_string()), canonical(row[2]), "{}", row[0]);
        let report = Term::parse(row[0]).unwrap_err().report();
        assert!(report.contains("#![textbook]"), "{report}");
    }
}

#[test]
fn each_row_gives_its_answer_in_the_macro() {
    let (mut main, mut wanted) = (String::new(), String::new());
    for row in rows() {
        writeln!(main, "println!(\"{{}}\", stlc::stlc!({:?}).de_bruijn());", format!("#![textbook] {}", row[0]))
            .unwrap();
        writeln!(wanted, "{}", row[1]).unwrap();
    }
    assert_eq!(Scratch::new("textbook").run(&format!("fn main() {{ {main} }}")), wanted);
    assert_eq!(stlc! { #![textbook] (lambda n:Nat. succ n) 1; }, Term::from(2));
    assert_eq!(stlc! { #![textbook] "fst ⟨1, unit⟩" }, Term::from(1));
}

stlc! {
    #![textbook]
    /// The larger number, by way of a record, a tuple and a variant.
    pub fn larger(a: u8, b: u8) -> u8 {
        let both = if a < b then {low=a, high=b} else {low=b, high=a};
        let chosen = if a == 0 then <none=unit> as <none:Unit, some:u8> else <some={both.high, a}.1> as <none:Unit, some:u8>;
        case chosen of <none=u> => b | <some=n> => n
    }
}

#[test]
fn the_macro_keeps_constants_records_and_variants() {
    assert_eq!([larger(0, 3), larger(2, 3), larger(5, 3)], [3, 3, 5]);
    let term = stlc! { #![textbook] lambda n:Nat. {count=rec 0 (lambda k r. succ r) n} };
    let spelled = term.to_expr().spelled(stlc::Spelling::default().following("λ Nat")).to_string();
    assert_eq!(spelled, "λn. {count=rec 0 (λk r. succ r) n}");
}

#[test]
fn the_other_forms_mean_what_the_books_say() {
    for (text, normal, ty) in [
        ("rec 1 (λn r. succ n * r) 5", "120", "nat"),
        (
            "λp:A × B + C. case p of inl q => inr (snd q) | inr c => inl c",
            "|p| match p { Ok(q) => Err((q: (_, _)).1), Err(c) => Ok(c) }",
            "Result<(A, B), C> -> Result<C, B>",
        ),
        ("inl 1 as Nat + Unit", "Ok(1)", "Result<nat, ()>"),
        ("λf:A → ⊥. λa. absurd (f a)", "|f, a| match f(a) { ⊥(_) => panic!(\"absurd\") }", "(A -> ⊥) -> A -> B"),
        (
            "fun (x y : Nat) (b : Bool) => if b then x else y",
            "|x, y, b| if b { x } else { y }",
            "nat -> nat -> bool -> nat",
        ),
        ("x : Bool; f x", "f(x)", "A"),
        ("succ := λb. !b; succ true", "false", "bool"),
        ("use prelude; to_nat (succ two)", "3", "nat"),
    ] {
        let term = Context::textbook().parse(text).unwrap().normalize().unwrap();
        let shown = term.to_string().replace("(q: (_, _))", "q");
        assert_eq!((shown, term.ty().to_string()), (normal.replace("(q: (_, _))", "q"), ty.to_owned()), "{text}");
    }
}

#[test]
fn a_free_variable_has_one_inferred_type() {
    let term = Context::textbook().parse("λx:A. if p x then f (succ n) else y").unwrap();
    let free: Vec<String> = term.free_variables().iter().map(|(name, ty)| format!("{name}: {ty}")).collect();
    assert_eq!(free, ["f: nat -> B", "n: nat", "p: A -> bool", "y: B"]);
    assert!(Context::textbook().parse("⟨f 1, f true⟩").is_err());
}

#[test]
fn a_term_that_is_closed_both_ways_keeps_its_names_with_a_warning() {
    for context in [Context::new(), Context::textbook()] {
        let term = context.parse("λfx.fx").unwrap();
        assert!(term.ty().to_string() == "A -> A" && term.warnings()[0].to_string().contains("λf x. f x"));
    }
}

#[test]
fn what_simple_types_lack_is_refused_by_name() {
    for (text, words) in [
        ("fix (λf. f)", "no `fix`"),
        ("μf. λx. f x", "no `μ`"),
        ("let rec f x = f x in f", "no `let rec`"),
        ("letrec f:Nat = f in f", "no `letrec`"),
        ("ΛX. λx:X. x", "no `Λ`"),
        ("λf:∀X. X. f", "no `∀`"),
        ("λr:Ref Nat. r", "no `Ref`"),
        ("ref 1", "no `ref`"),
        ("\"hello\"", "no strings"),
        ("λs:String. s", "no strings"),
        ("succ 1.5", "fractional"),
        ("f := λx. f x; f", "no recursion"),
    ] {
        let report = Context::textbook().parse(text).unwrap_err().report();
        assert!(report.contains(words) && report.contains("help: "), "{text}: {report}");
    }
}

#[test]
fn a_struct_in_lower_case_is_no_function_of_a_tuple() {
    let (declaration, mut context) = ("struct point { x: nat, y: nat }", Context::textbook());
    let whole = context.parse(&format!("{declaration} (λx y. point {{ y, x }}.x) 1 2")).unwrap();
    assert_eq!(whole.extract::<u64>().unwrap(), 1);
    context.load(declaration).unwrap();
    assert_eq!(context.parse("((λx y. point { y, x }) 1 2).y").unwrap().extract::<u64>().unwrap(), 2);
}

/// The value of `term` after `earlier`, which must be the same in one sheet and in two texts.
#[track_caller]
fn number_after(earlier: &str, term: &str) -> u64 {
    let (mut sheet, mut context) = (Context::textbook(), Context::textbook());
    let entries = sheet.entries(&format!("{earlier} {term}")).unwrap();
    let last = entries.iter().map(|entry| sheet.run(entry).unwrap()).collect::<Vec<_>>().pop().flatten().unwrap();
    context.load(earlier).unwrap();
    let number = last.extract().unwrap();
    assert_eq!(context.parse(term).unwrap().extract::<u64>().unwrap(), number);
    number
}

const POINT: &str = "struct point { x: nat, y: nat } impl point { fn sum(self) -> nat { self.x + self.y } }
    x := 1; y := 2; p := point { x: 3, y: 4 };";

#[test]
fn an_earlier_struct_in_lower_case_has_fields_and_is_an_argument() {
    assert_eq!(number_after(POINT, "point { y, x }.x"), 1);
    assert_eq!(number_after(POINT, "succ point { x, y }.y"), 3);
    assert_eq!(number_after(POINT, "point { x, y }.sum()"), 3);
    assert_eq!(number_after(POINT, "(λq: point. λn. q.y + n) point { x, y } 5"), 7);
}

#[test]
fn a_member_of_an_earlier_value_after_a_comma_is_the_body() {
    assert_eq!(number_after(POINT, r"(\a, p. x) 0"), 3);
    assert_eq!(number_after(POINT, r"(\a, p. sum()) 0"), 7);
    assert_eq!(number_after(POINT, r"(\a, y. pow(3)) 0"), 8);
    assert_eq!(number_after("p := (5, 6);", r"(\a, p. 0) 0"), 5);
    // `p` has no member `a`, so it is a parameter.
    assert_eq!(number_after(POINT, r"(\a, p. a) 8 9"), 8);
}

#[test]
fn a_keyword_in_italics_is_a_name_where_it_is_bound() {
    for name in ["𝜇", "𝜇x", "𝛬", "𝛌", "𝑖𝑓", "𝑖𝑛", "𝐭𝐫𝐮𝐞", "𝑁𝑜𝑛𝑒", "𝑠𝑒𝑙𝑓", "ﬁnal", "𝑠𝑢𝑐𝑐"]
    {
        let identity = Context::textbook().parse(&format!("λ{name}. {name}")).unwrap();
        assert_eq!(identity.de_bruijn().to_string(), "λ 0", "{name}");
        assert_eq!(Context::textbook().parse(&format!("{identity:#}")).unwrap(), identity, "{name}");
        assert_eq!(number_after(&format!("{name} := 3;"), &format!("1 + {name}")), 4, "{name}");
        assert_eq!(number_after("", &format!("let {name} = 3 in 1 + {name}")), 4, "{name}");
    }
    assert_eq!(number_after("", "𝐥𝐞𝐭 b = 𝐭𝐫𝐮𝐞 𝐢𝐧 (𝛌x 𝛌y. 𝐢𝐟 b 𝐭𝐡𝐞𝐧 x 𝐞𝐥𝐬𝐞 y) 1 2"), 1);
    for (text, words) in [("𝜇f. λx. f x", "no `μ`"), ("𝛬X. λx:X. x", "no `Λ`")] {
        assert!(Context::textbook().parse(text).unwrap_err().report().contains(words), "{text}");
    }
}

#[test]
#[allow(deprecated)]
#[rustfmt::skip]
fn look_alike_names_in_tokens_are_read_as_in_a_text() {
    assert_eq!(stlc!(#![textbook] λ𝑥 x. 𝑥).de_bruijn().to_string(), "λ λ 1");
    assert_eq!(stlc!(#![textbook] λ𝑖𝑓 𝜇. 𝑖𝑓 𝜇).de_bruijn().to_string(), "λ λ 1 0");
}
