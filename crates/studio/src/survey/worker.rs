//! A thread that answers only the latest of each asker's questions.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Sender};
use std::{io, thread};

/// Ends after the job in hand once it is dropped.
pub struct Worker<Key, Job>(Sender<(Key, Job)>);

impl<Key: PartialEq + Send + 'static, Job: Send + 'static> Worker<Key, Job> {
    /// `work` has a cache of its own. If it panics, the cache is dropped and `fail` is given the job.
    pub fn start<Cache: Default + 'static>(
        name: &str,
        work: fn(&mut Cache, &Job),
        fail: fn(&Job),
    ) -> io::Result<Self> {
        let (sender, orders) = mpsc::channel::<(Key, Job)>();
        thread::Builder::new().name(name.into()).spawn(move || {
            let (mut cache, mut waiting) = (Cache::default(), VecDeque::<(Key, Job)>::new());
            loop {
                let first = if waiting.is_empty() { orders.recv().ok() } else { None };
                for (key, job) in first.into_iter().chain(orders.try_iter()) {
                    match waiting.iter_mut().find(|(other, _)| *other == key) {
                        Some((_, earlier)) => *earlier = job,
                        None => waiting.push_back((key, job)),
                    }
                }
                let Some((_, job)) = waiting.pop_front() else { return };
                if catch_unwind(AssertUnwindSafe(|| work(&mut cache, &job))).is_err() {
                    cache = Cache::default();
                    fail(&job);
                }
            }
        })?;
        Ok(Self(sender))
    }

    /// Never waits. The job takes the place of one with the same key that has not been begun.
    pub fn order(&self, key: Key, job: Job) {
        self.0.send((key, job)).ok();
    }
}

#[test]
fn questions_that_are_overtaken_are_never_answered_and_a_panic_is_survived() {
    use std::sync::Arc;
    use std::sync::Barrier;

    type Job = (i32, Arc<Barrier>, Sender<i32>);
    let work = |(): &mut (), (number, gate, answers): &Job| {
        assert_ne!(*number, 200);
        answers.send(*number).unwrap();
        if *number == 0 {
            gate.wait();
        }
    };
    let worker = Worker::start("test", work, |(number, _, answers)| answers.send(-number).unwrap()).unwrap();
    let (gate, (sender, answers)) = (Arc::new(Barrier::new(2)), mpsc::channel());
    let order = |key, number| worker.order(key, (number, Arc::clone(&gate), sender.clone()));
    order('a', 0);
    assert_eq!(answers.recv(), Ok(0));
    order('b', 200);
    (1..=100).for_each(|number| order('a', number));
    gate.wait();
    drop((worker, sender));
    assert_eq!(Vec::from_iter(answers), [-200, 100]);
}
