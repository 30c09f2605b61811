//! Setting a model's numbers by name.

/// One number of a model.
#[derive(Debug)]
pub struct Parameter<'a> {
    /// As a scene spells it.
    pub name: &'static str,
    /// The least and the greatest value that it may have.
    pub range: [f64; 2],
    /// Whether it is a count or a switch.
    pub is_whole: bool,
    /// Where it is kept.
    pub value: &'a mut f32,
}

/// Something with numbers that a scene can set.
pub trait Parameters {
    /// All of them.
    fn all(&mut self) -> Vec<Parameter<'_>>;
}

/// Declares a struct of parameters, each as `name = default, least..=greatest`. Integer bounds ask for whole numbers.
macro_rules! parameters {
    ($(#[$about:meta])* $model:ident { $($(#[$doc:meta])* $name:ident = $default:literal, $least:literal..=$greatest:literal;)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub struct $model {
            $($(#[$doc])* pub $name: f32,)*
        }

        impl Default for $model {
            fn default() -> Self {
                Self { $($name: $default,)* }
            }
        }

        impl $crate::Parameters for $model {
            fn all(&mut self) -> Vec<$crate::Parameter<'_>> {
                vec![$($crate::Parameter {
                    name: stringify!($name),
                    range: [f64::from($least), f64::from($greatest)],
                    is_whole: !stringify!($greatest).contains('.'),
                    value: &mut self.$name,
                },)*]
            }
        }
    };
}

pub(crate) use parameters;
