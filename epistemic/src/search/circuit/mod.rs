//! Copies of a region's rules as Boolean circuits, which is how the generator is told about them.

mod blueprint;
mod gates;
mod replica;
mod support;

pub(super) use blueprint::{Blueprint, ComponentId, Loop};
pub(super) use gates::{Circuit, Gate, GateId, Signal};
pub(super) use replica::{Minimality, Replica};
pub(super) use support::external_support;
