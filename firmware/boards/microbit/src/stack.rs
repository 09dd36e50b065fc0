//! How deep the stack has been. It is painted at reset, and this processor has nothing else to guard it.

const PAINT: u32 = 0xCCCC_CCCC;
/// The firmware halts once the stack has come this close to the statics.
const GUARD_BYTES: usize = 128;

unsafe extern "C" {
    static _stack_end: u32;
    static _stack_start: u32;
}

/// The bytes of the stack that have never been used, counted up to `most`.
pub(crate) fn untouched(most: usize) -> usize {
    let words = (&raw const _stack_end as usize..&raw const _stack_start as usize).step_by(4).take(most / 4);
    // SAFETY: these are the stack's own words, aligned, and only read.
    4 * words.take_while(|&word| unsafe { (word as *const u32).read_volatile() } == PAINT).count()
}

pub(crate) fn is_sound() -> bool {
    untouched(GUARD_BYTES) == GUARD_BYTES
}

#[cfg(feature = "semihosting")]
pub(crate) fn size() -> usize {
    &raw const _stack_start as usize - &raw const _stack_end as usize
}
