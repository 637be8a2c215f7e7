//! Spreads files over all cores, and keeps their results in order.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use super::terminal::to_stderr;

/// How many results each worker may be ahead. This holds them back while the output is slow.
const RESULTS_AHEAD: usize = 4;

/// Runs `work` on each item, and hands the results to `finish` in the order of the items.
/// It stops at the first error from `finish`.
pub(super) fn for_each<T: Sync, R: Send, E>(
    items: &[T],
    work: impl Fn(&T) -> R + Sync,
    mut finish: impl FnMut(R, &mut Progress) -> Result<(), E>,
) -> Result<(), E> {
    let threads = thread::available_parallelism().map_or(1, usize::from).min(items.len());
    let next = AtomicUsize::new(0);
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(RESULTS_AHEAD * threads);
        for _ in 0..threads {
            let sender = sender.clone();
            scope.spawn(|| work_through(items, &next, &work, sender));
        }
        drop(sender);

        let mut progress = Progress::new(items.len());
        let mut waiting = BTreeMap::new();
        let mut turn = 0;
        for (done, (index, result)) in receiver.into_iter().enumerate() {
            waiting.insert(index, result);
            while let Some(result) = waiting.remove(&turn) {
                finish(result, &mut progress)?;
                turn += 1;
            }
            progress.show(done + 1);
        }
        Ok(())
    })
}

/// Claims one item after another, until none is left or nobody waits for the results.
fn work_through<T, R>(
    items: &[T],
    next: &AtomicUsize,
    work: impl Fn(&T) -> R,
    sender: SyncSender<(usize, R)>,
) {
    loop {
        let index = next.fetch_add(1, Ordering::Relaxed);
        let Some(item) = items.get(index) else { return };
        if sender.send((index, work(item))).is_err() {
            return;
        }
    }
}

/// A line on standard error that counts the files, if that is a terminal.
pub(super) struct Progress {
    total: usize,
    /// When to draw next. `None` if never.
    due: Option<Instant>,
    is_shown: bool,
}

const PAUSE: Duration = Duration::from_millis(100);
const ERASE_LINE: &str = "\r\x1b[K";

impl Progress {
    fn new(total: usize) -> Self {
        let can_erase =
            io::stderr().is_terminal() && std::env::var("TERM").as_deref() != Ok("dumb");
        let due = if can_erase { Some(Instant::now()) } else { None };
        Self { total, due, is_shown: false }
    }

    fn show(&mut self, done: usize) {
        if self.due.is_some_and(|due| due <= Instant::now()) {
            to_stderr(&format!("{ERASE_LINE}parsed {done} of {} files", self.total));
            self.due = Some(Instant::now() + PAUSE);
            self.is_shown = true;
        }
    }

    /// Makes room for other output.
    pub(super) fn hide(&mut self) {
        if std::mem::take(&mut self.is_shown) {
            to_stderr(ERASE_LINE);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.hide();
    }
}
