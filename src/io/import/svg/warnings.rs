//! What was skipped or cut short, told by line and element.

use std::fmt::Display;

use roxmltree::Node;

use super::names;
use crate::io::text::line_after;
use crate::sorting::Sorting;

/// More warnings than this are counted, not listed.
const MAX_LISTED: usize = 50;

#[derive(Default)]
pub struct Warnings {
    /// Each warning's place in the file, its subject and the rest of its sentence.
    listed: Vec<(usize, String, String)>,
    unlisted: usize,
}

impl Warnings {
    /// `what` continues a sentence whose subject is the element. Its copies are told once.
    pub fn add(&mut self, element: Node, what: impl Display) {
        let (place, what) = (element.range().start, what.to_string());
        if self.listed.iter().any(|warning| warning.0 == place && warning.2 == what) {
            return;
        }
        if self.listed.len() == MAX_LISTED {
            self.unlisted += 1;
            return;
        }
        let line = line_after(&element.document().input_text()[..place]);
        let name = names::of(element).map(|name| format!(" '{name}'")).unwrap_or_default();
        let tag = names::one_line(element.tag_name().name());
        self.listed.push((place, format!("line {line}: <{tag}>{name}"), what));
    }

    /// The warnings in the file's order.
    pub fn into_sentences(mut self) -> Vec<String> {
        self.listed.order_by_key(|warning| warning.0);
        let listed = self.listed.iter().map(|(_, subject, what)| format!("{subject} {what}"));
        let rest = (self.unlisted > 0).then(|| format!("and {} more warnings", self.unlisted));
        listed.chain(rest).collect()
    }
}
