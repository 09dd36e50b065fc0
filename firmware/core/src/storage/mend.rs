//! What a record's CRC-32 says beyond right or wrong.
//!
//! In records of up to 11 KiB, any two that have right checksums differ in four bits or more. So one flipped bit can be
//! found and put back, and two are never taken for one.

/// The CRC's polynomial, lowest power in the highest bit.
const POLYNOMIAL: u32 = 0xEDB8_8320;

/// One flipped bit of a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Flip {
    /// The place of its word in the slot.
    pub(super) word: u32,
    pub(super) mask: i32,
}

/// The one bit whose flip would make these checksums agree, in a slot that has `words` before its checksum.
pub(super) fn locate(computed: i32, stored: i32, words: u32) -> Option<Flip> {
    let difference = computed ^ stored;
    if difference.count_ones() == 1 {
        return Some(Flip { word: words, mask: difference });
    }
    // A flipped bit changes the checksum by a 1 that has been shifted once for each bit from there to the end.
    let mut effect = 1_u32;
    for bit in (0..words * 32).rev() {
        effect = if effect & 1 == 1 { effect >> 1 ^ POLYNOMIAL } else { effect >> 1 };
        if effect == difference.cast_unsigned() {
            return Some(Flip { word: bit / 32, mask: 1 << (bit % 32) });
        }
    }
    None
}

/// Whether `stored` can be `computed` with its write cut short. A write only clears bits.
pub(super) const fn is_unfinished(computed: i32, stored: i32) -> bool {
    stored & computed == computed
}

/// The word at this place of a slot, as it was written.
pub(super) fn mended(word: i32, place: u32, flip: Option<Flip>) -> i32 {
    word ^ flip.filter(|flip| flip.word == place).map_or(0, |flip| flip.mask)
}
