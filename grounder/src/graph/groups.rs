//! A list of items for each key, stored back to back.

use std::ops::Index;

/// A read-only map from the keys `0..n` to lists.
#[derive(Clone, Debug)]
pub struct Groups<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Groups<T> {
    /// Groups `(key, item)` pairs by key. Items keep their order.
    pub fn new(keys: usize, pairs: impl IntoIterator<Item = (usize, T)>) -> Self {
        let mut starts = vec![0; keys + 2];
        let mut buffer = Vec::new();
        pairs.into_iter().for_each(|(key, item)| {
            starts[key + 2] += 1;
            buffer.push((key as u32, item));
        });
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        // `starts[key + 1]` is the next free place of `key`, and ends as the start of `key + 1`.
        let mut items = buffer.first().map_or(Vec::new(), |&(_, item)| vec![item; buffer.len()]);
        for (key, item) in buffer {
            let place = &mut starts[key as usize + 1];
            items[*place as usize] = item;
            *place += 1;
        }
        starts.pop();
        Self { starts, items }
    }
}

impl<T> Groups<T> {
    /// The keys, in order.
    pub fn keys(&self) -> std::ops::Range<usize> {
        0..self.starts.len() - 1
    }

    /// The lists, in the order of their keys.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[T]> + ExactSizeIterator {
        self.keys().map(|key| &self[key])
    }
}

impl<T> Index<usize> for Groups<T> {
    type Output = [T];

    #[inline]
    fn index(&self, key: usize) -> &[T] {
        &self.items[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}
