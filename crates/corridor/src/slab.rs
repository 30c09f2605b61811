use std::ops::{Index, IndexMut};

/// Numbered items. One that is released stays readable until its number is used again.
#[derive(Clone, Debug)]
pub(crate) struct Slab<T> {
    items: Vec<T>,
    released: Vec<u32>,
}

impl<T> Slab<T> {
    pub fn new(items: Vec<T>) -> Self {
        Self { items, released: Vec::new() }
    }

    /// One more than the highest number ever given.
    pub fn extent(&self) -> u32 {
        self.items.len() as u32
    }

    pub fn add(&mut self, item: T) -> u32 {
        if let Some(id) = self.released.pop() {
            self[id] = item;
            return id;
        }
        self.items.push(item);
        self.extent() - 1
    }

    pub fn release(&mut self, id: u32) {
        self.released.push(id);
    }
}

impl<T> Index<u32> for Slab<T> {
    type Output = T;

    fn index(&self, id: u32) -> &T {
        &self.items[id as usize]
    }
}

impl<T> IndexMut<u32> for Slab<T> {
    fn index_mut(&mut self, id: u32) -> &mut T {
        &mut self.items[id as usize]
    }
}
