//! Tables as bytes, so that a macro can embed what it compiled.
//!
//! The bytes are written and read by the same version of this crate within one build. They are not
//! a stored format, so there is no version and no schema.

use std::convert::Infallible;
use std::num::NonZeroU32;

/// A value that can be written to bytes and read back.
pub trait Codec: Sized {
    /// Appends the value to `out`.
    fn write(&self, out: &mut Vec<u8>);

    /// Takes a value from the front of `bytes`.
    fn read(bytes: &mut &[u8]) -> Option<Self>;

    /// Reads `count` values. Bytes override this to copy them at once.
    fn read_many(count: usize, bytes: &mut &[u8]) -> Option<Vec<Self>> {
        let mut items = Vec::with_capacity(count.min(bytes.len()));
        for _ in 0..count {
            items.push(Self::read(bytes)?);
        }
        Some(items)
    }
}

/// Implements [`Codec`] for a struct from its field names, or for an enum from its numbered variants.
#[macro_export]
macro_rules! codec {
    (struct $name:ident $(<$type:ident: $bound:path>)? { $($field:tt),* $(,)? }) => {
        impl$(<$type: $bound>)? $crate::language::codec::Codec for $name$(<$type>)? {
            fn write(&self, out: &mut Vec<u8>) {
                $($crate::language::codec::Codec::write(&self.$field, out);)*
            }

            fn read(bytes: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: $crate::language::codec::Codec::read(bytes)?),* })
            }
        }
    };
    (enum $name:ident $(<$type:ident: $bound:path>)? {
        $($tag:literal $variant:ident $({ $($field:ident),* })?),* $(,)?
    }) => {
        impl$(<$type: $bound>)? $crate::language::codec::Codec for $name$(<$type>)? {
            fn write(&self, out: &mut Vec<u8>) {
                match self {
                    $(Self::$variant $({ $($field),* })? => {
                        out.push($tag);
                        $($($crate::language::codec::Codec::write($field, out);)*)?
                    })*
                }
            }

            fn read(bytes: &mut &[u8]) -> Option<Self> {
                match *bytes.split_off_first()? {
                    $($tag => Some(Self::$variant $({
                        $($field: $crate::language::codec::Codec::read(bytes)?),*
                    })?),)*
                    _ => None,
                }
            }
        }
    };
}
pub(crate) use codec;

impl Codec for u8 {
    fn write(&self, out: &mut Vec<u8>) {
        out.push(*self);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        bytes.split_off_first().copied()
    }

    fn read_many(count: usize, bytes: &mut &[u8]) -> Option<Vec<Self>> {
        bytes.split_off(..count).map(<[u8]>::to_vec)
    }
}

macro_rules! integers {
    ($($int:ty),*) => {$(
        impl Codec for $int {
            fn write(&self, out: &mut Vec<u8>) {
                out.extend_from_slice(&self.to_le_bytes());
            }

            fn read(bytes: &mut &[u8]) -> Option<Self> {
                let (head, rest) = bytes.split_first_chunk()?;
                *bytes = rest;
                Some(Self::from_le_bytes(*head))
            }
        }
    )*};
}
integers!(u16, u32, u64);

impl Codec for NonZeroU32 {
    fn write(&self, out: &mut Vec<u8>) {
        self.get().write(out);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        Self::new(u32::read(bytes)?)
    }
}

impl Codec for () {
    fn write(&self, _: &mut Vec<u8>) {}

    fn read(_: &mut &[u8]) -> Option<Self> {
        Some(())
    }
}

impl Codec for Infallible {
    fn write(&self, _: &mut Vec<u8>) {
        match *self {}
    }

    fn read(_: &mut &[u8]) -> Option<Self> {
        None
    }
}

impl Codec for bool {
    fn write(&self, out: &mut Vec<u8>) {
        out.push(u8::from(*self));
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        Some(u8::read(bytes)? != 0)
    }
}

impl<T: Codec> Codec for Option<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.is_some().write(out);
        if let Some(value) = self {
            value.write(out);
        }
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        if bool::read(bytes)? { T::read(bytes).map(Some) } else { Some(None) }
    }
}

impl<A: Codec, B: Codec> Codec for (A, B) {
    fn write(&self, out: &mut Vec<u8>) {
        self.0.write(out);
        self.1.write(out);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        Some((A::read(bytes)?, B::read(bytes)?))
    }
}

/// Writes `items` so that they read back as a `Vec`.
pub fn write_slice<T: Codec>(items: &[T], out: &mut Vec<u8>) {
    (items.len() as u32).write(out);
    items.iter().for_each(|item| item.write(out));
}

impl<T: Codec> Codec for Vec<T> {
    fn write(&self, out: &mut Vec<u8>) {
        write_slice(self, out);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        T::read_many(u32::read(bytes)? as usize, bytes)
    }
}

impl Codec for String {
    fn write(&self, out: &mut Vec<u8>) {
        write_slice(self.as_bytes(), out);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        String::from_utf8(Vec::read(bytes)?).ok()
    }
}
