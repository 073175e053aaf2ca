//! Draws a proof as SVG, in layers that lead to its conclusion.

use std::fmt::Write;

use super::super::sentence::wrapped;
use super::super::steps::Line;
use super::markup::escaped;
use super::pieces::Pieces;

/// A box holds so many characters and lines of the 12px monospace font that the page sets.
const COLUMNS: usize = 32;
const MOST_LINES: usize = 6;
const WIDTH: usize = 250;
const LINE_HEIGHT: usize = 15;
const LAYER_GAP: usize = 36;
const GAP: usize = 12;
const MARGIN: usize = 2;

/// A larger drawing helps nobody.
const MOST_BOXES: usize = 500;

/// Where a step goes: its distance from the conclusion, and its position across, in half boxes.
#[derive(Clone, Copy, Default)]
struct Cell {
    layer: usize,
    across: usize,
}

/// Each step is one layer before the first that needs it, and as nearly in line with it as fits.
fn arrange(lines: &[Line<'_>]) -> Vec<Cell> {
    let mut cells = vec![Cell::default(); lines.len()];
    let mut users = vec![0; lines.len()];
    for (at, line) in lines.iter().enumerate().rev() {
        for &premise in line.premises {
            if cells[premise].layer <= cells[at].layer {
                (cells[premise].layer, users[premise]) = (cells[at].layer + 1, at);
            }
        }
    }
    // There is room on the left for any number of premises, which is taken off at the end.
    cells.iter_mut().for_each(|cell| cell.across = lines.len());
    for layer in 1..=cells.iter().map(|cell| cell.layer).max().unwrap_or(0) {
        let mut row: Vec<usize> = (0..lines.len()).filter(|&at| cells[at].layer == layer).collect();
        row.sort_by_key(|&at| cells[users[at]].across);
        let mut free = 0;
        for siblings in row.chunk_by(|&first, &second| users[first] == users[second]) {
            free = free.max((cells[users[siblings[0]]].across + 1).saturating_sub(siblings.len()));
            for &at in siblings {
                cells[at].across = free;
                free += 2;
            }
        }
    }
    let least = cells.iter().map(|cell| cell.across).min().unwrap_or(0);
    cells.iter_mut().for_each(|cell| cell.across -= least);
    cells
}

/// `texts` has the conclusion of each line.
pub fn draw(lines: &[Line<'_>], texts: &[String], pieces: &mut Pieces) {
    if lines.len() > MOST_BOXES {
        pieces.push("<p>This proof has too many steps to draw.</p>");
        return;
    }
    let rows: Vec<_> = texts.iter().map(|text| wrapped(text, COLUMNS, MOST_LINES)).collect();
    let height = LINE_HEIGHT * (rows.iter().map(Vec::len).max().unwrap_or(0) + 2);
    let cells = arrange(lines);
    let last_layer = cells.iter().map(|cell| cell.layer).max().unwrap_or(0);
    let last_across = cells.iter().map(|cell| cell.across).max().unwrap_or(0);
    // A page scrolls down more easily than sideways, so a wide and shallow proof runs rightwards.
    let runs_down = last_across * (WIDTH + GAP) / 2 <= last_layer.max(2) * (WIDTH + 2 * LAYER_GAP);
    let corner = |cell: Cell| {
        let along = last_layer - cell.layer;
        let (x, y) = if runs_down {
            (cell.across * (WIDTH + GAP) / 2, along * (height + LAYER_GAP))
        } else {
            (along * (WIDTH + 2 * LAYER_GAP), cell.across * (height + GAP) / 2)
        };
        (x + MARGIN, y + MARGIN)
    };
    let (right, bottom) = corner(Cell { layer: 0, across: last_across });
    let (right, bottom) = (right + WIDTH + MARGIN, bottom + height + MARGIN);
    pieces.push("<div class=\"graph\" tabindex=\"0\" role=\"img\" aria-label=\"The graph of the steps that are listed below\">");
    // A wide graph shrinks to fit the page for as long as it stays legible, and then scrolls.
    pieces.push(&format!(
        "<svg width=\"{right}\" viewBox=\"0 0 {right} {bottom}\" style=\"min-width:{}px\">",
        right * 2 / 3,
    ));
    for (line, &cell) in lines.iter().zip(&cells) {
        for &premise in line.premises {
            let ((x, y), (to_x, to_y)) = (corner(cells[premise]), corner(cell));
            let path = if runs_down {
                let (x, y, to_x) = (x + WIDTH / 2, y + height, to_x + WIDTH / 2);
                let bend = to_y - LAYER_GAP * 3 / 4;
                format!("M{x} {y}C{x} {} {to_x} {bend} {to_x} {to_y}", to_y - LAYER_GAP / 2)
            } else {
                let (x, y, to_y) = (x + WIDTH, y + height / 2, to_y + height / 2);
                let bend = to_x - LAYER_GAP;
                format!("M{x} {y}C{bend} {y} {bend} {to_y} {to_x} {to_y}")
            };
            pieces.push(&format!("<path d=\"{path}\"/>"));
        }
    }
    for (at, line) in lines.iter().enumerate() {
        let (x, y) = corner(cells[at]);
        let (class, radius) = match line.source {
            Some(_) => ("stated", 0),
            None if at + 1 == lines.len() => ("goal", 8),
            None => ("derived", 8),
        };
        pieces.push(&format!("<g transform=\"translate({x} {y})\" class=\"{class}\">"));
        pieces.push(&format!(
            "<rect width=\"{WIDTH}\" height=\"{height}\" rx=\"{radius}\"/>\
             <text x=\"8\" y=\"18\" class=\"rule\">{}. {}</text>",
            at + 1,
            line.rule,
        ));
        let mut body = format!("<title>{}</title>", escaped(&texts[at]));
        for (row, y) in rows[at].iter().zip((20 + LINE_HEIGHT..).step_by(LINE_HEIGHT)) {
            _ = write!(body, "<text x=\"8\" y=\"{y}\">{}</text>", escaped(row));
        }
        pieces.push(&(body + "</g>"));
    }
    pieces.push("</svg></div>");
}
