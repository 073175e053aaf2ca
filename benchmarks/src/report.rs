//! Results as a Markdown table and as JSON.

use std::fs;

use serde_json::{Map, Value};

use crate::{Result, Setting};

/// A table of results.
#[derive(Debug)]
pub struct Report {
    columns: Vec<String>,
    rows: Vec<Vec<Value>>,
}

impl Report {
    /// A table with these headings and no rows.
    pub fn new(columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { columns: columns.into_iter().map(Into::into).collect(), rows: Vec::new() }
    }

    /// Adds a row. `null` stands for what was not measured.
    pub fn row(&mut self, cells: impl Into<Vec<Value>>) {
        self.rows.push(cells.into());
    }

    /// The table in Markdown.
    pub fn markdown(&self) -> String {
        let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
        let rule = (0..self.columns.len()).map(|at| if at == 0 { "---" } else { "--:" }.to_owned());
        let rows = self.rows.iter().map(|row| row.iter().map(cell).collect());
        [self.columns.clone(), rule.collect()].into_iter().chain(rows).map(line).collect()
    }

    /// Prints the table, and writes `NAME.md` and `NAME.json`.
    pub fn publish(&self, setting: &Setting, name: &str) -> Result {
        let object = |row: &Vec<Value>| self.columns.iter().cloned().zip(row.clone()).collect();
        let objects: Vec<Map<String, Value>> = self.rows.iter().map(object).collect();
        let json = setting.report_path(format!("{name}.json"))?;
        fs::write(&json, serde_json::to_string_pretty(&objects)? + "\n")?;
        fs::write(setting.report_path(format!("{name}.md"))?, self.markdown())?;
        println!("{}\nWrote {} and {name}.md beside it.", self.markdown(), json.display());
        Ok(())
    }
}

/// A cell as text, with three significant digits for a fraction.
fn cell(value: &Value) -> String {
    match (value, value.as_f64()) {
        (Value::Null, _) => "–".to_owned(),
        (Value::String(text), _) => text.replace('|', "\\|"),
        (_, Some(number)) if value.is_f64() => {
            let decimals = (2.0 - number.abs().log10().floor()).clamp(0.0, 4.0) as usize;
            format!("{number:.decimals$}")
        }
        _ => value.to_string(),
    }
}
