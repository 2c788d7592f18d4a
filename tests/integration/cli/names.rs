//! Users' names stay text in every output.

use serde_json::json;

use super::Desk;

const TABLE: &str =
    "part,<i>lathe,mill\x1b[31m\n\"x,y\",1,2\n=SUM(A1),40,5\n<script>a&b,9,7\n@z,7,80\n";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("odd.csv", TABLE);
    desk
}

#[test]
fn json_and_an_order_file_keep_them_as_they_are() {
    let desk = desk();
    let given = desk.json("simulate odd.csv");
    assert_eq!(given["order"], json!(["x,y", "=SUM(A1)", "<script>a&b", "@z"]));
    assert_eq!(given["machines"], json!(["<i>lathe", "mill\x1b[31m"]));
    let found = desk.json("optimize odd.csv --save-order order.txt");
    assert_eq!(desk.json("simulate odd.csv --order @order.txt")["order"], found["order"]);
    desk.refuses("simulate odd.csv --order x,y,=SUM(A1),<script>a&b,@z", "give the order as @FILE");
}

#[test]
fn no_text_holds_a_control_character() {
    let desk = desk();
    for command in ["optimize", "simulate", "analyze --reach", "validate", "export -o net.ron"] {
        let ran = desk.run(&format!("{command} odd.csv"));
        let text = ran.out + &ran.err;
        assert!(text.contains("<i>lathe, mill"), "{text}");
        assert!(!text.contains(|c: char| c.is_control() && c != '\n'), "{text:?}");
    }
}

#[test]
fn no_file_holds_their_markup_or_a_formula() {
    let desk = desk();
    desk.run("optimize odd.csv --gantt a.svg --report a.html --trace a.csv");
    desk.run("export odd.csv -o net.svg");
    desk.run("export odd.csv -o net.pnml");
    for name in ["a.svg", "a.html", "net.svg", "net.pnml"] {
        let text = desk.read(name);
        assert!(text.contains("&lt;i&gt;lathe"), "{name}");
        assert!(!text.contains("<i>lathe") && !text.contains("<script>a&b"), "{name}");
    }
    let trace = desk.read("a.csv");
    assert!(trace.contains(",'=SUM(A1),") && trace.contains(",\"x,y\",") && !trace.contains(",="));
}

#[test]
fn a_stray_byte_does_not_garble_the_others() {
    let desk = Desk::new();
    desk.write("mixed.csv", ["Teil,Fräse\nGehäuse,5\n".as_bytes(), b"T\xfcr,6\n"].concat());
    let ran = desk.run("simulate mixed.csv --json");
    assert_eq!(
        (&ran.json()["machines"], &ran.json()["order"]),
        (&json!(["Fräse"]), &json!(["Gehäuse", "Tür"]))
    );
    assert!(ran.err.contains("mixed.csv: the file is UTF-8, but line 3"), "{}", ran.err);

    desk.write("old.csv", b"Teil,Fr\xe4se\nT\xfcr,6\n");
    let ran = desk.run("simulate old.csv --json");
    assert_eq!((&ran.json()["order"], ran.err.as_str()), (&json!(["Tür"]), ""));
}
