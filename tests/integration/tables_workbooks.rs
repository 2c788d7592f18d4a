//! Part tables in xlsx, xls and ods workbooks.

use std::io::{Cursor, Read, Write};

use rand::RngExt;
use taktnet::format::{self, Document, ReadOptions};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use crate::support::for_each_seed;
use crate::tables::{fixture, mutate, summary};

/// One workbook as openpyxl and LibreOffice save it: a cover, the times, and a faulty sheet.
const SAVINGS: [&str; 3] = ["openpyxl.xlsx", "libreoffice.xlsx", "libreoffice.ods"];
const PARTS: &str = "Lathe, Mill, Washer | 2× Gehäuse & Co 40.5 55 70 | Welle 90 20 20 | 4711 1.125 80 61.5 | seconds";

fn read(bytes: &[u8]) -> taktnet::Result<Document> {
    format::read(bytes, &ReadOptions::default())
}

fn unpack(bytes: &[u8]) -> Vec<(String, Vec<u8>)> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).unwrap();
    let entry = |at| {
        let (mut file, mut content) = (archive.by_index(at).unwrap(), Vec::new());
        file.read_to_end(&mut content).unwrap();
        (file.name().unwrap().to_string(), content)
    };
    (0..ZipArchive::new(Cursor::new(bytes)).unwrap().len()).map(entry).collect()
}

fn pack(entries: &[(String, Vec<u8>)], method: CompressionMethod) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in entries {
        archive.start_file(name, SimpleFileOptions::default().compression_method(method)).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The workbook with `new` for each `old` in its XML.
fn edited(name: &str, old: &str, new: &str) -> Vec<u8> {
    let mut entries = unpack(&fixture(name));
    for (_, content) in entries.iter_mut().filter(|(name, _)| name.ends_with(".xml")) {
        *content = String::from_utf8_lossy(content).replace(old, new).into_bytes();
    }
    pack(&entries, CompressionMethod::Stored)
}

#[test]
fn every_saving_gives_the_same_parts() {
    for name in SAVINGS {
        let document = read(&fixture(name)).unwrap();
        assert_eq!(
            document.warnings()[0],
            "read sheet \"Times\"; `sheet` picks another, such as \"Draft\""
        );
        assert_eq!(summary(document), PARTS, "{name}");
    }
}

#[test]
fn a_fault_names_its_sheet_and_cell() {
    for name in SAVINGS {
        let refusal = |sheet| {
            format::read(&fixture(name), &ReadOptions::default().sheet(sheet))
                .unwrap_err()
                .to_string()
        };
        let start =
            "sheet \"Draft\", cell C3: the time of part \"B\" on machine \"Mill\" is \"#DIV/0!\"";
        assert!(refusal("draft").starts_with(start), "{}", refusal("draft"));
        assert!(refusal("Tmies").ends_with("did you mean \"Times\"?"));
    }
}

#[test]
fn a_far_cell_costs_nothing() {
    let far = r#"<row r="1048576"><c r="XFD1048576" t="inlineStr"><is><t>end</t></is></c></row></sheetData>"#;
    assert_eq!(summary(read(&edited("openpyxl.xlsx", "</sheetData>", far)).unwrap()), PARTS);
    let far = r#"<table:table-row table:number-rows-repeated="2000000000"/><table:table-row>
        <table:table-cell table:number-columns-repeated="2000000000"/>
        <table:table-cell><text:p>end</text:p></table:table-cell></table:table-row></table:table>"#;
    assert_eq!(summary(read(&edited("libreoffice.ods", "</table:table>", far)).unwrap()), PARTS);
}

#[test]
fn a_workbook_that_expands_hugely_is_refused() {
    let repeats = r#"<table:table-row table:number-rows-repeated="1000000">
        <table:table-cell table:number-columns-repeated="16000"><text:p>1</text:p></table:table-cell>
        </table:table-row></table:table>"#;
    let mut entries = unpack(&fixture("openpyxl.xlsx"));
    entries.push(("padding".into(), vec![b' '; 17 << 20]));
    let padded = pack(&entries, CompressionMethod::Deflated);
    for bytes in [&edited("libreoffice.ods", "</table:table>", repeats), &padded] {
        assert!(read(bytes).unwrap_err().message().contains("too many bytes in the unpacked"));
    }

    // The same archive, now stating that its last entry is small.
    let mut lying = padded;
    let record = lying.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    lying[record + 24..record + 28].copy_from_slice(&100u32.to_le_bytes());
    assert!(read(&lying).unwrap_err().message().contains("not a sound"));
}

/// One workbook as openpyxl saves it, and LibreOffice in three formats. Each sheet has a pitfall.
const PITFALLS: [&str; 4] =
    ["pitfalls.xlsx", "pitfalls-libreoffice.xlsx", "pitfalls.ods", "pitfalls.xls"];

fn read_sheet(bytes: &[u8], sheet: &str) -> taktnet::Result<Document> {
    format::read(bytes, &ReadOptions::default().sheet(sheet))
}

#[test]
fn formats_merges_and_hidden_cells_are_heeded() {
    let sheets = [
        ("Units", "Lathe, Mill | 2× P-7 48 90 | P-8 22 42 | seconds", None),
        ("Typed", "Lathe, Mill | A 48 95 | B 22 41 | seconds", Some("as its heading says")),
        ("Stored", "Lathe, Mill | A 900 1200 | B 600 120 | seconds", None),
        ("Hours", "Lathe, Mill | A 2880 5700 | seconds", Some("put (mm:ss) in the heading")),
        ("Merged", "Lathe, Mill | A 48 95 | B 22 95", None),
        ("Hidden", "Lathe, Mill | A 48 95 | B 22 41", Some("hidden data in row 3, column C")),
        ("Thirds", "Lathe | A 48 | 2× B 22", None),
    ];
    for (name, (sheet, parts, doubt)) in
        PITFALLS.into_iter().flat_map(|name| sheets.map(|sheet| (name, sheet)))
    {
        let document = read_sheet(&fixture(name), sheet).unwrap();
        let warnings = document.warnings().join("\n");
        assert!(
            doubt.map_or(warnings.is_empty(), |doubt| warnings.contains(doubt)),
            "{name} {sheet}: {warnings}"
        );
        assert_eq!(summary(document), parts, "{name} {sheet}");
    }
}

#[test]
fn the_sample_workbook_is_a_whole_cell() {
    let bytes = std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/nets/workbook.xlsx")).unwrap();
    let cell = "Lathe, Mill ×2, Washer | 2× Housing Lathe 48, Mill 190, Washer 62..120 | 2× Shaft Lathe 75, Washer 30 \
        | Cover Lathe 22, Mill 140, Washer 45..120 | Lathe *>* 60 | Lathe Housing>Cover 20 | Lathe Cover>Housing 20 \
        | handling 1 4 6 3 1 | travel 0 2 4 5 3, 2 0 2 4 5, 4 2 0 2 4, 5 4 2 0 2, 3 5 4 2 0 | seconds";
    let mut entries = unpack(&bytes);
    let (_, index) = entries.iter_mut().find(|(name, _)| name == "xl/workbook.xml").unwrap();
    *index = String::from_utf8_lossy(index)
        .replace("Changeovers", "Sheet2")
        .replace("Travel", "Sheet3")
        .into();
    let renamed = pack(&entries, CompressionMethod::Stored);
    for document in [read(&bytes), read_sheet(&bytes, "Parts"), read(&renamed)].map(Result::unwrap)
    {
        assert_eq!(document.warnings(), [""; 0]);
        assert_eq!(summary(document), cell);
    }
}

#[test]
fn percentages_and_other_sheets_are_accounted_for() {
    let document = read(&fixture("line.xlsx")).unwrap();
    let [percentages, demand] = document.warnings() else { panic!("{:?}", document.warnings()) };
    assert!(percentages.starts_with("\"FPY\" holds percentages, so it was left out"));
    assert!(demand.starts_with("sheet \"Demand\" has figures for \"A\", but was not used"));
    let cell = "Pickle, Zinc | A 0.8 1.5 | B 0.4 0.7 | travel 0 3 5 8, 3 0 3 5, 5 3 0 3, 8 5 3 0";
    assert_eq!(summary(document), cell);
}

#[test]
fn a_number_in_a_date_format_is_refused() {
    for name in PITFALLS {
        let error = read_sheet(&fixture(name), "Dates").unwrap_err().to_string();
        assert!(
            error.contains("cell B2") && error.contains("in a date or time format"),
            "{name}: {error}"
        );
    }
}

#[test]
fn a_formula_needs_its_saved_value() {
    let zeroed = edited("pitfalls.xlsx", "</f><v />", "</f><v>0</v>");
    assert_ne!(unpack(&zeroed), unpack(&fixture("pitfalls.xlsx")));
    for unsaved in [fixture("pitfalls.xlsx"), zeroed] {
        let error = read_sheet(&unsaved, "Formula").unwrap_err();
        assert!(error.message().ends_with("\"Mill\" is a formula with no saved value"), "{error}");
    }
    for name in &PITFALLS[1..] {
        assert_eq!(
            summary(read_sheet(&fixture(name), "Formula").unwrap()),
            "Lathe, Mill | A 48 96"
        );
    }
}

#[test]
fn a_record_of_the_wrong_size_is_refused() {
    let mut bytes = fixture("pitfalls.xls");
    // The record of merged cells is made to state one block more than it holds.
    let record = bytes.windows(6).position(|head| head == [0xe5, 0, 18, 0, 2, 0]).unwrap();
    bytes[record + 4] += 1;
    assert!(read(&bytes).unwrap_err().message().ends_with("a record has the wrong size"));
}

#[test]
fn no_mutated_old_workbook_panics() {
    let workbook = fixture("pitfalls.xls");
    for_each_seed(1500, |random| {
        let mut bytes = workbook.clone();
        for _ in 0..random.random_range(1..6) {
            bytes[random.random_range(8..workbook.len())] = random.random();
        }
        match read(&bytes) {
            Ok(document) => assert!(summary(document).contains('|')),
            Err(error) => assert!(!error.message().is_empty()),
        }
    });
}

#[test]
fn no_mutated_workbook_panics() {
    let pieces = [
        "0",
        "9",
        "-",
        "4294967296",
        "99999999999999999999",
        "ZZZZZZZZ",
        "\"",
        "<",
        "/>",
        "&",
        ":",
        "é",
    ];
    let names = SAVINGS.iter().chain(&PITFALLS[..3]);
    let workbooks = Vec::from_iter(names.map(|name| unpack(&fixture(name))));
    for_each_seed(1500, |random| {
        let mut entries = workbooks[random.random_range(0..workbooks.len())].clone();
        let at = random.random_range(0..entries.len());
        let content = &mut entries[at].1;
        // Most faults that get past the XML parser are in the values.
        let starts =
            Vec::from_iter((1..content.len()).filter(|&at| b"\">".contains(&content[at - 1])));
        for _ in 0..starts.len().min(2) {
            let start = starts[random.random_range(0..starts.len())].min(content.len());
            let length =
                content[start..].iter().position(|byte| b"\"<".contains(byte)).unwrap_or(0);
            let mut value = content[start..start + length].to_vec();
            mutate(&mut value, &pieces, random);
            content.splice(start..start + length, value);
        }
        let mut bytes = pack(&entries, CompressionMethod::Stored);
        if random.random_ratio(1, 5) {
            mutate(&mut bytes, &pieces, random);
        }
        match read(&bytes) {
            Ok(document) => assert!(summary(document).contains('|')),
            Err(error) => assert!(!error.message().is_empty()),
        }
    });
}
