use super::VerifyError;
use crate::budget::Meter;
use crate::system::Conversion;

pub fn check(_: &Conversion, _: &[Vec<u32>], _: &mut Meter) -> Result<(), VerifyError> {
    Err(VerifyError::Unfinished("obstructions cannot be checked yet".into()))
}
