//! Timeouts, Ctrl-C, closed pipes and files that are written whole or not at all.

use std::io::Read;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::Command;
use std::time::Duration;
use std::{fs, thread};

use crate::run::{ENDLESS, PAPER, PAPER_ANSWER, command, mptd};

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

#[test]
fn ctrl_c_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = command(&["decompose", ENDLESS, "--engine", "prs", "-o", "answer"]);
    let mut child = command.current_dir(&folder).spawn().unwrap();
    let files = || fs::read_dir(&folder).unwrap().count();
    while files() == 0 && child.try_wait().unwrap().is_none() {
        thread::sleep(Duration::from_millis(5));
    }
    let signal = format!("kill -INT {}", child.id());
    assert!(
        Command::new("sh")
            .args(["-c", &signal])
            .status()
            .unwrap()
            .success()
    );
    assert_eq!((child.wait().unwrap().code(), files()), (Some(130), 0));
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
    let mut shell = Command::new("sh");
    let output = shell
        .args(["-c", script, env!("CARGO_BIN_EXE_mptd")])
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(3));
    assert!(String::from_utf8_lossy(&output.stderr).contains("the memory limit of 768 MiB"));
}
