//! What makes a model of the completion an answer set: no set of true atoms is unfounded.
//!
//! Only positive cycles need a check. `unfounded` does it in polynomial time during propagation,
//! and is exact unless two heads of a disjunction share a cycle. Such components also get a
//! `minimality` tester, which runs on total assignments.

mod judge;
mod minimality;
mod unfounded;

pub(crate) use judge::StabilityJudge;
pub(crate) use unfounded::{Derivation, Loops, NodeId as LoopAtom};

use crate::Weight;
use crate::budget::{Interrupted, Meter};
use crate::cdcl::{Conflict, Engine, Literal, Stop};
use crate::ids::{IdVec, Lists, bytes, id};
use minimality::Tester;
use unfounded::UnfoundedCheck;

id! {
    /// An atom's position in its component.
    pub(crate) struct Member
}

id! {
    /// A rule's position in its component.
    pub(crate) struct LoopRuleId
}

/// A cyclic component of the positive dependency graph, and the rules that have a head in it.
#[derive(Clone, Default)]
pub(crate) struct Component {
    pub(crate) atoms: IdVec<Member, Literal>,
    pub(crate) has_head_cycle: bool,
    pub(crate) rules: IdVec<LoopRuleId, LoopRule>,
    pub(crate) heads: Lists<LoopRuleId, Member>,
    /// A disjunction's heads outside the component. Given only if there is a head cycle.
    pub(crate) other_heads: Lists<LoopRuleId, Literal>,
    /// The positive body atoms in the component.
    pub(crate) inner: Lists<LoopRuleId, (Member, Weight)>,
    /// The rest of the body.
    pub(crate) outer: Lists<LoopRuleId, (Literal, Weight)>,
}

#[derive(Clone, Copy)]
pub(crate) struct LoopRule {
    pub(crate) body: Literal,
    /// While this is false, the rule supports no atom of the component.
    pub(crate) support: Literal,
    /// The bound of a recursive weight body.
    pub(crate) bound: Option<Weight>,
    pub(crate) choice: bool,
    /// Whether its body makes its one head true.
    pub(crate) is_normal: bool,
}

impl Component {
    fn memory(&self) -> usize {
        bytes(&self.atoms)
            + bytes(&self.rules)
            + self.heads.memory()
            + self.other_heads.memory()
            + self.inner.memory()
            + self.outer.memory()
    }
}

#[derive(Clone, Default)]
pub(crate) struct Stability {
    /// Absent while the program is tight.
    unfounded: Option<Box<UnfoundedCheck>>,
    testers: Vec<Tester>,
    tester_memory: usize,
}

impl Stability {
    /// Adds a component. If that is interrupted, nothing has been added.
    pub(crate) fn add(
        &mut self,
        component: Component,
        engine: &mut Engine,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let tester = if component.has_head_cycle {
            let memory = self.memory() + engine.memory() + component.memory();
            Some(
                meter
                    .beside(memory, |meter| minimality::Encoding::new(&component, engine, meter))?,
            )
        } else {
            None
        };
        self.unfounded.get_or_insert_default().add(&component);
        engine.statistics.sccs += 1;
        if let Some(encoding) = tester {
            let tester = Tester::new(component, encoding);
            engine.statistics.non_hcf_sccs += 1;
            // A walk cannot see minimality, so its phases would lead to models that fail it.
            engine.options.walk = false;
            self.tester_memory += tester.memory();
            self.testers.push(tester);
        }
        Ok(())
    }

    /// The rules on positive cycles, unless there is a head cycle.
    pub(crate) fn loops(&self) -> Option<Loops> {
        let loops = || self.unfounded.as_ref().map(|it| it.loops()).unwrap_or_default();
        self.testers.is_empty().then(loops)
    }

    #[inline]
    pub(crate) fn undo(&mut self, trail_len: usize) {
        if let Some(unfounded) = &mut self.unfounded {
            unfounded.undo(trail_len);
        }
    }

    #[inline]
    pub(crate) fn propagate(&mut self, engine: &mut Engine) -> Result<(), Conflict> {
        self.unfounded.as_mut().map_or(Ok(()), |unfounded| unfounded.propagate(engine))
    }

    pub(crate) fn check(&mut self, engine: &mut Engine, meter: &mut Meter) -> Result<(), Stop> {
        if self.testers.is_empty() {
            return Ok(());
        }
        let rest = engine.memory() + self.memory() - self.tester_memory;
        for tester in &mut self.testers {
            let others = self.tester_memory - tester.memory();
            let result = meter.beside(rest + others, |meter| tester.check(engine, meter));
            self.tester_memory = others + tester.memory();
            result?;
        }
        Ok(())
    }

    pub(crate) fn memory(&self) -> usize {
        self.unfounded.as_ref().map_or(0, |unfounded| unfounded.memory()) + self.tester_memory
    }
}
