//! `assert!`, `assert_eq!` and `assert_ne!`.

use stlc_core::error::{Error, ErrorKind, Result};
use stlc_core::flat::node::Node;
use stlc_core::flat::symbol::Symbol;
use stlc_core::passes::link::Linker;
use stlc_core::syntax::item::{Claim, Relation};
use stlc_core::typed::TypedTerm;
use stlc_core::types::table::Table;

use crate::equivalence::{Outcome, decide};

pub fn prove(claim: &Claim<TypedTerm>) -> Result<()> {
    let outcome = match &claim.relation {
        Relation::Holds => decide(&claim.left, &always_true(&claim.left)?),
        Relation::Equals(right) | Relation::DiffersFrom(right) => decide(&claim.left, right),
    };
    judge(claim, outcome?)
}

/// The term that takes the arguments of `property`, and gives `true`.
fn always_true(property: &TypedTerm) -> Result<TypedTerm> {
    let mut table = property.table();
    let ty = table.import(&property.ty)?;
    let (params, result) = table.uncurry(ty);
    table.unify(result, Table::BOOL)?;
    let mut linker = Linker::default();
    let unused = linker.symbol(Symbol::Name("_".into()));
    params.iter().for_each(|_| linker.push(Node::Lam(unused)));
    linker.push(Node::Bool(true));
    Ok(TypedTerm { flat: linker.into_flat(), ty: table.export(ty)?, limits: property.limits })
}

fn judge(claim: &Claim<TypedTerm>, outcome: Outcome) -> Result<()> {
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
