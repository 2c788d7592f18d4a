//! A marking as a few bytes: mostly one for each place that holds a token.
//!
//! Each such place is a number: twice its distance from the one before, plus 1 if it holds several
//! tokens, whose count then follows. A number takes seven bits a byte, lowest first.

/// A place and its tokens.
pub(in crate::analysis) type Holding = (u32, u64);

const MORE: u8 = 0x80;

struct Packer<'a> {
    bytes: &'a mut Vec<u8>,
    previous: u32,
}

impl<'a> Packer<'a> {
    fn new(bytes: &'a mut Vec<u8>) -> Self {
        bytes.clear();
        Self { bytes, previous: 0 }
    }

    #[inline]
    fn entry(&mut self, (place, tokens): Holding) {
        if tokens > 0 {
            self.number(u64::from(place - self.previous) * 2 + u64::from(tokens > 1));
            self.previous = place;
        }
        if tokens > 1 {
            self.number(tokens);
        }
    }

    #[inline]
    fn number(&mut self, mut number: u64) {
        while number >= MORE.into() {
            self.bytes.push(number as u8 | MORE);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }
}

/// Writes `entries`, which are in the order of their places, over `bytes`.
pub(super) fn pack(entries: impl Iterator<Item = Holding>, bytes: &mut Vec<u8>) {
    let mut packer = Packer::new(bytes);
    entries.for_each(|entry| packer.entry(entry));
}

/// Like [`pack`], with `changes` added. They are in the same order, and leave nothing negative.
pub(super) fn pack_changed(entries: &[Holding], changes: &[(u32, i32)], bytes: &mut Vec<u8>) {
    let mut packer = Packer::new(bytes);
    let mut rest = entries;
    for &(place, change) in changes {
        let mut tokens = 0;
        while let [entry, tail @ ..] = rest
            && entry.0 <= place
        {
            if entry.0 == place {
                tokens = entry.1;
            } else {
                packer.entry(*entry);
            }
            rest = tail;
        }
        packer.entry((place, tokens.saturating_add_signed(change.into())));
    }
    rest.iter().for_each(|&entry| packer.entry(entry));
}

/// Writes the places that hold tokens over `entries`.
pub(super) fn unpack(bytes: &[u8], entries: &mut Vec<Holding>) {
    let mut bytes = bytes.iter();
    let mut number = || {
        let mut number = 0;
        for (at, &byte) in bytes.by_ref().enumerate() {
            number |= u64::from(byte & !MORE) << (7 * at);
            if byte < MORE {
                return Some(number);
            }
        }
        None
    };
    entries.clear();
    let mut place = 0;
    while let Some(head) = number() {
        place += (head / 2) as u32;
        entries.push((place, if head % 2 == 1 { number().unwrap_or(0) } else { 1 }));
    }
}
