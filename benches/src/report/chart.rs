//! The speeds as an SVG bar chart: a panel for each input, each with a scale of its own.

use anyhow::{Result, ensure};
use askama::Template;

use super::rounded;
use crate::harness::{Score, Scores, Unit};

const COLUMNS: usize = 3;
const PANEL_WIDTH: usize = 300;
const LONGEST_BAR: f64 = 135.0;
const BAR_PITCH: usize = 20;
const MARGIN: usize = 16;
/// The room for a title above the bars or the panels.
const HEADING: usize = 28;

#[derive(Template)]
#[template(path = "chart.svg.j2", escape = "html")]
struct Chart {
    width: usize,
    height: usize,
    panels: Vec<Panel>,
}

struct Panel {
    title: String,
    x: usize,
    y: usize,
    bars: Vec<Bar>,
}

struct Bar {
    name: &'static str,
    speed: String,
    y: usize,
    length: usize,
}

pub fn chart(all: &[Scores]) -> Result<String> {
    let mut trials = Vec::new();
    for scores in all.iter().filter(|scores| scores.unit == Unit::Speed) {
        let title = |input| format!("{}: {input}", scores.suite.title);
        trials.extend(scores.trials.iter().map(|(input, rows)| (title(input), rows)));
    }
    ensure!(!trials.is_empty(), "there is nothing to draw: none of these suites measures speed");

    let (mut panels, mut y) = (Vec::new(), MARGIN + HEADING);
    for line in trials.chunks(COLUMNS) {
        for (column, (title, rows)) in line.iter().enumerate() {
            let x = MARGIN + column * PANEL_WIDTH;
            panels.push(Panel { title: title.clone(), x, y, bars: bars(rows) });
        }
        let most_bars = line.iter().map(|(_, rows)| rows.len()).max().unwrap_or(0);
        y += HEADING + most_bars * BAR_PITCH + MARGIN;
    }
    let width = MARGIN + trials.len().min(COLUMNS) * PANEL_WIDTH;
    Ok(Chart { width, height: y, panels }.render()? + "\n")
}

fn bars(rows: &[Score]) -> Vec<Bar> {
    let mut rows: Vec<_> = rows.iter().map(|row| (row.name, row.megabytes_per_second())).collect();
    rows.sort_by(|a, b| b.1.total_cmp(&a.1));
    let bar = |(index, &(name, speed))| Bar {
        name,
        speed: rounded(speed),
        y: HEADING + index * BAR_PITCH,
        length: (LONGEST_BAR * speed / rows[0].1).ceil() as usize,
    };
    rows.iter().enumerate().map(bar).collect()
}
