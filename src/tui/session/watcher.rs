//! Hearing of changes to the park's file without looking again and again.
//!
//! Only Linux tells us. Elsewhere a change is noticed at the next key.

use std::path::Path;
use std::sync::mpsc::Sender;

use super::event::Event;

#[cfg(target_os = "linux")]
pub(super) struct Watcher(Option<std::sync::Arc<std::os::fd::OwnedFd>>);

#[cfg(target_os = "linux")]
impl Watcher {
    pub fn start(events: Sender<Event>) -> Self {
        let queue = rustix::fs::inotify::init(rustix::fs::inotify::CreateFlags::CLOEXEC)
            .ok()
            .map(std::sync::Arc::new);
        if let Some(queue) = queue.clone() {
            std::thread::spawn(move || {
                while rustix::io::read(&*queue, &mut [0; 4096]).is_ok()
                    && events.send(Event::FolderChanged).is_ok()
                {}
            });
        }
        Self(queue)
    }

    /// The folder is watched, as most programs save by putting a new file in the old one's place.
    pub fn watch(&self, file: &Path) {
        use rustix::fs::inotify::{WatchFlags, add_watch};
        if let (Some(queue), Some(folder)) =
            (&self.0, file.canonicalize().ok().as_deref().and_then(Path::parent))
        {
            add_watch(&**queue, folder, WatchFlags::CLOSE_WRITE | WatchFlags::MOVED_TO).ok();
        }
    }
}

#[cfg(not(target_os = "linux"))]
pub(super) struct Watcher;

#[cfg(not(target_os = "linux"))]
impl Watcher {
    pub fn start(_: Sender<Event>) -> Self {
        Self
    }

    pub fn watch(&self, _: &Path) {}
}
