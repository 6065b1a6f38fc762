//! Sums over a unit's text, through which lines and columns are found.
//!
//! A parse computes none. The first question about a line fills them in, and an edit leaves only
//! its new units without.

use std::ops::Add;

use super::unit::Unit;

/// The longest piece of text that a search scans, so that a huge token is no slower than others.
const PIECE: usize = 1024;

/// The size of a stretch of text in each measure.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sums {
    pub bytes: u32,
    pub utf16: u32,
    pub chars: u32,
    /// Line breaks. A CRLF counts once, at its CR.
    pub breaks: u32,
    starts_with_lf: bool,
    ends_with_cr: bool,
}

impl Sums {
    pub fn of(text: &str) -> Self {
        let bytes = text.as_bytes();
        let count = |test: fn(u8) -> bool| bytes.iter().map(|&b| u32::from(test(b))).sum::<u32>();
        let chars = text.chars().count() as u32;
        let surrogate_pairs = if text.is_ascii() { 0 } else { count(|byte| byte >= 0xf0) };
        let lone_crs =
            memchr::memchr_iter(b'\r', bytes).filter(|at| bytes.get(at + 1) != Some(&b'\n'));
        Self {
            bytes: bytes.len() as u32,
            utf16: chars + surrogate_pairs,
            chars,
            breaks: (memchr::memchr_iter(b'\n', bytes).count() + lone_crs.count()) as u32,
            starts_with_lf: text.starts_with('\n'),
            ends_with_cr: text.ends_with('\r'),
        }
    }
}

/// The sums of one stretch followed by another.
impl Add for Sums {
    type Output = Self;

    fn add(self, next: Self) -> Self {
        let split_crlf = self.ends_with_cr && next.starts_with_lf;
        Self {
            bytes: self.bytes + next.bytes,
            utf16: self.utf16 + next.utf16,
            chars: self.chars + next.chars,
            breaks: self.breaks + next.breaks - u32::from(split_crlf),
            starts_with_lf: if self.bytes == 0 { next } else { self }.starts_with_lf,
            ends_with_cr: if next.bytes == 0 { self } else { next }.ends_with_cr,
        }
    }
}

/// The sums from the start of a unit to the end of each piece: a child, or some of its own text.
pub(crate) struct Summary(Box<[Sums]>);

impl Summary {
    /// That of `unit`, computed from the bottom up for each unit under it that has none.
    pub fn of(unit: &Unit) -> &Self {
        if let Some(summary) = unit.summary.get() {
            return summary;
        }
        let mut path = vec![(unit, unit.children.iter())];
        while let Some((unit, children)) = path.last_mut() {
            if let Some(child) = children.find(|child| child.unit.summary.get().is_none()) {
                path.push((&child.unit, child.unit.children.iter()));
            } else {
                unit.summary.get_or_init(|| Self::from_children(unit));
                path.pop();
            }
        }
        unit.summary.get().expect("the loop ends with this unit")
    }

    /// Every child of `unit` has its summary already.
    fn from_children(unit: &Unit) -> Self {
        let (mut ends, mut total, mut read) = (Vec::new(), Sums::default(), 0);
        for child in unit.children.iter().map(Some).chain([None]) {
            let stop = child.map_or(unit.text.len(), |child| child.text_before as usize);
            while read < stop {
                let end = unit.text.floor_char_boundary(stop.min(read + PIECE));
                total = total + Sums::of(&unit.text[read..end]);
                ends.push(total);
                read = end;
            }
            if let Some(child) = child {
                total = total + Self::of(&child.unit).total();
                ends.push(total);
            }
        }
        Self(ends.into())
    }

    pub fn total(&self) -> Sums {
        self.0.last().copied().unwrap_or_default()
    }

    pub fn heap_bytes(&self) -> usize {
        size_of_val(&*self.0)
    }
}

/// The sums of the longest run of whole characters from the start of `root` that `fits`.
///
/// The empty run must fit, and so must any start of a run that does.
pub(crate) fn longest_prefix(root: &Unit, fits: impl Fn(Sums) -> bool) -> Sums {
    let (mut unit, mut before) = (root, Sums::default());
    loop {
        let ends = &Summary::of(unit).0;
        let whole = ends.partition_point(|&end| fits(before + end));
        let start = whole.checked_sub(1).map_or_else(Sums::default, |last| ends[last]);
        before = before + start;
        let Some(end) = ends.get(whole) else { return before };
        let children_before = unit.children_before(start.bytes);
        match unit.children.get(children_before) {
            Some(child) if child.start == start.bytes => unit = &child.unit,
            _ => {
                let from = unit.text_index(start.bytes, children_before);
                let piece = &unit.text[from..][..(end.bytes - start.bytes) as usize];
                return bisect(piece, before, fits);
            }
        }
    }
}

/// Adds to `before` as much of `piece` as fits. The whole of it does not.
fn bisect(mut piece: &str, mut before: Sums, fits: impl Fn(Sums) -> bool) -> Sums {
    loop {
        let middle = match piece.floor_char_boundary(piece.len() / 2) {
            0 => piece.ceil_char_boundary(1),
            middle => middle,
        };
        if middle == piece.len() {
            return before;
        }
        let (head, tail) = piece.split_at(middle);
        let longer = before + Sums::of(head);
        (piece, before) = if fits(longer) { (tail, longer) } else { (head, before) };
    }
}
