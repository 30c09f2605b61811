//! Stores what an `Arc` points to only once, and shares it again on reading.
//!
//! This is more than thrift: the engine tells that an outline is unchanged by its address. Serde passes no
//! context down, so the values met so far are kept with the thread for the length of a [`scope`].

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Values are numbered in the order in which they end.
#[derive(Serialize, Deserialize)]
enum Link<T> {
    First(T),
    Again(usize),
}

#[derive(Default)]
struct Met {
    written: FxHashMap<(usize, TypeId), usize>,
    /// Each is an `Arc`.
    read: Vec<Box<dyn Any>>,
}

thread_local! {
    static MET: RefCell<Met> = RefCell::default();
}

/// Writes or reads one state. Scopes nest, as a thread of the pool may take up other work while it waits.
pub(super) fn scope<T>(work: impl FnOnce() -> T) -> T {
    let outer = MET.take();
    let result = work();
    MET.set(outer);
    result
}

pub(crate) fn serialize<T, S>(value: &Arc<T>, out: S) -> Result<S::Ok, S::Error>
where
    T: Serialize + ?Sized + 'static,
    S: Serializer,
{
    write(value, || &**value, out)
}

pub(crate) fn deserialize<'de, T, D>(input: D) -> Result<Arc<T>, D::Error>
where
    T: ?Sized + 'static,
    Box<T>: Deserialize<'de>,
    D: Deserializer<'de>,
{
    read(input, |value: Box<T>| Arc::from(value))
}

/// Writes a value in its `stored` form, or only its number if it has been written before.
pub(super) fn write<T: ?Sized + 'static, Stored: Serialize, S: Serializer>(
    value: &Arc<T>,
    stored: impl FnOnce() -> Stored,
    out: S,
) -> Result<S::Ok, S::Error> {
    let key = (Arc::as_ptr(value).addr(), TypeId::of::<T>());
    if let Some(number) = MET.with_borrow(|met| met.written.get(&key).copied()) {
        return Link::<Stored>::Again(number).serialize(out);
    }
    let result = Link::First(stored()).serialize(out);
    MET.with_borrow_mut(|met| met.written.insert(key, met.written.len()));
    result
}

pub(super) fn read<'de, T: ?Sized + 'static, Stored: Deserialize<'de>, D: Deserializer<'de>>(
    input: D,
    make: impl FnOnce(Stored) -> Arc<T>,
) -> Result<Arc<T>, D::Error> {
    match Link::deserialize(input)? {
        Link::First(stored) => {
            let value = make(stored);
            MET.with_borrow_mut(|met| met.read.push(Box::new(Arc::clone(&value))));
            Ok(value)
        }
        Link::Again(number) => MET
            .with_borrow(|met| met.read.get(number)?.downcast_ref::<Arc<T>>().cloned())
            .ok_or_else(|| D::Error::custom("a link to nothing")),
    }
}

/// The last value read so far that is wanted.
pub(super) fn latest<T: 'static>(is_wanted: impl Fn(&T) -> bool) -> Option<Arc<T>> {
    MET.with_borrow(|met| {
        let mut values = met.read.iter().filter_map(|value| value.downcast_ref::<Arc<T>>());
        values.rfind(|value| is_wanted(value)).cloned()
    })
}
