//! Time and peak memory of each reader and each command, at one size and at ten times that.

use std::fs;
use std::io::{Cursor, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::timing::quickest;

const BINARY: &str = env!("CARGO_BIN_EXE_taktnet");
/// Parts in a cell, and transitions in a net.
const SIZES: [usize; 2] = [10_000, 100_000];

/// Each is read by `export --to dot`, the command that does least with it.
const FILES: [&str; 13] = [
    "parts.csv",
    "utf16.tsv",
    "columns.txt",
    "long.csv",
    "flowshop.txt",
    "parts.xlsx",
    "parts.ods",
    "cell.ron",
    "net.ron",
    "net.pnml",
    "net.json",
    "net.teg",
    "net.d",
];
const COMMANDS: [&str; 19] = [
    "generate --parts SIZE",
    "optimize parts.csv --time-limit 0.5",
    "simulate parts.csv",
    "simulate parts.csv --order @order.txt",
    "simulate parts.csv --trace -",
    "simulate parts.csv --gantt a.svg",
    "simulate parts.csv --report a.html",
    "analyze parts.csv --json",
    "validate parts.csv",
    "simulate twins.ron --program program.csv",
    "analyze twins.ron --program program.csv",
    "optimize twins.ron --start-program program.csv --time-limit 0.5",
    "export parts.csv --to ron",
    "simulate net.d --json",
    "simulate net.d --until 1000",
    "simulate net.d --report a.html",
    "analyze net.d --json",
    "export net.d --to ron",
    "export net.d --to pnml",
];

pub(crate) fn run() {
    let folders = SIZES.map(|size| {
        let folder = tempfile::tempdir().unwrap();
        write_cells(folder.path(), size);
        write_nets(folder.path(), size);
        write_program(folder.path(), 10 * size);
        (folder, size)
    });
    println!("{} and {} parts or transitions", SIZES[0], SIZES[1]);
    println!("{:38}{:>14}{:>7}{:>14}{:>7}", "", "milliseconds", "ratio", "peak MiB", "ratio");
    let readers = FILES.map(|file| (format!("read {file}"), format!("export {file} --to dot")));
    for (name, line) in readers.into_iter().chain(COMMANDS.map(|line| (line.into(), line.into()))) {
        let [small, large] = folders
            .each_ref()
            .map(|(folder, size)| measure(folder.path(), &line.replace("SIZE", &size.to_string())));
        let columns =
            |small: f64, large: f64| format!("{small:7.0}{large:7.0}{:7.1}", large / small);
        let memory = small.1.zip(large.1).map(|(small, large)| columns(small, large));
        println!(
            "{name:38}{}{}",
            columns(small.0, large.0),
            memory.unwrap_or("  needs GNU time".into())
        );
    }
}

/// Milliseconds, and peak MiB if GNU time is there to tell.
fn measure(folder: &Path, line: &str) -> (f64, Option<f64>) {
    let has_time = Command::new("time")
        .args(["-f", "%M", "true"])
        .output()
        .is_ok_and(|ran| ran.status.success());
    let mut command = Command::new(if has_time { "time" } else { BINARY });
    if has_time {
        command.args(["-f", "%M", BINARY]);
    }
    command.args(line.split(' ')).current_dir(folder).stdout(Stdio::null());
    let mut kibibytes = None;
    let seconds = quickest(2, || {
        let ran = command.output().unwrap();
        let messages = String::from_utf8_lossy(&ran.stderr);
        assert!(ran.status.success(), "{line}: {messages}");
        kibibytes = messages.lines().last().and_then(|last| last.parse::<f64>().ok());
    });
    (seconds * 1e3, kibibytes.map(|kibibytes| kibibytes / 1024.0))
}

/// A time from 10 to 100 that follows no short pattern.
fn time(index: usize) -> u64 {
    let mixed = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    10 + ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) % 91
}

fn each(size: usize, item: impl Fn(usize) -> String) -> String {
    (0..size).map(item).collect()
}

/// Twin mills that are loaded in turn, by a program of this many actions.
fn write_program(folder: &Path, actions: usize) {
    let cell = r#"Cell(machines: [(name: "mill", count: 2)], parts: [(name: "A", times: [50]), (name: "B", times: [70])])"#;
    fs::write(folder.join("twins.ron"), cell).unwrap();
    let reload = |k: usize| {
        let (part, mill) = (["A", "B"][k % 2], k % 2 + 1);
        format!(
            "pick,{part},mill {mill}\nput,{part},output\npick,{part},input\nput,{part},mill {mill}\n"
        )
    };
    fs::write(folder.join("program.csv"), format!("action,part,at\n{}", each(actions / 4, reload)))
        .unwrap();
}

/// One cell of three machines, in every format.
fn write_cells(folder: &Path, size: usize) {
    let write = |name, content: &[u8]| fs::write(folder.join(name), content).unwrap();
    let rows = |row: &dyn Fn(usize, [u64; 3]) -> String| {
        each(size, |k| row(k, [0, 1, 2].map(|at| time(3 * k + at))))
    };
    let csv =
        format!("part,lathe,mill,washer\n{}", rows(&|k, [a, b, c]| format!("P{k},{a},{b},{c}\n")));
    write("parts.csv", csv.as_bytes());
    let tsv = format!("\u{feff}{}", csv.replace(',', "\t"));
    write("utf16.tsv", &tsv.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    write("order.txt", each(size, |k| format!("P{}\n", size - 1 - k)).as_bytes());
    let long = rows(&|k, [a, b, c]| format!("P{k},lathe,{a}\nP{k},mill,{b}\nP{k},washer,{c}\n"));
    write("long.csv", format!("part,machine,time\n{long}").as_bytes());
    let pairs = rows(&|_, [a, b, c]| format!("0 {a} 1 {b} 2 {c}\n"));
    write("flowshop.txt", format!("{size} 3\n{pairs}").as_bytes());
    let parts = rows(&|k, times| format!("(name: \"P{k}\", times: {times:?}),\n"));
    write("cell.ron", format!("Cell(parts: [{parts}])").as_bytes());

    // The same table with each row's ends, and each cell, spelt another way.
    let respelt = |(start, end), text: &dyn Fn(&str) -> String, number: &dyn Fn(&str) -> String| {
        let cell =
            |cell: &str| if cell.starts_with(char::is_numeric) { number(cell) } else { text(cell) };
        let row =
            |row: &str| format!("{start}{}{end}", row.split(',').map(cell).collect::<String>());
        csv.lines().map(row).collect::<String>()
    };
    let padded = |cell: &str| format!("{cell:10}");
    write("columns.txt", respelt(("", "\n"), &padded, &padded).as_bytes());
    write(
        "parts.xlsx",
        &xlsx(&respelt(
            ("<row>", "</row>"),
            &|text| format!("<c t='inlineStr'><is><t>{text}</t></is></c>"),
            &|number| format!("<c><v>{number}</v></c>"),
        )),
    );
    write(
        "parts.ods",
        &ods(&respelt(
            ("<table:table-row>", "</table:table-row>"),
            &|text| format!("<table:table-cell><text:p>{text}</text:p></table:table-cell>"),
            &|number| {
                format!("<table:table-cell office:value-type='float' office:value='{number}'/>")
            },
        )),
    );
}

fn xlsx(rows: &str) -> Vec<u8> {
    let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |kind, target| {
        format!(
            "<Relationships><Relationship Id='r1' Type='{kinds}/{kind}' Target='{target}'/></Relationships>"
        )
    };
    let sheets = "<sheets><sheet name='Times' sheetId='1' r:id='r1'/></sheets>";
    packed(&[
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", format!("<workbook xmlns:r='{kinds}'>{sheets}</workbook>")),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/sheet1.xml")),
        (
            "xl/worksheets/sheet1.xml",
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ),
    ])
}

fn ods(rows: &str) -> Vec<u8> {
    let table = format!("<table:table table:name='Times'>{rows}</table:table>");
    packed(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet".into()),
        ("content.xml", format!("<office:spreadsheet>{table}</office:spreadsheet>")),
    ])
}

fn packed(entries: &[(&str, String)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in entries {
        archive.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// One ring of transitions with one token, in every format.
fn write_nets(folder: &Path, size: usize) {
    let write = |name, content: String| fs::write(folder.join(name), content).unwrap();
    let (next, tokens) = (|k| (k + 1) % size, |k| u8::from(k == 0));
    let arcs = each(size, |k| format!("a {} {} {} {}\n", k + 1, next(k) + 1, time(k), tokens(k)));
    write("net.d", format!("p ring {size} {size}\n{arcs}"));
    let arcs = each(size, |k| format!("{k} {}: {} {}\n", next(k), time(k), tokens(k)));
    write("net.teg", format!("TimedEventGraph {size} {size}\n{arcs}"));

    let list = |item: &dyn Fn(usize) -> String| (0..size).map(item).collect::<Vec<_>>().join(",\n");
    let places = list(&|k| format!(r#"{{"id": {k}, "caption": "p{k}", "tokens": {}}}"#, tokens(k)));
    let transitions = list(&|k| format!(r#"{{"id": {k}, "caption": "t{k}"}}"#));
    let inputs = list(&|k| format!(r#"{{"from": "P{k}", "to": "T{}"}}"#, next(k)));
    let outputs =
        list(&|k| format!(r#"{{"from": "T{k}", "to": "P{k}", "duration": {}}}"#, time(k)));
    let net = format!(
        r#""places": [{places}], "transitions": [{transitions}], "arcs": [{inputs}, {outputs}]"#
    );
    write(
        "net.json",
        format!(r#"{{"type": "Timed Petri net", "nets": [{{"name": "ring", {net}}}]}}"#),
    );

    for name in ["net.ron", "net.pnml"] {
        let export =
            Command::new(BINARY).args(["export", "net.d", "-o", name]).current_dir(folder).status();
        assert!(export.unwrap().success());
    }
}
