//! The part of CSS that drawing programs write: rules that select by type, class, id and ancestry.
//! Every comparison is paid for from the budget, which the CSS crates give no way to do.

use roxmltree::{Document, Node};

use super::budget::Budget;
use super::warnings::Warnings;
use super::xml;
use crate::error::{Result, fail};
use crate::sorting::Sorting;

/// The most bytes of selectors. Declarations may be longer, as they can embed a font.
const MAX_SELECTOR_BYTES: usize = 1 << 20;
/// What one try of a selector on an element costs, in steps of the budget.
const STEPS_PER_TRY: usize = 4;

/// The text of every `style` element, without comments.
pub fn sheets<'a>(document: &'a Document<'a>) -> Vec<(Node<'a, 'a>, String)> {
    let text = |style: Node| {
        let text: String = style.children().filter(Node::is_text).flat_map(|n| n.text()).collect();
        let (mut plain, mut rest) = (String::new(), text.as_str());
        while let Some((before, comment)) = rest.split_once("/*") {
            plain += before;
            rest = comment.split_once("*/").map_or("", |(_, after)| after);
        }
        plain + rest
    };
    let styles = document.descendants().filter(|&node| xml::tag(node) == Some("style"));
    styles.map(|style| (style, text(style))).collect()
}

/// A file's rules, weakest first.
pub struct Rules<'a>(Vec<(Selector<'a>, &'a str)>);

impl<'a> Rules<'a> {
    pub fn parse(sheets: &'a [(Node, String)], warnings: &mut Warnings) -> Result<Self> {
        let (mut rules, mut selector_bytes) = (Vec::new(), 0);
        for (style, sheet) in sheets {
            for (selectors, block) in blocks(sheet) {
                selector_bytes += selectors.len() + 1;
                if selector_bytes > MAX_SELECTOR_BYTES {
                    let limit = MAX_SELECTOR_BYTES >> 20;
                    fail!(LimitExceeded, "the style sheets pass the limit of {limit} MiB");
                }
                if selectors.starts_with("@font-face") {
                    continue;
                }
                for selector in selectors.split(',').map(Selector::parse) {
                    match selector {
                        Some(selector) => rules.push((selector, block)),
                        None => {
                            warnings.add(*style, "has rules that are not understood or applied")
                        }
                    }
                }
            }
            if sheet.contains("@import") {
                warnings.add(*style, "imports another file, which is not opened");
            }
        }
        rules.order_by_key(|(selector, _)| selector.specificity());
        Ok(Self(rules))
    }

    /// The properties that the rules and the `style` attribute set on an element, weakest first.
    pub fn declarations(
        &self,
        element: Node<'a, '_>,
        budget: &Budget,
    ) -> Result<Vec<(&'a str, &'a str)>> {
        let mut blocks = Vec::new();
        for (selector, block) in &self.0 {
            if selector.matches(element, budget)? {
                blocks.push(*block);
            }
        }
        blocks.extend(xml::attribute(element, "style"));

        let (mut plain, mut important) = (Vec::new(), Vec::new());
        for block in blocks {
            budget.steps.spend(STEPS_PER_TRY * block.len())?;
            for (name, value) in block.split(';').filter_map(|text| text.split_once(':')) {
                budget.steps.spend(size_of::<(&str, &str)>())?;
                match value.trim_end().strip_suffix("!important") {
                    Some(value) => important.push((name.trim(), value.trim())),
                    None => plain.push((name.trim(), value.trim())),
                }
            }
        }
        plain.append(&mut important);
        Ok(plain)
    }
}

/// Each outermost `selectors { block }`.
fn blocks(mut sheet: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        let (before, rest) = sheet.split_once('{')?;
        let mut depth = 1;
        let end = rest.find(|character| {
            depth += i32::from(character == '{') - i32::from(character == '}');
            depth == 0
        });
        sheet = end.map_or("", |end| &rest[end + 1..]);
        // Statements such as `@charset "UTF-8";` may stand before the selectors.
        let selectors = before.rsplit(';').next().unwrap_or(before);
        Some((selectors.trim(), &rest[..end.unwrap_or(rest.len())]))
    })
}

/// Steps from the selected element outwards: `g > .a` is `.a`, then a parent `g`.
struct Selector<'a>(Vec<Compound<'a>>);

struct Compound<'a> {
    tag: Option<&'a str>,
    ids: Vec<&'a str>,
    classes: Vec<&'a str>,
    /// Whether any ancestor may match, rather than only the next element outwards.
    any_ancestor: bool,
}

impl<'a> Selector<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        let mut steps = Vec::new();
        for chain in text.rsplit('>') {
            let mut words = chain.split_whitespace().rev();
            steps.push(Compound::parse(words.next()?, false)?);
            for word in words {
                steps.push(Compound::parse(word, true)?);
            }
        }
        Some(Self(steps))
    }

    fn specificity(&self) -> [usize; 3] {
        self.0.iter().fold([0; 3], |[ids, classes, tags], step| {
            [ids + step.ids.len(), classes + step.classes.len(), tags + step.tag.iter().len()]
        })
    }

    fn matches(&self, element: Node, budget: &Budget) -> Result<bool> {
        // As in matching a wildcard, only the latest skipping step ever needs another try.
        let (mut index, mut next, mut retry) = (0, Some(element), None);
        while let Some(step) = self.0.get(index) {
            let Some(element) = next else { return Ok(false) };
            next = element.parent_element();
            if step.any_ancestor {
                retry = Some((index, next));
            }
            if step.matches(element, budget)? {
                index += 1;
            } else {
                (index, next) = retry.unwrap_or((index, None));
            }
        }
        Ok(true)
    }
}

impl<'a> Compound<'a> {
    fn parse(word: &'a str, any_ancestor: bool) -> Option<Self> {
        let is_name = |name: &str| {
            let is_letter = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_');
            !name.is_empty() && name.chars().all(is_letter)
        };
        let mut names = word.split(['.', '#']);
        let tag = names.next().filter(|tag| !matches!(*tag, "" | "*"));
        let mut step = Self { tag, ids: Vec::new(), classes: Vec::new(), any_ancestor };
        for (sign, name) in word.matches(['.', '#']).zip(names) {
            if sign == "#" { &mut step.ids } else { &mut step.classes }.push(name);
        }
        let mut names = step.tag.iter().chain(&step.ids).chain(&step.classes);
        names.all(|name| is_name(name)).then_some(step)
    }

    fn matches(&self, element: Node, budget: &Budget) -> Result<bool> {
        let id = xml::attribute(element, "id").unwrap_or("");
        let classes = xml::attribute(element, "class").unwrap_or("");
        budget.steps.spend(
            STEPS_PER_TRY
                + element.attributes().len()
                + self.tag.map_or(0, str::len)
                + self.ids.len() * (1 + id.len())
                + self.classes.len() * (1 + classes.len()),
        )?;
        Ok(self.tag.is_none_or(|tag| element.tag_name().name() == tag)
            && self.ids.iter().all(|&wanted| wanted == id)
            && self.classes.iter().all(|&wanted| classes.split_whitespace().any(|c| c == wanted)))
    }
}
