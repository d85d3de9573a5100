//! An `iter` as a Rust loop.
//!
//! The evaluator minds a failure only where the result needs it. The last step of `fibonacci(93)` overflows in the half
//! of its state that is then dropped, and the loop must give the value too. So the state is taken apart into *leaves*,
//! each a `Result`: its value, or the number of the cause that it failed for. A failure is raised when the leaf is used.

use stlc_core::error::Result;
use stlc_core::types::decl::{Constructor, Decl};
use stlc_core::types::table::{Table, TypeId};
use stlc_core::types::ty::Head;
use stlc_prover::circuit::symbolic::{Form, Lowering, Symbolic};
use stlc_prover::circuit::{Circuit, Op, Wire};

use super::world::{Rust, parameter, reify};

/// A state is taken apart into no more leaves than this, and what is left stays whole.
const MOST_LEAVES: usize = 256;

/// How a type is taken apart.
enum Layout {
    Leaf(TypeId),
    /// The fields of each constructor. An enum has a leaf for the number of its variant before them.
    Data(Vec<(Constructor, Vec<Layout>)>),
}

fn result_variants() -> [Constructor; 2] {
    [0, 1].map(|index| Constructor::Variant(Decl::result().clone(), index))
}

pub(super) fn lower(
    lowering: &mut Lowering<'_, Rust>,
    count: Wire,
    step: Symbolic,
    start: Symbolic,
    ty: TypeId,
) -> Result<Symbolic> {
    if !lowering.has_risk {
        let (first, (state, value)) = (reify(lowering, start, ty)?, parameter(lowering, ty));
        let next = lowering.apply(step, value).and_then(|next| reify(lowering, next, ty))?;
        let last = lowering.circuit.add(Op::Iter(state, [count, first, next]), ty);
        return Ok(lowering.make(Form::Wire(last)));
    }
    let (layout, mut leaves) = (Layout::of(lowering, ty, &mut { MOST_LEAVES })?, Vec::new());
    layout.take_apart(lowering, start, &mut leaves)?;
    let types: Vec<TypeId> = leaves.iter().map(|leaf| lowering.circuit.types[leaf.0]).collect();
    let (tuple, ty) = (Constructor::Tuple(types.len()), lowering.table.applied(Head::Tuple, &types));
    let put_together = |lowering: &mut Lowering<'_, Rust>, state: Wire| {
        let leaf = |(at, &ty)| lowering.circuit.add(Op::Part(tuple.clone(), at, state), ty);
        let leaves: Vec<Wire> = types.iter().enumerate().map(leaf).collect();
        layout.put_together(lowering, &mut leaves.into_iter())
    };
    let first = lowering.circuit.add(Op::Construct(tuple.clone(), std::mem::take(&mut leaves)), ty);
    let state = lowering.circuit.input(ty);
    let next = put_together(lowering, state).and_then(|value| lowering.apply(step, value))?;
    layout.take_apart(lowering, next, &mut leaves)?;
    let next = lowering.circuit.add(Op::Construct(tuple.clone(), leaves), ty);
    let last = lowering.circuit.add(Op::Iter(state, [count, first, next]), ty);
    put_together(lowering, last)
}

impl Layout {
    fn of(lowering: &mut Lowering<'_, Rust>, ty: TypeId, room: &mut usize) -> Result<Layout> {
        let constructors = lowering.table.constructors(ty);
        let fields: usize = constructors.iter().map(Constructor::arity).sum();
        if fields == 0 || fields > *room {
            return Ok(Layout::Leaf(ty));
        }
        *room -= fields;
        let mut variants = Vec::new();
        for constructor in constructors {
            let fields = lowering.fields(ty, &constructor)?.into_iter().map(|ty| Layout::of(lowering, ty, room));
            variants.push((constructor, fields.collect::<Result<_>>()?));
        }
        Ok(Layout::Data(variants))
    }

    /// Adds the leaves of `value`, none of which can fail.
    fn take_apart(&self, lowering: &mut Lowering<'_, Rust>, value: Symbolic, leaves: &mut Vec<Wire>) -> Result<()> {
        let variants = match self {
            Layout::Data(variants) => variants,
            Layout::Leaf(ty) => {
                let wire = reify(lowering, value, *ty)?;
                leaves.push(leaf(lowering, wire, *ty));
                return Ok(());
            }
        };
        if variants.len() > 1 {
            let tag = lowering.tag(value)?;
            leaves.push(leaf(lowering, tag, Table::NAT));
        }
        // The field of another variant is never read, so it fails for no cause.
        let no_cause = lowering.circuit.nat(0);
        let absent = lowering.make(Form::Failure(no_cause));
        for (constructor, fields) in variants {
            let is_this = if variants.len() > 1 { lowering.is(value, constructor)? } else { Circuit::TRUE };
            for (at, layout) in fields.iter().enumerate() {
                let field = lowering.part(value, constructor, at)?.unwrap_or(absent);
                let field = lowering.choice(is_this, field, absent);
                layout.take_apart(lowering, field, leaves)?;
            }
        }
        Ok(())
    }

    fn put_together(
        &self,
        lowering: &mut Lowering<'_, Rust>,
        leaves: &mut dyn Iterator<Item = Wire>,
    ) -> Result<Symbolic> {
        let variants = match self {
            Layout::Data(variants) => variants,
            Layout::Leaf(ty) => {
                let value = raise(&mut lowering.circuit, leaves, *ty);
                return Ok(lowering.make(Form::Wire(value)));
            }
        };
        let (tag, mut values) =
            ((variants.len() > 1).then(|| raise(&mut lowering.circuit, leaves, Table::NAT)), Vec::new());
        for (constructor, fields) in variants {
            let fields = fields.iter().map(|layout| layout.put_together(lowering, leaves)).collect::<Result<_>>()?;
            values.push(lowering.make(Form::Data(constructor.clone(), fields)));
        }
        tag.map_or(Ok(values[0]), |tag| lowering.tagged(tag, &values))
    }
}

fn leaf(lowering: &mut Lowering<'_, Rust>, wire: Wire, ty: TypeId) -> Wire {
    let ([ok, err], circuit) = (result_variants(), &mut lowering.circuit);
    let ty = lowering.table.applied(Head::Declared(Decl::result().clone()), &[ty, Table::NAT]);
    let (fails, cause) = (circuit.fails(wire), circuit.cause(wire));
    let [failure, value] =
        [(err, cause), (ok, wire)].map(|(variant, field)| circuit.add(Op::Construct(variant, vec![field]), ty));
    let leaf = circuit.branch(fails, failure, value);
    circuit.mark_guarded(leaf)
}

/// The value of the next leaf, or its failure.
fn raise(circuit: &mut Circuit, leaves: &mut dyn Iterator<Item = Wire>, ty: TypeId) -> Wire {
    let ([ok, err], leaf) = (result_variants(), leaves.next().expect("the layout made the leaves"));
    let (has_failed, cause) =
        (circuit.add(Op::Is(err.clone(), leaf), Table::BOOL), circuit.add(Op::Part(err, 0, leaf), Table::NAT));
    let (failure, value) = (circuit.add(Op::Fail(cause), ty), circuit.add(Op::Part(ok, 0, leaf), ty));
    circuit.branch(has_failed, failure, value)
}

/// Leaves of the loop at `last` such that, once all have failed, every leaf that is needed has failed for good. The loop
/// can end there, and need not count to `u64::MAX` before it panics. There may be none.
pub(super) fn doomed_leaves(circuit: &Circuit, last: Wire, needed: &[bool]) -> Vec<usize> {
    let Op::Iter(state, [.., next]) = circuit.ops[last.0] else { return Vec::new() };
    let Op::Construct(_, leaves) = &circuit.ops[next.0] else { return Vec::new() };
    let ([_, err], bit) = (result_variants(), |leaf: usize| 1_u128.checked_shl(leaf as u32).unwrap_or(0));
    // For each wire of the body: the leaves whose failure alone makes it true, or an `Err`; and those that make it false.
    let mut forced: Vec<[u128; 2]> = Vec::new();
    let of = |forced: &[[u128; 2]], wire: Wire| match &circuit.ops[wire.0] {
        Op::Bool(true) => [u128::MAX, 0],
        Op::Bool(false) => [0, u128::MAX],
        Op::Construct(variant, _) if *variant == err => [u128::MAX, 0],
        _ => wire.0.checked_sub(state.0).and_then(|at| forced.get(at)).copied().unwrap_or_default(),
    };
    for op in circuit.ops.iter().take(next.0).skip(state.0) {
        forced.push(match op {
            Op::Part(_, leaf, whole) if *whole == state => [bit(*leaf), 0],
            Op::Is(variant, leaf) if *variant == err => of(&forced, *leaf),
            Op::If(operands) => {
                let [condition, yes, no] = operands.map(|operand| of(&forced, operand));
                [0, 1].map(|side| condition[0] & yes[side] | condition[1] & no[side] | yes[side] & no[side])
            }
            _ => [0; 2],
        });
    }
    let used = circuit.ops.iter().zip(needed).skip(last.0).take(1 + leaves.len());
    let mut doomed: Vec<usize> = used
        .filter_map(|(op, &is_needed)| {
            if let Op::Part(_, leaf, whole) = op { (is_needed && *whole == last).then_some(*leaf) } else { None }
        })
        .collect();
    let mut done = 0;
    while let Some(&leaf) = doomed.get(done) {
        let keeps_failing = of(&forced, leaves[leaf])[0] & (bit(leaves.len()).wrapping_sub(1));
        if keeps_failing == 0 {
            return Vec::new();
        }
        if doomed.iter().all(|&other| keeps_failing & bit(other) == 0) {
            doomed.push(keeps_failing.trailing_zeros() as usize);
        }
        done += 1;
    }
    doomed
}
