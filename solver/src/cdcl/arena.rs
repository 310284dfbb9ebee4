//! Clauses of three or more literals, end to end in one vector.
//!
//! A clause is three header words and then its literals, of which the first two are watched.
//! Keeping both in one place makes a visit cost one cache miss (Eén and Sörensson's MiniSat 2.2).

use super::literal::Literal;
use crate::ids::{Id, bytes, id};

id! {
    /// The position of a clause in the arena. It changes when garbage is collected.
    pub(crate) struct ClauseRef
}

const LEN: usize = 0;
const INFO: usize = 1;
/// Where the last search for a watch ended. During a collection, the clause's next position.
const CURSOR: usize = 2;
const HEADER: usize = 3;

/// What the solver knows about a clause's worth.
#[derive(Clone, Copy, Default, Debug)]
pub(super) struct Info {
    /// The literal block distance of a learnt clause. It is 0 for a clause of the program.
    pub(super) glue: u8,
    /// How many more reductions the clause survives without being used.
    pub(super) grace: u8,
    pub(super) vivified: bool,
    pub(super) garbage: bool,
}

impl Info {
    pub(super) fn is_learnt(self) -> bool {
        self.glue > 0
    }

    #[inline]
    fn pack(self) -> Literal {
        let bytes = [self.glue, self.grace, self.vivified.into(), self.garbage.into()];
        Literal::from_index(u32::from_le_bytes(bytes) as usize)
    }

    #[inline]
    fn unpack(word: Literal) -> Self {
        let [glue, grace, vivified, garbage] = (word.index() as u32).to_le_bytes();
        Self { glue, grace, vivified: vivified != 0, garbage: garbage != 0 }
    }
}

#[derive(Clone, Default)]
pub(super) struct Arena {
    /// Header words are numbers stored as literals.
    words: Vec<Literal>,
    /// The learnt clauses, oldest first.
    learnt: Vec<ClauseRef>,
    first_garbage: Option<ClauseRef>,
}

impl Arena {
    #[inline]
    pub(super) fn add(&mut self, literals: &[Literal], info: Info) -> ClauseRef {
        assert!(self.words.len() < 1 << 31, "the clauses exceed 8 GiB");
        let clause = ClauseRef::from_index(self.words.len());
        self.words.reserve(HEADER + literals.len());
        let (len, cursor) = (Literal::from_index(literals.len()), Literal::from_index(2));
        self.words.extend([len, info.pack(), cursor]);
        self.words.extend_from_slice(literals);
        if info.is_learnt() {
            self.learnt.push(clause);
        }
        clause
    }

    #[inline]
    pub(super) fn literals(&self, clause: ClauseRef) -> &[Literal] {
        let words = &self.words[clause.index()..];
        &words[HEADER..][..words[LEN].index()]
    }

    /// The literals, and the index at which to resume the search for a watch.
    #[inline]
    pub(super) fn visit(&mut self, clause: ClauseRef) -> (&mut [Literal], &mut Literal) {
        let (header, rest) = self.words[clause.index()..].split_at_mut(HEADER);
        (&mut rest[..header[LEN].index()], &mut header[CURSOR])
    }

    #[inline]
    pub(super) fn info(&self, clause: ClauseRef) -> Info {
        Info::unpack(self.words[clause.index() + INFO])
    }

    #[inline]
    pub(super) fn set_info(&mut self, clause: ClauseRef, info: Info) {
        self.words[clause.index() + INFO] = info.pack();
    }

    pub(super) fn learnt(&self) -> &[ClauseRef] {
        &self.learnt
    }

    /// The position after the last clause.
    pub(super) fn end(&self) -> ClauseRef {
        ClauseRef::from_index(self.words.len())
    }

    pub(super) fn next(&self, clause: ClauseRef) -> ClauseRef {
        ClauseRef::from_index(clause.index() + HEADER + self.words[clause.index() + LEN].index())
    }

    /// Marks a clause as garbage. It goes on propagating until it is collected.
    pub(super) fn delete(&mut self, clause: ClauseRef) {
        self.set_info(clause, Info { garbage: true, ..self.info(clause) });
        self.first_garbage = Some(self.first_garbage.map_or(clause, |first| first.min(clause)));
    }

    /// Gives each clause from the first garbage on a new position, and shows it to `affected`.
    /// Returns whether there is garbage. If so, [`Self::compact`] must follow.
    pub(super) fn plan_compaction(&mut self, mut affected: impl FnMut(&[Literal])) -> bool {
        let Some(mut clause) = self.first_garbage else { return false };
        let mut position = clause.index();
        while clause < self.end() {
            affected(self.literals(clause));
            let next = self.next(clause);
            if !self.info(clause).garbage {
                self.words[clause.index() + CURSOR] = Literal::from_index(position);
                position += next.index() - clause.index();
            }
            clause = next;
        }
        true
    }

    /// Where the planned compaction puts a clause, unless it is garbage.
    #[inline]
    pub(super) fn destination(&self, clause: ClauseRef) -> Option<ClauseRef> {
        if self.first_garbage.is_none_or(|first| clause < first) {
            return Some(clause);
        }
        let position = self.words[clause.index() + CURSOR].index();
        (!self.info(clause).garbage).then_some(ClauseRef::from_index(position))
    }

    pub(super) fn compact(&mut self) {
        let Some(mut clause) = self.first_garbage.take() else { return };
        self.learnt.truncate(self.learnt.partition_point(|&learnt| learnt < clause));
        let mut end = clause.index();
        while clause < self.end() {
            let (next, info) = (self.next(clause), self.info(clause));
            if !info.garbage {
                self.words.copy_within(clause.index()..next.index(), end);
                self.words[end + CURSOR] = Literal::from_index(2);
                if info.is_learnt() {
                    self.learnt.push(ClauseRef::from_index(end));
                }
                end += next.index() - clause.index();
            }
            clause = next;
        }
        self.words.truncate(end);
    }

    pub(super) fn memory(&self) -> usize {
        bytes(&self.words) + bytes(&self.learnt)
    }
}
