//! Whether the tables of a file, one for each converter, answer the question of a system.

use super::verdict::Verdict;
use super::weight_table::WeightTable;
use crate::budget::Meter;
use crate::certificate::error::{VerifyError, require};
use crate::certificate::passes::Passes;
use crate::system::{Anticipation, System};

/// There must be a table, and all must have been made for the system's conversion.
pub fn verify_tables(
    tables: &[WeightTable],
    system: &System,
    meter: &mut Meter,
) -> Result<Verdict, VerifyError> {
    // The paper's one table has rows for all input digits. Others may add in passes.
    let is_the_papers = tables.len() == 1 && system.one_sided_shift().is_some();
    let may_add_in_passes = system.input().is_none() && !is_the_papers;
    if let [only] = tables
        && !may_add_in_passes
    {
        only.check_takes_all_digits()?;
    }

    let mut converters = Vec::new();
    for (place, table) in tables.iter().enumerate() {
        match check_scope(table, system).and_then(|()| table.verify(meter)) {
            Ok(figures) => converters.push(figures),
            Err(error) if tables.len() > 1 => return Err(error.in_converter(place)),
            Err(error) => return Err(error),
        }
    }

    let inputs: Vec<_> = tables.iter().map(WeightTable::digits_taken).collect();
    let inputs: Vec<_> = inputs.iter().map(Vec::as_slice).collect();
    let passes = Passes::find(&tables[0].conversion.alphabet, &inputs, meter)?;
    let adds_as_asked = may_add_in_passes && passes.is_some();
    if !adds_as_asked {
        let mut checks = tables.iter().map(WeightTable::check_takes_all_digits);
        let first = checks.next().expect("there is a table");
        checks.fold(first, Result::or)?;
    }
    let block = system.block();
    Ok(Verdict::of_converters(
        &converters,
        passes.as_ref(),
        block,
        is_the_papers,
    ))
}

fn check_scope(table: &WeightTable, system: &System) -> Result<(), VerifyError> {
    let read_ahead = table.anticipation();
    require(
        Anticipation::UpTo(read_ahead) <= system.anticipation(),
        format_args!(
            "the table has anticipation {read_ahead}, but the system's `anticipation` is {}",
            system.anticipation()
        ),
    )
}
