//! Small pieces for printers.

use std::fmt::{self, Display, Formatter, Write};

/// Displays as what `write` writes.
pub fn with<F: Fn(&mut Formatter<'_>) -> fmt::Result>(write: F) -> impl Display {
    struct With<F>(F);

    impl<F: Fn(&mut Formatter<'_>) -> fmt::Result> Display for With<F> {
        fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
            (self.0)(f)
        }
    }

    With(write)
}

/// The items with `separator` between them.
pub fn joined<I>(items: I, separator: &str) -> impl Display
where
    I: IntoIterator<Item: Display> + Clone,
{
    with(move |f| {
        let mut items = items.clone().into_iter();
        items.next().map_or(Ok(()), |first| write!(f, "{first}"))?;
        items.try_for_each(|item| write!(f, "{separator}{item}"))
    })
}

/// The item, in parentheses if they are `needed`.
pub fn grouped(needed: bool, item: impl Display) -> impl Display {
    with(move |f| if needed { write!(f, "({item})") } else { write!(f, "{item}") })
}

/// The start of the item, short enough for a message. The rest is never printed, so this is safe
/// on a shared term that would be enormous as a tree.
pub fn brief(item: impl Display) -> String {
    bounded(item, 200).unwrap_or_else(|start| start + "…")
}

/// The whole item if it takes at most `bytes`, and otherwise as much as fits.
pub fn bounded(item: impl Display, bytes: usize) -> Result<String, String> {
    struct Bounded(String, usize);

    impl Write for Bounded {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            let room = self.1 - self.0.len();
            if text.len() <= room {
                return self.0.write_str(text);
            }
            let end = (0..=room).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
            self.0.push_str(&text[..end]);
            Err(fmt::Error)
        }
    }

    let mut out = Bounded(String::new(), bytes);
    match write!(out, "{item}") {
        Ok(()) => Ok(out.0),
        Err(fmt::Error) => Err(out.0),
    }
}

/// The text as a quoted Graphviz string that shows exactly that text, line breaks included.
pub fn dot_string(text: impl Display) -> String {
    let text = text.to_string().replace('\\', r"\\").replace('"', r#"\""#).replace('&', "&amp;");
    format!("\"{}\"", text.replace('\n', r"\n"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_item_is_cut_between_characters() {
        assert_eq!(bounded(joined(std::iter::repeat("λ"), ","), 4), Err("λ,".to_owned()));
        assert_eq!(bounded(grouped(true, 12), 4), Ok("(12)".to_owned()));
    }

    #[test]
    fn text_stays_text_in_dot() {
        assert_eq!(dot_string("a\"]\\N&lt;\n"), r#""a\"]\\N&amp;lt;\n""#);
    }
}
