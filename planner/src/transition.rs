//! One step: state variables, and actions with conditions and effects.
//!
//! Everything is a function of the state before the step, and is computed into *registers*: first
//! the constant true, then the variables, then one for each operation.

use std::ops::Range;

use index_vec::IndexVec;

use crate::lanes::Lanes;

index_vec::define_index_type! {
    /// A variable of the state before or after a transition.
    pub struct Variable = u32;
}

index_vec::define_index_type! {
    /// One of the actions of a transition.
    pub struct ActionId = u32;
}

/// A weight, or what a plan costs. It is never negative.
pub type Cost = i64;

/// A register or its negation.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Operand(u32);

impl Operand {
    /// The value of a register if `is_positive`, and otherwise its negation.
    pub fn new(register: usize, is_positive: bool) -> Self {
        Self((register as u32) << 1 | u32::from(!is_positive))
    }

    /// The same for a variable's register.
    pub fn of(variable: Variable, is_positive: bool) -> Self {
        Self::new(variable.index() + 1, is_positive)
    }

    pub(crate) fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    pub(crate) fn register(self) -> usize {
        self.0 as usize >> 1
    }

    pub(crate) fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// Its place in a table that has both signs of each register.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl std::ops::Not for Operand {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A gate, which reads only the registers before its own.
#[derive(Clone, Debug)]
pub enum Operation {
    /// One of the [inputs](crate::Stage::new), which the scenario decides and no action changes.
    Input(usize),
    /// Whether all operands hold.
    And(Box<[Operand]>),
    /// Whether the weights of the operands that hold reach a bound.
    AtLeast(Cost, Box<[(Operand, Cost)]>),
    /// Whether an operand is known: whether it holds in all scenarios.
    Always(Operand),
}

impl Operation {
    pub(crate) fn operands(&self) -> impl Iterator<Item = Operand> {
        let (plain, weighted): (&[_], &[_]) = match self {
            Self::Input(_) => (&[], &[]),
            Self::And(operands) => (operands, &[]),
            Self::AtLeast(_, terms) => (&[], terms),
            Self::Always(operand) => (std::slice::from_ref(operand), &[]),
        };
        plain.iter().copied().chain(weighted.iter().map(|term| term.0))
    }
}

/// One way to take a step.
#[derive(Clone, Default, Debug)]
pub struct Action {
    /// Each must hold in all scenarios.
    pub conditions: Vec<Operand>,
    /// The variables of the next state that do not get their default, each once.
    pub effects: Vec<(Variable, Operand)>,
    /// Each is due if its operand holds in all scenarios.
    pub costs: Vec<(Operand, Cost)>,
}

/// How a state leads to the next.
#[derive(Debug)]
pub struct Transition {
    /// The number of variables before it.
    pub(crate) width: usize,
    pub(crate) operations: Vec<Operation>,
    pub(crate) goals: Vec<Operand>,
    pub(crate) defaults: IndexVec<Variable, Operand>,
    pub(crate) actions: IndexVec<ActionId, Action>,
    /// The operations by who needs them: the goals, any expansion, and then each action alone.
    order: Vec<u32>,
    /// Where each of those groups starts in `order`, and where the last ends.
    starts: Vec<usize>,
}

const FOR_GOALS: usize = 0;
const SHARED: usize = 1;
const FIRST_ACTION: usize = 2;

impl Transition {
    /// A transition from `width` variables to one for each of the `defaults`, which is the value
    /// that it gets unless an action sets it. The `goals` say of the state before it that a plan
    /// may end there.
    pub fn new(
        width: usize,
        operations: Vec<Operation>,
        goals: Vec<Operand>,
        defaults: IndexVec<Variable, Operand>,
        actions: IndexVec<ActionId, Action>,
    ) -> Self {
        let unused = FIRST_ACTION + actions.len();
        let mut groups = vec![unused; 1 + width + operations.len()];
        let claim = |groups: &mut [usize], operand: Operand, group: usize| {
            let old = &mut groups[operand.register()];
            *old =
                if *old == unused || *old == group { group } else { group.min(*old).min(SHARED) };
        };
        goals.iter().for_each(|&goal| claim(&mut groups, goal, FOR_GOALS));
        let conditions = actions.iter().flat_map(|action| &action.conditions);
        conditions.chain(&defaults).for_each(|&it| claim(&mut groups, it, SHARED));
        for (group, Action { effects, costs, .. }) in (FIRST_ACTION..).zip(&actions) {
            let own = effects.iter().map(|it| it.1).chain(costs.iter().map(|it| it.0));
            own.for_each(|operand| claim(&mut groups, operand, group));
        }
        for (index, operation) in operations.iter().enumerate().rev() {
            let group = groups[1 + width + index];
            if group != unused {
                operation.operands().for_each(|operand| claim(&mut groups, operand, group));
            }
        }
        let group = |&index: &u32| groups[1 + width + index as usize];
        let mut order: Vec<_> = (0..operations.len() as u32).collect();
        order.sort_by_key(group);
        let starts = (0..=unused).map(|it| order.partition_point(|op| group(op) < it)).collect();
        Self { width, operations, goals, defaults, actions, order, starts }
    }

    /// The state that the defaults make of `state`.
    pub fn idle<const W: usize>(&self, state: &[Lanes<W>], inputs: &[Lanes<W>]) -> Vec<Lanes<W>> {
        let mut registers = Registers::default();
        registers.load(self).copy_from_slice(state);
        registers.compute_shared(self, inputs);
        self.defaults.iter().map(|&default| registers.get(default)).collect()
    }

    /// About the number of its operands, and so the work of going over it.
    pub fn size(&self) -> usize {
        let actions = self.actions.iter().map(|it| 4 + it.conditions.len() + it.effects.len());
        self.width + 2 * self.operations.len() + self.defaults.len() + actions.sum::<usize>()
    }

    pub(crate) fn registers(&self) -> usize {
        1 + self.width + self.operations.len()
    }

    /// The variable that an operand reads, if it is one.
    pub(crate) fn variable(&self, operand: Operand) -> Option<Variable> {
        operand.register().checked_sub(1).filter(|&it| it < self.width).map(Variable::new)
    }
}

/// The values of a transition's registers in one state. This is the one evaluator of gates.
#[derive(Default)]
pub(crate) struct Registers<const W: usize> {
    values: Vec<Lanes<W>>,
    width: usize,
}

impl<const W: usize> Registers<W> {
    /// Turns to a transition, and gives the place for its variables to be filled.
    pub(crate) fn load(&mut self, transition: &Transition) -> &mut [Lanes<W>] {
        let width = transition.width;
        self.values.resize(1 + width + transition.operations.len(), Lanes::ALL);
        self.width = width;
        &mut self.values[1..=width]
    }

    pub(crate) fn set(&mut self, variable: Variable, value: Lanes<W>) {
        self.values[1 + variable.index()] = value;
    }

    pub(crate) fn state(&self) -> &[Lanes<W>] {
        &self.values[1..=self.width]
    }

    #[inline]
    pub(crate) fn get(&self, operand: Operand) -> Lanes<W> {
        self.values[operand.register()].signed(operand.is_positive())
    }

    #[inline]
    pub(crate) fn is_known(&self, operand: Operand) -> bool {
        self.get(operand) == Lanes::ALL
    }

    /// Computes what the goals read. Like the next two, it returns the number of operations.
    pub(crate) fn compute_goals(&mut self, transition: &Transition, inputs: &[Lanes<W>]) -> usize {
        self.compute(transition, FOR_GOALS..SHARED, inputs)
    }

    /// Computes what the goals, the defaults and the conditions read.
    pub(crate) fn compute_shared(&mut self, transition: &Transition, inputs: &[Lanes<W>]) -> usize {
        self.compute(transition, FOR_GOALS..FIRST_ACTION, inputs)
    }

    /// After that, computes what an action's effects and costs read.
    pub(crate) fn compute_action(
        &mut self,
        transition: &Transition,
        action: ActionId,
        inputs: &[Lanes<W>],
    ) -> usize {
        let group = FIRST_ACTION + action.index();
        self.compute(transition, group..group + 1, inputs)
    }

    fn compute(&mut self, of: &Transition, groups: Range<usize>, inputs: &[Lanes<W>]) -> usize {
        let order = &of.order[of.starts[groups.start]..of.starts[groups.end]];
        for &index in order {
            self.values[1 + of.width + index as usize] = match &of.operations[index as usize] {
                Operation::Input(input) => inputs[*input],
                Operation::And(all) => {
                    all.iter().fold(Lanes::ALL, |so_far, &it| so_far & self.get(it))
                }
                Operation::AtLeast(bound, terms) => self.at_least(*bound, terms),
                Operation::Always(operand) => Lanes::splat(self.is_known(*operand)),
            };
        }
        order.len()
    }

    #[inline(never)]
    fn at_least(&self, bound: Cost, terms: &[(Operand, Cost)]) -> Lanes<W> {
        let mut totals = vec![0; 64 * W];
        for &(operand, weight) in terms {
            self.get(operand).each_below(64 * W, |lane| totals[lane] += weight);
        }
        Lanes::from_fn(64 * W, |lane| totals[lane] >= bound)
    }
}
