//! Copies of a region's rules as Boolean circuits, which is how the generator is told about them.

mod gates;
mod instance;
mod justification;
mod scenario;
mod support;
mod template;

pub(super) use gates::{Circuit, Gate, GateId, Signal};
pub(super) use instance::{Instance, Minimality};
pub(super) use justification::Justifier;
pub(super) use scenario::Scenario;
pub(super) use support::external_support;
pub(super) use template::{ComponentId, Loop, Template};
