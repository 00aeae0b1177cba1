//! Declarations that compile only while an item keeps its shape.

use std::panic::{RefUnwindSafe, UnwindSafe};

/// The auto traits, which a change to a private field can take away.
pub trait Auto: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Auto for T {}

/// Each type has these traits.
macro_rules! traits {
    ($($type:ty: $($bound:path),+;)+) => {$(
        const _: fn() = {
            fn holds<T: $($bound +)+>() {}
            holds::<$type>
        };
    )+};
}

/// Each function, method or constructor has exactly this signature.
macro_rules! functions {
    ($($($name:ident)::+($($argument:ty),*) -> $result:ty;)+) => {$(
        const _: fn($($argument),*) -> $result = $($name)::+;
    )+};
}

/// Each function can be called so. For signatures with `impl`, which no pointer type spells.
macro_rules! calls {
    ($($($name:ident)::+($($argument:ident: $type:ty),*) -> $result:ty;)+) => {$(
        const _: () = {
            fn call($($argument: $type),*) -> $result {
                $($name)::+($($argument),*)
            }
        };
    )+};
}

/// The struct has these public fields. Without `..` it has no others, and a literal builds it.
macro_rules! fields {
    ($name:ident { $($field:ident: $type:ty,)+ .. }) => {
        const _: fn($name) -> ($($type,)+) = |$name { $($field,)+ .. }| ($($field,)+);
    };
    ($name:ident { $($field:ident: $type:ty),+ }) => {
        fields!($name { $($field: $type,)+ .. });
        const _: fn($($type),+) -> $name = |$($field),+| $name { $($field),+ };
    };
}

/// The enum has these variants, to import, build and match. Without `..` it has no others.
macro_rules! variants {
    ($name:ident { $($variant:ident $(($($type:ty),+))?,)+ .. }) => {$(
        const _: () = {
            use $name::$variant;
            variants!(@built $name $variant $($($type),+)?);
            let _: fn($name) -> bool = |value| matches!(value, $variant { .. });
        };
    )+};
    ($name:ident { $($variant:ident $(($($type:ty),+))?),+ }) => {
        variants!($name { $($variant $(($($type),+))?,)+ .. });
        const _: fn($name) = |value| match value {
            $($name::$variant { .. })|+ => {}
        };
    };
    (@built $name:ident $variant:ident) => {
        const _: $name = $variant;
    };
    (@built $name:ident $variant:ident $($type:ty),+) => {
        const _: fn($($type),+) -> $name = $variant;
    };
}
