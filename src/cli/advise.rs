//! `taktnet advise`.

use std::path::PathBuf;
use std::time::Duration;

use crate::command;
use crate::search::Search;
use crate::view::advice_report_html;
use clap::{ArgMatches, Args};

use super::demand::DemandFlags;
use super::failure::Done;
use super::host::Host;
use super::input::{Input, hide_if_for_nets};
use super::output::Files;
use super::plan::Plan;
use super::reply::{Kind, Reply};
use super::values::{positive, seconds};

/// Rank the changes that would raise a cell's output
#[derive(Args)]
#[command(mut_args = hide_if_for_nets)]
#[command(after_help = "Examples:
  taktnet advise parts.xlsx --travel 2 --report advice.html
  taktnet advise cell.ron --takt 50 --shift 8h --availability 85")]
pub(super) struct Advise {
    /// Search for this long in all, in place of the default budget of about ten seconds
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// The seed of the searches
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Threads to use; they change the result only with --time-limit [default: all cores]
    #[arg(long, value_name = "N", value_parser = positive::<usize>)]
    threads: Option<usize>,
    /// Write a report with a bar chart, and the schedules before and after the best change
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    demand: DemandFlags,
}

impl Advise {
    /// `matches` are those that it was parsed from.
    pub(super) fn run(self, host: &dyn Host, matches: &ArgMatches) -> Done<Reply> {
        let plan = Plan::default();
        let mut files = Files::new(self.input.paths(&plan), host);
        let report = files.claim_as("html", self.report.as_deref())?;
        let subject =
            self.demand.apply(host, self.input.load_cell(host, &plan, self.demand.times())?)?;
        let mut search = Search::new().seed(self.seed);
        search = self.threads.into_iter().fold(search, Search::threads);
        search = self.time_limit.into_iter().fold(search, Search::time_limit);
        let advised = command::advise(&subject, &search, host.watch());
        let advised = advised.map_err(self.input.blame())?.with_arguments(input_flags(matches));
        host.warn_of(&advised, subject.warnings().len());
        let page = report
            .as_ref()
            .map(|_| advice_report_html(&self.input.title(), &advised))
            .transpose()?;
        let written = report.zip(page).map_or(Ok(()), |(file, page)| file.write_text(&page));
        Reply::new(Kind::Advised(advised.into())).beside(&files, written)
    }
}

/// The flags of [`Input`] as they were given.
fn input_flags(matches: &ArgMatches) -> Vec<String> {
    let mut words = Vec::new();
    for flag in Input::augment_args(clap::Command::new("")).get_arguments() {
        let (id, Some(name)) = (flag.get_id().as_str(), flag.get_long()) else { continue };
        if matches.value_source(id) != Some(clap::parser::ValueSource::CommandLine) {
            continue;
        }
        for values in matches.get_raw_occurrences(id).into_iter().flatten() {
            let values: Vec<_> = values.map(|value| value.to_string_lossy()).collect();
            words.push(format!("--{name}"));
            words.extend(flag.get_action().takes_values().then(|| values.join(",")));
        }
    }
    words
}
