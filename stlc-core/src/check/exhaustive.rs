//! Finds a value that no pattern matches, after Maranget's *Warnings for pattern matching*.
//!
//! The patterns are the rows of a table whose columns are parts of the value. The first column is split by
//! constructor, and each part is searched in turn. The problem is NP-hard, so the search counts its steps.

use std::collections::BTreeMap;

use super::Checker;
use crate::error::{Result, quoted};
use crate::flat::pattern::{FlatPattern, PatternNode, data_pattern};
use crate::limits::Budget;
use crate::support::stack;
use crate::syntax::pattern::{Pattern, PatternKind};
use crate::types::decl::Constructor;

impl Checker<'_> {
    /// A case that none of `patterns` covers, as a message shows it.
    pub(super) fn missing_case(&mut self, patterns: &[FlatPattern]) -> Result<Option<String>> {
        let mut rows: Vec<Row<'_>> =
            patterns.iter().map(|pattern| Row { pattern, cells: Vec::new(), tests: 0 }).collect();
        rows.iter_mut().for_each(|row| row.push(Some(0)));
        Ok(uncovered(rows, 1, &mut self.table.budget)?.map(|values| quoted(&values[0])))
    }
}

#[derive(Clone)]
struct Row<'a> {
    pattern: &'a FlatPattern,
    /// The node in each column, with the first column last. `None` matches everything.
    cells: Vec<Option<usize>>,
    /// How many cells are not `None`.
    tests: usize,
}

impl Row<'_> {
    fn push(&mut self, cell: Option<usize>) {
        let cell = cell.filter(|&at| !matches!(self.pattern.nodes[at], PatternNode::Any | PatternNode::Bind(_)));
        self.tests += usize::from(cell.is_some());
        self.cells.push(cell);
    }

    fn pop(&mut self) -> Option<usize> {
        self.cells.pop().flatten().inspect(|_| self.tests -= 1)
    }
}

/// The rows without their first column, by what they ask of it.
#[derive(Default)]
struct Split<'a> {
    /// One of the tests, which shows the column's type.
    sample: Option<&'a PatternNode>,
    /// By constructor or literal, with a column for each field.
    testing: BTreeMap<u64, Vec<Row<'a>>>,
    indifferent: Vec<Row<'a>>,
}

fn split<'a>(mut rows: Vec<Row<'a>>, budget: &mut Budget) -> Result<Split<'a>> {
    let mut split = Split::default();
    while let Some(mut row) = rows.pop() {
        budget.spend(4)?;
        let Some(at) = row.pop() else {
            split.indifferent.push(row);
            continue;
        };
        let (node, children) = (&row.pattern.nodes[at], row.pattern.children(at).collect::<Vec<_>>());
        let case = match node {
            PatternNode::Construct(constructor) => constructor.index() as u64,
            PatternNode::Bool(value) => u64::from(*value),
            PatternNode::Range(range) => range.ranks[0] as u64,
            _ => {
                budget.spend(children.len() * (1 + row.cells.len()))?;
                for alternative in children {
                    let mut copy = row.clone();
                    copy.push(Some(alternative));
                    rows.push(copy);
                }
                continue;
            }
        };
        children.into_iter().rev().for_each(|child| row.push(Some(child)));
        split.sample = Some(node);
        split.testing.entry(case).or_default().push(row);
    }
    Ok(split)
}

/// A value for each of `width` columns, the first last, that no row matches.
fn uncovered(rows: Vec<Row<'_>>, width: usize, budget: &mut Budget) -> Result<Option<Vec<Pattern>>> {
    if rows.iter().any(|row| row.tests == 0) {
        return Ok(None);
    }
    if rows.is_empty() {
        return Ok(Some(vec![wildcard(); width]));
    }
    let Split { sample, testing, mut indifferent } = split(rows, budget)?;
    let cases = match sample {
        Some(PatternNode::Bool(_)) => 2,
        Some(PatternNode::Construct(constructor)) => constructor.siblings() as u64,
        _ => u64::MAX,
    };
    if let Some(untested) = (0..cases).find(|case| !testing.contains_key(case)) {
        let values = stack::descend(|| uncovered(indifferent, width - 1, budget))?;
        return Ok(values.map(|mut values| {
            values.resize(values.len() + arity(sample, untested), wildcard());
            assemble(sample, untested, values)
        }));
    }
    for (case, mut rows) in testing {
        let arity = arity(sample, case);
        let is_last = case + 1 == cases;
        budget.spend(indifferent.len() * (arity + if is_last { 0 } else { width }))?;
        for mut row in if is_last { std::mem::take(&mut indifferent) } else { indifferent.clone() } {
            (0..arity).for_each(|_| row.push(None));
            rows.push(row);
        }
        if let Some(values) = stack::descend(|| uncovered(rows, width - 1 + arity, budget))? {
            return Ok(Some(assemble(sample, case, values)));
        }
    }
    Ok(None)
}

fn wildcard() -> Pattern {
    Pattern::nowhere(PatternKind::Wildcard)
}

fn constructor(sample: Option<&PatternNode>, case: u64) -> Option<Constructor> {
    match sample? {
        PatternNode::Construct(Constructor::Variant(decl, _)) => {
            Some(Constructor::Variant(decl.clone(), case as usize))
        }
        PatternNode::Construct(tuple) => Some(tuple.clone()),
        _ => None,
    }
}

fn arity(sample: Option<&PatternNode>, case: u64) -> usize {
    constructor(sample, case).map_or(0, |constructor| constructor.arity())
}

/// Replaces the columns of a case's fields by the one column of the case.
fn assemble(sample: Option<&PatternNode>, case: u64, mut values: Vec<Pattern>) -> Vec<Pattern> {
    let fields = values.drain(values.len() - arity(sample, case)..).rev().collect();
    values.push(match (constructor(sample, case), sample) {
        (Some(constructor), _) => data_pattern(&constructor, fields),
        (_, Some(PatternNode::Bool(_))) => Pattern::nowhere(PatternKind::Bool(case == 1)),
        (_, Some(_)) => Pattern::nowhere(PatternKind::Nat(case)),
        (_, None) => wildcard(),
    });
    values
}
