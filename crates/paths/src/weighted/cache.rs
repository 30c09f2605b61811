//! The last few things that were worked out, for any thread to use again.

use std::sync::{Arc, Mutex, PoisonError};

#[derive(Debug)]
pub(super) struct Cache<Key, Value> {
    /// The most recently used comes last.
    entries: Mutex<Vec<(Key, Arc<Value>)>>,
    capacity: usize,
}

impl<Key: PartialEq, Value> Cache<Key, Value> {
    pub fn new(capacity: usize) -> Self {
        Self { entries: Mutex::default(), capacity }
    }

    /// The lock is not held during `make`, which may run tasks of the thread pool that come back here.
    pub fn get<Error>(
        &self,
        key: Key,
        make: impl FnOnce() -> Result<Value, Error>,
    ) -> Result<Arc<Value>, Error> {
        let lock = || self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        let known = lock().iter().find(|entry| entry.0 == key).map(|entry| Arc::clone(&entry.1));
        let value = known.map_or_else(|| make().map(Arc::new), Ok)?;
        let mut entries = lock();
        entries.retain(|entry| entry.0 != key);
        if entries.len() >= self.capacity {
            entries.remove(0);
        }
        entries.push((key, Arc::clone(&value)));
        Ok(value)
    }
}
