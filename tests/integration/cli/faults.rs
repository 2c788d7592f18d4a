//! Bad input and usage: exit 2, the cause, and nothing on standard output.

use super::Desk;

#[test]
fn a_bad_file_is_named_by_every_command() {
    let desk = Desk::new();
    desk.write("empty.csv", "");
    desk.write("bad.csv", "part,a,b\nA,1,2\nB,3,slow\nC,4,5\n");
    desk.write("zero.csv", "part,a\nA,0\n");
    for command in ["optimize", "simulate", "analyze", "validate", "export"] {
        desk.refuses(&format!("{command} missing.csv"), "missing.csv: cannot read it");
        desk.refuses(&format!("{command} empty.csv"), "empty.csv: the file is empty");
        desk.refuses(&format!("{command} - --json"), "standard input: the file is empty");
        desk.refuses(&format!("{command} bad.csv"), "bad.csv, line 3");
    }
    for command in ["optimize", "simulate", "validate"] {
        let line = format!("{command} zero.csv --travel 0 --handling 0");
        desk.refuses(&line, "zero.csv: the clock cannot advance");
    }
}

#[test]
fn a_bad_flag_is_refused() {
    let desk = Desk::new();
    let cases = [
        ("", "Usage"),
        ("optimize two.csv --method psoo", "did you mean \"pso\""),
        ("optimize two.csv --threads 0", "at least 1"),
        ("optimize two.csv --threads 1e6", "too many threads"),
        ("optimize two.csv --iterations 1.5", "whole number"),
        ("optimize two.csv --time-limit -1", "seconds from 0"),
        ("optimize two.csv --time-limit nan", "seconds from 0"),
        ("optimize two.csv --method pso --particles 1e12", "limit"),
        ("optimize two.csv --travel -1", "negative"),
        ("optimize two.csv --handling 1e13", "limit"),
        ("optimize two.csv --policy revers", "did you mean \"reverse\""),
        ("optimize rail.ron", "rail.ron is a net"),
        ("simulate two.csv --policy best", "only optimize"),
        ("simulate two.csv --vary 101", "from 0 to 100"),
        ("simulate two.csv --until 0", "above 0"),
        ("simulate two.csv --order A", "whole number of part sets"),
        ("simulate gearbox.csv --order housng", "did you mean \"housing\""),
        ("simulate two.csv --order @missing.txt", "missing.txt: cannot read it"),
        ("simulate - --order @-", "both the cell and the order"),
        ("simulate rail.ron --travel 2", "--travel is for a cell"),
        ("simulate rail.ron --vary 5", "--vary is for a cell"),
        ("export rail.ron --to lp", "needs a cell"),
        ("export rail.ron -o net.txt", "names no format"),
        ("generate --parts 1e11", "too many parts"),
        ("generate --condition xyz", "does not fit 3 machines"),
        ("reproduce --csv --json", "cannot be used with"),
    ];
    cases.iter().for_each(|(line, cause)| desk.refuses(line, cause));
}

#[test]
fn a_fault_in_an_order_file_names_its_line() {
    let desk = Desk::new();
    desk.write("order.txt", "A\r\n\r\nZ\r\n");
    desk.refuses("simulate two.csv --order @order.txt", "order.txt, line 3");
}

#[test]
fn a_flag_with_no_effect_gets_a_warning() {
    let desk = Desk::new();
    let lines = [
        "optimize two.csv --particles 5",
        "simulate two.csv --switch 1",
        "simulate two.csv --replications 3",
        "export two.csv --to lp --order A,B",
    ];
    for line in lines {
        assert!(desk.run(line).err.starts_with("warning: "), "{line}");
    }
    assert_eq!(desk.run("optimize two.csv").err, "");
}
