//! Columns of text.

use itertools::Itertools;
use textwrap::core::display_width;

use super::style::{FAINT, paint};

#[derive(Clone, Copy)]
pub(crate) enum Align {
    Left,
    Right,
}

/// A cell wider than this pushes its own row along rather than widening its column.
const WIDEST: usize = 48;

/// The rows, indented, under the headings if there are any.
pub(crate) fn table<const N: usize>(
    columns: [(&str, Align); N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    let headed = columns.iter().any(|(heading, _)| !heading.is_empty());
    let headings = headed.then(|| columns.map(|(heading, _)| paint(FAINT, heading)));
    let rows = Vec::from_iter(headings.into_iter().chain(rows));
    let widths: [usize; N] = std::array::from_fn(|column| {
        let widths = rows.iter().map(|row| display_width(&row[column]));
        widths.filter(|&width| width <= WIDEST).max().unwrap_or(0)
    });
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(widths).zip(columns).map(|((cell, width), (_, align))| {
            let gap = " ".repeat(width.saturating_sub(display_width(cell)));
            match align {
                Align::Left => format!("  {cell}{gap}"),
                Align::Right => format!("  {gap}{cell}"),
            }
        });
        String::from_iter(cells).trim_end().to_owned()
    };
    rows.iter().map(line).join("\n")
}
