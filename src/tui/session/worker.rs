//! A thread that works through tasks and reports each as an event.

use std::collections::VecDeque;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Sender};
use std::thread::{self, JoinHandle};

use super::event::Event;

/// As a niceness.
#[derive(Clone, Copy)]
pub(super) enum Priority {
    Picture = 10,
    Background = 19,
}

pub(super) struct Worker<Task> {
    /// Each task comes with whether it makes the ones before it pointless.
    tasks: Sender<(Task, bool)>,
    thread: JoinHandle<()>,
}

impl<Task: Send + 'static> Worker<Task> {
    pub fn start(
        events: Sender<Event>,
        priority: Priority,
        mut work: impl FnMut(Task) -> Event + Send + 'static,
    ) -> Self {
        let (tasks, inbox) = mpsc::channel();
        let thread = thread::spawn(move || {
            // Keys come first. Only on Linux is this for one thread, and those that it starts.
            #[cfg(target_os = "linux")]
            rustix::process::nice(priority as i32).ok();
            #[cfg(not(target_os = "linux"))]
            let _ = priority;
            let mut waiting = VecDeque::new();
            loop {
                let first = if waiting.is_empty() { inbox.recv().ok() } else { None };
                for (task, replaces) in first.into_iter().chain(inbox.try_iter()) {
                    if replaces {
                        waiting.clear();
                    }
                    waiting.push_back(task);
                }
                let Some(task) = waiting.pop_front() else { return };
                let event = panic::catch_unwind(AssertUnwindSafe(|| work(task)));
                events.send(event.unwrap_or(Event::Crashed)).ok();
            }
        });
        Self { tasks, thread }
    }

    pub fn queue(&self, task: Task) {
        self.tasks.send((task, false)).ok();
    }

    /// Drops the tasks that have not been started.
    pub fn replace(&self, task: Task) {
        self.tasks.send((task, true)).ok();
    }

    /// Waits until every task is done.
    pub fn finish(self) {
        drop(self.tasks);
        self.thread.join().ok();
    }
}
