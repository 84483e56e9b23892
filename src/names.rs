//! One spelling for each choice, shared by the library, the command line and the docs.

/// Implements `Display` and `FromStr` for an enum from a list of its names.
macro_rules! named {
    ($type:ident { $($variant:ident = $name:literal),* } $(else $other:ident = $other_name:literal)?) => {
        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self {
                    $(Self::$variant => $name,)*
                    $(Self::$other(_) => $other_name,)?
                })
            }
        }

        impl std::str::FromStr for $type {
            type Err = crate::Error;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                match name {
                    $($name => Ok(Self::$variant),)*
                    _ => Err(crate::Error::UnknownName { name: name.to_owned(), choices: vec![$($name),*] }),
                }
            }
        }
    };
}

pub(crate) use named;
