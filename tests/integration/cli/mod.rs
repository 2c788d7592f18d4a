//! The command line, run as a user runs it.

mod commands;
mod faults;
mod files;
#[cfg(unix)]
mod interrupts;
mod names;
mod nets;
mod richer;
mod snapshots;

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// The files that every test finds in its folder, beside those of `nets/`.
const FILES: [(&str, &str); 3] = [
    ("two.csv", "part,a,b,c\nA,100,10,10\nB,10,10,100\n"),
    ("drift.csv", "part,a,b,c\nA,600,10,600.000001\n"),
    (
        "stuck.ron",
        r#"Net(places: [(name: "fuel", tokens: 3)], transitions: [(name: "burn", delay: 2, inputs: [("fuel", 2)])])"#,
    ),
];
const SAMPLES: [&str; 5] = ["breakdowns.ron", "gearbox.csv", "kanban.ron", "queue.ron", "rail.ron"];

/// A folder to run commands in. A command is one string, split at its spaces.
struct Desk(TempDir);

struct Ran {
    code: Option<i32>,
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        FILES.iter().for_each(|(name, text)| desk.write(name, text));
        for name in SAMPLES {
            let sample = format!("{}/nets/{name}", env!("CARGO_MANIFEST_DIR"));
            desk.write(name, fs::read(sample).unwrap());
        }
        desk
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The names of its files, in order.
    fn listing(&self) -> Vec<std::ffi::OsString> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name()).collect();
        names.sort();
        names
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_taktnet"));
        command.args(line.split_whitespace()).current_dir(self.0.path());
        command
    }

    fn pipe(&self, input: &str, line: &str) -> Ran {
        let mut command = assert_cmd::Command::from_std(self.command(line));
        command.write_stdin(input).output().unwrap().into()
    }

    /// Runs a command that must succeed.
    fn run(&self, line: &str) -> Ran {
        let ran = self.pipe("", line);
        assert_eq!(ran.code, Some(0), "{line}: {}", ran.err);
        ran
    }

    fn json(&self, line: &str) -> Value {
        self.run(&format!("{line} --json")).json()
    }

    /// Runs a command that must be refused for this cause.
    fn refuses(&self, line: &str, cause: &str) {
        let ran = self.pipe("", line);
        assert_eq!((ran.code, ran.out.as_str()), (Some(2), ""), "{line}: {}", ran.err);
        assert!(ran.err.contains(cause), "{line}: {}", ran.err);
    }
}

impl Ran {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}{}", self.out, self.err))
    }
}

impl From<std::process::Output> for Ran {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }
}
