//! Tables of figures, and their places in the manual.

use std::error::Error;
use std::fs;
use std::path::PathBuf;

pub(crate) type Outcome<T = ()> = Result<T, Box<dyn Error + Send + Sync>>;

/// A part of a benchmark: its name, and the Markdown that it gives.
pub(crate) type Part = (&'static str, fn() -> Outcome<String>);

/// A file of the repository.
pub(crate) fn file(path: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Whether the command line asks for the manual to be brought up to date.
pub(crate) fn writing() -> bool {
    std::env::args().any(|argument| argument == "--write")
}

/// Whether the command line names this, or names nothing.
pub(crate) fn chosen(name: &str) -> bool {
    let names: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    names.is_empty() || names.iter().any(|word| word == name)
}

/// Runs the chosen parts, and shows what they give.
pub(crate) fn run(page: &str, parts: &[Part]) -> Outcome {
    let mut parts = parts.iter().filter(|(name, _)| chosen(name));
    parts.try_for_each(|(name, measure)| show(page, name, &measure()?))
}

/// Prints `text`, and with `--write` puts it between the page's two `<!-- name -->` lines.
pub(crate) fn show(page: &str, name: &str, text: &str) -> Outcome {
    println!("{name}\n\n{text}");
    if writing() {
        let (old, mark) = (fs::read_to_string(file(page))?, format!("<!-- {name} -->\n"));
        let [before, _, after] = old.split(&mark).collect::<Vec<_>>()[..] else {
            return Err(format!("{page} should have the line `{}` twice", mark.trim()).into());
        };
        fs::write(file(page), [before, text, after].join(&mark))?;
    }
    Ok(())
}

/// A Markdown table whose first `words` columns hold words, and the others figures.
pub(crate) fn table(words: usize, head: &[&str], rows: &[Vec<String>]) -> String {
    let rule: Vec<_> = (0..head.len()).map(|at| if at < words { "---" } else { "---:" }).collect();
    let lines = [head.join(" | "), rule.join(" | ")].into_iter();
    lines
        .chain(rows.iter().map(|row| row.join(" | ")))
        .map(|line| format!("| {line} |\n"))
        .collect()
}

pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}

/// A figure to three digits, or to the unit.
pub(crate) fn figure(value: f64) -> String {
    if value < 999.5 {
        let decimals = usize::from(value < 99.95) + usize::from(value < 9.995);
        return format!("{value:.decimals$}");
    }
    let (thousands, units) = ((value.round() / 1000.0).floor(), value.round() % 1000.0);
    let thousands = if thousands < 1000.0 { thousands.to_string() } else { figure(thousands) };
    format!("{thousands},{units:03}")
}

pub(crate) fn time(seconds: f64) -> String {
    match seconds {
        ..1e-3 => format!("{} µs", figure(seconds * 1e6)),
        ..1.0 => format!("{} ms", figure(seconds * 1e3)),
        _ => format!("{} s", figure(seconds)),
    }
}
