//! `assert!`, `assert_eq!` and `assert_ne!`.

use super::Unit;
use crate::equivalence::{Outcome, decide};
use crate::error::{Error, ErrorKind, Result, quoted};
use crate::flat::node::Node;
use crate::flat::symbol::Symbol;
use crate::passes::link::Linker;
use crate::source::Span;
use crate::syntax::item::{Claim, Relation};
use crate::typed::TypedTerm;
use crate::types::table::Table;

impl Unit<'_, '_> {
    pub(super) fn assert(&mut self, claim: &Claim, span: Span) {
        let left = self.term(&claim.left, None);
        let right = match &claim.relation {
            Relation::Holds => left.as_ref().and_then(|left| self.attempt(always_true(left), claim.left.span())),
            Relation::Equals(right) | Relation::DiffersFrom(right) => {
                self.term(right, left.as_ref().map(|left| &left.ty))
            }
        };
        if let (Some(left), Some(right)) = (left, right) {
            self.attempt(decide(&left, &right).and_then(|outcome| judge(claim, outcome)), span);
        }
    }
}

/// The term that takes the arguments of `property`, and gives `true`.
fn always_true(property: &TypedTerm) -> Result<TypedTerm> {
    let mut table = property.table();
    let ty = table.import(&property.ty)?;
    let (params, result) = table.uncurry(ty);
    if table.unify(result, Table::BOOL)?.is_some() {
        let message = format!(
            "`assert!` takes a `bool` or a function that gives one, but this has type {}",
            quoted(&property.ty)
        );
        return Err(Error::new(ErrorKind::Type, message).help("to compare two terms, use `assert_eq!(a, b)`"));
    }
    let mut linker = Linker::default();
    let unused = linker.symbol(Symbol::Name("_".into()));
    params.iter().for_each(|_| linker.push(Node::Lam(unused)));
    linker.push(Node::Bool(true));
    Ok(TypedTerm { flat: linker.into_flat(), ty: table.export(ty)?, limits: property.limits })
}

fn judge(claim: &Claim, outcome: Outcome) -> Result<()> {
    let failure = |what: &str| {
        let own_words = claim.message.as_ref().map_or_else(String::new, |message| format!(": {message}"));
        Error::new(ErrorKind::Assertion, format!("assertion {what}{own_words}"))
    };
    Err(match (outcome, &claim.relation) {
        (Outcome::Equal, Relation::Holds | Relation::Equals(_)) | (Outcome::Different(_), Relation::DiffersFrom(_)) => {
            return Ok(());
        }
        (Outcome::Equal, _) => failure("failed").note("the two sides give the same answer for all arguments"),
        (Outcome::Unknown(reason), _) => failure("could not be decided")
            .note(reason)
            .help("finite types are always decided, and so are numbers that are only compared"),
        (Outcome::Different(found), relation) => {
            let lead = |index| if index == 0 { "when" } else { "and" };
            let lines = found.inputs().into_iter().enumerate();
            let error =
                lines.fold(failure("failed"), |error, (index, input)| error.note(format!("{} {input}", lead(index))));
            let [left, right] = found.results.each_ref().map(TypedTerm::quoted);
            match relation {
                Relation::Holds => error.note(format!("it gives {left}")),
                _ => error.note(format!("the left side gives {left}")).note(format!("the right side gives {right}")),
            }
        }
    })
}
