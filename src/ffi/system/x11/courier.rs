//! A thread that waits for each frame and sends it to its window, while the program goes on to the next.
//!
//! It has a connection of its own, since the program's Xlib may not be ready for threads.

use std::ffi::CStr;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use x11rb::xcb_ffi::XCBConnection;

use super::image::ImageSender;
use crate::ffi::export::guard;
use crate::gpu::{Gpu, Readback};

/// A program that has grabbed the server keeps the thread's connection waiting.
const PATIENCE: Duration = Duration::from_secs(2);

pub struct Courier {
    gpu: Arc<Gpu>,
    frames: mpsc::Sender<Readback>,
    /// Whether each frame reached the window.
    outcomes: mpsc::Receiver<bool>,
    is_busy: bool,
}

/// Runs `spawn` with every signal blocked, so that the program's handlers never run on the new thread.
fn without_signals<T>(spawn: impl FnOnce() -> T) -> T {
    // SAFETY: zeros are a valid set, and both sets outlive the calls.
    unsafe {
        let (mut all, mut before) = std::mem::zeroed();
        libc::sigfillset(&mut all);
        libc::pthread_sigmask(libc::SIG_SETMASK, &all, &mut before);
        let spawned = spawn();
        libc::pthread_sigmask(libc::SIG_SETMASK, &before, std::ptr::null_mut());
        spawned
    }
}

impl Courier {
    /// Fails if the server takes no second connection.
    pub fn start(display_name: &CStr, gpu: &Arc<Gpu>, mut sender: ImageSender) -> Option<Self> {
        let ((frames, arrivals), (done, outcomes)) = (mpsc::channel(), mpsc::channel());
        let (name, device) = (display_name.to_owned(), gpu.clone());
        let deliver = move || {
            let Ok((connection, _)) = XCBConnection::connect(Some(&name)) else { return };
            let _ = done.send(true);
            for frame in arrivals {
                let _ = done.send(sender.send(&connection, &device, frame).is_some());
            }
        };
        without_signals(|| std::thread::Builder::new().name("glbegin frames".to_owned()).spawn(|| guard(deliver)))
            .ok()?;
        outcomes.recv_timeout(PATIENCE).ok()?;
        Some(Self { gpu: gpu.clone(), frames, outcomes, is_busy: false })
    }

    /// Waits for the last frame, and returns whether it arrived.
    pub fn wait(&mut self) -> bool {
        let outcome = || {
            self.outcomes.recv_timeout(PATIENCE).or_else(|_| {
                // The device may be what is slow.
                self.gpu.finish();
                self.outcomes.recv_timeout(PATIENCE)
            })
        };
        !std::mem::take(&mut self.is_busy) || outcome() == Ok(true)
    }

    pub fn take(&mut self, frame: Readback) {
        self.is_busy = true;
        // If the thread has ended, the next wait says so.
        let _ = self.frames.send(frame);
    }
}
