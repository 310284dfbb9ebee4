//! For each literal, what to look at when it becomes false.
//!
//! All lists share one pool, so that a million of them cost no million allocations. A literal has
//! one block in it: watches grow from the front, and binary clauses from the back. A binary clause
//! is just its other literal, and is stored nowhere else.

use super::arena::ClauseRef;
use super::handles::{ConstraintId, TermId};
use super::literal::Literal;
use crate::ids::{Id, IdVec, bytes};

/// Who watches a literal.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) enum Watcher {
    Clause(ClauseRef),
    /// The literal is this term of a weight constraint.
    Term(TermId),
    /// The literal is the complement of this weight constraint's condition.
    Condition(ConstraintId),
}

/// A blocker, whose truth makes the visit needless, and a packed [`Watcher`].
pub(super) type Watch = [Literal; 2];

const WEIGHT_TAG: usize = 1 << 31;
const CONDITION_TAG: usize = 1 << 30;

impl Watcher {
    #[inline]
    pub(super) fn blocked_by(self, blocker: Literal) -> Watch {
        let word = match self {
            Self::Clause(clause) => clause.index(),
            Self::Term(term) => term.index() | WEIGHT_TAG,
            Self::Condition(constraint) => constraint.index() | WEIGHT_TAG | CONDITION_TAG,
        };
        [blocker, Literal::from_index(word)]
    }

    #[inline]
    pub(super) fn of(watch: Watch) -> Self {
        let word = watch[1].index();
        if word & WEIGHT_TAG == 0 {
            Self::Clause(ClauseRef::from_index(word))
        } else if word & CONDITION_TAG == 0 {
            Self::Term(TermId::from_index(word ^ WEIGHT_TAG))
        } else {
            Self::Condition(ConstraintId::from_index(word ^ WEIGHT_TAG ^ CONDITION_TAG))
        }
    }
}

/// Positions in the pool: watches in `start..front`, binary clauses in `back..end`.
#[derive(Clone, Copy, Default)]
struct Block {
    start: u32,
    front: u32,
    back: u32,
    end: u32,
}

/// The words in a smallest block. All sizes are powers of two.
const SMALLEST_BLOCK: u32 = 4;

#[derive(Clone, Default)]
pub(super) struct Watches {
    blocks: IdVec<Literal, Block>,
    pool: Vec<Literal>,
    /// For each size, the end of a vacant block or 0. A vacant block's first word names the next.
    vacant: [u32; 32],
}

impl Watches {
    pub(super) fn reserve(&mut self, vars: usize) {
        self.blocks.reserve(2 * vars);
        self.pool.reserve(SMALLEST_BLOCK as usize * vars);
    }

    #[inline]
    pub(super) fn new_var(&mut self) {
        self.blocks.extend([Block::default(); 2]);
    }

    /// The literals that binary clauses imply when this one is false.
    #[inline]
    pub(super) fn binaries(&self, literal: Literal) -> &[Literal] {
        let block = self.blocks[literal];
        &self.pool[block.back as usize..block.end as usize]
    }

    #[inline]
    pub(super) fn watches_mut(&mut self, literal: Literal) -> &mut [Watch] {
        let block = self.blocks[literal];
        self.pool[block.start as usize..block.front as usize].as_chunks_mut().0
    }

    #[inline]
    pub(super) fn truncate(&mut self, literal: Literal, watches: usize) {
        let block = &mut self.blocks[literal];
        block.front = block.start + 2 * watches as u32;
    }

    #[inline]
    pub(super) fn add_watch(&mut self, literal: Literal, watch: Watch) {
        let block = self.with_room(literal, 2);
        let front = block.front as usize;
        block.front += 2;
        self.pool[front..front + 2].copy_from_slice(&watch);
    }

    #[inline]
    pub(super) fn add_binary(&mut self, first: Literal, second: Literal) {
        for (literal, other) in [(first, second), (second, first)] {
            let block = self.with_room(literal, 1);
            block.back -= 1;
            let back = block.back as usize;
            self.pool[back] = other;
        }
    }

    /// Replaces each watcher of a literal, or drops it.
    pub(super) fn update(&mut self, literal: Literal, map: impl Fn(Watcher) -> Option<Watcher>) {
        let watches = self.watches_mut(literal);
        let mut kept = 0;
        for index in 0..watches.len() {
            if let Some(watcher) = map(Watcher::of(watches[index])) {
                watches[kept] = watcher.blocked_by(watches[index][0]);
                kept += 1;
            }
        }
        self.truncate(literal, kept);
    }

    /// Keeps a literal's half of the binary clauses whose other literal passes.
    pub(super) fn retain_binaries(&mut self, literal: Literal, keep: impl Fn(Literal) -> bool) {
        let block = &mut self.blocks[literal];
        let binaries = block.back as usize..block.end as usize;
        block.back = block.end;
        for index in binaries.rev() {
            if keep(self.pool[index]) {
                block.back -= 1;
                self.pool[block.back as usize] = self.pool[index];
            }
        }
    }

    #[inline]
    fn with_room(&mut self, literal: Literal, words: u32) -> &mut Block {
        if self.blocks[literal].back - self.blocks[literal].front < words {
            self.grow(literal);
        }
        &mut self.blocks[literal]
    }

    #[inline(never)]
    fn grow(&mut self, literal: Literal) {
        let old = self.blocks[literal];
        let old_size = old.end - old.start;
        let size = SMALLEST_BLOCK.max(2 * old_size);
        let end = self.allocate(size);
        let (start, back) = (end - size, end - (old.end - old.back));
        self.blocks[literal] = Block { start, front: start + (old.front - old.start), back, end };
        if old_size > 0 {
            self.pool.copy_within(old.start as usize..old.front as usize, start as usize);
            self.pool.copy_within(old.back as usize..old.end as usize, back as usize);
            let next = std::mem::replace(&mut self.vacant[old_size.ilog2() as usize], old.end);
            self.pool[old.start as usize] = Literal::from_index(next as usize);
        }
    }

    /// Finds room for a block, and returns its end.
    fn allocate(&mut self, size: u32) -> u32 {
        let vacant = &mut self.vacant[size.ilog2() as usize];
        if *vacant != 0 {
            let next = self.pool[(*vacant - size) as usize].index() as u32;
            return std::mem::replace(vacant, next);
        }
        self.pool.resize(self.pool.len() + size as usize, Literal::FALSE);
        u32::try_from(self.pool.len()).expect("the watches fit in 16 GiB")
    }

    pub(super) fn memory(&self) -> usize {
        bytes(&self.blocks) + bytes(&self.pool)
    }
}
