//! Copies of a region's rules as Boolean circuits, which is how the generator is told about them.

mod beliefs;
mod gates;
mod instance;
mod justification;
mod lanes;
mod scenario;
mod support;
mod template;

pub(super) use beliefs::{Rest, belief};
pub(super) use gates::{Circuit, Gate, GateId, Signal, widen};
pub(super) use instance::{Instance, Minimality};
pub(super) use justification::Justifier;
pub(super) use lanes::{Lanes, mix};
pub(super) use scenario::Scenario;
pub(super) use support::external_support;
pub(super) use template::{ComponentId, Template};
