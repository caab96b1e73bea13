//! The swap interval, and keeping to it by the clock where no swapchain does.

use std::time::{Duration, Instant};

use crate::gpu::{PresentStatus, Surface, Vsync};

const USUAL_REFRESH_RATE: f64 = 60.0;

/// Spaces frames evenly in time. It holds the moment at which the last one was due.
pub(crate) struct FrameClock(Instant);

impl FrameClock {
    pub fn starting_now() -> Self {
        Self(Instant::now())
    }

    /// Sleeps until `period` after the last frame was due. A late frame is not made up for.
    pub fn wait(&mut self, period: Duration) {
        let now = Instant::now();
        self.0 = now.max(self.0 + period);
        std::thread::sleep(self.0 - now);
    }
}

#[derive(Default)]
pub(crate) struct Pacing {
    /// The program's. Without one a swapchain waits for each refresh, and images are sent as they come.
    pub asked: Option<u32>,
    /// The user's, which overrides it.
    pub forced: Option<u32>,
    /// Whether a flush has shown the front buffer.
    pub(super) has_flushed: bool,
    /// The time from one refresh to the next, and the clock that keeps to it.
    clock: Option<(Duration, FrameClock)>,
}

impl Pacing {
    fn interval(&self) -> u32 {
        self.forced.or(self.asked).unwrap_or(1)
    }

    /// How frames meet the display's refresh. The answer changes seldom, since each change costs a new swapchain.
    pub(super) fn vsync(&self, is_double_buffered: bool) -> Vsync {
        match self.has_flushed {
            _ if !is_double_buffered || self.interval() == 0 => Vsync::Off,
            true => Vsync::Latest,
            false => Vsync::Queued,
        }
    }

    /// Sleeps until the next swap is due, unless showing this one has seen to that.
    pub(super) fn keep(&mut self, shown: PresentStatus, surface: &mut dyn Surface) {
        let interval = match shown {
            PresentStatus::InStep if self.interval() == 1 => 0,
            PresentStatus::InStep | PresentStatus::Early => self.interval(),
            PresentStatus::Hidden | PresentStatus::TimedOut => self.forced.unwrap_or(self.interval().max(1)),
            PresentStatus::Copied => self.forced.or(self.asked).unwrap_or(0),
        };
        if interval == 0 {
            return;
        }
        let (period, clock) = self.clock.get_or_insert_with(|| {
            let reported = surface.refresh_rate().unwrap_or(USUAL_REFRESH_RATE);
            let rate = if (20.0..1000.0).contains(&reported) { reported } else { USUAL_REFRESH_RATE };
            (Duration::from_secs_f64(1.0 / rate), FrameClock::starting_now())
        });
        clock.wait(*period * interval);
    }
}
