//! Reads a part table, finds its best order, and says what limits the cell then.

use std::time::Duration;

use taktnet::format::{self, Model, ReadOptions};
use taktnet::search::Search;
use taktnet::{Error, view};

fn main() -> taktnet::Result<()> {
    let document = format::read(include_bytes!("../nets/gearbox.csv"), &ReadOptions::default())?;
    let Model::Cell(cell) = document.into_model() else { return Err(Error::new("not a cell")) };
    let solution = Search::new().time_limit(Duration::from_secs(2)).run(&cell)?;
    let order = solution.order();
    let names: Vec<&str> = order.names(&cell).collect();
    println!("{} ({}): {}", solution.cycle_time(), solution.status(), names.join(", "));

    for resource in cell.resources() {
        let faster = cell.cycle_time_if_faster(order, resource)?.to_f64();
        println!("with the {} 10% faster: {faster}", cell.resource_name(resource));
    }
    print!("{}", view::timeline(&cell.schedule(order)?, 80));
    Ok(())
}
