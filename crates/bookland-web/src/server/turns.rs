//! Turns at long work, so that it keeps neither pages nor other people's long work waiting.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::Duration;

use bookland_registry::{RegistrantId, UserId};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::kit::{Failure, Result, Visit, Work};

/// How many users' uploads, and how many of their downloads, are worked on at once.
const AT_ONCE: usize = 4;
const LONGEST_WAIT: Duration = Duration::from_secs(300);

/// Who takes one turn at a time at each kind of work.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Party {
    Publisher(RegistrantId),
    User(UserId),
}

pub(super) struct Turns {
    visitors: Arc<Semaphore>,
    uploads: Arc<Semaphore>,
    downloads: Arc<Semaphore>,
    own: Mutex<HashMap<(Party, Work), Weak<Semaphore>>>,
}

impl Turns {
    pub fn new() -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let places = |count| Arc::new(Semaphore::new(count));
        Self {
            visitors: places((cores / 2).clamp(2, 8)),
            uploads: places(AT_ONCE),
            downloads: places(AT_ONCE),
            own: Mutex::default(),
        }
    }

    /// The turn lasts until what this gives is dropped.
    pub fn take(
        &self,
        visit: &Visit,
        work: Work,
    ) -> impl Future<Output = Result<Vec<OwnedSemaphorePermit>>> + use<> {
        let party = visit.user.as_ref().map(|user| match user.registrant {
            // In a publisher's own registry there is nobody else to make room for.
            Some(registrant) if visit.is_agency() => Party::Publisher(registrant),
            _ => Party::User(user.id),
        });
        let queues = match (party, work) {
            (None, _) => vec![Arc::clone(&self.visitors)],
            (Some(party), Work::Upload) => vec![self.own(party, work), Arc::clone(&self.uploads)],
            (Some(party), Work::Download) => {
                vec![self.own(party, work), Arc::clone(&self.downloads)]
            }
        };
        let all = async {
            let mut permits = Vec::new();
            for queue in queues {
                permits.extend(queue.acquire_owned().await);
            }
            permits
        };
        async { tokio::time::timeout(LONGEST_WAIT, all).await.map_err(|_| Failure::busy()) }
    }

    fn own(&self, party: Party, work: Work) -> Arc<Semaphore> {
        let mut all = self.own.lock().unwrap_or_else(PoisonError::into_inner);
        all.retain(|_, queue| queue.strong_count() > 0);
        let known = all.entry((party, work)).or_default();
        let queue = known.upgrade().unwrap_or_else(|| Arc::new(Semaphore::new(1)));
        *known = Arc::downgrade(&queue);
        queue
    }
}
