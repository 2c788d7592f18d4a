//! Prints what `taktnet optimize FILE --json` does.

use taktnet::command::{self, Subject};
use taktnet::format::{self, ReadOptions};
use taktnet::search::Search;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let file = std::env::args().nth(1).unwrap_or("nets/gearbox.csv".into());
    let subject = Subject::from(format::read(&std::fs::read(file)?, &ReadOptions::default())?);
    let best = command::optimize(&subject, &Search::new(), command::unwatched)?;
    println!("{}", serde_json::to_string_pretty(&best)?);
    Ok(())
}
