//! The subcommands. Each is a module with `Arguments` and `run`, and a line in the list below.

use crate::failure::Failure;

// Declared outside the macro, or rustfmt would not find them.
mod check;
mod compare;
mod examples;
mod explain;
mod export;
mod flow;
mod import;
mod path;
mod render;
mod run;
mod schema;
#[cfg(feature = "studio")]
mod studio;
mod verify;

macro_rules! commands {
    ($($(#[$condition:meta])* $variant:ident => $module:ident,)*) => {
        #[derive(clap::Subcommand)]
        pub enum Command {
            $($(#[$condition])* $variant($module::Arguments),)*
        }

        impl Command {
            pub fn run(self) -> Result<(), Failure> {
                match self {
                    $($(#[$condition])* Self::$variant(arguments) => $module::run(arguments),)*
                }
            }
        }
    };
}

commands! {
    #[cfg(feature = "studio")]
    Studio => studio,
    Run => run,
    Compare => compare,
    Check => check,
    Explain => explain,
    Path => path,
    Flow => flow,
    Import => import,
    Render => render,
    Export => export,
    Verify => verify,
    Examples => examples,
    Schema => schema,
}
