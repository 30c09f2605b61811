//! The subcommands. Each is a module with `Arguments` and `run`, and a line in the list below.

use crate::failure::Failure;

// Declared outside the macro, or rustfmt would not find them.
mod check;
mod examples;
mod explain;
mod import;
mod render;
mod run;
mod schema;
mod verify;

macro_rules! commands {
    ($($variant:ident => $module:ident,)*) => {
        #[derive(clap::Subcommand)]
        pub enum Command {
            $($variant($module::Arguments),)*
        }

        impl Command {
            pub fn run(self) -> Result<(), Failure> {
                match self {
                    $(Self::$variant(arguments) => $module::run(arguments),)*
                }
            }
        }
    };
}

commands! {
    Run => run,
    Check => check,
    Explain => explain,
    Import => import,
    Render => render,
    Verify => verify,
    Examples => examples,
    Schema => schema,
}
