//! The threads that share one step of a basis computation.
//!
//! The steps are short, and moving memory between cores is slow. So a team hands out a few large tasks
//! in order, the first to the calling thread, and a team of one never touches the thread pool.

use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};

/// So many threads of the pool, counting the caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Team(usize);

impl Team {
    pub const ALONE: Self = Self(1);

    /// Runs steps with every thread, inside the pool: from outside, the caller would have to be woken after
    /// each shared loop.
    ///
    /// One caller at a time is let in, and the others work alone. A thread of the pool that waits takes on
    /// any other job, and a short computation would be held up by a long one.
    pub fn gather<T: Send>(steps: impl FnOnce(Self) -> T + Send) -> T {
        static DOOR: Mutex<()> = Mutex::new(());
        let whole = Self(rayon::current_num_threads());
        if whole == Self::ALONE || rayon::current_thread_index().is_some() {
            return steps(whole);
        }
        match DOOR.try_lock() {
            Err(TryLockError::WouldBlock) => steps(Self::ALONE),
            _held => rayon::scope(|_| steps(whole)),
        }
    }

    pub fn size(self) -> usize {
        self.0
    }

    pub fn at_most(self, size: usize) -> Self {
        Self(self.0.min(size).max(1))
    }

    /// Calls `work` once for each member. The calls need not overlap.
    pub fn each(self, work: impl Fn() + Sync) {
        if self == Self::ALONE {
            return work();
        }
        rayon::in_place_scope(|scope| {
            (1..self.0).for_each(|_| scope.spawn(|_| work()));
            work();
        });
    }

    /// Has each thread do a chore when it next has time, and does not wait for that.
    pub fn tell_all(self, chore: fn()) {
        if self == Self::ALONE { chore() } else { rayon::spawn_broadcast(move |_| chore()) }
    }

    /// The results of two tasks, the first run by the caller.
    pub fn join<A: Send, B: Send>(
        self,
        a: impl FnOnce() -> A + Send,
        b: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        if self == Self::ALONE { (a(), b()) } else { rayon::join(a, b) }
    }

    /// The results of some tasks, which are begun in order.
    pub fn map<T, U: Send>(
        self,
        tasks: impl ExactSizeIterator<Item = T> + Send,
        work: impl Fn(T) -> U + Sync,
    ) -> Vec<U> {
        let team = self.at_most(tasks.len());
        if team == Self::ALONE {
            return tasks.map(work).collect();
        }
        let results: Mutex<Vec<Option<U>>> = Mutex::new((0..tasks.len()).map(|_| None).collect());
        let tasks = Mutex::new(tasks.enumerate());
        let next = || lock(&tasks).next();
        team.each(|| {
            while let Some((index, task)) = next() {
                let result = work(task);
                lock(&results)[index] = Some(result);
            }
        });
        lock(&results).drain(..).flatten().collect()
    }
}

/// Locks, even after a panic: the pool passes that on by itself.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
