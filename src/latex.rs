//! Derivations and traces as LaTeX documents that `pdflatex` compiles.
//!
//! Terms are set as the text that the calculus prints, so they can be pasted back into a file.

use std::collections::HashMap;
use std::sync::LazyLock;

use itertools::Itertools;
use kit::Diagnostic;
use properties::Proof;

use crate::text::one_line;
use crate::text::trace::State;

/// The characters that fit across the page.
const PAGE: usize = 140;

/// The rules above one another that fit down the page.
const HEIGHT: usize = 10;

/// TeX cannot make a box as tall as a judgment of many more bytes than this.
const JUDGMENT: usize = 50_000;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[landscape,margin=15mm]{geometry}
\usepackage{amssymb,stmaryrd,graphicx,xcolor,mathpartir}
\newcommand{\term}[1]{\mbox{\ttfamily\frenchspacing #1}}
\newcommand{\redex}[1]{\textcolor{purple}{$\lfloor$#1$\rfloor$}}
\newcommand{\fit}[1]{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{$#1$}}
\pagestyle{empty}
";

fn document(body: &str) -> String {
    format!("{PREAMBLE}\\begin{{document}}\n\\small\n{body}\n\\end{{document}}")
}

/// A derivation for `mathpartir`. What would not fit the page is named and set below.
pub(crate) fn derivation(proof: &Proof) -> Result<String, Diagnostic> {
    if proof.nodes().any(|node| node.conclusion.len() > JUDGMENT) {
        return Err(Diagnostic::limit("a judgment of the derivation is too long for LaTeX"));
    }
    let mut parts = Vec::new();
    let root = Figure::of(proof, &mut parts).code;
    let named = parts
        .iter()
        .enumerate()
        .rev()
        .map(|(index, code)| format!("{} = {code}", Figure::name(index + 1).code));
    let figures = std::iter::once(root).chain(named);
    let mut displays =
        figures.map(|code| format!("\\begin{{mathpar}}\n\\fit{{{code}}}\n\\end{{mathpar}}"));
    Ok(document(&displays.join("\n\\bigskip\n")))
}

/// Part of a derivation, and about how many characters across and rules down it takes.
struct Figure {
    code: String,
    width: usize,
    height: usize,
}

impl Figure {
    fn name(number: usize) -> Figure {
        Figure { code: format!("\\mathcal{{D}}_{{{number}}}"), width: 4, height: 0 }
    }

    /// Premises that do not fit are moved to `parts`, the widest first.
    fn of(proof: &Proof, parts: &mut Vec<String>) -> Figure {
        let mut premises = Vec::from_iter(proof.premises().iter().map(|p| Figure::of(p, parts)));
        let across = |row: &[Figure]| row.iter().map(|figure| figure.width + 4).sum::<usize>();
        let label = proof.rule.len() + 1;
        loop {
            let crowded = across(&premises) + label > PAGE;
            let movable = premises.iter_mut().filter(|premise| premise.height > 0);
            let excess = movable.filter(|premise| crowded || premise.height >= HEIGHT);
            let Some(premise) = excess.max_by_key(|premise| premise.width) else { break };
            parts.push(std::mem::replace(premise, Figure::name(parts.len() + 1)).code);
        }
        let judgment = one_line(&proof.conclusion);
        let lines = textwrap::wrap(&judgment, PAGE - 20);
        let mut terms = lines.iter().map(|line| format!("\\term{{{}}}", escape(line)));
        let conclusion = match lines.len() {
            1 => terms.join(""),
            // Not an array, because `mathpartir` has its own meaning for `\\`.
            _ => format!("\\vtop{{\\hbox{{{}}}}}", terms.join("}\n\\hbox{")),
        };
        let above = premises.iter().map(|premise| &premise.code).join(" \\\\\n");
        Figure {
            code: format!(
                "\\inferrule*[right={{{}}}]\n{{{above} }}\n{{{conclusion}}}",
                escape(proof.rule)
            ),
            width: across(&premises).max(judgment.chars().count().min(PAGE - 20)) + label,
            height: premises.iter().map(|premise| premise.height).max().unwrap_or(0) + 1,
        }
    }
}

/// A reduction sequence, a paragraph for each state.
pub(crate) fn trace(states: &[State]) -> String {
    let mut items = states.iter().map(|state| {
        let arrow =
            state.rule.map(|rule| format!("{{\\scshape {}}} $\\longrightarrow$", escape(rule)));
        let term = match state.split.map(|parts| parts.map(escape)) {
            Some([before, redex, after]) => format!("{before}\\redex{{{redex}}}{after}"),
            None => escape(state.term),
        };
        format!("\\item[{{{}}}] {{\\ttfamily {term}}}", arrow.unwrap_or_default())
    });
    let layout =
        r"\setlength{\leftmargin}{12em}\setlength{\labelwidth}{11em}\raggedright\frenchspacing";
    match states {
        [] => document("No steps were recorded."),
        _ => document(&format!(
            "\\begin{{list}}{{}}{{{layout}}}\n{}\n\\end{{list}}",
            items.join("\n")
        )),
    }
}

/// Text-mode LaTeX that shows exactly `text`, and does nothing else.
fn escape(text: &str) -> String {
    /// TeX reads a line of its input at a time, into a buffer of fixed size.
    const LINE: usize = 1000;

    let mut code = String::new();
    for (index, character) in text.chars().enumerate() {
        match character {
            '\n' => code += "\\mbox{}\\newline\\mbox{}",
            ' ' if code.ends_with([' ', '~']) => code.push('~'),
            'a'..='z' | 'A'..='Z' | '0'..='9' | ' ' => code.push(character),
            '(' | ')' | '[' | ']' | '.' | ',' | ':' | ';' | '+' | '*' | '/' | '=' | '@' | '-' => {
                code.push(character);
            }
            // The upright quote, where the font's own is curly.
            '\'' => code += "\\texttt{\\symbol{13}}",
            // By its place in the typewriter font, which has all of ASCII.
            '!'..='~' => code += &format!("\\texttt{{\\symbol{{{}}}}}", u32::from(character)),
            _ => match symbol(character) {
                Some(math) => code += &format!("\\ensuremath{{{math}}}"),
                None => code += &format!("[U+{:04X}]", u32::from(character)),
            },
        }
        if index % LINE == LINE - 1 {
            code += "{}%\n{}";
        }
    }
    code
}

/// Pairs of a character and the mathematics that shows it.
const SYMBOLS: &str = r"
    ⊢ \vdash  ⊨ \models  ⊣ \dashv  ▷ \triangleright  → \to  ⟶ \longrightarrow  ⇒ \Rightarrow
    ↦ \mapsto  ⇝ \leadsto  ⊸ \multimap  ⇓ \Downarrow  ← \leftarrow  ↔ \leftrightarrow
    □ \Box  ◇ \Diamond  ⋄ \diamond  ⊥ \bot  ⊤ \top  ∅ \emptyset  ∇ \nabla  ∞ \infty
    ⊕ \oplus  ⊗ \otimes  × \times  · \cdot  ∘ \circ  • \bullet  ∖ \setminus  − -  ′ {}^\prime
    ∧ \wedge  ∨ \vee  ¬ \neg  ∀ \forall  ∃ \exists  ∪ \cup  ∩ \cap  ⊔ \sqcup  ⊓ \sqcap  ⊎ \uplus
    ⋀ \bigwedge  ⋁ \bigvee  ⋃ \bigcup  ⋂ \bigcap  ∈ \in  ∉ \notin  ⊆ \subseteq  ⊂ \subset
    ⊑ \sqsubseteq  ⊒ \sqsupseteq  ≤ \leq  ≥ \geq  ≰ \nleq  ≠ \neq  ≡ \equiv  ≃ \simeq  ∼ \sim
    ⪯ \preceq  ≻ \succ  ⟨ \langle  ⟩ \rangle  ⟦ \llbracket  ⟧ \rrbracket  … \ldots  – -  — -
    α \alpha  β \beta  γ \gamma  δ \delta  ε \varepsilon  ζ \zeta  η \eta  θ \theta  ι \iota
    κ \kappa  λ \lambda  μ \mu  ν \nu  ξ \xi  π \pi  ρ \rho  σ \sigma  τ \tau  υ \upsilon
    φ \varphi  χ \chi  ψ \psi  ω \omega  Γ \Gamma  Δ \Delta  Θ \Theta  Λ \Lambda  Ξ \Xi  Π \Pi
    Σ \Sigma  Φ \Phi  Ψ \Psi  Ω \Omega  ᵢ {}_i  ⱼ {}_j  ₖ {}_k  ₙ {}_n  ᵣ {}_r
    ₀ {}_0  ₁ {}_1  ₂ {}_2  ₃ {}_3  ₄ {}_4  ₅ {}_5  ₆ {}_6  ₇ {}_7  ₈ {}_8  ₉ {}_9
    ⁰ {}^0  ¹ {}^1  ² {}^2  ³ {}^3  ⁺ {}^+  ⁻ {}^-";

fn symbol(character: char) -> Option<&'static str> {
    static TABLE: LazyLock<HashMap<&str, &str>> =
        LazyLock::new(|| SYMBOLS.split_whitespace().tuples().collect());
    TABLE.get(&*character.encode_utf8(&mut [0; 4])).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text() {
        assert_eq!(escape(r"\x%"), r"\texttt{\symbol{92}}x\texttt{\symbol{37}}");
        assert_eq!(escape("λ字"), r"\ensuremath{\lambda}[U+5B57]");
    }

    #[test]
    fn the_symbols_come_in_pairs() {
        let mut pairs = SYMBOLS.split_whitespace().tuples();
        assert!(pairs.all(|(symbol, math): (&str, &str)| !symbol.is_ascii() && math.is_ascii()));
    }
}
