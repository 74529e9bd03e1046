//! The heap before and after a run, as Graphviz DOT.

use std::fmt::{self, Display, Formatter};

use kit::Diagnostic;
use kit::print::{brief, dot_string, with};

use crate::code::Function;
use crate::heap::{Cell, Heap, Start, Value};

/// Graphviz cannot lay out many more.
const CELLS: usize = 10_000;

/// Draws the initial heap with the arguments, and the `last` with the result, if there is one.
pub(crate) fn heaps(
    function: &Function,
    start: &Start,
    last: &Heap,
    result: Option<&Value>,
) -> Result<String, Diagnostic> {
    if last.cells.len() > CELLS {
        return Err(Diagnostic::limit(format!("a heap of more than {CELLS} cells is not drawn")));
    }
    let names = function.binders.iter().map(|binder| binder.name.as_str());
    let roots = names.zip(&start.arguments).collect();
    let before = Picture { title: "before", heap: &start.heap, earlier: &start.heap, roots };
    let roots = result.into_iter().map(|value| ("result", value)).collect();
    let after = Picture { title: "after", heap: last, earlier: &start.heap, roots };
    let graph = with(|f| {
        writeln!(f, "digraph heap {{\n  rankdir=LR;\n  node [shape=box, fontname=monospace];")?;
        // Graphviz puts the later cluster on top.
        writeln!(f, "{after}{before}}}")
    });
    kit::print::bounded(graph, 64 << 20).map_err(|_| Diagnostic::limit("the graph is too large"))
}

/// One heap, with the cells filled in that differ from an `earlier` one.
struct Picture<'a> {
    title: &'static str,
    heap: &'a Heap,
    earlier: &'a Heap,
    roots: Vec<(&'a str, &'a Value)>,
}

impl Display for Picture<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Picture { title, heap, earlier, roots } = self;
        writeln!(f, "  subgraph cluster_{title} {{\n    label={title};")?;
        for (number, (name, value)) in roots.iter().enumerate() {
            let node = format!("{title}_root{number}");
            let label = dot_string(format_args!("{name} = {}", brief(heap.value(value))));
            writeln!(f, "    {node} [shape=plaintext, label={label}];")?;
            self.edges(f, &node, value, "")?;
        }
        for (location, cell @ Cell { hd, tl }) in heap.cells.iter().enumerate() {
            let (node, label) =
                (format!("{title}{location}"), dot_string(brief(heap.cell(location))));
            let same = earlier.cells.get(location) == Some(cell);
            let fill = if same { "" } else { ", style=filled, fillcolor=gold" };
            writeln!(f, "    {node} [label={label}{fill}];")?;
            self.edges(f, &node, hd, " [label=hd, style=dashed]")?;
            self.edges(f, &node, tl, " [label=tl]")?;
        }
        writeln!(f, "  }}")
    }
}

impl Picture<'_> {
    fn edges(&self, f: &mut Formatter<'_>, from: &str, value: &Value, style: &str) -> fmt::Result {
        let mut written = Ok(());
        value.locations(&mut |to| {
            written =
                written.and_then(|()| writeln!(f, "    {from} -> {}{to}{style};", self.title));
        });
        written
    }
}
