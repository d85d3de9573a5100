//! For generated terms in the textbook's notation: each answer, step and line of a derivation reads back as what it showed,
//! and has none of Rust's spellings.
//!
//! `STLC_TERMS` says how many terms, and `STLC_SEED` gives the first seed.

#[path = "../../tests/common/size.rs"]
mod size;

use std::process::Command;

use stlc_explain::{Bounds, Derivation, Reduction, Strategy};
use stlc_runtime::{Context, Spelling, Term};

#[derive(Clone, PartialEq)]
enum Ty {
    Bool,
    Nat,
    Unit,
    Base,
    Arrow(Box<Ty>, Box<Ty>),
    Product(Box<Ty>, Box<Ty>),
    Sum(Box<Ty>, Box<Ty>),
    Record(Vec<Ty>),
    Tuple(Vec<Ty>),
    Variant(Vec<Ty>),
}

impl Ty {
    /// Whether inference may need to be told this type.
    fn has_labels(&self) -> bool {
        match self {
            Ty::Arrow(a, b) | Ty::Product(a, b) | Ty::Sum(a, b) => a.has_labels() || b.has_labels(),
            _ => matches!(self, Ty::Record(_) | Ty::Tuple(_) | Ty::Variant(_)),
        }
    }
}

const LABELS: [&str; 3] = ["x", "some", "fst"];
/// Among them are the constants, a label, and the names that printing makes up.
const NAMES: [&str; 16] =
    ["x", "y", "k", "r", "n", "p", "f", "some", "succ", "pred", "iszero", "rec", "fst", "snd", "inl", "unit"];

/// Makes a term of a given type, in one of the spellings. `o : O` and `v : ⊥` are bound around it.
struct Generator {
    state: u64,
    scope: Vec<(&'static str, Ty)>,
    lambda: &'static str,
    is_unicode: bool,
    is_annotated: bool,
}

impl Generator {
    fn entry(seed: u64) -> String {
        let state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1;
        let mut it = Generator { state, scope: Vec::new(), lambda: "", is_unicode: false, is_annotated: false };
        (it.lambda, it.is_unicode, it.is_annotated) =
            (["λ", "\\", "lambda "][it.below(3)], it.below(2) == 0, it.below(2) == 0);
        let (ty, lambda) = (it.ty(2), it.lambda);
        let term = it.term(&ty, 4);
        let is_open = term.split(|c: char| !c.is_alphanumeric()).any(|word| word == "o" || word == "v");
        match (is_open, it.is_annotated) {
            (false, _) => term,
            (true, false) => format!("{lambda}o v. {term}"),
            (true, true) => format!("{lambda}o:O. {lambda}v:⊥. {term}"),
        }
    }

    fn below(&mut self, bound: usize) -> usize {
        self.state ^= self.state << 13;
        self.state ^= self.state >> 7;
        self.state ^= self.state << 17;
        (self.state >> 16) as usize % bound
    }

    fn ty(&mut self, depth: usize) -> Ty {
        let kind = self.below(if depth == 0 { 6 } else { 15 });
        let width = 2 + self.below(2);
        let mut part = || self.ty(depth - 1);
        match kind {
            0 | 1 => Ty::Bool,
            2 | 3 => Ty::Nat,
            4 => Ty::Unit,
            5 => Ty::Base,
            6..=9 => Ty::Arrow(part().into(), part().into()),
            10 => Ty::Product(part().into(), part().into()),
            11 => Ty::Sum(part().into(), part().into()),
            12 => Ty::Record((1..width).map(|_| part()).collect()),
            13 => Ty::Tuple((0..width).map(|_| part()).collect()),
            _ => Ty::Variant((0..width).map(|_| part()).collect()),
        }
    }

    fn written(&self, ty: &Ty) -> String {
        let infix = |a, marks: [&str; 2], b| {
            format!("({} {} {})", self.written(a), marks[usize::from(self.is_unicode)], self.written(b))
        };
        let parts = |parts: &[Ty], is_labelled| {
            let label = |index: usize| if is_labelled { format!("{}:", LABELS[index]) } else { String::new() };
            parts.iter().enumerate().map(|(index, ty)| label(index) + &self.written(ty)).collect::<Vec<_>>().join(", ")
        };
        match ty {
            Ty::Bool => "Bool".into(),
            Ty::Nat => "Nat".into(),
            Ty::Unit => "Unit".into(),
            Ty::Base => "O".into(),
            Ty::Arrow(a, b) => infix(a, ["->", "→"], b),
            Ty::Product(a, b) => infix(a, ["*", "×"], b),
            Ty::Sum(a, b) => infix(a, ["+", "+"], b),
            Ty::Record(fields) => format!("{{{}}}", parts(fields, true)),
            Ty::Tuple(fields) => format!("{{{}}}", parts(fields, false)),
            Ty::Variant(cases) => format!("<{}>", parts(cases, true)),
        }
    }

    fn has(&self, constant: &str) -> bool {
        self.scope.iter().all(|(name, _)| *name != constant)
    }

    /// A new variable of type `of`, and a term of type `ty` in its scope.
    fn under(&mut self, of: &Ty, ty: &Ty, depth: usize) -> (&'static str, String) {
        let name = NAMES[self.below(NAMES.len())];
        self.scope.push((name, of.clone()));
        let body = self.term(ty, depth);
        self.scope.pop();
        (name, body)
    }

    /// `term`, which leaves a part of its type open.
    fn ascribed(&self, term: String, ty: &Ty) -> String {
        if ty.has_labels() { format!("(({term}) as {})", self.written(ty)) } else { format!("({term})") }
    }

    fn term(&mut self, ty: &Ty, depth: usize) -> String {
        let visible = |&(at, (name, own)): &(usize, &(&str, Ty))| {
            own == ty && self.scope[at + 1..].iter().all(|(inner, _)| inner != name)
        };
        let variables: Vec<&str> = self.scope.iter().enumerate().filter(visible).map(|(_, (name, _))| *name).collect();
        if !variables.is_empty() && self.below(depth + 1) == 0 {
            return variables[self.below(variables.len())].to_owned();
        }
        match depth.checked_sub(1).and_then(|depth| self.elimination(ty, depth)) {
            Some(term) => format!("({term})"),
            None => self.introduction(ty, depth.saturating_sub(1)),
        }
    }

    fn elimination(&mut self, ty: &Ty, depth: usize) -> Option<String> {
        let (other, own, lambda) = (self.ty(1), ty.clone(), self.lambda);
        let arrow = |from: &Ty, to: &Ty| Ty::Arrow(from.clone().into(), to.clone().into());
        Some(match self.below(20) {
            0 | 1 => format!("{} {}", self.term(&arrow(&other, ty), depth), self.term(&other, depth)),
            2 => {
                let condition = self.term(&Ty::Bool, depth);
                format!("if {condition} then {} else {}", self.term(ty, depth), self.term(ty, depth))
            }
            3 => {
                let (value, (name, body)) = (self.term(&other, depth), self.under(&other, ty, depth));
                format!("let {name} = {value} in {body}")
            }
            4 => {
                let (first, second) = (self.term(ty, depth), self.term(&other, depth));
                format!("let id = {lambda}a. a in let constant = {lambda}a b. id a in constant {first} (id {second})")
            }
            5 if self.has("fst") => format!("fst {}", self.term(&Ty::Product(own.into(), other.into()), depth)),
            6 if self.has("snd") => format!("snd {}", self.term(&Ty::Product(other.into(), own.into()), depth)),
            7 => {
                let subject = self.term(&Ty::Sum(other.clone().into(), Ty::Nat.into()), depth);
                let ((x, left), (y, right)) = (self.under(&other, ty, depth), self.under(&Ty::Nat, ty, depth));
                let mut arms = [format!("inl {x} => {left}"), format!("inr {y} => {right}")];
                arms.rotate_left(self.below(2));
                format!("case {subject} of {}", arms.join(" | "))
            }
            8 if self.has("rec") => {
                let (start, step) = (self.term(ty, depth), self.term(&arrow(&Ty::Nat, &arrow(ty, ty)), depth));
                format!("rec {start} {step} {}", self.term(&Ty::Nat, depth.min(1)))
            }
            9 => format!("{}.some", self.term(&Ty::Record(vec![other, own]), depth)),
            10 => format!("{}.1", self.term(&Ty::Tuple(vec![own, other]), depth)),
            11 => {
                let subject = self.term(&Ty::Variant(vec![other.clone(), Ty::Bool]), depth);
                let ((x, left), (y, right)) = (self.under(&other, ty, depth), self.under(&Ty::Bool, ty, depth));
                let mut arms = [format!("<x={x}> => {left}"), format!("<some={y}> ==> {right}")];
                arms.rotate_left(self.below(2));
                format!("case {subject} of {}", arms.join(" | "))
            }
            12 if depth == 0 => self.ascribed("absurd v".into(), ty),
            _ => return None,
        })
    }

    fn introduction(&mut self, ty: &Ty, depth: usize) -> String {
        let choice = self.below(3);
        let word = ["succ", "pred", "iszero"][choice];
        match ty {
            Ty::Bool if depth > 0 && self.has("iszero") => format!("(iszero {})", self.term(&Ty::Nat, depth)),
            Ty::Bool => (choice == 0).to_string(),
            Ty::Nat if depth > 0 && choice < 2 && self.has(word) => format!("({word} {})", self.term(ty, depth)),
            Ty::Nat => choice.to_string(),
            Ty::Unit if self.has("unit") => "unit".into(),
            Ty::Base => "o".into(),
            Ty::Arrow(from, to) if **from == Ty::Nat && from == to && choice < 2 && self.has(word) => word.into(),
            Ty::Arrow(from, to) => {
                let (name, body) = self.under(from, to, depth);
                let is_annotated = self.is_annotated || from.has_labels();
                let annotation = if is_annotated { format!(":{}", self.written(from)) } else { String::new() };
                format!("({}{name}{annotation}. {body})", self.lambda)
            }
            Ty::Product(a, b) if self.is_unicode => format!("⟨{}, {}⟩", self.term(a, depth), self.term(b, depth)),
            Ty::Product(a, b) => format!("({}, {})", self.term(a, depth), self.term(b, depth)),
            Ty::Sum(left, right) => {
                let (word, of) = if choice == 0 && self.has("inl") { ("inl", left) } else { ("inr", right) };
                let term = format!("{word} {}", self.term(of, depth));
                self.ascribed(term, ty)
            }
            Ty::Record(fields) | Ty::Tuple(fields) => {
                let label = |at: usize| if let Ty::Record(_) = ty { format!("{}=", LABELS[at]) } else { String::new() };
                let fields = fields.iter().enumerate().map(|(at, field)| label(at) + &self.term(field, depth));
                format!("{{{}}}", fields.collect::<Vec<_>>().join(", "))
            }
            Ty::Variant(cases) => {
                let at = choice % cases.len();
                format!("(<{}={}> as {})", LABELS[at], self.term(&cases[at], depth), self.written(ty))
            }
            Ty::Unit => "(absurd v)".into(),
        }
    }
}

fn entries() -> Vec<String> {
    let setting = |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let first = setting("STLC_SEED", 1);
    (first..first + setting("STLC_TERMS", size::scaled(200) as u64)).map(Generator::entry).collect()
}

/// Reads `shown`, which was printed for `entry`.
#[track_caller]
fn read(shown: &str, entry: &str) -> Term {
    let words: Vec<&str> = shown.split(|c: char| !c.is_alphanumeric()).collect();
    let has_word = ["Result", "Ok", "Err", "iter", "panic", "match"].iter().any(|word| words.contains(word));
    let is_call = |(at, _)| shown[..at].ends_with(|c: char| c.is_ascii_alphanumeric() || c == ')');
    let has_closure = shown.match_indices('|').any(|(at, _)| !shown[at + 1..].starts_with(' '));
    let is_rust = has_word || has_closure || shown.contains(".0") || shown.match_indices('(').any(is_call);
    assert!(!is_rust, "{shown}\nhas Rust's spelling. It was printed for\n{entry}");
    Context::textbook().parse(shown).unwrap_or_else(|error| panic!("{}\nIt was printed for\n{entry}", error.report()))
}

fn bounds() -> Bounds {
    let mut bounds = Bounds::default();
    (bounds.steps, bounds.rules, bounds.length) = (25, 60, usize::MAX);
    bounds
}

#[test]
fn answers_read_back() {
    let directory = tempfile::tempdir().unwrap();
    let (entries, sheet) = (entries(), directory.path().join("sheet.txt"));
    std::fs::write(&sheet, entries.join(";\n")).unwrap();
    // An answer of more than `--max-nodes` is printed without its types.
    for nodes in ["20000", "1"] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_stlc"));
        let output =
            command.args(["run", "--max-length", "1000000", "--max-nodes", nodes]).arg(&sheet).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let answers = String::from_utf8(output.stdout).unwrap();
        assert_eq!(answers.lines().count(), entries.len());
        for (answer, entry) in answers.lines().zip(&entries) {
            let [shown, normal] = [answer, entry].map(|text| read(text, entry).normalize().unwrap());
            assert!(shown == normal, "{answer}\nis not the normal form of\n{entry}");
        }
    }
}

#[test]
fn steps_read_back() {
    let strategies = [Strategy::Normal, Strategy::Applicative, Strategy::Name, Strategy::Value];
    for (entry, &strategy) in entries().iter().zip(strategies.iter().cycle()) {
        let (term, spelling) = (read(entry, entry), Spelling::default().following(entry));
        let lines = Reduction::of(&term, strategy, spelling, bounds()).unwrap().lines;
        assert!(read(&lines[0].text, entry) == term, "{}\nis not\n{entry}", lines[0].text);
        for (line, step) in lines[1..].iter().zip(stlc_explain::steps(&term, strategy, bounds()).unwrap()) {
            let shown = read(&line.text, entry);
            assert!(shown == step.unwrap().term().unwrap(), "{}\nis not a step of\n{entry}", line.text);
            assert!(shown.normalize().unwrap() == term.normalize().unwrap(), "{}\nchanges\n{entry}", line.text);
        }
    }
}

#[test]
fn the_lines_of_derivations_hold() {
    for entry in &entries() {
        let (term, spelling) = (read(entry, entry), Spelling::default().following(entry));
        let root = stlc_explain::typing(&term, spelling, bounds()).unwrap();
        assert!(read(&root.conclusion, entry) == term, "{}\nis not about\n{entry}", root.conclusion);
        let mut todo: Vec<&Derivation> = root.premises.iter().collect();
        while let Some(tree) = todo.pop() {
            if !tree.rule.is_empty() {
                read(&tree.conclusion, entry);
            }
            todo.extend(&tree.premises);
        }
    }
}
