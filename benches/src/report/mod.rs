//! Shows the figures, as Markdown tables and as a chart.

mod chart;
mod table;

pub use chart::chart;
pub use table::table;

/// A figure with three significant digits, or with all those before its point.
fn rounded(figure: f64) -> String {
    let decimals = [99.95, 9.995].iter().filter(|&&limit| figure < limit).count();
    format!("{figure:.decimals$}")
}
