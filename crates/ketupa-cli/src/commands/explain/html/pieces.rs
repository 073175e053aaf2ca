//! The markup of many justifications, with each repeated piece held once.
//!
//! A browser chokes on thousands of graphs. So the page holds the first few as markup, and all as
//! lists of pieces, which its script joins when they are asked for.

use std::io::{self, Write};

use hashbrown::HashMap;

#[derive(Default)]
pub struct Pieces {
    numbers: HashMap<String, u32>,
    texts: Vec<String>,
    /// The pieces of each justification.
    lists: Vec<Vec<u32>>,
}

impl Pieces {
    pub fn start_list(&mut self) {
        self.lists.push(Vec::new());
    }

    /// Appends markup to the last list, and gives its number.
    pub fn push(&mut self, markup: &str) -> usize {
        let number = *self.numbers.entry_ref(markup).or_insert_with(|| {
            self.texts.push(markup.to_owned());
            self.texts.len() as u32 - 1
        });
        self.push_again(number as usize);
        number as usize
    }

    pub fn push_again(&mut self, number: usize) {
        self.lists.last_mut().into_iter().for_each(|list| list.push(number as u32));
    }

    pub fn write_markup(&self, count: usize, out: &mut dyn Write) -> io::Result<()> {
        let mut pieces = self.lists.iter().take(count).flatten();
        pieces.try_for_each(|&piece| out.write_all(self.texts[piece as usize].as_bytes()))
    }

    /// With no `<` in it, nothing in the data can end its element.
    pub fn write_data(&self, out: &mut dyn Write) -> io::Result<()> {
        let texts = serde_json::to_string(&self.texts)?.replace('<', "\\u003c");
        write!(out, "<script type=\"application/json\">{{\"pieces\":{texts},\"lists\":")?;
        serde_json::to_writer(&mut *out, &self.lists)?;
        writeln!(out, "}}</script>")
    }
}
