//! The report on a store: one self-contained HTML page, and the map of bases in it.

mod bands;
mod best_system;
mod cell_grid;
mod coefficient_map;
mod map;
mod marks;
mod page;
mod rational_map;
mod value_map;

pub use best_system::BestSystem;
pub use map::map_of_bases;
pub use page::PageWriter;
