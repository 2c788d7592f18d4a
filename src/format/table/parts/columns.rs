//! The columns that are read, and what their machines are called.

use super::survey::Survey;
use super::table::Table;
use crate::format::table::report::{Report, listed, position_of};
use crate::format::table::words::Meaning;
use crate::{Error, Result, limits};

pub(super) const PICK_HELP: &str = "name the machines' columns with `machines=A,B,C`";

/// The columns in use, as positions in the table.
pub(super) struct Columns {
    pub(super) name: Option<usize>,
    pub(super) quantity: Option<usize>,
    /// The column that gives each record's unit of time.
    pub(super) unit: Option<usize>,
    pub(super) times: Vec<usize>,
}

impl Columns {
    /// The columns of a table with a record for each part. `picked` are the user's machines.
    pub(super) fn wide(
        survey: &Survey,
        picked: Option<&[String]>,
        report: &mut Report,
    ) -> Result<Self> {
        let picked = picked.map(|names| pick(survey, names)).transpose()?;
        let is_free = |c: usize| picked.as_ref().is_none_or(|picked| !picked.contains(&c));
        let unit = survey.unit(|c| is_free(c) && survey.meaning(c) != Meaning::Part);
        let name = survey.name(|c| is_free(c) && Some(c) != unit);
        let quantity = survey.quantity(|c| is_free(c) && Some(c) != name, report)?;
        let is_free = |c| ![name, quantity, unit].contains(&Some(c));
        let times = picked.clone().unwrap_or_else(|| survey.times(is_free));
        limits::check("machines", times.len(), limits::MACHINES).map_err(|error| {
            error.with_help("if the columns are parts, say so with `machines_as_rows`")
        })?;
        if times.is_empty() {
            let names: Vec<String> = survey.all().map(|c| survey.table.column_name(c)).collect();
            let among = listed(names.iter().map(String::as_str));
            let error = Error::new(format!("no machine's times are among {among}"));
            return Err(survey.table.point_at_heading(error.with_help(PICK_HELP), 0));
        }
        Ok(Self { name, quantity, unit, times })
    }

    pub(super) fn has(&self, column: usize) -> bool {
        [self.name, self.quantity, self.unit].contains(&Some(column))
            || self.times.contains(&column)
    }
}

/// What the machine of each of `columns` is called.
pub(super) fn machine_names(table: &Table, columns: &[usize]) -> Vec<String> {
    let is_unnamed =
        |&c: &usize| matches!(table.heading(c).meaning, Meaning::Blank | Meaning::Time);
    let has_blank = columns.iter().any(|&c| table.heading(c).name.is_empty());
    let are_numbered = has_blank && columns.iter().all(is_unnamed);
    let name = |(&column, number): (&usize, usize)| match table.heading(column).name.as_str() {
        name if name.is_empty() || are_numbered => format!("M{number}"),
        name => name.to_owned(),
    };
    columns.iter().zip(1..).map(name).collect()
}

/// What each column is called as a machine. Those with no heading are M1, M2 and so on.
pub(super) fn names_to_pick(survey: &Survey) -> Vec<String> {
    let mut names: Vec<String> =
        survey.all().map(|c| survey.table.heading(c).name.clone()).collect();
    let name = survey.name(|_| true);
    let times = survey.times(|column| Some(column) != name);
    for (name, &column) in machine_names(survey.table, &times).into_iter().zip(&times) {
        names[column] = name;
    }
    names
}

/// The columns that the user names.
fn pick(survey: &Survey, wanted: &[String]) -> Result<Vec<usize>> {
    limits::check("machines", wanted.len(), limits::MACHINES)?;
    let (table, names) = (survey.table, names_to_pick(survey));
    let names = names.iter().map(String::as_str);
    let find = |name: &String| {
        let texts = table.columns.iter().map(|column| column.heading.text.as_str());
        let column = position_of(name, names.clone()).or_else(|| position_of(name, texts));
        column.filter(|_| !name.trim().is_empty()).ok_or_else(|| {
            super::unknown_machine(name, names.clone().filter(|name| !name.is_empty()))
        })
    };
    wanted.iter().map(find).collect()
}
