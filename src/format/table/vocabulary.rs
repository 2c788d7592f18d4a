//! The words that label part tables, in the languages that cell engineers most often write.

/// What a word is about, and what a heading says that its column holds.
///
/// The quantities are in order, from the surest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
    /// The time to change a machine over.
    Setup,
    /// Any other time that is not spent on a machine.
    OtherTime,
    /// Work around a machine, which may yet name a station or a part.
    Chore,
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
    /// A heading with no words.
    Blank,
    /// Any other heading, which may be a machine's name.
    Unknown,
}

/// Each list is in lower case, without accents.
pub(super) const VOCABULARY: [(Meaning, &str); 20] = [
    (
        Meaning::Part,
        "part parts job jobs name names item items product products article component workpiece \
         recipe assay sku model variant type task pn partno partnumber partname jobid teil teile \
         bauteil werkstuck artikel produkt typ variante auftrag teilenummer teilenr artikelnummer \
         artikelnr sachnummer materialnummer zeichnungsnummer teilename piece produit nom \
         reference ref tache pieza producto nombre articulo referencia trabajo tarea pezzo \
         prodotto articolo nome peca produto tarefa onderdeel naam czesc nazwa detal dil nazev \
         detalj namn parca urun деталь изделие наименование 零件 工件 产品 名称 部品 品名 品番 \
         製品 부품",
    ),
    (
        Meaning::Index,
        "no nr num number id idx index row line pos position code key serial sn sl sr unnamed dwg \
         nummer lfd zeile zeichnung numero codigo codice lp номер 序号 编号 番号",
    ),
    (
        Meaning::Quantity,
        "qty qtys qnty quantity quantities demand menge anzahl stuckzahl stueckzahl bedarf \
         losgrosse losgroesse jahresmenge jahresbedarf bestellmenge nachfrage quantite qte \
         demande cantidad demanda quantita qta domanda quantidade qtd qtde aantal hoeveelheid \
         ilosc liczba pocet mnozstvi antal maara adet miktar mennyiseg количество кол 数量 需求量 \
         個数 需求 수량",
    ),
    (
        Meaning::Count,
        "count counts cnt ratio share proportion percent percentage pct pcs pc pieces units \
         amount copies repeats repetitions multiplicity frequency freq mps lotsize batchsize \
         quant stuck stueck stk anz anteil verhaltnis cant unidades piezas pzas pezzi pz stuks szt \
         ks шт 件",
    ),
    (
        Meaning::LooseCount,
        "mix batch batches lot lots volume vol orders ordered needed required planned plan \
         forecast sets repeat multiplier los nb n q",
    ),
    (
        Meaning::Machine,
        "machine machines mach mc station stations workstation workcenter workcentre resource \
         center centre ctr tank bath instrument equipment stage process processor operation \
         operations op oper act maschine maschinen anlage arbeitsplatz arbeitsgang prozess \
         vorgang poste maquina maquinas estacion operacion macchina stazione maszyna stroj maskin \
         makine станок 机器 设备 機械 設備 工程 工序",
    ),
    (
        Meaning::Process,
        "lathe turn turning mill milling drill drilling grind grinder grinding wash washer \
         washing saw sawing deburr deburring press weld welder welding paint painting oven \
         furnace polish polishing hone honing inspect inspection cmm cnc vmc hmc assembly cutting \
         test rinse etch dry dryer cure bake cooling plating anodize anodise incubate drehen \
         drehmaschine frasen fraesen frase bohren schleifen waschen sagen entgraten messen prufen \
         tournage fraisage percage lavage torno fresadora taladro lavado tornio fresatrice",
    ),
    (Meaning::Step, "step seq sequence order schritt reihenfolge folge etape ordre paso orden"),
    (Meaning::Route, "route routing ruta gamme"),
    (
        Meaning::Time,
        "time times duration durations processing proc cycle takt ct pt run runtime value zeit \
         zeiten dauer te maschinenzeit taktzeit taktzeiten zykluszeit bearbeitungszeit \
         bearbeitungszeiten prozesszeit temps duree tiempo tiempos duracion tempo tempi durata \
         tijd czas cas tid время 时间 時間",
    ),
    (
        Meaning::Setup,
        "setup setups changeover changeovers rustzeit ruestzeit rustzeiten rusten umrusten \
         umrustzeit tr reglage przezbrojenie переналадка 换型 段取り",
    ),
    (
        Meaning::OtherTime,
        "year jahr due deadline release date lead travel handling start end makespan timestamp \
         created updated datum termin liefertermin fahrzeit fahrzeiten fecha data",
    ),
    (Meaning::Chore, "load unload loading unloading robot hoist manual walk drip buffer change"),
    (
        Meaning::Total,
        "total totals sum sums subtotal overall all summe summen gesamt gesamtzeit gesamtsumme \
         insgesamt zwischensumme ergebnis gesamtergebnis somme totaux suma totales totale somma \
         soma totaal som razem celkem summa totalt toplam итого всего сумма 合计 总计 合計 小計 \
         합계 σ ∑",
    ),
    (
        Meaning::Average,
        "average avg mean median stdev stddev mittel mittelwert durchschnitt moyenne promedio \
         media",
    ),
    (Meaning::Extreme, "max min longest maximum minimum bottleneck engpass"),
    (
        Meaning::Note,
        "note notes comment comments remark remarks description desc info status material \
         customer supplier family group category colour color source bemerkung bemerkungen \
         kommentar notiz notizen hinweis anmerkung beschreibung bezeichnung benennung werkstoff \
         kunde remarque remarques commentaire designation nota notas comentario comentarios \
         observaciones descripcion descrizione opmerking uwagi примечание 备注 備考",
    ),
    (
        Meaning::OtherUnit,
        "price prices cost costs revenue profit preis kosten stuckpreis stuckkosten prix cout \
         precio coste costo prezzo preco custo prijs cena цена 价格 単価 eur euro usd gbp chf kg \
         lb lbs mm cm rpm kw kwh € $ £ ¥",
    ),
    (
        Meaning::Property,
        "weight wt mass length width height depth diameter dia thickness area priority prio rank \
         rev revision version scrap yield rate margin stock inventory tolerance temperature temp \
         speed feed hardness oee uptime availability capacity cavities wells utilization \
         utilisation efficiency operators tool tools fixture program gewicht masse lange laenge \
         breite hohe durchmesser dicke prioritat ausschuss bestand poids longueur largeur \
         diametre priorite peso longitud diametro prioridad lunghezza waga вес 重量",
    ),
    (
        Meaning::Filler,
        "per of in the a work std standard each unit size annual yearly monthly weekly daily week \
         month day shift hour hourly set target production net gross raw grand pro je woche monat \
         tag schicht de du des par por di",
    ),
];

/// What stands in a cell for a time that is not known.
pub(super) const PLACEHOLDERS: &str =
    "skip tbd tba tbc todo na n/a n.a. nan null none nil inf x k.a. <na> nat";
