//! For `pdflatex`. All that is written is ASCII.

use super::{Figure, Reduction};
use crate::derivation::Derivation;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[landscape,margin=15mm]{geometry}
\usepackage{amsmath,amssymb,bussproofs,graphicx}
\pagestyle{empty}
\setlength{\parindent}{0pt}
\newsavebox{\figurebox}
% Shrinks what is wider than the page.
\newcommand{\fit}[1]{\sbox{\figurebox}{#1}\ifdim\wd\figurebox>\linewidth
  \resizebox{\linewidth}{!}{\usebox{\figurebox}}\else\usebox{\figurebox}\fi\par}
\begin{document}
";

const GREEK: [&str; 25] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "mathit{o}",
    "pi",
    "rho",
    "varsigma",
    "sigma",
    "tau",
    "upsilon",
    "varphi",
    "chi",
    "psi",
    "omega",
];
const KEYWORDS: [&str; 18] = [
    "if", "then", "else", "let", "in", "match", "case", "of", "true", "false", "fun", "as", "inl", "inr", "succ",
    "pred", "iszero", "read",
];
/// TeX has no length past about 5.7 m, which is some 2,000 characters side by side.
const WIDEST: usize = 1_800;

pub(super) fn document(figures: &[Figure]) -> String {
    let figure = |figure: &Figure| match figure {
        Figure::Answer(answer) => line(&math(answer), answer.len()),
        Figure::Reduction(reduction) => steps(reduction),
        Figure::Derivation(derivation) => trees(derivation),
    };
    format!(
        "{PREAMBLE}{}\\end{{document}}\n",
        figures.iter().map(figure).collect::<Vec<_>>().join("\\bigskip\n") + "\\mbox{}\n"
    )
}

/// A long formula may break at its spaces.
fn line(formula: &str, length: usize) -> String {
    if length < 200 {
        format!("\\fit{{${formula}$}}\n")
    } else {
        format!("{{\\raggedright${}$\\par}}\n", formula.replace("\\ ", "\\ \\allowbreak\n"))
    }
}

fn steps(reduction: &Reduction) -> String {
    let step = |step: &super::Line| {
        let [before, redex, after] = step.pieces().map(math);
        let arrow = if step.rule.is_some() { r"\longrightarrow" } else { r"\phantom{\longrightarrow}" };
        let rule = step.rule.map_or(String::new(), |rule| format!(r"\qquad({})", label(rule)));
        let marked = if redex.len() < WIDEST { format!(r"\underline{{{redex}}}") } else { format!("[{redex}]") };
        line(&format!(r"{{{arrow}}}\ {before}{marked}{after}{rule}"), step.text.len())
    };
    reduction.lines.iter().map(step).collect()
}

fn label(rule: &str) -> String {
    if rule.is_ascii() { format!(r"\textsc{{{rule}}}") } else { math(rule) }
}

/// A tree that is too wide for a page refers to parts that are set by themselves.
fn trees(root: &Derivation) -> String {
    let (mut parts, mut output, mut next) = (vec![root], String::new(), 0);
    while let Some(&part) = parts.get(next) {
        let name = if next == 0 { String::new() } else { format!(r"$\mathcal{{D}}_{{{next}}} =$ ") };
        let mut body = String::new();
        tree(part, &mut parts, &mut body);
        output += &format!("\\fit{{{name}%\n{body}\\DisplayProof}}\\medskip\n");
        next += 1;
    }
    output
}

fn breadth(derivation: &Derivation) -> usize {
    derivation
        .premises
        .iter()
        .map(|premise| breadth(premise) + 10)
        .sum::<usize>()
        .max(derivation.conclusion.chars().count())
}

fn height(derivation: &Derivation) -> usize {
    1 + derivation.premises.iter().map(height).max().unwrap_or(0)
}

fn tree<'a>(derivation: &'a Derivation, parts: &mut Vec<&'a Derivation>, output: &mut String) {
    const INFERENCES: [&str; 5] = ["UnaryInfC", "BinaryInfC", "TrinaryInfC", "QuaternaryInfC", "QuinaryInfC"];
    const LEGIBLE: usize = 260;
    const TALLEST: usize = 24;
    let conclusion = math(&crate::bounds::cut(&derivation.conclusion, WIDEST / 2).0);
    if derivation.rule.is_empty() {
        return *output += "\\AxiomC{$\\vdots$}\n";
    }
    let is_split = breadth(derivation) > LEGIBLE || height(derivation) > TALLEST;
    // A rule has at most five premises, so the others share a place.
    let (own, rest) = derivation.premises.split_at(if derivation.premises.len() > INFERENCES.len() {
        4
    } else {
        derivation.premises.len()
    });
    let refer = |premises: &'a [Derivation], parts: &mut Vec<&'a Derivation>| {
        parts.extend(premises);
        let [first, last] =
            [parts.len() - premises.len(), parts.len() - 1].map(|number| format!(r"\mathcal{{D}}_{{{number}}}"));
        format!("\\AxiomC{{${first}{}$}}\n", if premises.len() > 1 { format!(r"\cdots{last}") } else { String::new() })
    };
    for premise in own {
        if is_split && (breadth(premise) > LEGIBLE / own.len() || height(premise) == TALLEST) {
            *output += &refer(std::slice::from_ref(premise), parts);
        } else {
            tree(premise, parts, output);
        }
    }
    match (own, rest) {
        ([], _) => *output += "\\AxiomC{}\n",
        (_, []) => {}
        _ => *output += &refer(rest, parts),
    }
    let inference = INFERENCES[derivation.premises.len().clamp(1, INFERENCES.len()) - 1];
    *output += &format!("\\RightLabel{{\\scriptsize\\textsc{{{}}}}}\\{inference}{{${conclusion}$}}\n", derivation.rule);
}

/// `text` in math mode. No character of it keeps a meaning to TeX.
fn math(text: &str) -> String {
    let (mut output, text) = (String::new(), text.replace("->", "→").replace("=>", "⇒").replace("lambda ", "λ"));
    let mut rest = text.as_str();
    while let Some(first) = rest.chars().next() {
        let word = &rest[..rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len())];
        output += &match word {
            "" => symbol(first),
            _ if word.len() == 1 => word.to_owned(),
            _ if KEYWORDS.contains(&word) || first.is_uppercase() => format!(r"\mathsf{{{word}}}"),
            _ => format!(r"\mathit{{{word}}}"),
        };
        rest = &rest[word.len().max(first.len_utf8())..];
    }
    output
}

fn symbol(c: char) -> String {
    let command = match c {
        ' ' => return r"\ ".into(),
        '0'..='9' | '(' | ')' | '[' | ']' | '.' | '/' | '!' | '?' | '|' | '@' => return c.into(),
        // In braces they take no space beside that of the text.
        ',' | ';' | ':' | '=' | '<' | '>' | '+' | '-' | '*' => return format!("{{{c}}}"),
        '_' | '{' | '}' | '&' | '%' | '$' | '#' => return format!(r"\{c}"),
        '₀'..='₉' => return format!("{{}}_{}", u32::from(c) - u32::from('₀')),
        'α'..='ω' => GREEK[(u32::from(c) - u32::from('α')) as usize],
        '\'' | '′' => return "{}'".into(),
        '\\' => "lambda",
        '^' => r"text{\textasciicircum}",
        '~' => "sim",
        '"' => r"text{\textquotedbl}",
        '→' => "to",
        '⇒' => "Rightarrow",
        '⊢' => "vdash",
        '⇓' => "Downarrow",
        '·' => "cdot",
        '×' => "times",
        '⟨' => "langle",
        '⟩' => "rangle",
        '⊥' => "bot",
        'ℓ' => "ell",
        'ℕ' => "mathbb{N}",
        '𝔹' => "mathbb{B}",
        '…' => "ldots",
        _ => return format!(r"\text{{[U+{:04X}]}}", u32::from(c)),
    };
    format!(r"{{\{command}}}")
}
