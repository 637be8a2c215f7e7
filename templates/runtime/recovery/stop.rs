//! No recovery: the first error ends the parse.

use super::alloc::vec::Vec;
use super::recovery::{Recovered, Recovery, Stuck};
use super::site::Site;

#[cold]
pub(crate) fn recover(stuck: Stuck<'_>) -> Recovered {
    let mut recovery = Recovery::new(stuck);
    recovery.drop_faults();
    if let Some(position) = recovery.next_obstacle() {
        let error = Site::new(&recovery, position).unexpected();
        recovery.errors.push(error);
    }
    let mut recovered = recovery.finish();
    let first = recovered.errors.into_iter().min_by_key(|error| error.span.start);
    recovered.errors = Vec::from_iter(first);
    recovered
}
