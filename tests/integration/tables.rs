//! Part tables as text.
//!
//! A case in `tests/tables/*.cases` is a line `=== name`, which may end in flags, and then the
//! file, with `\t` for a tab. A line `+++ changeovers` or `+++ travel` starts a second file.
//! What is expected follows, a line each:
//! `> ` the machines and the parts, `! ` words of the error, `? ` words of a warning (or `none`),
//! and `- ` words about something left out.

use rand::RngExt;
use rand::seq::IndexedRandom;
use taktnet::Time;
use taktnet::cell::{Cell, Handling, Part, Travel};
use taktnet::format::{self, Document, Model, ReadOptions};

use crate::support::{Random, for_each_seed};

const CASE_FILES: [&str; 6] = ["text", "layouts", "numbers", "benchmarks", "evidence", "routes"];

struct Case {
    title: String,
    options: ReadOptions,
    file: String,
    expected: Vec<String>,
}

pub(crate) fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/tables/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn cases() -> Vec<Case> {
    let parse = |block: &str| {
        let (title, rest) = block.split_once('\n').unwrap();
        let is_expected =
            |line: &&str| ["> ", "! ", "? ", "- "].iter().any(|m| line.starts_with(m));
        let (expected, file): (Vec<&str>, Vec<&str>) = rest.lines().partition(is_expected);
        assert!(!expected.is_empty(), "{title} expects nothing");
        Case {
            title: title.into(),
            options: title.split(" --").skip(1).fold(ReadOptions::default(), with_flag),
            file: file.join("\n").replace("\\t", "\t") + "\n",
            expected: expected.into_iter().map(Into::into).collect(),
        }
    };
    let texts =
        CASE_FILES.map(|name| String::from_utf8(fixture(&format!("{name}.cases"))).unwrap());
    texts.iter().flat_map(|text| text.split("\n=== ").skip(1)).map(parse).collect()
}

fn with_flag(options: ReadOptions, flag: &str) -> ReadOptions {
    match flag.split_once(' ').unwrap_or((flag, "")) {
        ("machines", names) => options.machines(names.split(',')),
        ("quantity", name) => options.quantity(name),
        ("blank-skips", _) => options.blank_skips(),
        ("sheet", name) => options.sheet(name),
        ("instance", number) => options.instance(number.parse().unwrap()),
        ("decimal", mark) => options.decimal(mark.parse().unwrap()),
        ("machines-as-rows", _) => options.machines_as_rows(),
        _ => panic!("unknown flag {flag}"),
    }
}

fn cell(document: Document) -> Cell {
    let Model::Cell(cell) = document.into_model() else { panic!("a table is a cell") };
    cell
}

/// The cell on one line: the machines with their counts (×) and shelves (+), the parts, the
/// changeovers, and the robot's times where they differ among the stations.
pub(crate) fn summary(document: Document) -> String {
    let cell = cell(document);
    let tagged = |tag: &str, number: usize, usual| {
        if number == usual { String::new() } else { format!(" {tag}{number}") }
    };
    let machines = cell.machines().iter().enumerate();
    let machines = machines.map(|(at, name)| {
        name.clone() + &tagged("×", cell.count(at), 1) + &tagged("+", cell.shelves(at), 0)
    });
    let mut fields = vec![Vec::from_iter(machines).join(", ")];
    let spaced = |times: &[Time]| Vec::from_iter(times.iter().map(Time::to_string)).join(" ");
    for (part, share) in cell.parts().iter().zip(cell.shares()) {
        let share = if share == 1 { String::new() } else { format!("{share}× ") };
        let steps = part.route().iter().map(|step| {
            let longest = step.longest().map_or(String::new(), |longest| format!("..{longest}"));
            format!("{} {}{longest}", step.machines().join("/"), step.time())
        });
        let times = if part.route().is_empty() {
            spaced(part.times())
        } else {
            Vec::from_iter(steps).join(", ")
        };
        fields.push(format!("{share}{} {times}", part.name()));
    }
    fields.extend(cell.changeovers().iter().map(|rule| {
        let [from, to] = [rule.before(), rule.after()].map(|part| part.unwrap_or("*"));
        format!("{} {from}>{to} {}", rule.machine(), rule.time())
    }));
    if let Handling::PerStation(times) = cell.handling() {
        fields.push(format!("handling {}", spaced(times)));
    }
    if let Travel::Matrix(rows) = cell.travel() {
        fields.push(format!(
            "travel {}",
            Vec::from_iter(rows.iter().map(|row| spaced(row))).join(", ")
        ));
    }
    fields.extend(cell.in_seconds().then(|| "seconds".into()));
    fields.join(" | ")
}

/// Reads a case's file, and the changeovers or the travel times that follow it.
fn read(
    file: &str,
    options: &ReadOptions,
    mut save: impl FnMut(&str) -> Vec<u8>,
) -> taktnet::Result<Document> {
    let mut files = file.split("\n+++ ");
    let document = format::read(&save(files.next().unwrap()), options)?;
    files.try_fold(document, |document, file| match file.split_once('\n').unwrap() {
        ("changeovers", text) => format::read_changeovers(&save(text), document, options),
        ("travel", text) => format::read_travel(&save(text), document, options),
        (kind, _) => panic!("unknown file {kind}"),
    })
}

/// What came of a case instead of what was expected.
fn fault(case: &Case, save: impl Fn(&str) -> Vec<u8>) -> Option<String> {
    let result = read(&case.file, &case.options, save);
    let is_met = |expected: &String| match (expected.split_at(2), &result) {
        (("! ", words), Err(error)) => error.to_string().contains(words),
        (("> ", parts), Ok(document)) => summary(document.clone()) == parts,
        (("? ", "none"), Ok(document)) => document.warnings().is_empty(),
        (("? ", words), Ok(document)) => document.warnings().iter().any(|w| w.contains(words)),
        (("- ", words), Ok(document)) => {
            document.left_out().any(|(what, why)| what.contains(words) || why == words)
        }
        _ => false,
    };
    let unmet = case.expected.iter().find(|expected| !is_met(expected))?;
    let got = match result {
        Ok(document) => {
            let notes =
                format!("{:?} {:?}", document.warnings(), Vec::from_iter(document.left_out()));
            format!("{} {notes}", summary(document))
        }
        Err(error) => error.to_string(),
    };
    Some(format!("{}\n  expected {unmet}\n  got {got}\n", case.title))
}

fn assert_all_cases(save: impl Fn(&str) -> Vec<u8>) {
    let faults: String = cases().iter().filter_map(|case| fault(case, &save)).collect();
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn every_case_is_read_or_refused_as_expected() {
    assert_all_cases(|text| text.into());
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    assert_all_cases(|text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into());
    assert_all_cases(|text| text.replace('\n', "\r").trim_end().into());
    assert_all_cases(|text| text.replace('\n', "\r\r\n").into());
    assert_all_cases(|text| text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    assert_all_cases(|text| {
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
    });
}

#[test]
fn legacy_code_pages_are_read() {
    use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
    let tables = [
        (WINDOWS_1252, "Teil;Menge;Fräsen;€", "Fräsen", "Gehäuse"),
        (WINDOWS_1252, "Pièce;Quantité;Ébavurage;€", "Ébavurage", "Boîtier"),
        (WINDOWS_1250, "Część;Ilość;Tokarka;kg", "Tokarka", "Wał"),
        (WINDOWS_1250, "Díl;Počet;Fréza;kg", "Fréza", "Hřídel"),
        (WINDOWS_1251, "Деталь;Количество;Токарный;kg", "Токарный", "Вал"),
        (GBK, "零件;数量;车床;kg", "车床", "轴"),
        (SHIFT_JIS, "部品;数量;旋盤;kg", "旋盤", "軸"),
    ];
    for (encoding, header, machine, part) in tables {
        let text = format!("{header}\n{part};2;40,5;3\nB;1;20;3\n");
        let document = format::read(&encoding.encode(&text).0, &ReadOptions::default()).unwrap();
        let is_in_doubt = document.warnings().iter().any(|warning| warning.contains("UTF-8"));
        assert_eq!(is_in_doubt, encoding != WINDOWS_1252, "{header}");
        assert_eq!(summary(document), format!("{machine} | 2× {part} 40.5 | B 20"));
    }
}

#[test]
fn a_written_table_is_read_back_and_runs_no_formula() {
    let parts = [Part::new("=1+1", [40, 55]).with_quantity(2), Part::new("a, \"b\"", [90, 0])];
    let original = Cell::builder().machines(["@saw", "mill"]).parts(parts).in_seconds(true);
    let original = original.build().unwrap();
    let mut csv = Vec::new();
    format::write_table(&original, &mut csv).unwrap();
    let expected = "part,quantity,'@saw (s),mill (s)\n'=1+1,2,40,55\n\"a, \"\"b\"\"\",1,90,0\n";
    assert_eq!(String::from_utf8_lossy(&csv), expected);
    assert_eq!(cell(format::read(&csv, &ReadOptions::default()).unwrap()), original);
}

#[test]
fn one_time_is_read_as_a_cell_is() {
    let times = [("2", 2, false), ("2 s", 2, true), (" 2s", 2, true), ("1,5 min", 90, true)];
    for (text, time, has_unit) in times.into_iter().chain([("1:30", 90, true)]) {
        assert_eq!(format::read_time(text), Ok((Time::from(time), has_unit)), "{text}");
    }
    let faults = [("2 kg", "not a time"), ("1,500", "ambiguous"), ("-1", "negative")];
    for (text, cause) in faults.into_iter().chain([("1e40", "too large"), ("1e-7", "six")]) {
        assert!(format::read_time(text).unwrap_err().message().contains(cause), "{text}");
    }
}

/// Small numbers make the coincidences that mislead a guess: sums, counters and sizes.
#[test]
fn no_coincidence_changes_a_clean_table() {
    for_each_seed(3000, |random| {
        let (machines, most) = (random.random_range(1..5), *[2, 4, 3000].choose(random).unwrap());
        let step = *[1_000_000, 125_000].choose(random).unwrap();
        let parts: Vec<Part> = (1..random.random_range(2..6))
            .map(|number| {
                let time = |_| Time::from_ticks(random.random_range(0..most) * step);
                let times: Vec<Time> = (0..machines).map(time).collect();
                Part::new(format!("P{number}"), times).with_quantity(random.random_range(1..3))
            })
            .collect();
        let original = Cell::builder().parts(parts).build().unwrap();
        let mut csv = Vec::new();
        format::write_table(&original, &mut csv).unwrap();
        let text = String::from_utf8(csv).unwrap();
        let separators: &[&str] =
            if step == 125_000 { &[","] } else { &[",", ";", "\t", " ", "   "] };
        let text = text.replace(',', separators.choose(random).unwrap());
        let read = format::read(text.as_bytes(), &ReadOptions::default());
        assert_eq!(read.map(cell), Ok(original), "{text}");
    });
}

#[test]
fn a_table_past_a_limit_is_refused() {
    let refusal =
        |text: String| format::read(text.as_bytes(), &ReadOptions::default()).unwrap_err();
    assert!(refusal("7,".repeat(201)).message().contains("too many machines"));
    let ragged = format!("{}\n{}", "7,".repeat(20_000), "7\n".repeat(20_000));
    assert!(refusal(ragged).message().contains("too many cells"));
}

/// Changes `bytes` in a few places: cuts, copies from elsewhere in them, and `pieces` put in.
pub(crate) fn mutate(bytes: &mut Vec<u8>, pieces: &[&str], random: &mut Random) {
    for _ in 0..random.random_range(1..4) {
        let span = |random: &mut Random| {
            let start = random.random_range(0..=bytes.len());
            start..bytes.len().min(start + random.random_range(0..12))
        };
        let (target, source) = (span(random), span(random));
        let new = match random.random_range(0..4) {
            0 => Vec::new(),
            1 => bytes[source].to_vec(),
            _ => pieces.choose(random).unwrap().as_bytes().to_vec(),
        };
        let end = if random.random() { target.end } else { target.start };
        bytes.splice(target.start..end, new);
    }
}

#[test]
fn no_mutated_table_panics() {
    let pieces = ",|;|\t| |  |\n|\n\n|\"|#|-|.|:|0|1|2 2\n|1e99|99999999999999999999| min|ä|％|(|Total|machine|qty";
    let (cases, pieces) = (cases(), Vec::from_iter(pieces.split('|')));
    for_each_seed(20_000, |random| {
        let (case, other) = (cases.choose(random).unwrap(), cases.choose(random).unwrap());
        let options = if random.random() { &case.options } else { &other.options };
        let target = random.random_range(0..=case.file.matches("\n+++ ").count());
        let mut files = 0..;
        let save = |text: &str| {
            let mut bytes = text.into();
            if files.next() == Some(target) {
                mutate(&mut bytes, &pieces, random);
            }
            bytes
        };
        match read(&case.file, options, save) {
            Ok(document) => assert!(document.warnings().iter().all(|text| !text.is_empty())),
            Err(error) => assert!(!error.message().is_empty()),
        }
    });
}
