//! Gives each pigeon a hole, by augmenting paths, and tells which holes every such matching fills.

use crate::ids::{IdVec, Lists, id};

id! {
    pub(super) struct PigeonId
}

id! {
    pub(super) struct HoleId
}

pub(super) struct Matching<'a> {
    choices: &'a Lists<PigeonId, HoleId>,
    room: &'a IdVec<HoleId, usize>,
    holes: IdVec<PigeonId, HoleId>,
    tenants: IdVec<HoleId, Vec<PigeonId>>,
    /// By hole: the last pigeon whose search has reached it, and the one that would move in.
    reached: IdVec<HoleId, Option<(PigeonId, PigeonId)>>,
}

/// Why there is no [`Matching`].
pub(super) enum Failure {
    /// Some pigeons have less room among them than they need.
    Overcrowded,
    OutOfSteps,
}

impl<'a> Matching<'a> {
    pub(super) fn new(
        choices: &'a Lists<PigeonId, HoleId>,
        room: &'a IdVec<HoleId, usize>,
        mut steps: usize,
    ) -> Result<Self, Failure> {
        let mut matching = Self {
            choices,
            room,
            holes: IdVec::filled(choices.len(), HoleId::default()),
            tenants: IdVec::filled(room.len(), Vec::new()),
            reached: IdVec::filled(room.len(), None),
        };
        for pigeon in matching.holes.ids() {
            let spare = matching.find_room(pigeon, &mut steps)?;
            matching.move_along(pigeon, spare);
        }
        Ok(matching)
    }

    pub(super) fn hole_of(&self, pigeon: PigeonId) -> HoleId {
        self.holes[pigeon]
    }

    fn has_room(&self, hole: HoleId) -> bool {
        self.tenants[hole].len() < self.room[hole]
    }

    /// The nearest hole with room, if pigeons make way for each other.
    fn find_room(&mut self, newcomer: PigeonId, steps: &mut usize) -> Result<HoleId, Failure> {
        let (mut queue, mut next) = (vec![newcomer], 0);
        while let Some(&pigeon) = queue.get(next) {
            next += 1;
            *steps = steps.checked_sub(self.choices[pigeon].len()).ok_or(Failure::OutOfSteps)?;
            for &hole in &self.choices[pigeon] {
                if self.reached[hole].is_none_or(|(search, _)| search != newcomer) {
                    self.reached[hole] = Some((newcomer, pigeon));
                    if self.has_room(hole) {
                        return Ok(hole);
                    }
                    queue.extend(&self.tenants[hole]);
                }
            }
        }
        Err(Failure::Overcrowded)
    }

    /// Moves each pigeon on the path to `hole` one hole on.
    fn move_along(&mut self, newcomer: PigeonId, mut hole: HoleId) {
        while let Some((_, pigeon)) = self.reached[hole] {
            self.tenants[hole].push(pigeon);
            hole = std::mem::replace(&mut self.holes[pigeon], hole);
            if pigeon == newcomer {
                return;
            }
            self.tenants[hole].retain(|&other| other != pigeon);
        }
    }

    /// By hole: whether it is in a Hall set, which is so if no chain of moves can make room in it.
    /// The pigeons in those holes have no choice outside them.
    pub(super) fn hall_sets(&self) -> IdVec<HoleId, bool> {
        let mut suitors = Lists::default();
        let choices = |pigeon| self.choices[pigeon].iter().map(move |&hole| (hole, pigeon));
        suitors.add_grouped(self.room.len(), self.holes.ids().flat_map(choices));
        let mut is_full = IdVec::filled(self.room.len(), true);
        let mut pending: Vec<_> = self.room.ids().filter(|&hole| self.has_room(hole)).collect();
        while let Some(hole) = pending.pop() {
            if std::mem::take(&mut is_full[hole]) {
                pending.extend(suitors[hole].iter().map(|&pigeon| self.holes[pigeon]));
            }
        }
        is_full
    }
}
