//! The paper's 0-1 program in CPLEX LP format, derived from the cell's net.
//!
//! By Theorem 1, a place from A to B with k tokens says that firing j of B starts no earlier than
//! firing j − k of A finishes. A firing of the pass before is one cycle time earlier.

use std::fmt::Write;

use crate::cell::Cell;
use crate::{Error, ErrorKind, Result, Time, limits};

/// Terms on a line. Some solvers refuse long lines.
const TERMS_A_LINE: usize = 6;

/// The 0-1 program whose least objective is the cell's least cycle time.
///
/// # Errors
/// If the cell is not plain or has no policy, or the program would be larger than
/// [`limits::LP_TERMS`].
pub fn lp_program(cell: &Cell) -> Result<String> {
    if !cell.is_compiled() {
        return Err(Error::new("the 0-1 program is for a plain cell under one policy")
            .with_help("`optimize` searches any other, and proves its result")
            .with_kind(ErrorKind::Unsupported));
    }
    let order = cell.given_order();
    let (n, types, m) = (order.size(), cell.parts().len(), cell.machines().len());
    limits::check(
        "terms in the 0-1 program",
        n as u128 * (types * (m + 2) + 18 * m) as u128,
        limits::LP_TERMS,
    )?;
    let roles = cell.net_on(&order)?;
    let net = &roles.net;

    let mut text = format!(
        "\\ {n} parts on {m} machines. Ct is the cycle time, and x_i_j is 1 if position j holds part i.\n\
         \\ s_T_j is the start of firing j of transition T, and w_P_j the robot's wait in place P.\n"
    );
    for (part, number) in cell.parts().iter().zip(1..) {
        let name: String = part.name().chars().take(20).flat_map(char::escape_default).collect();
        _ = writeln!(text, "\\ part {number}: {name}");
    }
    text += "Minimize\n cycle_time: Ct\nSubject To\n";
    let x = |part: usize, position: usize| format!("x_{}_{}", part + 1, position + 1);

    for (id, place) in net.places() {
        let Some(((from, _), (to, _))) = net.producers(id).zip(net.consumers(id)).next() else {
            continue;
        };
        let (name, producer, consumer) =
            (place.name(), net.transition(from), net.transition(to).name());
        for firing in 0..n {
            let earlier = (firing + n - place.tokens() as usize) % n;
            let mut terms = vec![
                format!("s_{consumer}_{}", firing + 1),
                format!("- s_{}_{}", producer.name(), earlier + 1),
            ];
            terms.extend((firing < place.tokens() as usize).then(|| "+ Ct".into()));
            let relation = if let Some(work) = roles.work(from) {
                let machine = work.spot - 1;
                let position = (earlier as isize + roles.concerns(from).lead())
                    .rem_euclid(n as isize) as usize;
                let times = cell.parts().iter().map(|part| part.times()[machine]).enumerate();
                terms.extend(
                    times
                        .filter(|&(_, time)| time > Time::ZERO)
                        .map(|(part, time)| format!("- {time} {}", x(part, position))),
                );
                ">= 0".into()
            } else {
                let can_wait = net.inputs(to).count() > 1;
                terms.extend(can_wait.then(|| format!("- w_{name}_{}", firing + 1)));
                format!("= {}", producer.delay().times()[0])
            };
            constraint(&mut text, &format!("{name}_{}", firing + 1), &terms, &relation);
        }
    }
    for position in 0..n {
        let terms: Vec<_> = (0..types).map(|part| format!("+ {}", x(part, position))).collect();
        constraint(&mut text, &format!("position_{}", position + 1), &terms, "= 1");
    }
    for (part, share) in cell.shares().enumerate() {
        let terms: Vec<_> = (0..n).map(|position| format!("+ {}", x(part, position))).collect();
        constraint(&mut text, &format!("part_{}", part + 1), &terms, &format!("= {share}"));
    }
    // Any rotation is the same cycle.
    constraint(&mut text, "rotation", &[x(0, 0)], "= 1");

    text += "Binary\n";
    for part in 0..types {
        (0..n).for_each(|position| _ = writeln!(text, " {}", x(part, position)));
    }
    Ok(text + "End\n")
}

fn constraint(text: &mut String, name: &str, terms: &[String], relation: &str) {
    let lines: Vec<String> = terms.chunks(TERMS_A_LINE).map(|line| line.join(" ")).collect();
    _ = writeln!(text, " {name}: {} {relation}", lines.join("\n  "));
}
