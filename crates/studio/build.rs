//! Builds the page in `OUT_DIR`, from a copy of `web/`, and lists its files for embedding.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// Names a folder with a page that is built already, for packagers who build without a network.
const BUILT_PAGE: &str = "CROWDSMITH_BUILT_PAGE";
const NOT_SOURCE: &[&str] = &["node_modules", "dist", "tests", "test-results", "playwright-report"];
const ADVICE: &str = "The studio's page is built with Node.js 20.19 or later and npm. Install them, or leave the \
                      studio out with `--no-default-features --features cli`.";

fn main() -> ExitCode {
    let Err(cause) = run() else { return ExitCode::SUCCESS };
    println!("cargo::error={cause}");
    println!("cargo::error={ADVICE}");
    ExitCode::FAILURE
}

fn run() -> Outcome {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let page = out.join("page");
    remove(&page)?;
    println!("cargo::rerun-if-env-changed={BUILT_PAGE}");
    match env::var_os(BUILT_PAGE) {
        Some(built) => {
            println!("cargo::rerun-if-changed={}", built.display());
            copy(Path::new(&built), &page)?;
        }
        None => build(&out.join("web"), &page)?,
    }
    let mut rows = String::new();
    list(&page, "", &mut rows)?;
    Ok(fs::write(out.join("page.rs"), format!("&[\n{rows}]"))?)
}

fn build(copied: &Path, page: &Path) -> Outcome {
    fs::create_dir_all(copied)?;
    sources(copied)?.iter().try_for_each(|stale| remove(stale))?;
    for source in sources(Path::new("web"))? {
        println!("cargo::rerun-if-changed={}", source.display());
        copy(&source, &copied.join(source.strip_prefix("web")?))?;
    }
    let (lock, installed) = (fs::read("web/package-lock.json")?, copied.join("node_modules/.installed-lock"));
    if fs::read(&installed).ok().as_ref() != Some(&lock) {
        let flags = ["--include=dev", "--ignore-scripts", "--prefer-offline", "--no-audit", "--no-fund"];
        finish(npm(copied).arg("ci").args(flags))?;
        fs::write(installed, lock)?;
    }
    finish(npm(copied).args(["run", "build", "--", "--outDir"]).arg(page))
}

fn npm(folder: &Path) -> Command {
    let mut command = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
    command.current_dir(folder);
    command
}

fn finish(command: &mut Command) -> Outcome {
    let output = command.output().map_err(|cause| format!("npm cannot be started: {cause}"))?;
    if output.status.success() {
        return Ok(());
    }
    for line in String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).lines() {
        println!("cargo::warning={line}");
    }
    Err(format!("npm failed to build the page ({})", output.status).into())
}

fn sources(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let mut paths = entries(folder)?;
    paths.retain(|path| !NOT_SOURCE.iter().any(|name| path.ends_with(name)));
    Ok(paths)
}

fn entries(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let listing = fs::read_dir(folder).map_err(|cause| format!("{}: {cause}", folder.display()))?;
    let mut paths = listing.map(|entry| Ok(entry?.path())).collect::<Outcome<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn copy(from: &Path, to: &Path) -> Outcome {
    if from.is_file() {
        // Not `fs::copy`, which would keep a read-only source's permissions.
        return Ok(fs::write(to, fs::read(from)?)?);
    }
    fs::create_dir_all(to)?;
    entries(from)?.iter().try_for_each(|entry| copy(entry, &to.join(entry.strip_prefix(from)?)))
}

fn remove(path: &Path) -> Outcome {
    if path.is_dir() {
        fs::remove_dir_all(path)?;
    } else if path.exists() {
        fs::remove_file(path)?;
    }
    Ok(())
}

fn list(folder: &Path, prefix: &str, rows: &mut String) -> Outcome {
    for path in entries(folder)? {
        let name = format!("{prefix}{}", path.strip_prefix(folder)?.display());
        match path.is_dir() {
            true => list(&path, &format!("{name}/"), rows)?,
            false => writeln!(rows, "({name:?}, include_bytes!({path:?})),")?,
        }
    }
    Ok(())
}
