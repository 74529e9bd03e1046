//! Ctrl-C and the progress bar.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, LazyLock};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use kit::Diagnostic;
use properties::{Monitor, Search};

/// Wrappers such as `timeout` pass one signal on twice, so a repeat this soon is the same one.
const ECHO: Duration = Duration::from_millis(250);

const REDRAW: Duration = Duration::from_millis(100);

/// The bar counts in thousandths.
const FULL: u64 = 1000;

/// The monitor of every search. From now on Ctrl-C stops it, and a second ends the process.
pub(crate) fn monitor() -> Arc<Monitor> {
    static MONITOR: LazyLock<Arc<Monitor>> = LazyLock::new(|| {
        let mut first = None;
        // Without a handler Ctrl-C still ends the process, so a failure here costs only the report.
        let _ = ctrlc::set_handler(move || {
            if first.get_or_insert_with(Instant::now).elapsed() > ECHO {
                std::process::exit(130);
            }
            MONITOR.stop();
        });
        Arc::default()
    });
    MONITOR.clone()
}

/// Why a series of hunts that Ctrl-C cut short has no answer.
pub(crate) fn interruption() -> Diagnostic {
    Diagnostic::limit("interrupted before every hunt had ended")
}

/// Does `work`, which runs `search`, under a progress bar if standard error is a terminal.
pub(crate) fn showing<T>(label: &str, search: &Search, work: impl FnOnce() -> T) -> T {
    let bar = ProgressBar::new(FULL).with_prefix(label.to_owned());
    if bar.is_hidden() {
        return work();
    }
    let (monitor, before) = (&search.monitor, search.monitor.cases());
    let draw = || {
        let cases = monitor.cases() - before;
        let planned = search.cases.and(monitor.planned());
        let by_cases = planned.map(|planned| cases as f64 / planned as f64);
        let by_time = search.time.map(|time| bar.elapsed().div_duration_f64(time));
        let done = by_cases.into_iter().chain(by_time).reduce(f64::max);
        bar.set_style(style(done.is_some()));
        bar.set_position((done.unwrap_or(0.0).min(1.0) * FULL as f64) as u64);
        bar.set_message(match monitor.failures() {
            _ if monitor.is_stopped() => "stopping; Ctrl-C again to quit".to_owned(),
            0 => format!("{} cases", HumanCount(cases)),
            failed => format!("{} cases, {} failed", HumanCount(cases), HumanCount(failed)),
        });
    };
    thread::scope(|scope| {
        let (_working, ended) = mpsc::channel::<()>();
        let bar = &bar;
        scope.spawn(move || {
            while ended.recv_timeout(REDRAW) == Err(RecvTimeoutError::Timeout) {
                draw();
            }
            bar.finish_and_clear();
        });
        work()
    })
}

fn style(has_an_end: bool) -> ProgressStyle {
    let template = match has_an_end {
        true => "{prefix} [{bar:30}] {elapsed}  {wide_msg}",
        false => "{prefix} {spinner} {elapsed}  {wide_msg}",
    };
    ProgressStyle::with_template(template).expect("the template is valid").progress_chars("=> ")
}
