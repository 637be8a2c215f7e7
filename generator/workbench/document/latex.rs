//! A document for pdflatex. It is all ASCII, and needs only the packages that every TeX has.

use super::layout::{WIDTH, fitted_widths, row_lines, wrap};
use super::{Block, Cell, Document, Style, Table};

/// A table of one chunk is aligned after one run.
const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper,landscape,margin=15mm]{geometry}
\usepackage{longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\LTleft}{0pt}
\setcounter{LTchunksize}{500}
\renewcommand{\$}{\symbol{36}}
\renewcommand{\_}{\symbol{95}}
\begin{document}
";

/// Characters that have a command in math mode.
const MATH: &str = "ε varepsilon → rightarrow ⇒ Rightarrow ⊢ vdash ⊣ dashv • bullet … ldots \
    ∧ wedge ∨ vee ¬ neg × times ÷ div ≤ leq ≥ geq ≠ neq ∀ forall ∃ exists ∈ in ∪ cup ∩ cap \
    α alpha β beta γ gamma δ delta λ lambda μ mu π pi σ sigma τ tau ω omega";

/// The commands for accents, each with its letters, and the same letters without it.
const ACCENTS: [(&str, &str, &str); 6] = [
    ("'", "áéíóúÁÉÍÓÚ", "aeiouAEIOU"),
    ("`", "àèìòùÀÈÌÒÙ", "aeiouAEIOU"),
    ("^", "âêîôûÂÊÎÔÛ", "aeiouAEIOU"),
    ("\"", "äëïöüÄËÏÖÜ", "aeiouAEIOU"),
    ("~", "ãñõÃÑÕ", "anoANO"),
    ("c", "çÇ", "cC"),
];

pub(super) fn render(document: &Document) -> String {
    // Only the typewriter font has all of ASCII, and joins no two characters into one.
    let typed = |text: String| format!("{{\\ttfamily\\small\\frenchspacing\n{text}}}\n");
    let block = |block: &Block| match block {
        Block::Heading(text) => format!("\\subsection*{{{}}}\n", escape(text)),
        Block::Paragraph(text) => typed(format!("\\raggedright {}\\par", escape(text))),
        Block::Lines(it) => typed(lines(it)),
        Block::Table(it) => typed(table(it)),
    };
    let body = Vec::from_iter(document.blocks.iter().map(block)).join("\n");
    format!("{PREAMBLE}\n{body}\n\\end{{document}}\n")
}

fn lines(lines: &[String]) -> String {
    let line = |line| format!("\\mbox{{{}}}\\par\n", escape(line).replace(' ', "\\ "));
    let lines = lines.iter().flat_map(|it| wrap(it, WIDTH)).map(line);
    format!("\\setlength{{\\parskip}}{{0pt}}\n{}", String::from_iter(lines))
}

fn table(table: &Table) -> String {
    let widths = fitted_widths(table);
    let row = |cells: &[Cell]| {
        let piece = |(text, cell): (&str, &Cell)| match cell.style {
            Style::Alert if !text.is_empty() => format!("\\textsl{{{}}}", escape(text)),
            _ => escape(text),
        };
        let line = |pieces: Vec<&str>| Vec::from_iter(pieces.into_iter().zip(cells).map(piece));
        let lines = row_lines(cells.iter().map(|cell| cell.text.as_str()), &widths);
        // The braces keep a `*` or `[` from being read as part of the `\\` before it.
        let lines = lines.into_iter().map(|it| format!("{{}}{} \\\\\n", line(it).join(" & ")));
        String::from_iter(lines) + "\\hline\n"
    };
    format!(
        "\\begin{{longtable}}{{|{}}}\n\\hline\n{}{}\\end{{longtable}}",
        "l|".repeat(widths.len()),
        row(&Vec::from_iter(table.header.iter().map(Cell::plain))),
        String::from_iter(table.rows.iter().map(|cells| row(cells))),
    )
}

fn escape(text: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' => format!("\\{c}"),
        '\\' | '{' | '}' | '^' | '~' => format!("\\symbol{{{}}}", c as u32),
        '`' => "{}`".to_owned(),
        _ if c.is_ascii() => c.to_string(),
        _ => math(c).or_else(|| accented(c)).unwrap_or_else(|| format!("<U+{:04X}>", c as u32)),
    };
    text.chars().map(escape).collect()
}

fn math(c: char) -> Option<String> {
    let command = MATH.split(' ').skip_while(|word| !word.starts_with(c)).nth(1)?;
    Some(format!("$\\{command}$"))
}

fn accented(c: char) -> Option<String> {
    ACCENTS.iter().find_map(|(command, accented, plain)| {
        let (_, letter) = accented.chars().zip(plain.chars()).find(|it| it.0 == c)?;
        Some(format!("\\{command}{{{letter}}}"))
    })
}
