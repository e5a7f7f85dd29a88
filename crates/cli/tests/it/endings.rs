//! Timeouts, signals, closed pipes and files that are written whole or not at all.

use std::io::Read;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::time::Duration;
use std::{fs, thread};

use crate::run::{ENDLESS, PAPER, PAPER_ANSWER, command, mptd, shell};

#[test]
fn a_file_is_replaced_whole_or_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let [file, link] = ["file", "link"].map(|name| folder.path().join(name));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    let args = [
        "decompose",
        "-",
        "-o",
        link.to_str().unwrap(),
        "--engine",
        "prs",
    ];

    mptd(&args, "x +").refused(2, "error");
    mptd(&[&args[..], &["--timeout", "0.2"]].concat(), ENDLESS).refused(3, "timeout");
    assert_eq!(fs::read_to_string(&file).unwrap(), "old");

    assert_eq!(mptd(&args, PAPER).answer(), "");
    assert_eq!(fs::read_to_string(&file).unwrap(), PAPER_ANSWER);
    assert_eq!(
        fs::metadata(&file).unwrap().permissions().mode() & 0o777,
        0o640
    );
    assert!(link.is_symlink() && fs::read_dir(&folder).unwrap().count() == 2);
}

#[test]
fn a_timeout_ends_a_wait_for_input() {
    let mut child = command(&["decompose", "-", "--timeout", "50ms"])
        .spawn()
        .unwrap();
    let _open = child.stdin.take();
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

/// Sends signals to a run that writes a file, after `setup` in its shell. Gives the one that ended it.
fn ended_by(setup: &str, signals: &[&str]) -> Option<i32> {
    let folder = tempfile::tempdir().unwrap();
    let script = format!("{setup} exec \"$0\" decompose '{ENDLESS}' --engine prs -o answer");
    let mut child = shell(&script).current_dir(&folder).spawn().unwrap();
    let files = || fs::read_dir(&folder).unwrap().count();
    while files() == 0 && child.try_wait().unwrap().is_none() {
        thread::sleep(Duration::from_millis(5));
    }
    for signal in signals {
        let kill = format!("kill -{signal} {}", child.id());
        assert!(shell(&kill).status().unwrap().success());
    }
    let signal = child.wait().unwrap().signal();
    assert_eq!(files(), 0);
    signal
}

#[test]
fn a_signal_leaves_no_file_and_ends_the_process_itself() {
    assert_eq!(ended_by("", &["TERM"]), Some(15));
    // The tests may themselves run where these are ignored, as in the background of a script.
    for (name, number) in [("INT", 2), ("HUP", 1)] {
        let plain = shell(&format!("kill -{name} $$; kill $$"))
            .status()
            .unwrap();
        if plain.signal() == Some(number) {
            assert_eq!(ended_by("", &[name]), Some(number));
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn an_ignored_signal_stays_ignored() {
    assert_eq!(
        ended_by("trap '' HUP INT;", &["HUP", "INT", "TERM"]),
        Some(15)
    );
}

#[test]
fn a_link_to_an_open_file_is_written_through() {
    for number in [1, 2, 7] {
        let folder = tempfile::tempdir().unwrap();
        let [log, link] = ["log", "link"].map(|name| folder.path().join(name));
        fs::write(&log, "earlier\n").unwrap();
        symlink(format!("/dev/fd/{number}"), &link).unwrap();
        let script = format!("\"$0\" decompose '{PAPER}' -o link {number}>>log");
        assert!(
            shell(&script)
                .current_dir(&folder)
                .status()
                .unwrap()
                .success()
        );
        assert_eq!(
            fs::read_to_string(log).unwrap(),
            format!("earlier\n{PAPER_ANSWER}")
        );
        assert!(link.is_symlink());
    }
}

#[test]
fn links_stay_links_and_a_read_only_file_stays_as_it_is() {
    let folder = tempfile::tempdir().unwrap();
    let [file, link, ring] = ["file", "link", "ring"].map(|name| folder.path().join(name));
    let write = |path: &Path| mptd(&["decompose", "-", "-o", path.to_str().unwrap()], PAPER);
    symlink("file", &link).unwrap();
    write(&link).answer();
    assert!(link.is_symlink() && fs::read_to_string(&file).unwrap() == PAPER_ANSWER);

    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o444)).unwrap();
    write(&file).refused(2, "read-only");
    write(&link).refused(2, "read-only");
    assert_eq!(fs::read_to_string(&file).unwrap(), "old");

    symlink("ring", &ring).unwrap();
    write(&ring).refused(2, "loop");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = command(&["decompose", "x - 9^2000000", "y"])
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.into_raw(), output.stderr), (0, Vec::new()));
}

#[test]
#[cfg(target_os = "linux")]
fn the_memory_limit_fits_the_address_space() {
    let script = "ulimit -v 1048576; exec \"$0\" decompose '(x + y + 1)^1500' y";
    let output = shell(script).output().unwrap();
    assert_eq!(output.status.code(), Some(3));
    assert!(String::from_utf8_lossy(&output.stderr).contains("the memory limit of 768 MiB"));
}
