//! The walk through the document in paint order, on a stack of its own.

use roxmltree::{Document, Node};

use super::budget::{Budget, MAX_NESTING};
use super::context::Context;
use super::css::Rules;
use super::fill;
use super::style::{Fill, Style};
use super::viewport::UserSpace;
use super::warnings::Warnings;
use super::xml::{self, Ids};
use super::{clip, geometry, names, touching};
use crate::error::{Result, fail};
use crate::geometry::{Bounds, Point2};
use crate::outline::{MAX_HOLES, Rings};
use crate::sorting::Sorting;

/// An island with less than this share of the square of its shape's size is a sliver, such as a
/// path leaves where it overshoots its own start.
const SLIVER_SHARE: f64 = 1e-5;
/// An island narrower than this share of its distance from the origin is lost in rounding.
const ROUNDING_SHARE: f64 = 1e-8;

/// What one element paints, on the page.
pub struct FilledShape<'a> {
    pub element: Node<'a, 'a>,
    pub name: String,
    pub color: Option<[u8; 3]>,
    /// Largest first.
    pub islands: Vec<Rings>,
}

/// An element that has been entered, with what it hands down.
struct OpenElement<'a> {
    element: Node<'a, 'a>,
    /// The next node to visit: a child, or what a `use` shows.
    next: Option<Node<'a, 'a>>,
    space: UserSpace,
    style: Style<'a>,
    /// The regions outside which nothing inside it shows: its viewport and its clip path.
    clips: Vec<Vec<Rings>>,
    name: Option<String>,
}

/// Everything that the document paints, and its page.
pub fn filled_shapes<'a>(
    document: &'a Document<'a>,
    rules: Rules<'a>,
    budget: &'a Budget,
    warnings: &mut Warnings,
) -> Result<(Vec<FilledShape<'a>>, Option<Bounds>)> {
    let context = Context { ids: Ids::new(document), rules, budget };
    let svg = document.root_element();
    let own = context.properties(svg)?;
    let (space, page) = UserSpace::of_page(&own);
    let style = Style::default().child(&own);
    let root = OpenElement {
        element: svg,
        next: svg.first_child(),
        space,
        style,
        clips: Vec::new(),
        name: None,
    };

    let mut walk = Walk { context, warnings, stack: vec![root] };
    let mut filled: Vec<FilledShape> = Vec::new();
    while let Some(open) = walk.stack.last_mut() {
        let Some(node) = open.next else {
            walk.stack.pop();
            continue;
        };
        let shows_one = matches!(open.element.tag_name().name(), "use" | "switch");
        open.next = node.next_sibling().filter(|_| !shows_one);
        budget.steps.spend(1)?;
        if !walk.enter(node)? || !geometry::is_shape(node.tag_name().name()) {
            continue;
        }
        if let Some(mut shape) = walk.paint(filled.last())? {
            budget.shapes.spend(shape.islands.len())?;
            shape.islands = touching::join(shape.islands, budget)?;
            filled.push(shape);
        }
    }
    Ok((filled, page))
}

fn is_use(element: Node) -> bool {
    element.tag_name().name() == "use"
}

struct Walk<'a, 'n> {
    context: Context<'a>,
    warnings: &'n mut Warnings,
    /// From the root to the current element.
    stack: Vec<OpenElement<'a>>,
}

impl<'a> Walk<'a, '_> {
    fn current(&self) -> &OpenElement<'a> {
        &self.stack[self.stack.len() - 1]
    }

    /// Makes the node the current element, if it is one that is drawn.
    fn enter(&mut self, element: Node<'a, 'a>) -> Result<bool> {
        let OpenElement { element: parent, space, style, .. } = *self.current();
        let Some(tag) = xml::tag(element) else { return Ok(false) };
        let skipped = match tag {
            "text" | "flowRoot" => Some("is skipped; convert text to paths to rig it"),
            "image" => Some("is skipped; rig a picture from its own PNG file"),
            "foreignObject" => Some("is not SVG and is skipped"),
            "g" | "a" | "svg" | "switch" | "use" => None,
            "symbol" if is_use(parent) => None,
            _ if geometry::is_shape(tag) => None,
            _ => return Ok(false),
        };
        let own = self.context.properties(element)?;
        let skipped = if own.is_hidden() { Some("is hidden and is skipped") } else { skipped };
        if let Some(why) = skipped {
            self.warnings.add(element, why);
            return Ok(false);
        }
        if self.stack.len() >= MAX_NESTING {
            fail!(LimitExceeded, "the drawing passes the limit of {MAX_NESTING} nested elements");
        }

        let space = space.with_font_size(&own);
        let space = space.transformed(&own).unwrap_or_else(|| {
            self.warnings.add(element, "has a transform that is not understood or applied");
            space
        });
        let mut clips = Vec::new();
        let space = match tag {
            "use" => space.moved_to(element),
            "svg" | "symbol" => {
                let (inner, viewport) = space.nested(element, is_use(parent).then_some(parent));
                if !matches!(own.get("overflow"), Some("visible" | "auto")) {
                    clips.extend(viewport.map(|corners| vec![vec![corners]]));
                }
                inner
            }
            _ => space,
        };
        for effect in ["mask", "filter", "marker", "marker-start", "marker-mid", "marker-end"] {
            if own.has(effect) {
                self.warnings.add(element, format_args!("has a {effect}, which is ignored"));
            }
        }
        clips.extend(clip::region(&own, space, &self.context, self.warnings)?);
        // A copy goes by its own name rather than its original's.
        let copy = self.current().name.clone().filter(|_| is_use(parent));
        let name = copy.or_else(|| names::of(element));
        let next = self.first_inside(element)?;
        self.stack.push(OpenElement {
            element,
            next,
            space,
            style: style.child(&own),
            clips,
            name,
        });
        Ok(true)
    }

    fn first_inside(&mut self, element: Node<'a, 'a>) -> Result<Option<Node<'a, 'a>>> {
        Ok(match element.tag_name().name() {
            "use" => {
                let target = self.context.ids.target(element);
                let mut entered = self.stack.iter().map(|open| open.element).chain([element]);
                if target.is_none() {
                    self.warnings.add(element, "names nothing in this file and is skipped");
                } else if entered.any(|entered| Some(entered) == target) {
                    self.warnings.add(element, "contains itself and is skipped");
                    return Ok(None);
                }
                target
            }
            "switch" => {
                self.context.budget.steps.spend(element.children().count())?;
                element.children().find(|&choice| {
                    xml::tag(choice).is_some_and(|tag| !matches!(tag, "title" | "desc"))
                        && !choice.has_attribute("requiredExtensions")
                })
            }
            tag if geometry::is_shape(tag) => None,
            _ => element.first_child(),
        })
    }

    /// What the current element, a shape, paints after `previous`.
    fn paint(&mut self, previous: Option<&FilledShape>) -> Result<Option<FilledShape<'a>>> {
        let OpenElement { element, space, style, .. } = *self.current();
        let Context { ids, rules, budget } = &self.context;
        let paint = style.fill(ids, rules, budget)?;
        let is_filled = !matches!(paint, Fill::None) && element.tag_name().name() != "line";
        if !style.is_visible || !(is_filled || style.is_stroked()) {
            self.warnings.add(element, "is invisible and is skipped");
            return Ok(None);
        }

        let mut subpaths = geometry::subpaths(element, space, budget, self.warnings)?;
        let has_open = subpaths.is_empty() || subpaths.iter().any(|subpath| !subpath.is_closed);
        if !is_filled && has_open {
            self.warnings.add(element, "has an open, unfilled stroke, which is skipped");
            subpaths.retain(|subpath| subpath.is_closed);
            if subpaths.is_empty() {
                return Ok(None);
            }
        }
        let rings = subpaths.into_iter().map(|subpath| subpath.points).collect();
        let mut islands = fill::islands(rings, style.fill_rule, budget)?;
        for region in self.stack.iter().flat_map(|open| &open.clips) {
            if let Some(left) = clip::cut(&islands, region, budget)? {
                self.warnings.add(element, "is cut by a clip path");
                islands = left;
            }
        }
        drop_slivers(&mut islands, element, self.warnings);
        if islands.is_empty() {
            self.warnings.add(element, "encloses no area and is skipped");
            return Ok(None);
        }
        // Editors export a shape's stroke as a second path over its fill.
        if !is_filled && previous.is_some_and(|previous| previous.islands == islands) {
            self.warnings.add(element, "only outlines the shape before it and is skipped");
            return Ok(None);
        }

        if matches!(paint, Fill::Unknown) {
            self.warnings.add(element, "has a fill that gives no colour");
        }
        let color = if let Fill::Color(color) = paint { Some(color) } else { None };
        let name = self.stack.iter().rev().find_map(|open| open.name.clone());
        let name = name.unwrap_or_else(|| element.tag_name().name().to_owned());
        Ok(Some(FilledShape { element, name, color, islands }))
    }
}

/// Keeps what can be a part or a hole in one, largest first.
fn drop_slivers(islands: &mut Vec<Rings>, element: Node, warnings: &mut Warnings) {
    let bounds = fill::bounds(islands);
    let speck = ROUNDING_SHARE * bounds.centre().coords.amax();
    let least = (SLIVER_SHARE * bounds.size().max().powi(2)).max(speck * speck);
    // Areas are positive, and so their bits order as they do.
    let largest_first = |ring: &Vec<Point2>| std::cmp::Reverse((fill::area(ring) as f32).to_bits());
    let count = islands.len();
    islands.retain(|island| fill::painted_area(island) > least);
    if islands.len() < count && !islands.is_empty() {
        warnings.add(element, "has slivers, which are skipped");
    }
    islands.order_by_key(|island| largest_first(&island[0]));
    for island in islands.iter_mut().filter(|island| island.len() > 1 + MAX_HOLES) {
        island[1..].order_by_key(largest_first);
        island.truncate(1 + MAX_HOLES);
        warnings.add(element, format_args!("keeps only its {MAX_HOLES} largest holes"));
    }
}
