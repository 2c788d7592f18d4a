//! Running a peer that is written in Python.

use std::io::Write;
use std::process::{Command, Stdio};

/// The numbers that a script in `benches/peers` prints, or `None` if it cannot run.
pub(crate) fn run_peer(script: &str, arguments: &[&str], input: &str) -> Option<Vec<f64>> {
    let run = || {
        let mut python = Command::new("python3");
        python
            .arg(format!("{}/benches/peers/{script}", env!("CARGO_MANIFEST_DIR")))
            .args(arguments);
        let mut child = python.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
        child.stdin.take()?.write_all(input.as_bytes()).ok()?;
        let output = child.wait_with_output().ok().filter(|output| output.status.success())?;
        String::from_utf8_lossy(&output.stdout)
            .split_whitespace()
            .map(|word| word.parse::<f64>().ok())
            .collect::<Option<Vec<_>>>()
    };
    run().or_else(|| {
        println!(
            "  {script} did not run; `pip install . numba simpy ortools stormpy` installs what the peers need"
        );
        None
    })
}
