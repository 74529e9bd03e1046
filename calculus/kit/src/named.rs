//! Enums whose variants have names that users see: rules and planted faults.

use std::fmt::Debug;

/// A finite set of named things. Declare one with [`named!`](crate::named).
pub trait Named: Copy + Eq + Debug + Send + Sync + 'static {
    /// Every variant, in the order declared.
    const ALL: &'static [Self];

    /// The name that users see and type.
    fn name(self) -> &'static str;

    /// The variant's documentation.
    fn about(self) -> &'static str;

    /// The variant's position in [`Named::ALL`].
    fn index(self) -> usize;

    /// The variant with this name.
    fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|variant| variant.name() == name)
    }
}

/// Declares an enum that is [`Named`] and displays as its name.
///
/// ```
/// use kit::Named;
///
/// kit::named! {
///     /// The rules of the calculus.
///     pub enum Rule {
///         /// Calls a function.
///         Beta = "E-BETA",
///     }
/// }
///
/// assert_eq!(Rule::from_name("E-BETA"), Some(Rule::Beta));
/// assert_eq!(Rule::Beta.about(), "Calls a function.");
/// ```
#[macro_export]
macro_rules! named {
    (
        $(#[$meta:meta])*
        $visibility:vis enum $enum:ident {
            $($(#[doc = $about:literal])* $variant:ident = $name:literal),+ $(,)?
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        $visibility enum $enum {
            $(#[doc = concat!("`", $name, "`:")] $(#[doc = $about])* $variant),+
        }

        impl $crate::Named for $enum {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),+
                }
            }

            fn about(self) -> &'static str {
                match self {
                    $(Self::$variant => concat!($($about),*).trim_start()),+
                }
            }

            #[inline]
            fn index(self) -> usize {
                self as usize
            }
        }

        impl ::std::fmt::Display for $enum {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                f.pad($crate::Named::name(*self))
            }
        }
    };
}
