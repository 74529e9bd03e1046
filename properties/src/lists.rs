//! Shrinking the lists in a term: its fields, arguments or definitions.

/// The list without each of its items in turn.
pub fn omissions<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).map(|index| [&items[..index], &items[index + 1..]].concat())
}

/// The list with each item replaced in turn by each that `simpler` offers for it.
pub fn replacements<T: Clone>(
    items: &[T],
    simpler: impl Fn(&T) -> Vec<T>,
) -> impl Iterator<Item = Vec<T>> {
    items.iter().enumerate().flat_map(move |(index, item)| {
        let replaced = move |new| [&items[..index], &[new], &items[index + 1..]].concat();
        simpler(item).into_iter().map(replaced)
    })
}
