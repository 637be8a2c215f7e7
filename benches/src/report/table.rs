//! A suite's figures as Markdown, aligned so that it also reads well in a terminal.

use super::rounded;
use crate::harness::{Score, Scores, Unit};

type Line = Vec<String>;

pub fn table(scores: &Scores) -> String {
    let body = match scores.unit {
        Unit::Speed => aligned(&speeds(scores), 1),
        Unit::Speedup => aligned(&speedups(scores), 1),
        Unit::EachFile => aligned(&costs_of_a_file(scores), 2),
        _ => aligned(&costs(scores), 2),
    };
    format!("### {}\n\n{body}", scores.suite.title)
}

/// A line for each contender, and three columns for each input.
fn speeds(scores: &Scores) -> Vec<Line> {
    let contenders = scores.trials[0].1.iter().map(|score| score.name);
    let mut lines: Vec<Line> =
        ["parser"].into_iter().chain(contenders).map(|name| vec![name.to_owned()]).collect();
    for (input, rows) in &scores.trials {
        lines[0].extend([format!("{input}, MB/s"), "time".into(), "peak heap".into()]);
        for (line, score) in lines[1..].iter_mut().zip(rows) {
            let speed = rounded(score.megabytes_per_second());
            line.extend([speed, times(score.cost / rows[0].cost), heap(score)]);
        }
    }
    lines
}

/// A line for each input, and then the least and the geometric mean of each later row's speedups.
fn speedups(scores: &Scores) -> Vec<Line> {
    let contenders = &scores.trials[0].1;
    let mut headings = vec!["input".to_owned()];
    headings.extend(contenders.iter().map(|score| format!("{}, MB/s", score.name)));
    headings.extend(contenders[1..].iter().map(|score| score.name.to_owned()));

    let mut lines = vec![headings];
    let mut columns = vec![Vec::new(); contenders.len() - 1];
    for (input, rows) in &scores.trials {
        let mut line = vec![input.clone()];
        line.extend(rows.iter().map(|score| rounded(score.megabytes_per_second())));
        for (column, score) in columns.iter_mut().zip(&rows[1..]) {
            let speedup = rows[0].cost / score.cost;
            column.push(speedup);
            line.push(times(speedup));
        }
        lines.push(line);
    }

    let mut summarise = |name: &str, summary: fn(&[f64]) -> f64| {
        let mut line = vec![name.to_owned()];
        line.resize(1 + contenders.len(), String::new());
        line.extend(columns.iter().map(|column| times(summary(column))));
        lines.push(line);
    };
    summarise("least", |all| all.iter().copied().fold(f64::INFINITY, f64::min));
    summarise("geometric mean", |all| {
        (all.iter().map(|speedup| speedup.ln()).sum::<f64>() / all.len() as f64).exp()
    });
    lines
}

/// A line for each row of each input.
fn costs(scores: &Scores) -> Vec<Line> {
    let (heading, show): (_, fn(f64) -> String) = match scores.unit {
        Unit::Speed | Unit::Speedup | Unit::Time | Unit::EachFile => {
            ("time", |cost| scaled(cost * 1e6, &["µs", "ms", "s"]))
        }
        Unit::Instructions => ("instructions", |cost| format!("{} M", rounded(cost / 1e6))),
        Unit::Lines => ("lines", |cost| cost.to_string()),
        Unit::Bytes => ("size", |cost| scaled(cost / 1e3, &["kB", "MB"])),
    };
    let headings = ["input", "row", heading, "ratio", "peak heap", "ratio"];
    let mut lines = vec![Line::from(headings.map(String::from))];
    for (input, rows) in &scores.trials {
        for (index, score) in rows.iter().enumerate() {
            let peak = |score: &Score| Some(score.heap?.peak);
            let heaps = peak(score).zip(peak(&rows[0]).filter(|&first| first > 0));
            lines.push(vec![
                if index == 0 { input.clone() } else { String::new() },
                score.name.to_owned(),
                show(score.cost),
                times(score.cost / rows[0].cost),
                heap(score),
                heaps.map(|(own, first)| times(own as f64 / first as f64)).unwrap_or_default(),
            ]);
        }
    }
    lines
}

fn costs_of_a_file(scores: &Scores) -> Vec<Line> {
    let headings = ["input", "row", "time", "ratio", "allocations"];
    let mut lines = vec![Line::from(headings.map(String::from))];
    for (input, rows) in &scores.trials {
        for (index, score) in rows.iter().enumerate() {
            let files = score.input.len() as f64;
            let allocations = score.heap.map_or(0, |heap| heap.allocations);
            lines.push(vec![
                if index == 0 { input.clone() } else { String::new() },
                score.name.to_owned(),
                scaled(score.cost * 1e9 / files, &["ns", "µs", "ms"]),
                times(score.cost / rows[0].cost),
                format!("{:.1}", allocations as f64 / files),
            ]);
        }
    }
    lines
}

fn times(ratio: f64) -> String {
    format!("{}×", rounded(ratio))
}

fn heap(score: &Score) -> String {
    match score.heap.map(|heap| heap.peak) {
        None => String::new(),
        Some(bytes @ ..1000) => format!("{bytes} B"),
        Some(bytes) => scaled(bytes as f64 / 1e3, &["kB", "MB"]),
    }
}

/// Shows a figure in the largest unit that suits it. Each unit is 1,000 of the one before.
fn scaled(figure: f64, units: &[&str]) -> String {
    match units {
        [_, larger @ ..] if figure >= 999.5 && !larger.is_empty() => scaled(figure / 1e3, larger),
        _ => format!("{} {}", rounded(figure), units[0]),
    }
}

/// The first `labels` columns are flush left. A column that has only its heading is left out.
fn aligned(lines: &[Line], labels: usize) -> String {
    let mut texts = vec![String::from("|"); lines.len() + 1];
    for column in 0..lines[0].len() {
        let cells: Vec<&str> = lines.iter().map(|line| line[column].as_str()).collect();
        if cells[1..].iter().all(|cell| cell.is_empty()) {
            continue;
        }
        let width = cells.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
        let is_label = column < labels;
        let pad =
            |cell| if is_label { format!("{cell:<width$}") } else { format!("{cell:>width$}") };
        let mut cells: Vec<String> = cells.into_iter().map(pad).collect();
        cells.insert(1, format!("{:->width$}", if is_label { '-' } else { ':' }));
        for (text, cell) in texts.iter_mut().zip(cells) {
            *text += &format!(" {cell} |");
        }
    }
    texts.join("\n") + "\n"
}
