//! Work on all the cores, with its results in order and few of them waiting.

use std::num::NonZero;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;

use picky_core::compiler::program::with_deep_stack;

/// Each may take the memory of a run.
const MOST_THREADS: usize = 16;
/// The items that a thread takes at once, and the results that it hands over at once.
const LARGEST_BATCH: usize = 64;

/// The results of one batch of items, as they come.
type Lane<R> = Receiver<Vec<R>>;

/// Calls `work` on each item, and `take` on all that it gives, in the order of the items.
pub fn in_order<T: Send, R: Send>(
    items: impl Iterator<Item = T> + Send,
    work: impl Fn(T, &mut dyn FnMut(R)) + Sync,
    mut take: impl FnMut(R),
) {
    let threads = thread::available_parallelism().map_or(1, NonZero::get).min(MOST_THREADS);
    let (items, work) = (&Mutex::new((items.fuse(), 0)), &work);
    thread::scope(|scope| {
        let (queue, lanes) = sync_channel(2 * threads);
        for queue in vec![queue; threads] {
            // What no thread has taken is done below.
            _ = thread::Builder::new()
                .spawn_scoped(scope, move || with_deep_stack(|| serve(items, work, &queue, threads)));
        }
        lanes.into_iter().flatten().flatten().for_each(&mut take);
    });
    if let Ok(mut left) = items.lock() {
        left.0.by_ref().for_each(|item| work(item, &mut take));
    }
}

/// `items` has a count of those that have been taken.
fn serve<T, R>(
    items: &Mutex<(impl Iterator<Item = T>, usize)>,
    work: &impl Fn(T, &mut dyn FnMut(R)),
    queue: &SyncSender<Lane<R>>,
    threads: usize,
) {
    while let Ok(mut shared) = items.lock() {
        // Batches start small, so that a few large files are shared out too.
        let size = (shared.1 / (8 * threads)).clamp(1, LARGEST_BATCH);
        let batch: Vec<T> = shared.0.by_ref().take(size).collect();
        shared.1 += size;
        let (sender, lane) = sync_channel(1);
        // The lane joins the queue under the lock, and so in order.
        if batch.is_empty() || queue.send(lane).is_err() {
            return;
        }
        drop(shared);
        let mut results = Vec::new();
        for item in batch {
            work(item, &mut |result| {
                if results.len() == LARGEST_BATCH {
                    _ = sender.send(std::mem::take(&mut results));
                }
                results.push(result);
            });
        }
        _ = sender.send(results);
    }
}

#[test]
fn results_keep_the_order_of_their_items() {
    let (mut taken, results) = (Vec::new(), |item: usize| (0..item % 200).map(move |part| (item, part)));
    in_order(0..3_000, |item, give| results(item).for_each(give), |result| taken.push(result));
    assert_eq!(taken, (0..3_000).flat_map(results).collect::<Vec<_>>());
}
