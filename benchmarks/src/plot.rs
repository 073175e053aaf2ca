//! Line plots as SVG.

use std::fmt::Write;
use std::fs;

use crate::{Result, Setting};

const WIDTH: f64 = 760.0;
const HEIGHT: f64 = 420.0;
/// The edges of the area that holds the lines. The legend is to its right.
const LEFT: f64 = 70.0;
const RIGHT: f64 = 560.0;
const TOP: f64 = 40.0;
const BOTTOM: f64 = 365.0;

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

/// How an axis spaces its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    /// Evenly, with zero in view.
    Linear,
    /// By powers of ten. Points at or below zero are left out.
    Log,
}

/// A plot of named series.
#[derive(Debug)]
pub struct Plot {
    title: String,
    x: (String, Scale),
    y: (String, Scale),
    series: Vec<(String, Vec<(f64, f64)>)>,
}

impl Plot {
    /// A plot with no series. Each axis has a label and a scale.
    pub fn new(title: &str, x: (&str, Scale), y: (&str, Scale)) -> Self {
        let (x, y) = ((x.0.to_owned(), x.1), (y.0.to_owned(), y.1));
        Self { title: title.to_owned(), x, y, series: Vec::new() }
    }

    /// Adds a line through the points, in their order.
    pub fn series(&mut self, name: &str, points: impl IntoIterator<Item = (f64, f64)>) {
        let fits = |value: f64, scale| value.is_finite() && (scale == Scale::Linear || value > 0.0);
        let points = points.into_iter().filter(|&(x, y)| fits(x, self.x.1) && fits(y, self.y.1));
        self.series.push((name.to_owned(), points.collect()));
    }

    /// Adds a line for the total time that the quickest one, two, and more of some problems take.
    pub fn cactus(&mut self, name: &str, seconds: impl IntoIterator<Item = f64>) {
        let mut sorted: Vec<f64> = seconds.into_iter().collect();
        sorted.sort_by(f64::total_cmp);
        let totals = sorted.iter().scan(0.0, |total, seconds| {
            *total += seconds;
            Some(*total)
        });
        self.series(name, (1..).map(f64::from).zip(totals));
    }

    /// Writes `NAME.svg` beside the reports.
    pub fn publish(&self, setting: &Setting, name: &str) -> Result {
        let path = setting.report_path(format!("{name}.svg"))?;
        fs::write(&path, self.svg())?;
        println!("Wrote {}.", path.display());
        Ok(())
    }

    /// The plot as an SVG document.
    pub fn svg(&self) -> String {
        let points = || self.series.iter().flat_map(|series| &series.1);
        let x = Axis::around(points().map(|point| point.0), self.x.1, (LEFT, RIGHT));
        let y = Axis::around(points().map(|point| point.1), self.y.1, (BOTTOM, TOP));
        let mut svg = format!(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {WIDTH} {HEIGHT}' \
             font-family='sans-serif' font-size='13'>\n\
             <rect width='{WIDTH}' height='{HEIGHT}' fill='white'/>\n"
        );
        for (value, label) in x.ticks() {
            let at = x.place(value);
            _ = writeln!(svg, "<path d='M{at:.1} {TOP}V{BOTTOM}' stroke='#ddd'/>");
            svg += &text((at, BOTTOM + 18.0), "text-anchor='middle'", &label);
        }
        for (value, label) in y.ticks() {
            let at = y.place(value);
            _ = writeln!(svg, "<path d='M{LEFT} {at:.1}H{RIGHT}' stroke='#ddd'/>");
            svg += &text((LEFT - 6.0, at + 4.0), "text-anchor='end'", &label);
        }
        let (across, down) = ((LEFT + RIGHT) / 2.0, (TOP + BOTTOM) / 2.0);
        svg += &text((across, 24.0), "text-anchor='middle' font-weight='bold'", &self.title);
        svg += &text((across, HEIGHT - 14.0), "text-anchor='middle'", &self.x.0);
        svg += &text((-down, 16.0), "text-anchor='middle' transform='rotate(-90)'", &self.y.0);
        for (at, (name, points)) in self.series.iter().enumerate() {
            let colour = COLOURS[at % COLOURS.len()];
            let dashes = if at < COLOURS.len() { "none" } else { "6 4" };
            let pen = format!("stroke='{colour}' stroke-width='2' stroke-dasharray='{dashes}'");
            let placed: Vec<_> = points.iter().map(|p| (x.place(p.0), y.place(p.1))).collect();
            let line: Vec<_> = placed.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
            _ = writeln!(svg, "<polyline points='{}' fill='none' {pen}/>", line.join(" "));
            // Marks would hide a long line, and a single point is invisible without one.
            for (x, y) in placed.iter().filter(|_| placed.len() <= 40) {
                _ = writeln!(svg, "<circle cx='{x:.1}' cy='{y:.1}' r='3' fill='{colour}'/>");
            }
            let row = TOP + 10.0 + 18.0 * at as f64;
            _ = writeln!(svg, "<path d='M{} {row}h20' {pen}/>", RIGHT + 12.0);
            svg += &text((RIGHT + 38.0, row + 4.0), "text-anchor='start'", name);
        }
        svg + "</svg>\n"
    }
}

fn text((x, y): (f64, f64), attributes: &str, content: &str) -> String {
    let content = content.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    format!("<text x='{x:.1}' y='{y:.1}' {attributes}>{content}</text>\n")
}

/// A range that starts and ends on a tick. On a log scale it holds exponents.
struct Axis {
    scale: Scale,
    step: f64,
    first: i32,
    last: i32,
    pixels: (f64, f64),
}

impl Axis {
    fn around(values: impl Iterator<Item = f64>, scale: Scale, pixels: (f64, f64)) -> Self {
        let values: Vec<f64> = match scale {
            Scale::Linear => values.chain([0.0]).collect(),
            Scale::Log => values.map(f64::log10).collect(),
        };
        let low = values.iter().copied().reduce(f64::min).unwrap_or(0.0);
        let high = values.iter().copied().reduce(f64::max).unwrap_or(0.0);
        let least = if high > low { (high - low) / 8.0 } else { 1.0 };
        let power = 10f64.powf(least.log10().floor());
        let round = [1.0, 2.0, 5.0].map(|digit| digit * power).into_iter().find(|s| *s >= least);
        let step = if scale == Scale::Log { least.ceil() } else { round.unwrap_or(10.0 * power) };
        let first = (low / step).floor() as i32;
        Self { scale, step, first, last: ((high / step).ceil() as i32).max(first + 1), pixels }
    }

    fn place(&self, value: f64) -> f64 {
        let value = if self.scale == Scale::Log { value.log10() } else { value };
        let share = (value / self.step - f64::from(self.first)) / f64::from(self.last - self.first);
        self.pixels.0 + share * (self.pixels.1 - self.pixels.0)
    }

    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        (self.first..=self.last).map(|tick| {
            let at = f64::from(tick) * self.step;
            let (value, decimals) = match self.scale {
                Scale::Linear => (at, -self.step.log10().floor()),
                Scale::Log if at.abs() > 5.0 => return (10f64.powf(at), format!("1e{at}")),
                Scale::Log => (10f64.powf(at), -at),
            };
            (value, format!("{value:.*}", decimals.max(0.0) as usize))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_points_and_escapes_names() {
        let mut plot = Plot::new("t", ("x", Scale::Linear), ("y", Scale::Log));
        plot.series("a<b", [(0.0, 0.01), (4.0, 0.0), (8.0, 100.0)]);
        let svg = plot.svg();
        assert!(svg.contains("points='70.0,365.0 560.0,40.0'"), "{svg}");
        assert!(svg.contains(">a&lt;b<") && svg.contains(">0.01<") && svg.contains(">100<"));
    }

    #[test]
    fn draws_an_empty_plot() {
        let svg = Plot::new("t", ("x", Scale::Log), ("y", Scale::Linear)).svg();
        assert!(!svg.contains("NaN") && svg.ends_with("</svg>\n"));
    }
}
