//! The goal "smallest alphabet".
