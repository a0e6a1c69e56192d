//! Runs a bit-set kernel with the instructions that this processor has, chosen at run time.

use std::sync::LazyLock;

/// Setting `PARADD_PORTABLE` keeps to the baseline instructions, for tests and measurements.
static HAS_AVX2: LazyLock<bool> =
    LazyLock::new(|| std::env::var_os("PARADD_PORTABLE").is_none() && detect_avx2());

#[cfg(target_arch = "x86_64")]
fn detect_avx2() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("popcnt")
}

#[cfg(not(target_arch = "x86_64"))]
fn detect_avx2() -> bool {
    false
}

#[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2,bmi1,popcnt"))]
unsafe fn with_avx2<T>(kernel: impl FnOnce() -> T) -> T {
    kernel()
}

/// The kernel is compiled twice, so it and what it calls should be `#[inline(always)]`.
#[inline]
pub fn fastest<T>(kernel: impl FnOnce() -> T) -> T {
    // SAFETY: the processor was just found to have these instructions.
    if *HAS_AVX2 {
        unsafe { with_avx2(kernel) }
    } else {
        kernel()
    }
}
