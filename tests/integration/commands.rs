//! The commands as library calls: what a search's result covers, and advice.

use std::ops::ControlFlow;
use std::time::Duration;

use serde_json::json;
use taktnet::cell::{Action, Cell, Oracle, Part, Policy};
use taktnet::command::{self, Answer, Demand, Subject, unwatched};
use taktnet::engine::Simulation;
use taktnet::format::{TraceFormat, write_trace};
use taktnet::search::{Method, Search, Status};
use taktnet::view::Pictures;
use taktnet::{ErrorKind, Time};

use crate::programs::{cell, read};

fn three_parts() -> Cell {
    read("part,a,b,c\nA,90,90,80\nB,30,30,10\nC,30,50,30\n")
}

#[test]
fn more_sets_can_beat_an_optimal_one_and_the_result_says_so() {
    let one = command::optimize(&three_parts().into(), &Search::new(), unwatched).unwrap();
    let json = one.to_json();
    assert_eq!((&json["cycle_time"], &json["status"]), (&json!(284), &json!("optimal")));
    assert_eq!(json["bound_covers"], "every order of 1 part set under policy reverse");
    assert_eq!(json["hints"][0], json!({ "option": "sets", "value": "4", "time_per_part": 70.5 }));
    assert!(one.to_string().contains("`sets=4` gives 70.5"));
    assert_eq!(serde_json::to_value(&one).unwrap(), json);

    let two = Search::new().sets(2).run(&three_parts()).unwrap();
    assert_eq!((two.cycle_time(), two.status()), (Time::from(458).into(), Status::Optimal));
    let best = Search::new().choose_sets().iterations(300_000).run(&three_parts()).unwrap();
    assert!(best.time_per_part().to_f64() <= 70.5 && best.sets() >= 4);
}

#[test]
fn a_solution_knows_its_policy_and_its_order_is_not_timed_under_another() {
    let cell = three_parts().into_builder().travel(30).build().unwrap();
    let best = Search::new().choose_policy().run(&cell).unwrap();
    assert_ne!(best.policy().to_string(), "S6");
    assert_eq!(best.schedule().unwrap().cycle_time(), best.cycle_time());
    assert_eq!(best.cell().schedule(best.order()).unwrap().cycle_time(), best.cycle_time());
    assert_eq!(cell.schedule(best.order()).unwrap_err().kind(), ErrorKind::Mismatch);
    assert!(cell.schedule(&cell.order_by_index(best.order().parts()).unwrap()).is_ok());
}

#[test]
fn an_order_from_another_cell_is_an_error_everywhere() {
    let cell = three_parts();
    let parts = cell.parts().iter().zip([2, 1, 1]).map(|(part, n)| part.clone().with_quantity(n));
    let renamed = (0..3).map(|at| Part::new(at.to_string(), [1, 1, 1]));
    for other in [Cell::builder().parts(parts), Cell::builder().parts(renamed)] {
        let order = other.build().unwrap().given_order();
        let errors = [
            cell.schedule(&order).err(),
            cell.net(&order).err(),
            cell.bottleneck(&order).err(),
            cell.program(&order).err(),
            Oracle::new(&cell).score(&order).err(),
            Oracle::new(&cell).score_all(std::slice::from_ref(&order)).err(),
            Search::new().start(order.clone()).run(&cell).err(),
            Subject::from(cell.clone()).with_order(order.clone()).err(),
        ];
        assert!(
            errors
                .iter()
                .all(|error| error.as_ref().is_some_and(|it| it.kind() == ErrorKind::Mismatch))
        );
        let net = cell.net(&cell.given_order()).unwrap();
        assert!(
            write_trace([].into_iter(), &net, Some((&cell, &order)), TraceFormat::Csv, Vec::new())
                .is_err()
        );
    }
}

#[test]
fn a_what_if_is_exact_at_the_longest_times() {
    let cell = read("part,a\nA,950000000000\n");
    let found = command::analyze(&cell.into(), &Default::default(), unwatched).unwrap().to_json();
    assert_eq!(found["resources"][1]["cycle_time_if_faster"], 855_000_000_006u64);
}

#[test]
fn a_shift_makes_whole_parts() {
    // One part goes through in 36, and the one in hand at the start is at the output after 2.
    let subject = Subject::from(read("part,a\nA,30\n"));
    let demand = Demand::new().takt(36).shift(4000).availability(90.0);
    let subject = subject.with_demand(demand).unwrap();
    let run = |until: u32| {
        command::simulate(&subject, &Simulation::new().until(until)).unwrap().to_json()
    };
    assert_eq!((&run(361)["parts_made"], &run(362)["parts_made"]), (&json!(10), &json!(11)));
    assert_eq!(
        (&run(1)["meets_takt"], &run(1)["parts_per_shift"]),
        (&json!(true), &json!({ "A": 100 }))
    );
}

#[test]
fn parallel_machines_get_the_cycle_that_they_need() {
    let fields = r#"machines: [(name: "a", count: 2), (name: "b", count: 3)], parts: [(name: "W", times: [193, 293])]"#;
    // Each machine is reloaded in 7, so both groups make a part in 100 if all their machines work.
    let best = Search::new().iterations(500_000).run(&cell(fields)).unwrap();
    assert_eq!(
        (best.sets(), best.time_per_part(), best.status()),
        (6, Time::from(100).into(), Status::Optimal)
    );
}

#[test]
fn a_free_search_is_repeatable_and_no_worse_than_its_start_or_a_policy() {
    let line = Cell::generate(9, 3, "free", 5).unwrap().into_builder().travel(6).build().unwrap();
    let policy = Search::new().choose_policy().run(&line).unwrap();
    let shelved = line.into_builder().shelves("M1", 1).build().unwrap();
    let search = Search::new().iterations(400_000);
    let [one, three] = [1, 3].map(|threads| search.clone().threads(threads).run(&shelved).unwrap());
    assert_eq!((one.program(), one.evaluations()), (three.program(), three.evaluations()));
    assert!(one.cycle_time() <= policy.cycle_time());
    assert_eq!(shelved.schedule(one.order()).unwrap_err().kind(), ErrorKind::Mismatch);

    let again =
        Search::new().start_program(one.program().unwrap().clone()).time_limit(Duration::ZERO);
    assert_eq!(again.run(&shelved).unwrap().cycle_time(), one.cycle_time());
    let stopped = Search::new().run_with(&shelved, |_| ControlFlow::Break(())).unwrap();
    assert!(stopped.was_stopped() && stopped.schedule().is_ok());
    let swarm =
        command::optimize(&shelved.into(), &search.method(Method::Pso).iterations(20), unwatched)
            .unwrap();
    assert!(
        swarm.warnings()[0].contains("only the order")
            && *swarm.solution().policy() == Policy::Free
    );
}

#[test]
fn a_cell_with_no_program_says_why() {
    // The bath needs 50 between two stays, and the rack may not wait for its second.
    let cell = cell(
        r#"changeovers: [(at: "bath", from: "A", to: "A", time: 50)],
        parts: [(name: "A", route: [(at: "bath", time: 5), (at: "bath", time: 5, longest: 9)])]"#,
    );
    let error = Search::new().run(&cell).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Infeasible);
    assert!(
        error.message().starts_with("no program keeps the limits")
            && error.message().contains("must wait 50"),
        "{error}"
    );
}

#[test]
fn advice_ranks_changes_and_finds_a_few_that_meet_a_takt() {
    // Two equally busy machines: neither a twin nor more speed helps at one alone.
    let subject =
        Subject::from(read("part,a,b\nA,100,100\n")).with_demand(Demand::new().takt(60)).unwrap();
    let advised = command::advise(&subject, &Search::new(), unwatched).unwrap();
    let json = advised.to_json();
    assert_eq!((&json["time_per_part"], &json["meets_takt"]), (&json!(107), &json!(false)));
    let best = &json["options"][0];
    assert_eq!(
        (&best["change"], &best["time_per_part"]),
        (&json!("a second gripper"), &json!(102))
    );
    assert_eq!((&best["flags"], &best["is_proven"]), (&json!(["--grippers", "2"]), &json!(true)));
    assert!(json["ruled_out"].as_array().unwrap().contains(&json!("a second a")));
    let both = &json["combination"];
    assert_eq!(both["flags"], json!(["--count", "a=2", "--count", "b=2", "--sets", "2"]));
    assert_eq!(both["time_per_part"], 53.5);
    assert!(advised.to_string().lines().count() <= 24);
    assert!(taktnet::view::advice_report_html("t", &advised).unwrap().contains("Before and after"));
}

fn advice_for(subject: impl Into<Subject>) -> serde_json::Value {
    command::advise(&subject.into(), &Search::new(), unwatched).unwrap().to_json()
}

#[test]
fn equipment_is_not_credited_with_what_free_moves_gain() {
    let forward = read("part,a,b\nA,90,20\n").into_builder().policy(Policy::Forward);
    let advice = advice_for(forward.build().unwrap());
    let time = |change: &str| {
        let mut options = advice["options"].as_array().unwrap().iter();
        options.find(|it| it["change"] == change).map(|it| it["time_per_part"].clone())
    };
    assert_eq!(
        (&advice["time_per_part"], time("free robot moves")),
        (&json!(119), Some(json!(97)))
    );
    // Only a limits the free cell, and nothing at b shortens its reloading.
    assert_eq!((time("a second b"), time("a shelf at b")), (None, None));
}

#[test]
fn a_machine_that_cannot_be_made_faster_alone_is_not_ruled_out() {
    let either = cell(r#"parts: [(name: "A", route: [(at: ["a", "b"], time: 50)])]"#);
    assert!(!advice_for(either).to_string().contains("a 10% faster"));
}

#[test]
fn longer_lots_are_tried_however_many_parts_a_set_has() {
    let lots = read("part,quantity,lathe,lathe setup\nP,10,20,600\nQ,10,30,600\n");
    let advice = advice_for(lots);
    let mut options = advice["options"].as_array().unwrap().iter();
    let more = options.find(|it| it["change"] == "more part sets in a cycle").unwrap();
    assert_eq!((&advice["time_per_part"], &more["time_per_part"]), (&json!(90.6), &json!(60.8)));
}

#[test]
fn a_change_that_is_made_twice_is_named_once() {
    let subject = Subject::from(read("part,a\nA,300\n")).with_demand(Demand::new().takt(110));
    let both = &advice_for(subject.unwrap())["combination"];
    assert_eq!(both["change"], "2 more of a");
    assert_eq!(both["flags"], json!(["--count", "a=3", "--sets", "3"]));
}

#[test]
fn a_report_compares_nothing_with_a_start_that_cannot_run() {
    let line = cell(
        r#"parts: [(name: "A", route: [(at: "a", time: 1, longest: 1), (at: "b", time: 9)])]"#,
    );
    let carries = [("input", "a"), ("b", "output"), ("a", "b")];
    let actions = carries.map(|(from, to)| [Action::pick("A", from), Action::put("A", to)]);
    let start = line.program_of(actions.concat()).unwrap();
    assert_eq!(line.cycle_time_of(&start).unwrap_err().kind(), ErrorKind::Infeasible);
    let subject = Subject::from(line).with_program(&start).unwrap();
    let found = command::optimize(&subject, &Search::new(), unwatched).unwrap();
    let page = found.report_html("t").unwrap();
    assert!(page.contains("Optimal"));
    assert!(!page.contains("Time saved") && !page.contains("Before and after"));
}
