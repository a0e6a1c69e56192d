//! Using and exporting certificates, through the binary.

mod addition;
mod arithmetic;
mod pictures;
mod programs;
mod report;
mod samples;
mod tables;
mod typesetting;
mod verilog;
