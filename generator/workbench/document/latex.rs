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

/// Characters that have a command in math mode, each before its command.
const MATH: &str = "ε varepsilon → rightarrow ⇒ Rightarrow ⊢ vdash ⊣ dashv • bullet … ldots \
    ∧ wedge ∨ vee ¬ neg × times ÷ div ≤ leq ≥ geq ≠ neq ∀ forall ∃ exists ∈ in ∪ cup ∩ cap \
    α alpha β beta γ gamma δ delta λ lambda μ mu π pi σ sigma τ tau ω omega";

struct Accent {
    command: char,
    letters: &'static str,
    /// The same letters without the accent.
    bare: &'static str,
}

const ACCENTS: [Accent; 6] = [
    Accent { command: '\'', letters: "áéíóúÁÉÍÓÚ", bare: "aeiouAEIOU" },
    Accent { command: '`', letters: "àèìòùÀÈÌÒÙ", bare: "aeiouAEIOU" },
    Accent { command: '^', letters: "âêîôûÂÊÎÔÛ", bare: "aeiouAEIOU" },
    Accent { command: '"', letters: "äëïöüÄËÏÖÜ", bare: "aeiouAEIOU" },
    Accent { command: '~', letters: "ãñõÃÑÕ", bare: "anoANO" },
    Accent { command: 'c', letters: "çÇ", bare: "cC" },
];

pub(super) fn render(document: &Document) -> String {
    let blocks: Vec<_> = document.blocks.iter().map(render_block).collect();
    format!("{PREAMBLE}\n{}\n\\end{{document}}\n", blocks.join("\n"))
}

fn render_block(block: &Block) -> String {
    let body = match block {
        Block::Heading(text) => return format!("\\subsection*{{{}}}\n", escape(text)),
        Block::Paragraph(text) => format!("\\raggedright {}\\par", escape(text)),
        Block::Lines(lines) => render_lines(lines),
        Block::Table(table) => render_table(table),
    };
    // Only the typewriter font has all of ASCII, and joins no two characters into one.
    format!("{{\\ttfamily\\small\\frenchspacing\n{body}}}\n")
}

fn render_lines(lines: &[String]) -> String {
    let mut text = "\\setlength{\\parskip}{0pt}\n".to_owned();
    for piece in lines.iter().flat_map(|line| wrap(line, WIDTH)) {
        text += &format!("\\mbox{{{}}}\\par\n", escape(piece).replace(' ', "\\ "));
    }
    text
}

fn render_table(table: &Table) -> String {
    let widths = fitted_widths(table);
    let header = table.header.iter().map(Cell::plain).collect();

    let mut text = format!("\\begin{{longtable}}{{|{}}}\n\\hline\n", "l|".repeat(widths.len()));
    for row in std::iter::once(&header).chain(&table.rows) {
        for pieces in row_lines(row, &widths) {
            let fields: Vec<_> =
                pieces.into_iter().zip(row).map(|(piece, cell)| field(piece, cell.style)).collect();
            // The braces keep a `*` or `[` from being read as part of the `\\` before it.
            text += &format!("{{}}{} \\\\\n", fields.join(" & "));
        }
        text += "\\hline\n";
    }
    text + "\\end{longtable}"
}

fn field(text: &str, style: Style) -> String {
    if style == Style::Alert && !text.is_empty() {
        format!("\\textsl{{{}}}", escape(text))
    } else {
        escape(text)
    }
}

fn escape(text: &str) -> String {
    text.chars().map(escape_character).collect()
}

fn escape_character(character: char) -> String {
    let code = u32::from(character);
    match character {
        '#' | '$' | '%' | '&' | '_' => format!("\\{character}"),
        '\\' | '{' | '}' | '^' | '~' => format!("\\symbol{{{code}}}"),
        '`' => "{}`".to_owned(),
        _ if character.is_ascii() => character.to_string(),
        _ => math(character)
            .or_else(|| accented(character))
            .unwrap_or_else(|| format!("<U+{code:04X}>")),
    }
}

fn math(character: char) -> Option<String> {
    let command = MATH.split(' ').skip_while(|word| !word.starts_with(character)).nth(1)?;
    Some(format!("$\\{command}$"))
}

fn accented(character: char) -> Option<String> {
    for Accent { command, letters, bare } in ACCENTS {
        for (letter, bare_letter) in letters.chars().zip(bare.chars()) {
            if letter == character {
                return Some(format!("\\{command}{{{bare_letter}}}"));
            }
        }
    }
    None
}
