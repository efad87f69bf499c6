//! How compiled code travels from the macro to the user's binary: as one byte string, which costs rustc nothing.
//!
//! The same version of this crate writes and reads it, so it is no stored format, and bytes that are wrong cause a panic.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use crate::runtime::values::Value;

pub(crate) trait Wire: Sized {
    fn put(&self, out: &mut Vec<u8>);
    fn get(bytes: &mut &[u8]) -> Self;

    fn to_bytes(&self) -> Vec<u8> {
        let mut out = Vec::new();
        self.put(&mut out);
        out
    }
}

/// Implements [`Wire`] for a struct or an enum, given the names of its fields.
macro_rules! wire {
    (struct $name:ident { $($field:tt)* } $(default $($skipped:ident)*)?) => {
        impl $crate::runtime::code::wire::Wire for $name {
            fn put(&self, out: &mut Vec<u8>) {
                $($crate::runtime::code::wire::Wire::put(&self.$field, out);)*
            }

            fn get(bytes: &mut &[u8]) -> Self {
                Self { $($field: $crate::runtime::code::wire::Wire::get(bytes),)* $($($skipped: Default::default(),)*)? }
            }
        }
    };
    (enum $name:ident { $($variant:ident $(($($item:ident)*))? $({ $($field:ident)* })?)* }) => {
        const _: () = {
            use $crate::runtime::code::wire::Wire;
            enum Index { $($variant),* }

            impl Wire for $name {
                fn put(&self, out: &mut Vec<u8>) {
                    match self {
                        $(Self::$variant $(($($item),*))? $({ $($field),* })? => {
                            out.push(Index::$variant as u8);
                            $($($item.put(out);)*)? $($($field.put(out);)*)?
                        })*
                    }
                }

                fn get(bytes: &mut &[u8]) -> Self {
                    let index = u8::get(bytes);
                    $(if index == Index::$variant as u8 {
                        $($(let $item = Wire::get(bytes);)*)? $($(let $field = Wire::get(bytes);)*)?
                        return Self::$variant $(($($item),*))? $({ $($field),* })?;
                    })*
                    unreachable!("only `put` writes these bytes")
                }
            }
        };
    };
}
pub(crate) use wire;

/// Seven bits to a byte, the lowest first.
impl Wire for u64 {
    fn put(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            out.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        out.push(rest as u8);
    }

    fn get(bytes: &mut &[u8]) -> Self {
        let len = 1 + bytes.iter().take_while(|&&byte| byte >= 0x80).count();
        let (digits, rest) = bytes.split_at(len);
        *bytes = rest;
        digits.iter().rev().fold(0, |number, digit| number << 7 | u64::from(digit & 0x7f))
    }
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Wire for $integer {
            fn put(&self, out: &mut Vec<u8>) {
                (*self as u64).put(out);
            }

            fn get(bytes: &mut &[u8]) -> Self {
                u64::get(bytes) as Self
            }
        }
    )*};
}
integers!(u8 u16 u32 i32 usize);

impl Wire for bool {
    fn put(&self, out: &mut Vec<u8>) {
        out.push(u8::from(*self));
    }

    fn get(bytes: &mut &[u8]) -> Self {
        u8::get(bytes) != 0
    }
}

impl<const N: usize> Wire for [u8; N] {
    fn put(&self, out: &mut Vec<u8>) {
        self.iter().for_each(|byte| byte.put(out));
    }

    fn get(bytes: &mut &[u8]) -> Self {
        core::array::from_fn(|_| u8::get(bytes))
    }
}

impl Wire for String {
    fn put(&self, out: &mut Vec<u8>) {
        self.len().put(out);
        out.extend_from_slice(self.as_bytes());
    }

    fn get(bytes: &mut &[u8]) -> Self {
        let len = usize::get(bytes);
        let (text, rest) = bytes.split_at(len);
        *bytes = rest;
        Self::from_utf8_lossy(text).into_owned()
    }
}

impl Wire for Value {
    fn put(&self, out: &mut Vec<u8>) {
        self.words().0.put(out);
        self.words().1.put(out);
    }

    fn get(bytes: &mut &[u8]) -> Self {
        Self::from_words(u64::get(bytes), u64::get(bytes))
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn put(&self, out: &mut Vec<u8>) {
        self.len().put(out);
        self.iter().for_each(|item| item.put(out));
    }

    fn get(bytes: &mut &[u8]) -> Self {
        (0..usize::get(bytes)).map(|_| T::get(bytes)).collect()
    }
}

impl<A: Wire, B: Wire> Wire for (A, B) {
    fn put(&self, out: &mut Vec<u8>) {
        self.0.put(out);
        self.1.put(out);
    }

    fn get(bytes: &mut &[u8]) -> Self {
        (A::get(bytes), B::get(bytes))
    }
}

impl<T: Wire> Wire for Option<T> {
    fn put(&self, out: &mut Vec<u8>) {
        self.is_some().put(out);
        self.iter().for_each(|item| item.put(out));
    }

    fn get(bytes: &mut &[u8]) -> Self {
        bool::get(bytes).then(|| T::get(bytes))
    }
}

impl<T: Wire> Wire for Box<T> {
    fn put(&self, out: &mut Vec<u8>) {
        T::put(self, out);
    }

    fn get(bytes: &mut &[u8]) -> Self {
        Self::new(T::get(bytes))
    }
}
