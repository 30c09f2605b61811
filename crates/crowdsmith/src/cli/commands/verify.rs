use std::path::PathBuf;

use crowdsmith_analysis::verification::{Check, Outcome, Test, Verdict, Verification, VerifyOptions, verify};
use crowdsmith_formats::write_atomically;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::failure::Failure;
use crate::print;
use crate::words::counted;

const REPORT: &str = "verification.html";

const EXAMPLES: &str = "\
Examples:
  crowdsmith verify
  crowdsmith verify --only imo --seeds 50 --out imo.html
  crowdsmith verify --only rimea-9,bottleneck --json

The tests are restated from secondary sources, and passing them certifies nothing.
The exit status is 1 if a test fails.";

/// Run the RiMEA and IMO tests and the comparisons with measured crowds, and write a report
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Arguments {
    /// The report: an HTML file, or a folder for it
    #[arg(long, short, value_name = "PATH", default_value = REPORT)]
    out: PathBuf,
    /// Run every scene with the seeds from 1 to N
    #[arg(long, value_name = "N", default_value_t = VerifyOptions::default().seeds)]
    seeds: u32,
    /// Run only these tests, or families such as "imo" and "rimea-12"
    #[arg(long, value_name = "IDS", value_delimiter = ',', num_args = 1..)]
    only: Vec<String>,
    /// Print the results as JSON instead of a table
    #[arg(long)]
    json: bool,
    /// List the tests without running them
    #[arg(long, conflicts_with = "json")]
    list: bool,
}

pub fn run(Arguments { out, seeds, only, json, list }: Arguments) -> Result<(), Failure> {
    let options = VerifyOptions { seeds, only, ..VerifyOptions::default() };
    let tests = options.tests().map_err(usage)?;
    if list {
        return print::lines(tests.into_iter().map(named));
    }
    let out = report_path(out)?;
    let bar = progress_bar(tests.len());
    let verification = verify(&options, |_| bar.inc(1)).map_err(usage)?;
    drop(bar);

    // The results are printed even if the report cannot be written, and the other way round.
    let written = write_atomically(&out, |file| file.write_all(verification.to_html().as_bytes()));
    match json {
        true => print::text(&verification.to_json())?,
        false => print::lines(
            verification.tests.iter().flat_map(rows).chain([String::new(), tally(&verification)]),
        )?,
    }
    written.map_err(
        |error| if error.is_bad_input() { usage(error) } else { Failure::Other(error.to_string()) },
    )?;
    if !json {
        print::lines([format!("The report is in {}.", out.display())])?;
    }
    let failed = verification.tests.iter().filter(|outcome| outcome.verdict == Verdict::Fail);
    match Vec::from_iter(failed.map(|outcome| outcome.test.id))[..] {
        [] => Ok(()),
        ref ids => Err(Failure::Other(format!("{} failed: {}", counted(ids.len(), "test"), ids.join(", ")))),
    }
}

fn usage(error: impl ToString) -> Failure {
    Failure::Usage(error.to_string())
}

fn report_path(out: PathBuf) -> Result<PathBuf, Failure> {
    match out.extension().filter(|_| !out.is_dir()) {
        None => Ok(out.join(REPORT)),
        Some(ending) if ending.eq_ignore_ascii_case("html") || ending.eq_ignore_ascii_case("htm") => Ok(out),
        Some(_) => {
            Err(usage(format!("{}: the report is HTML, so its name must end in .html", out.display())))
        }
    }
}

fn progress_bar(tests: usize) -> ProgressBar {
    let bar = ProgressBar::new(tests as u64).with_finish(ProgressFinish::AndClear);
    if let Ok(style) = ProgressStyle::with_template("{bar:24.cyan/dim} {pos} of {len} tests") {
        bar.set_style(style.progress_chars("━╸─"));
    }
    bar.tick();
    bar
}

fn named(test: &Test) -> String {
    format!("{:<12} {}", test.id, test.title)
}

/// A line for the test, and one for each of its checks that fails.
fn rows(outcome: &Outcome) -> Vec<String> {
    let described = |check: &Check| match check.demand {
        Some(_) => format!("{}: {} ({})", check.quantity, check.measured(), check.demanded()),
        None => format!("{}: {}", check.quantity, check.measured()),
    };
    let (verdict, details): (_, Vec<String>) = match outcome.verdict {
        Verdict::Fail => {
            let failed = outcome.checks.iter().filter(|check| check.verdict == Verdict::Fail);
            ("FAIL", failed.map(described).chain(outcome.error.clone()).collect())
        }
        verdict => (verdict.word(), outcome.telling_check().map(described).into_iter().collect()),
    };
    let heads =
        [format!("{verdict:<9}{}", named(outcome.test))].into_iter().chain(std::iter::repeat(String::new()));
    heads.zip(details).map(|(head, detail)| format!("{head:<53} {detail}")).collect()
}

fn tally(verification: &Verification) -> String {
    let [passed, failed, reported] =
        [Verdict::Pass, Verdict::Fail, Verdict::Reported].map(|verdict| verification.count(verdict));
    let seeds = counted(verification.seeds as usize, "seed");
    format!("{passed} passed, {failed} failed and {reported} only reported, over {seeds}.")
}
