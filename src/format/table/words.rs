//! The words that label part tables, in the languages that cell engineers most often write.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// What a word in a label is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Part,
    /// A row's number or code.
    Index,
    /// A quantity, whatever words stand beside it.
    Quantity,
    /// A quantity, unless the words beside it say otherwise, as in `Count check`.
    Count,
    /// Usually a quantity, but also a machine's name or a code.
    LooseCount,
    Machine,
    /// A kind of machine, or what it does.
    Process,
    /// A place in a part's route.
    Step,
    Route,
    Time,
    /// A time that is not spent on a machine.
    OtherTime,
    Total,
    Average,
    /// The least or the greatest of some numbers.
    Extreme,
    /// Text about a part.
    Note,
    /// Money or a unit that is not time, whatever words stand beside it.
    OtherUnit,
    /// A number that is not a time, unless the words beside it say otherwise.
    Property,
    /// A word that changes no label's meaning.
    Filler,
}

/// Each list is in lower case, without accents.
const VOCABULARY: [(Meaning, &str); 18] = [
    (
        Meaning::Part,
        "part parts job jobs name names item items product products article component workpiece \
         sku model variant type task pn partno partnumber partname jobid teil teile bauteil \
         werkstuck artikel produkt typ variante auftrag teilenummer teilenr artikelnummer \
         artikelnr sachnummer materialnummer zeichnungsnummer teilename piece produit nom \
         reference ref tache pieza producto nombre articulo referencia trabajo tarea pezzo \
         prodotto articolo nome peca produto tarefa onderdeel naam czesc nazwa detal dil nazev \
         detalj namn parca urun деталь изделие наименование 零件 工件 产品 名称 部品 品名 品番 製品 부품",
    ),
    (
        Meaning::Index,
        "no nr num number id idx index row line pos position code key serial sn sl sr unnamed \
         dwg nummer lfd zeile zeichnung numero codigo codice lp номер 序号 编号 番号",
    ),
    (
        Meaning::Quantity,
        "qty qtys qnty quantity quantities demand menge anzahl stuckzahl stueckzahl bedarf \
         losgrosse losgroesse jahresmenge jahresbedarf bestellmenge nachfrage quantite qte demande \
         cantidad demanda quantita qta domanda quantidade qtd qtde aantal hoeveelheid ilosc liczba \
         pocet mnozstvi antal maara adet miktar mennyiseg количество кол 数量 個数 需求 수량",
    ),
    (
        Meaning::Count,
        "count counts cnt ratio share proportion percent percentage pct pcs pc pieces units amount \
         copies repeats repetitions multiplicity frequency freq mps lotsize batchsize quant stuck \
         stueck stk anz anteil verhaltnis cant unidades piezas pezzi stuks szt ks шт",
    ),
    (Meaning::LooseCount, "mix batch lot volume vol orders los n q"),
    (
        Meaning::Machine,
        "machine machines mach mc station stations workstation workcenter workcentre resource \
         equipment stage process processor operation operations op maschine maschinen anlage \
         arbeitsplatz arbeitsgang prozess vorgang poste maquina maquinas estacion operacion \
         macchina stazione maszyna stroj maskin makine станок 机器 设备 機械 設備 工程 工序",
    ),
    (
        Meaning::Process,
        "lathe turn turning mill milling drill drilling grind grinder grinding wash washer washing \
         saw sawing deburr deburring press weld welder welding paint painting oven furnace polish \
         polishing hone honing inspect inspection cmm cnc vmc hmc assembly cutting drehen \
         drehmaschine frasen fraesen frase bohren schleifen waschen sagen entgraten messen prufen \
         tournage fraisage percage lavage torno fresadora taladro lavado tornio fresatrice",
    ),
    (Meaning::Step, "step seq sequence order schritt reihenfolge folge etape ordre paso orden"),
    (Meaning::Route, "route routing ruta gamme"),
    (
        Meaning::Time,
        "time times duration durations processing proc cycle takt ct pt runtime value zeit zeiten \
         dauer taktzeit taktzeiten zykluszeit bearbeitungszeit bearbeitungszeiten prozesszeit temps \
         duree tiempo tiempos duracion tempo tempi durata tijd czas cas tid время 时间 時間",
    ),
    (
        Meaning::OtherTime,
        "due deadline release date lead setup changeover travel handling start end makespan \
         timestamp created updated datum termin liefertermin rustzeit ruestzeit fecha data",
    ),
    (
        Meaning::Total,
        "total totals sum sums subtotal overall summe summen gesamt gesamtzeit gesamtsumme \
         insgesamt zwischensumme ergebnis gesamtergebnis somme totaux suma totales totale somma \
         soma totaal som razem celkem summa totalt toplam итого всего сумма 合计 总计 合計 小計 합계 σ ∑",
    ),
    (
        Meaning::Average,
        "average avg mean median stdev stddev mittel mittelwert durchschnitt moyenne promedio media",
    ),
    (Meaning::Extreme, "max min maximum minimum bottleneck engpass"),
    (
        Meaning::Note,
        "note notes comment comments remark remarks description desc info status material customer \
         supplier family group category colour color source bemerkung bemerkungen kommentar notiz \
         notizen hinweis anmerkung beschreibung bezeichnung benennung werkstoff kunde remarque \
         remarques commentaire designation nota notas comentario comentarios observaciones \
         descripcion descrizione opmerking uwagi примечание 备注 備考",
    ),
    (
        Meaning::OtherUnit,
        "price prices cost costs revenue profit preis kosten stuckpreis stuckkosten prix cout \
         precio coste costo prezzo preco custo prijs cena цена 价格 単価 eur euro usd gbp chf kg lb \
         lbs mm cm rpm kw kwh € $ £ ¥",
    ),
    (
        Meaning::Property,
        "weight wt mass length width height depth diameter dia thickness area priority prio rank \
         year rev revision version scrap yield rate margin stock inventory tolerance temperature \
         temp speed feed hardness oee utilization utilisation efficiency operators tool tools \
         fixture program gewicht masse lange laenge breite hohe durchmesser dicke prioritat jahr \
         ausschuss bestand poids longueur largeur diametre priorite peso longitud diametro \
         prioridad lunghezza waga вес 重量",
    ),
    (
        Meaning::Filler,
        "per of in the a each unit size annual yearly monthly weekly daily week month day shift \
         hour set required planned target production net gross raw grand all pro je woche monat \
         tag schicht de du des par por di",
    ),
];

/// What stands in a cell for a time that is not known.
const PLACEHOLDERS: &str = "tbd tba tbc todo na n/a n.a. nan null none nil inf x k.a. <na> nat";

/// The meaning of one word from [`split`].
pub(super) fn meaning(word: &str) -> Option<Meaning> {
    static MEANINGS: LazyLock<FxHashMap<&str, Meaning>> = LazyLock::new(|| {
        let entries = |&(meaning, list): &(_, &'static str)| {
            list.split_whitespace().map(move |word| (word, meaning))
        };
        VOCABULARY.iter().flat_map(entries).collect()
    });
    MEANINGS.get(word).copied()
}

/// The words and the numbers of a label, in lower case and without accents.
pub(super) fn split(label: &str) -> Vec<String> {
    // No label says what it is any later than this.
    const LONGEST: usize = 200;
    let mut words: Vec<String> = Vec::new();
    let mut previous = ' ';
    for c in label.chars().take(LONGEST).filter(|c| !('\u{300}'..='\u{36f}').contains(c)) {
        if c.is_alphanumeric() || "€$£¥∑".contains(c) {
            let starts_word = !previous.is_alphanumeric()
                || !c.is_alphanumeric()
                || previous.is_numeric() != c.is_numeric()
                || previous.is_lowercase() && c.is_uppercase();
            if starts_word {
                words.push(String::new());
            }
            if let Some(word) = words.last_mut() {
                c.to_lowercase().for_each(|c| push_plain(word, c));
            }
        }
        previous = c;
    }
    words
}

fn push_plain(word: &mut String, c: char) {
    const ACCENTED: &str = "àáâãäåąçćčďèéêëęěìíîïıłñńňòóôõöøőřśšşťùúûüůűýźżž";
    const PLAIN: &[u8] = b"aaaaaaacccdeeeeeeiiiiilnnnooooooorssstuuuuuuyzzz";
    match c {
        _ if c.is_ascii() => word.push(c),
        'ß' => word.push_str("ss"),
        _ => word.push(ACCENTED.chars().position(|a| a == c).map_or(c, |at| PLAIN[at].into())),
    }
}

/// Whether any word of `label` has this meaning.
pub(super) fn any(label: &str, wanted: Meaning) -> bool {
    split(label).iter().any(|word| meaning(word) == Some(wanted))
}

/// Whether `label` has a word with one of these meanings, and only fillers beside such words.
pub(super) fn only(label: &str, wanted: &[Meaning]) -> bool {
    let words = split(label);
    let mut meanings =
        words.iter().map(|word| meaning(word)).filter(|&m| m != Some(Meaning::Filler)).peekable();
    meanings.peek().is_some() && meanings.all(|m| m.is_some_and(|m| wanted.contains(&m)))
}

/// Whether `label` has a word for a total, an average or an extreme.
pub(super) fn may_sum_up(label: &str) -> bool {
    // This is asked of every part, and most names are codes such as P17.
    let is_code = label.is_ascii() && label.bytes().filter(u8::is_ascii_alphabetic).count() < 3;
    let sums_up = |word: &String| {
        matches!(meaning(word), Some(Meaning::Total | Meaning::Average | Meaning::Extreme))
    };
    !is_code && split(label).iter().any(sums_up)
}

/// Whether `label` is a machine's name, such as `M2`, `Station B` or `Lathe`.
pub(super) fn names_machine(label: &str) -> bool {
    numbers_machine(label) || any(label, Meaning::Process)
}

/// Whether `label` gives a machine's number or letter, such as `M2` or `Station B`.
pub(super) fn numbers_machine(label: &str) -> bool {
    is_numbered(&split(label), Meaning::Machine, &["m"])
}

/// Whether `label` is a part's name, such as `P2` or `Job 7`.
pub(super) fn names_part(label: &str) -> bool {
    is_numbered(&split(label), Meaning::Part, &["p", "j"])
}

fn is_numbered(words: &[String], kind: Meaning, initials: &[&str]) -> bool {
    let [word, tag] = words else { return false };
    let is_number = tag.starts_with(|c: char| c.is_ascii_digit());
    initials.contains(&word.as_str()) && is_number
        || meaning(word) == Some(kind) && (is_number || tag.len() == 1)
}

/// Whether `text` stands for a missing number: `tbd`, `-`, `?` or a spreadsheet's `#DIV/0!`.
pub(super) fn is_placeholder(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| "-–—?.".contains(c))
        || text.starts_with('#') && (text.ends_with(['!', '?']) || text == "#N/A")
        || text.len() <= 4 && PLACEHOLDERS.split(' ').any(|known| text.eq_ignore_ascii_case(known))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_word_has_one_meaning_and_can_be_found() {
        for (wanted, list) in VOCABULARY {
            for word in list.split_whitespace() {
                assert_eq!((split(word), meaning(word)), (vec![word.to_owned()], Some(wanted)));
            }
        }
    }

    #[test]
    fn labels_split_at_case_digits_and_signs() {
        assert_eq!(split("Losgröße_jeWoche2 (€)"), ["losgrosse", "je", "woche", "2", "€"]);
        assert_eq!(split("Ilość żółć"), ["ilosc", "zolc"]);
    }
}
