//! Vector instructions that not every processor has, chosen at run time.

/// Runs `job`, compiled for the widest vectors of this processor. Only the code that is inlined
/// into it gains, so mark it and what it calls `#[inline(always)]`. Products and sums are never
/// fused, so the result is the same on every processor.
///
/// The `FnOnce` bound matters. A closure that goes straight to `pulp` may be called through a shim
/// that is not inlined, and then runs on the oldest instructions.
#[inline(always)]
pub fn with_wide_vectors<R>(job: impl FnOnce() -> R) -> R {
    if cfg!(optimised_for_size) { job() } else { pulp::Arch::new().dispatch(job) }
}
