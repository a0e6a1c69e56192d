//! The calls that join several folders. Programs and the command line both use them.

mod add;
