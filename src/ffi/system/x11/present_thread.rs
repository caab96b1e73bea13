//! A thread for each display, that waits for each frame and sends it to its window while the program goes on to the next.
//!
//! It has a connection of its own, since the program's Xlib may not be ready for threads.

use std::ffi::CStr;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use parking_lot::Mutex;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::ConnectionExt;
use x11rb::xcb_ffi::XCBConnection;

use super::image::ImageSender;
use super::readback::FrameReadback;
use crate::ffi::export::catch;
use crate::ffi::system::signals::without_signals;
use crate::gpu::Gpu;

/// A program that has grabbed the server keeps the thread's connection waiting.
const TIMEOUT: Duration = Duration::from_secs(2);

type Job = Box<dyn FnOnce(&XCBConnection) + Send>;

/// The thread ends with the last clone.
#[derive(Clone)]
pub struct PresentThread {
    jobs: mpsc::Sender<Job>,
    pub connection: Arc<XCBConnection>,
}

/// One window's use of the present thread.
pub struct PresentQueue {
    present_thread: PresentThread,
    sender: Arc<Mutex<ImageSender>>,
    /// Tells whether the last frame reached the window.
    pending: Option<(mpsc::Receiver<bool>, Arc<Gpu>)>,
}

impl PresentThread {
    /// Fails if the server takes no second connection.
    pub fn start(display_name: &CStr) -> Option<Self> {
        let ((jobs, arrivals), (connected, news)) = (mpsc::channel::<Job>(), mpsc::channel());
        let name = display_name.to_owned();
        let run = move || {
            let Ok((connection, _)) = XCBConnection::connect(Some(&name)) else { return };
            let connection = Arc::new(connection);
            let _ = connected.send(connection.clone());
            arrivals.into_iter().for_each(|job| job(&connection));
        };
        without_signals(|| std::thread::Builder::new().name("glbegin frames".to_owned()).spawn(|| catch(run))).ok()?;
        news.recv_timeout(TIMEOUT).ok().map(|connection| Self { jobs, connection })
    }

    /// Whether the server answers this connection, as it does unless the program has grabbed it.
    pub fn is_answered(&self) -> bool {
        let (done, outcome) = mpsc::channel();
        self.run(move |connection| {
            _ = done.send(connection.get_input_focus().is_ok_and(|asked| asked.reply().is_ok()))
        });
        outcome.recv_timeout(TIMEOUT) == Ok(true)
    }

    /// If the thread has ended, the job is dropped.
    fn run(&self, job: impl FnOnce(&XCBConnection) + Send + 'static) {
        let _ = self.jobs.send(Box::new(job));
    }
}

impl PresentQueue {
    pub fn new(present_thread: PresentThread, sender: ImageSender) -> Self {
        Self { present_thread, sender: Arc::new(Mutex::new(sender)), pending: None }
    }

    /// Waits for the last frame, and returns whether it arrived.
    pub fn wait(&mut self) -> bool {
        let Some((outcome, gpu)) = self.pending.take() else { return true };
        let after_the_device = |_| {
            gpu.wait_until_idle();
            outcome.recv_timeout(TIMEOUT)
        };
        outcome.recv_timeout(TIMEOUT).or_else(after_the_device) == Ok(true)
    }

    pub fn push(&mut self, gpu: &Arc<Gpu>, frame_readback: FrameReadback) {
        let ((done, outcome), sender) = (mpsc::channel(), self.sender.clone());
        self.present_thread
            .run(move |connection| _ = done.send(sender.lock().send(connection, frame_readback).is_some()));
        self.pending = Some((outcome, gpu.clone()));
    }
}

impl Drop for PresentQueue {
    fn drop(&mut self) {
        let sender = self.sender.clone();
        self.present_thread.run(move |connection| _ = sender.lock().release(connection).map(|()| connection.flush()));
    }
}
