//! Running other processes, and looking at the pictures they leave.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

/// Runs a command that must succeed, and gives its standard output and standard error.
#[track_caller]
pub fn run(command: &mut Command) -> (String, String) {
    let output = command.output().unwrap();
    let [out, log] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(output.status.success() && !log.contains("bug in glbegin"), "{command:?}: {}\n{out}{log}", output.status);
    (out, log)
}

/// A process that ends when this is dropped.
pub struct Background(pub Child);

impl Drop for Background {
    fn drop(&mut self) {
        // Unlike `Child::kill`, this lets a server remove its socket.
        let _ = Command::new("kill").arg(self.0.id().to_string()).stderr(Stdio::null()).status();
        let _ = self.0.wait();
    }
}

/// An X server for one test, so that no other window covers its own; and the value for `DISPLAY`.
pub fn x_server(options: &[&str]) -> (Background, String) {
    let mut command = Command::new("Xvfb");
    command.args(["-displayfd", "1", "-screen", "0", "1024x768x24", "-noreset", "-nolisten", "tcp"]).args(options);
    let mut server = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().map(Background).unwrap();
    let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    (server, format!(":{number}"))
}

#[track_caller]
pub fn wait_until(mut is_done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_done() {
        assert!(start.elapsed() < Duration::from_secs(90), "it did not happen");
        std::thread::sleep(Duration::from_millis(100));
    }
}

pub struct Image {
    pub width: usize,
    pub pixels: Vec<[u8; 3]>,
}

impl Image {
    pub fn open(path: impl AsRef<Path>) -> Self {
        let picture = glbegin::Picture::load_png(path).unwrap();
        Self {
            width: picture.width() as usize,
            pixels: picture.pixels().iter().map(|&[r, g, b, _]| [r, g, b]).collect(),
        }
    }

    /// The share of the pixels in which each of red, green and blue stands out.
    pub fn hues(&self) -> [f32; 3] {
        [0, 1, 2].map(|hue| {
            let stands_out =
                |pixel: &&[u8; 3]| (1..3).all(|step| pixel[hue].saturating_sub(40) > pixel[(hue + step) % 3]);
            self.pixels.iter().filter(stands_out).count() as f32 / self.pixels.len() as f32
        })
    }
}
