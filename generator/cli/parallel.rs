//! Spreads files over all cores, and keeps their results in order.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use super::terminal::to_stderr;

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
        // The bound holds the workers back while the output is slow.
        let (sender, receiver) = mpsc::sync_channel(4 * threads);
        for _ in 0..threads {
            let (sender, next, work) = (sender.clone(), &next, &work);
            scope.spawn(move || {
                let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                let mut claimed = indices.map_while(|index| Some((index, items.get(index)?)));
                claimed.all(|(index, item)| sender.send((index, work(item))).is_ok())
            });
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
        Self { total, due: can_erase.then(Instant::now), is_shown: false }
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
