//! Shows on standard error how far a long job has come.

use std::io::IsTerminal;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const QUIET_START: Duration = Duration::from_millis(500);
const LOG_INTERVAL: Duration = Duration::from_secs(5);

/// A bar on a terminal, or a line now and then in a log. A quick job shows nothing.
pub struct Progress {
    pub bar: ProgressBar,
    watcher: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn new(label: impl ToString) -> Self {
        let bar = ProgressBar::hidden().with_prefix(label.to_string());
        let (done, finished) = channel();
        let watched = bar.clone();
        let watcher = std::thread::spawn(move || {
            let mut pause = QUIET_START;
            while finished.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                if std::io::stderr().is_terminal() {
                    let style = ProgressStyle::with_template("{prefix} {bar:30} {pos}/{len} {msg}");
                    watched.set_style(style.expect("the template is valid"));
                    return watched.set_draw_target(ProgressDrawTarget::stderr());
                }
                let (label, position) = (watched.prefix(), watched.position());
                match watched.length() {
                    Some(length) => eprintln!("{label}: {position}/{length} {}", watched.message()),
                    None => eprintln!("{label}: working"),
                }
                pause = LOG_INTERVAL;
            }
        });
        Self { bar, watcher: Some((done, watcher)) }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((done, watcher)) = self.watcher.take() {
            drop(done);
            // A watcher can only fail by losing standard error, and then there is no one to tell.
            let _ = watcher.join();
        }
        self.bar.finish_and_clear();
    }
}
