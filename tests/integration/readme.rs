//! The README's commands, their output and its pictures are today's.

use std::fs;
use std::path::Path;

use assert_cmd::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const README: &str = include_str!("../../README.md");

/// What a line of the README prints. Its words hold no spaces, and it may be a pipeline.
fn run(line: &str, folder: &Path) -> String {
    line.split(" | ").fold(String::new(), |input, command| {
        let arguments = command
            .strip_prefix("cargo run --release -- ")
            .or(command.strip_prefix("taktnet "))
            .unwrap();
        let in_checkout = |word: &str| {
            if word.starts_with("nets/") { format!("{ROOT}/{word}") } else { word.into() }
        };
        let mut taktnet = Command::new(env!("CARGO_BIN_EXE_taktnet"));
        taktnet
            .current_dir(folder)
            .args(arguments.split_whitespace().map(in_checkout))
            .write_stdin(input);
        String::from_utf8(taktnet.assert().success().get_output().stdout.clone()).unwrap()
    })
}

#[test]
fn its_commands_run_and_print_what_it_shows() {
    let folder = tempfile::tempdir().unwrap();
    let (mut commands, mut printed) = (0, String::new());
    for line in README
        .split("```console\n")
        .skip(1)
        .flat_map(|rest| rest.lines().take_while(|&line| line != "```"))
    {
        match line.strip_prefix("$ ").map(|command| command.split(" #").next().unwrap()) {
            Some("cargo test" | "cargo install --locked --path .") => {}
            Some(command) => (commands, printed) = (commands + 1, run(command, folder.path())),
            None => assert!(
                line == "…" || printed.lines().any(|shown| shown == line),
                "{line:?} is not in\n{printed}"
            ),
        }
    }
    assert!(commands >= 8);
}

#[test]
fn its_pictures_are_current() {
    let pictures = [
        ("docs/gantt.svg", "taktnet optimize nets/gearbox.ron --gantt -"),
        ("docs/path.svg", "taktnet optimize nets/plating.ron --path -"),
        ("docs/figure3.svg", "taktnet export nets/figure3.ron --to svg"),
    ];
    for (picture, command) in pictures {
        let kept = fs::read_to_string(Path::new(ROOT).join(picture)).unwrap();
        let shown = [README, include_str!("../../docs/programs.md")].concat();
        assert!(shown.contains(picture.trim_start_matches("docs/")));
        assert!(kept == run(command, Path::new(ROOT)), "redraw it: {command} > {picture}");
    }
}
