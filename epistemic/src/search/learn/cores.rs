//! Learning from a missing witness.
//!
//! If no answer set lacks `l` under the assumptions `C`, then every world view that satisfies `C`
//! satisfies `K l`. The failed assumptions of the tester are such a `C`, and usually a small one.

use elpis_grounder::ground::Lit;

use crate::search::Step;
use crate::search::context::Context;
use crate::search::engine::{Demand, Engine};
use crate::search::guess::{Claim, Module};

pub(super) fn learn(
    module: &mut Module,
    inputs: &[Lit],
    claim: Claim,
    generator: &mut Engine,
    context: &mut Context,
) -> Step<()> {
    let tester = module.query(context);
    let witnessed = tester.solve(Demand::all(inputs).and_any(&[!claim.literal]))?;
    assert!(!witnessed, "the claim is a cautious consequence");
    let core: Vec<_> = tester.core().collect();
    module.block(&core, claim.atom.positive(), generator);
    context.statistics.cores += 1;
    Ok(())
}
