//! Lets a thread's polls begin a few at a time, in the order in which they fell due.
//!
//! A poll passes through its thread's queue of tasks four times. If thousands began at once, each would leave the
//! processor's cache between those steps, and replies would wait unread behind requests. So the polls that a thread has
//! no time for wait here. Each unit has one place in the line, which slows all units alike.

use std::cell::OnceCell;
use std::rc::Rc;

use tokio::sync::{Notify, Semaphore};

/// How many polls may begin each time that the thread has been through its queue. None of them holds up the next
/// ones while it waits for a reply.
const POLLS_A_ROUND: usize = 32;

struct Admission {
    places: Semaphore,
    taken: Notify,
}

thread_local! {
    static ADMISSION: OnceCell<Rc<Admission>> = const { OnceCell::new() };
}

/// Waits until a poll may begin. On a thread that does not [`run`] admission, that is at once.
pub(super) async fn wait() {
    let Some(admission) = ADMISSION.with(|admission| admission.get().cloned()) else { return };
    if let Ok(place) = admission.places.acquire().await {
        place.forget();
        admission.taken.notify_one();
    }
}

/// Frees the places after each round, for as long as the thread lives.
pub(super) async fn run() {
    let new = || Rc::new(Admission { places: Semaphore::new(POLLS_A_ROUND), taken: Notify::new() });
    let admission = ADMISSION.with(|admission| Rc::clone(admission.get_or_init(new)));
    loop {
        admission.taken.notified().await;
        // This goes behind all that is ready to run, including the replies that have come.
        tokio::task::yield_now().await;
        admission.places.add_permits(POLLS_A_ROUND.saturating_sub(admission.places.available_permits()));
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;

    #[test]
    fn units_that_ask_for_more_than_there_is_take_turns_and_silent_ones_hold_nobody_up() {
        actix::System::new().block_on(async {
            actix::spawn(run());
            let polled = Rc::new(RefCell::new(Vec::new()));
            for _ in 0..10 * POLLS_A_ROUND {
                actix::spawn(async {
                    wait().await;
                    std::future::pending::<()>().await;
                });
            }
            let poll_five_times = |unit| {
                let polled = Rc::clone(&polled);
                actix::spawn(async move {
                    for _ in 0..5 {
                        wait().await;
                        polled.borrow_mut().push(unit);
                    }
                })
            };
            futures_util::future::join_all((0..1000).map(poll_five_times)).await;
            assert!(polled.take().into_iter().eq((0..5).flat_map(|_| 0..1000)));
        });
    }
}
