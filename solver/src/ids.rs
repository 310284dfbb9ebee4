//! Typed indices, and the two containers that take them.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut, Range};

/// A small integer that names one kind of thing.
pub(crate) trait Id: Copy {
    fn from_index(index: usize) -> Self;
    fn index(self) -> usize;
}

/// Declares a 32-bit [`Id`].
macro_rules! id {
    ($(#[$doc:meta])* $visibility:vis struct $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
        $visibility struct $name(u32);

        impl $crate::ids::Id for $name {
            #[inline]
            fn from_index(index: usize) -> Self {
                debug_assert!(u32::try_from(index).is_ok());
                Self(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id;

impl Id for crate::Atom {
    #[inline]
    fn from_index(index: usize) -> Self {
        Self::from_index(index)
    }

    #[inline]
    fn index(self) -> usize {
        self.index()
    }
}

/// The bytes that a vector holds on the heap.
pub(crate) fn bytes<T>(vector: &Vec<T>) -> usize {
    vector.capacity() * size_of::<T>()
}

/// A vector that only an `I` can index.
#[derive(Clone, Debug)]
pub(crate) struct IdVec<I, T>(Vec<T>, PhantomData<I>);

impl<I: Id, T> IdVec<I, T> {
    pub(crate) fn filled(len: usize, value: T) -> Self
    where
        T: Clone,
    {
        Self(vec![value; len], PhantomData)
    }

    #[inline]
    pub(crate) fn add(&mut self, value: T) -> I {
        self.0.push(value);
        I::from_index(self.0.len() - 1)
    }

    #[inline]
    pub(crate) fn get(&self, id: I) -> Option<&T> {
        self.0.get(id.index())
    }

    pub(crate) fn ids(&self) -> impl DoubleEndedIterator<Item = I> + Clone + use<I, T> {
        (0..self.0.len()).map(I::from_index)
    }
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<I, T> Deref for IdVec<I, T> {
    type Target = Vec<T>;

    #[inline]
    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<I, T> DerefMut for IdVec<I, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.index()]
    }
}

/// A list of `T` for each `I`, laid end to end. Lists can be appended but not changed.
#[derive(Clone)]
pub(crate) struct Lists<I, T> {
    /// Where each list starts, and then where the last one ends. Empty if there is no list.
    bounds: Vec<u32>,
    items: Vec<T>,
    id: PhantomData<I>,
}

impl<I: Id, T: Copy> Lists<I, T> {
    /// Appends one list.
    #[inline]
    pub(crate) fn add(&mut self, items: impl IntoIterator<Item = T>) -> I {
        if self.bounds.is_empty() {
            self.bounds.push(0);
        }
        self.items.extend(items);
        self.bounds.push(u32::try_from(self.items.len()).expect("fewer than 2^32 items"));
        I::from_index(self.bounds.len() - 2)
    }

    /// Appends `count` lists, and deals each item to the new list that its pair names.
    pub(crate) fn add_grouped(&mut self, count: usize, pairs: impl Iterator<Item = (I, T)> + Clone)
    where
        T: Default,
    {
        let first = self.len();
        self.bounds.resize(first + count + 1, 0);
        pairs.clone().for_each(|(id, _)| self.bounds[id.index() + 1] += 1);
        // Each list's end bound starts out as its start, and reaches the end as the list fills.
        let mut start = self.items.len() as u32;
        for bound in &mut self.bounds[first + 1..] {
            start += std::mem::replace(bound, start);
        }
        self.items.resize(start as usize, T::default());
        pairs.for_each(|(id, item)| {
            let end = &mut self.bounds[id.index() + 1];
            self.items[*end as usize] = item;
            *end += 1;
        });
    }

    pub(crate) fn len(&self) -> usize {
        self.bounds.len().saturating_sub(1)
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = I> + Clone + use<I, T> {
        (0..self.len()).map(I::from_index)
    }

    pub(crate) fn memory(&self) -> usize {
        bytes(&self.bounds) + bytes(&self.items)
    }

    #[inline]
    fn range(&self, id: I) -> Range<usize> {
        let end = self.bounds[id.index() + 1];
        self.bounds[id.index()] as usize..end as usize
    }
}

impl<I, T> Default for Lists<I, T> {
    fn default() -> Self {
        Self { bounds: Vec::new(), items: Vec::new(), id: PhantomData }
    }
}

impl<I: Id, T: Copy> Index<I> for Lists<I, T> {
    type Output = [T];

    #[inline]
    fn index(&self, id: I) -> &[T] {
        &self.items[self.range(id)]
    }
}
