//! The commands that the manual shows print what it says.
//!
//! A `console` block that calls `mptd` is run line by line, in a scratch folder that has `fixtures/`.
//! Standard error counts as output, and a line `...` stands for any lines.

use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// Each command of a block, with the lines shown below it.
fn commands(block: &str) -> Vec<(String, Vec<&str>)> {
    let mut commands: Vec<(String, Vec<&str>)> = Vec::new();
    for line in block.lines() {
        match (line.strip_prefix("$ "), commands.last_mut()) {
            (Some(command), _) => commands.push((command.to_owned(), Vec::new())),
            (None, Some((command, _))) if command.ends_with(['\\', '|']) => {
                *command += &format!("\n{line}");
            }
            (None, Some((_, shown))) => shown.push(line),
            (None, None) => panic!("output before any command: {line}"),
        }
    }
    commands
}

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        (["...", rest @ ..], _) => (0..=printed.len()).any(|skip| fits(rest, &printed[skip..])),
        ([a, shown @ ..], [b, printed @ ..]) => {
            a.trim_end() == b.trim_end() && fits(shown, printed)
        }
        _ => shown.is_empty() && printed.is_empty(),
    }
}

/// Runs the commands of a page. Gives how many there are, and adds those that differ to `wrong`.
fn check(root: &Path, page: &Path, wrong: &mut Vec<String>) -> usize {
    let folder = tempfile::tempdir().unwrap();
    symlink(root.join("fixtures"), folder.path().join("fixtures")).unwrap();
    let built = Path::new(env!("CARGO_BIN_EXE_mptd")).parent().unwrap();
    let path = format!("{}:{}", built.display(), env::var("PATH").unwrap());
    let text = fs::read_to_string(page).unwrap();
    let blocks = text.split("```console\n").skip(1);
    let blocks = blocks.map(|rest| commands(rest.split("```").next().unwrap()));
    let calls = |line: &str| {
        line.split('|')
            .any(|part| part.trim_start().starts_with("mptd "))
    };
    let ours = blocks.filter(|block| block.iter().any(|(command, _)| calls(command)));
    let commands: Vec<_> = ours.flatten().collect();
    for (command, shown) in &commands {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("exec 2>&1; {command}")]);
        let output = shell
            .env("PATH", &path)
            .current_dir(&folder)
            .output()
            .unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        if !fits(shown, &printed.lines().collect::<Vec<_>>()) {
            wrong.push(format!("{}\n$ {command}\n{printed}", page.display()));
        }
    }
    commands.len()
}

#[test]
fn shown_commands_print_what_is_shown() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let list = |folder: &Path| {
        fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
    };
    let folders = [root.clone(), root.join("docs")]
        .into_iter()
        .chain(list(&root.join("crates")));
    let is_page = |path: &PathBuf| path.extension().is_some_and(|extension| extension == "md");
    let pages = folders.flat_map(|folder| list(&folder)).filter(is_page);
    let mut wrong = Vec::new();
    let count: usize = pages.map(|page| check(&root, &page, &mut wrong)).sum();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert!(count >= 10, "only {count} commands were found");
}

#[test]
fn a_difference_is_noticed() {
    assert!(fits(&["a", "...", "d"], &["a", "b", "c", "d"]));
    assert!(!fits(&["a", "...", "d"], &["a", "b", "c"]) && !fits(&["a"], &["a", "b"]));
}
