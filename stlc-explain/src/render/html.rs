//! For a browser. Each tree is nested `<details>`, so it folds with no script.

use super::{Figure, Reduction};
use crate::derivation::Derivation;

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>stlc</title>
<style>
:root { color-scheme: light dark; }
body { font: 16px/1.5 ui-monospace, "DejaVu Sans Mono", monospace; margin: 1.5em; }
section { margin-bottom: 2em; padding-top: 0.8em; overflow-x: auto; }
td { padding: 0.1em 0.6em; vertical-align: top; }
mark { background: #ffd54f; color: black; border-radius: 3px; }
.name { font: 0.7em system-ui, sans-serif; color: GrayText; white-space: nowrap; }
td.name { font-size: 0.85em; }
.rule { display: inline-block; white-space: pre; text-align: center; margin-right: 5.5em; }
.rule:last-child { margin-right: 0; }
section > .rule:last-child { margin-right: 6em; }
details.rule { display: inline-flex; flex-direction: column-reverse; }
.bar { display: block; position: relative; border-top: 1px solid; padding: 0 0.4em; }
.bar > .name { position: absolute; left: 100%; top: -0.75em; padding-left: 0.3em; }
.premises { display: flex; align-items: flex-end; justify-content: center; }
.premises > .rule:last-child { margin-right: 4.5em; }
summary { cursor: pointer; list-style: none; }
summary:hover { background: #8882; }
details:not([open]) > summary { border-top: 3px dotted; }
</style>
</head>
<body>
"#;

pub(super) fn page(figures: &[Figure]) -> String {
    let section = |figure: &Figure| {
        let body = match figure {
            Figure::Answer(answer) => format!("<p>{}</p>", escaped(answer)),
            Figure::Reduction(reduction) => steps(reduction),
            Figure::Derivation(derivation) => tree(derivation),
        };
        format!("<section>\n{body}\n</section>\n")
    };
    format!("{HEAD}{}</body>\n</html>\n", figures.iter().map(section).collect::<String>())
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn steps(reduction: &Reduction) -> String {
    let row = |line: &super::Line| {
        let ([before, redex, after], arrow) = (line.pieces().map(escaped), line.rule.map_or("", |_| "→"));
        let marked = if line.redex.is_some() { format!("<mark>{redex}</mark>") } else { redex };
        format!(
            "<tr><td>{arrow}</td><td>{before}{marked}{after}</td><td class=\"name\">{}</td></tr>\n",
            line.rule.unwrap_or("")
        )
    };
    format!("<table>\n{}</table>", reduction.lines.iter().map(row).collect::<String>())
}

fn tree(derivation: &Derivation) -> String {
    let conclusion = format!("{}<span class=\"name\">{}</span>", escaped(&derivation.conclusion), derivation.rule);
    if derivation.premises.is_empty() {
        return format!("<div class=\"rule\"><div class=\"bar\">{conclusion}</div></div>");
    }
    let premises: String = derivation.premises.iter().map(tree).collect();
    format!(
        "<details class=\"rule\" open><summary class=\"bar\">{conclusion}</summary><div class=\"premises\">{premises}</div></details>"
    )
}
