//! Ctrl-C, and the progress bar of work that it can cut short.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use indicatif::{ProgressBar, ProgressStyle};

/// The exit code.
pub(super) const INTERRUPTED: u8 = 130;

static IS_WATCHED: AtomicBool = AtomicBool::new(false);
static WAS_PRESSED: AtomicBool = AtomicBool::new(false);
/// A file that is half written, and must not be left behind.
static UNFINISHED: Mutex<Option<PathBuf>> = Mutex::new(None);

/// From now on Ctrl-C asks watched work to stop. At any other time, or twice, it ends the program.
pub(super) fn install() {
    // Without a handler Ctrl-C still ends the program, which is all that is lost.
    _ = ctrlc::set_handler(|| {
        if WAS_PRESSED.swap(true, Relaxed) || !IS_WATCHED.load(Relaxed) {
            if let Ok(Some(path)) = UNFINISHED.lock().as_deref() {
                _ = std::fs::remove_file(path);
            }
            std::process::exit(INTERRUPTED.into());
        }
    });
}

pub(super) fn set_unfinished(path: Option<PathBuf>) {
    if let Ok(mut unfinished) = UNFINISHED.lock() {
        *unfinished = path;
    }
}

/// While it lasts, Ctrl-C only asks the work to stop. It shows a bar on standard error, if that is a
/// terminal, and clears it when dropped.
pub(super) struct Progress(ProgressBar);

impl Progress {
    const STEPS: f64 = 1000.0;

    pub(super) fn new(may_show: bool) -> Self {
        IS_WATCHED.store(true, Relaxed);
        let style =
            ProgressStyle::with_template("{bar:20} {wide_msg}").expect("the template is valid");
        let bar =
            if may_show { ProgressBar::new(Self::STEPS as u64) } else { ProgressBar::hidden() };
        Self(bar.with_style(style))
    }

    /// Shows how far the work is, from 0 to 1, and says whether it may go on.
    pub(super) fn show(&self, share: f64, words: &str) -> ControlFlow<()> {
        if !self.0.is_hidden() {
            self.0.set_position((share * Self::STEPS) as u64);
            self.0.set_message(words.to_owned());
        }
        if WAS_PRESSED.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
        IS_WATCHED.store(false, Relaxed);
    }
}
