//! From the plain spelling of a result's base and alphabet to the one that people write.

use std::rc::Rc;

use super::cache::TextCache;
use super::notation::plain;
use super::ring::read_ring;
use crate::system::Readable;

thread_local! {
    static SPELLERS: TextCache<2, Option<(usize, Rc<Readable>)>> = TextCache::new();
}

/// `digits` are a list, or one number. They stay as they are if the keys do not read.
pub fn respell(digits: &str, ring: Option<&str>, root: Option<&str>) -> String {
    let respelled = || {
        // An interval and a rational number are readable, and so is 0 with positive numbers after
        // it.
        let has = |byte| digits.as_bytes().contains(&byte);
        let is_in_order = !has(b',') || (digits.starts_with("0,") && !has(b'-'));
        if is_in_order && !has(b'o') {
            return None;
        }
        let read = || {
            let ring = ring.and_then(|text| read_ring(text, root).ok());
            Ok(ring.map(|ring| (ring.degree(), Rc::new(Readable::new(&ring)))))
        };
        let texts = [ring, root].map(|text| text.map(String::from));
        let (degree, readable) = SPELLERS.with(|it| it.get_or_read(texts, read)).ok()??;
        Some(readable.digits(&plain::digits(digits, degree)?))
    };
    respelled().unwrap_or_else(|| digits.into())
}
