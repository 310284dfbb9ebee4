//! Copies of a region's rules as Boolean circuits, which is how the generator is told about them.

mod beliefs;
mod blueprint;
mod gates;
mod lanes;
mod replica;
mod support;

pub(super) use beliefs::{Rest, belief};
pub(super) use blueprint::{Blueprint, ComponentId, Loop};
pub(super) use gates::{Circuit, Gate, GateId, Signal, widen};
pub(super) use lanes::{Lanes, mix};
pub(super) use replica::{Minimality, Replica};
pub(super) use support::external_support;
