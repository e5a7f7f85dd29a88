//! Signals that end the process, with a chance to clean up first.

/// Calls `last_words` when a signal arrives, and then dies by that signal, so that a shell sees why
/// and leaves its loop. A signal that was ignored, as under `nohup`, stays ignored.
#[cfg(unix)]
pub fn before_dying<T>(last_words: impl Fn() -> T + Send + 'static) {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    use signal_hook::iterator::Signals;

    // Where the system does not say, the signal that `nohup` ignores is left alone.
    let ignored = ignored().unwrap_or(1 << (SIGHUP - 1));
    let heeded = [SIGHUP, SIGINT, SIGQUIT, SIGTERM]
        .into_iter()
        .filter(|signal| ignored >> (signal - 1) & 1 == 0);
    let Ok(mut signals) = Signals::new([0; 0]) else {
        return;
    };
    let handle = signals.handle();
    let listener = std::thread::Builder::new().spawn(move || {
        for signal in signals.forever() {
            let _held = last_words();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    // With nobody to listen, a handler would swallow its signal.
    if listener.is_ok() {
        heeded.for_each(|signal| drop(handle.add_signal(signal)));
    }
}

/// The mask of the signals that this process ignores.
#[cfg(unix)]
fn ignored() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status
        .lines()
        .find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}

/// Calls `last_words` on Ctrl-C, and then exits as a shell reports it.
#[cfg(not(unix))]
pub fn before_dying<T>(last_words: impl Fn() -> T + Send + 'static) {
    drop(ctrlc::set_handler(move || {
        let _held = last_words();
        std::process::exit(130);
    }));
}
