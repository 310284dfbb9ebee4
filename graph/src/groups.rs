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
        let mut buffer = Vec::new();
        pairs.into_iter().for_each(|(key, item)| buffer.push((key as u32, item)));
        Self::scan(keys, buffer.iter().map(|&(key, item)| (key as usize, item)))
    }

    /// The same for pairs that are cheaper to go over twice than to store.
    #[inline]
    pub fn scan(keys: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        Self::gather(keys, |sink| pairs.clone().for_each(|(key, item)| sink.add(key, item)))
    }

    /// The same for the pairs that `list` adds. It is called twice, and must add the same ones.
    #[inline]
    pub fn gather(keys: usize, list: impl Fn(&mut Sink<T>)) -> Self {
        let mut sink = Sink { starts: vec![0; keys + 2], items: Vec::new(), last: None };
        list(&mut sink);
        if let Some(item) = sink.last {
            let mut total = 0;
            for start in &mut sink.starts {
                total += *start;
                *start = total;
            }
            sink.items = vec![item; total as usize];
            list(&mut sink);
        }
        sink.starts.pop();
        Self { starts: sink.starts, items: sink.items }
    }
}

/// Counts the pairs of [`Groups::gather`], and then puts them in their places.
#[derive(Debug)]
pub struct Sink<T> {
    /// At first `starts[key + 2]` counts the items of `key`. Then `starts[key + 1]` is its next free
    /// place, and ends as the start of `key + 1`.
    starts: Vec<u32>,
    /// Empty while they are counted.
    items: Vec<T>,
    last: Option<T>,
}

impl<T> Sink<T> {
    /// Adds an item to the list of a key.
    #[inline]
    pub fn add(&mut self, key: usize, item: T) {
        if self.items.is_empty() {
            self.starts[key + 2] += 1;
            self.last = Some(item);
        } else {
            let place = &mut self.starts[key + 1];
            self.items[*place as usize] = item;
            *place += 1;
        }
    }
}

impl<T> Groups<T> {
    /// The keys, in order.
    pub fn keys(&self) -> std::ops::Range<usize> {
        0..self.starts.len() - 1
    }

    /// The lists, in the order of their keys.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[T]> + ExactSizeIterator + Clone {
        self.keys().map(|key| &self[key])
    }

    /// The items of all lists, in that order.
    pub fn items(&self) -> &[T] {
        &self.items
    }
}

impl<T> Index<usize> for Groups<T> {
    type Output = [T];

    #[inline]
    fn index(&self, key: usize) -> &[T] {
        &self.items[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}
