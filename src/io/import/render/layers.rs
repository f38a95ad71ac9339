//! Painting a tree: all of it, and its larger shapes one at a time.

use resvg::usvg::{Group, Node, NonZeroRect, Transform, Tree};
use tiny_skia::Pixmap;

use super::plain::Plain;
use crate::error::Result;
use crate::geometry::Point2;
use crate::io::import::character::{Layer, Meaning, meaning};
use crate::io::import::picture::{Bitmap, PixelBox, Raster, step};
use crate::io::import::svg::names;
use crate::sorting::Sorting;

/// The pixels along the longer side of what is painted. It is the texture's size too.
const SIDE: f32 = 704.0;
/// The empty pixels around it.
const MARGIN: f32 = 4.0;
/// Only so many shapes are painted alone, those with the largest boxes, and none with less than
/// this share of the canvas. The rest can only be paint.
const MOST_LAYERS: usize = 48;
const LEAST_SHARE: f64 = 0.001;
/// A clip is only the frame of the drawing if its group spans this share of the canvas.
const FRAME_SHARE: f64 = 0.8;

/// The pixels on which the drawing is painted.
pub struct Canvas {
    /// From the page to the pixels.
    pub transform: Transform,
    pub size: [u32; 2],
}

impl Canvas {
    /// Around all that the tree paints on its page, if it paints anything.
    pub fn around(tree: &Tree, has_page: bool) -> Option<Self> {
        let mut content = tree.root().abs_layer_bounding_box()?.to_rect();
        if has_page {
            content = content.intersect(&tree.size().to_rect(0.0, 0.0)?)?;
        }
        let content = content.to_non_zero_rect()?;
        let scale = SIDE / content.width().max(content.height());
        let transform = Transform::from_translate(MARGIN, MARGIN)
            .pre_scale(scale, scale)
            .pre_translate(-content.x(), -content.y());
        let size = [content.width(), content.height()]
            .map(|side| (side * scale + 2.0 * MARGIN).ceil() as u32);
        (transform.is_finite() && scale > 0.0).then_some(Self { transform, size })
    }

    /// Where a window's lower left corner lies from the page's, with Y up, and the side of a pixel.
    pub fn frame(&self, tree: &Tree, window: PixelBox) -> (Point2, f64) {
        let Transform { sx, tx, ty, .. } = self.transform;
        let pixel = f64::from(sx).recip();
        let bottom = (f64::from(window.high[1] + 1) - f64::from(ty)) * pixel;
        let left = (f64::from(window.low[0]) - f64::from(tx)) * pixel;
        (Point2::new(left, f64::from(tree.size().height()) - bottom), pixel)
    }

    /// The page's width and height in pixels.
    pub fn page(&self, tree: &Tree) -> [f64; 2] {
        [tree.size().width(), tree.size().height()].map(|side| f64::from(side * self.transform.sx))
    }

    pub fn whole(&self) -> PixelBox {
        PixelBox { low: [0; 2], high: self.size.map(|side| side as i32 - 1) }
    }

    /// The pixels inside the margin. What is painted outside them lies off the page.
    fn inner(&self) -> PixelBox {
        self.whole().padded(-MARGIN as i32)
    }

    /// The pixels of a window on the canvas.
    pub fn paint(&self, tree: &Tree, window: PixelBox) -> Result<Raster> {
        let inner = self.inner();
        let mut pixmap = Pixmap::new(inner.width() as u32, inner.height() as u32);
        if let Some(pixmap) = &mut pixmap {
            resvg::render(
                tree,
                self.transform.post_translate(-MARGIN, -MARGIN),
                &mut pixmap.as_mut(),
            );
        }
        let pixels = pixmap.as_ref().map_or(&[][..], Pixmap::pixels);
        Raster::from_fn([window.width(), window.height()].map(|side| side as usize), |pixel| {
            let [x, y] = step(pixel, window.low);
            let (x, y) = (x - inner.low[0], y - inner.low[1]);
            let is_inside = (0..inner.width()).contains(&x) && y >= 0;
            match is_inside.then(|| pixels.get((y * inner.width() + x) as usize)).flatten() {
                Some(pixel) if pixel.alpha() > 0 => {
                    let color = pixel.demultiply();
                    [color.red(), color.green(), color.blue(), color.alpha()]
                }
                _ => [0; 4],
            }
        })
    }

    /// The pixels that a rectangle covers, if any.
    fn pixels(&self, rect: NonZeroRect, to_canvas: Transform) -> Option<PixelBox> {
        let (rect, inner) = (rect.transform(to_canvas)?, self.inner());
        let low = [(rect.left() as i32).max(inner.low[0]), (rect.top() as i32).max(inner.low[1])];
        let high =
            [(rect.right() as i32).min(inner.high[0]), (rect.bottom() as i32).min(inner.high[1])];
        (low[0] <= high[0] && low[1] <= high[1]).then_some(PixelBox { low, high })
    }
}

/// Whether a group holds one embedded picture and nothing else.
pub fn is_one_picture(group: &Group) -> bool {
    match group.children() {
        [Node::Group(inner)] => is_one_picture(inner),
        children => matches!(children, [Node::Image(_)]),
    }
}

/// A node that is painted as one.
struct Leaf<'t, 'a> {
    node: &'t Node,
    /// From its parent's space to the canvas.
    transform: Transform,
    pixels: PixelBox,
    names: Vec<String>,
    element: Option<roxmltree::Node<'a, 'a>>,
}

/// The layers in paint order, and for each the element of the file that paints it and nothing else.
pub fn render<'a>(
    tree: &Tree,
    canvas: &Canvas,
    plain: &Plain<'a>,
) -> (Vec<Layer>, Vec<Option<roxmltree::Node<'a, 'a>>>) {
    let mut search = Search { canvas, plain, leaves: Vec::new() };
    search.children(tree.root(), canvas.transform, &[], None);
    let mut leaves: Vec<_> = search.leaves.into_iter().enumerate().collect();
    leaves.order_by(|a, b| b.1.pixels.area().total_cmp(&a.1.pixels.area()));
    leaves.truncate(MOST_LAYERS);
    leaves.order_by_key(|&(order, _)| order);
    leaves.into_iter().filter_map(|(_, leaf)| Some((leaf.paint(canvas)?, leaf.element))).unzip()
}

struct Search<'t, 'a, 's> {
    canvas: &'s Canvas,
    plain: &'s Plain<'a>,
    leaves: Vec<Leaf<'t, 'a>>,
}

impl<'t, 'a> Search<'t, 'a, '_> {
    fn name(&self, node: &Node) -> Option<String> {
        let name = names::of(*self.plain.elements.get(node.id())?)?;
        (meaning(&name) != Meaning::Automatic).then_some(name)
    }

    /// `names` are those of the groups around, from the inside out, and `element` paints this group alone.
    fn children(
        &mut self,
        group: &'t Group,
        transform: Transform,
        names: &[String],
        element: Option<roxmltree::Node<'a, 'a>>,
    ) {
        let whole = self.canvas.inner().area();
        for node in group.children() {
            let bounds = node.abs_layer_bounding_box();
            let pixels =
                bounds.and_then(|bounds| self.canvas.pixels(bounds, self.canvas.transform));
            let Some(pixels) = pixels.filter(|pixels| pixels.area() >= LEAST_SHARE * whole) else {
                continue;
            };
            let element = self
                .plain
                .elements
                .get(node.id())
                .copied()
                .or(element.filter(|_| group.children().len() == 1));
            let names: Vec<String> =
                self.name(node).into_iter().chain(names.iter().cloned()).collect();
            match node {
                Node::Group(inner)
                    if !self.is_painted_as_one(node, inner, pixels.area() / whole) =>
                {
                    self.children(inner, transform.pre_concat(inner.transform()), &names, element);
                }
                _ => {
                    // A wrapper that the renderer made takes the name of the shape inside it.
                    let inner = if let Node::Group(inner) = node { inner.children() } else { &[] };
                    let only = inner.first().filter(|_| inner.len() == 1 && node.id().is_empty());
                    let names =
                        only.and_then(|only| self.name(only)).into_iter().chain(names).collect();
                    let element = only
                        .and_then(|only| self.plain.elements.get(only.id()).copied())
                        .or(element);
                    self.leaves.push(Leaf { node, transform, pixels, names, element });
                }
            }
        }
    }

    /// Whether a group's effect would be lost on its children alone, or its name makes it one thing.
    fn is_painted_as_one(&self, node: &Node, group: &Group, share_of_canvas: f64) -> bool {
        let is_frame = share_of_canvas >= FRAME_SHARE && group.opacity().get() > 0.5;
        match self.name(node).map(|name| meaning(&name)) {
            Some(Meaning::Backdrop | Meaning::Shadow) => true,
            Some(Meaning::Limb) if !self.holds_limb(group) => true,
            _ => group.should_isolate() && !is_frame,
        }
    }

    fn holds_limb(&self, group: &Group) -> bool {
        group.children().iter().any(|node| {
            self.name(node).is_some_and(|name| meaning(&name) == Meaning::Limb)
                || matches!(node, Node::Group(inner) if self.holds_limb(inner))
        })
    }
}

impl Leaf<'_, '_> {
    fn paint(&self, canvas: &Canvas) -> Option<Layer> {
        let PixelBox { low: corner @ [left, top], .. } = self.pixels;
        let mut pixmap = Pixmap::new(self.pixels.width() as u32, self.pixels.height() as u32)?;
        // The renderer moves a node to the corner of its own box, which is undone here.
        let bounds = self.node.abs_layer_bounding_box()?;
        let transform = self
            .transform
            .post_translate(-left as f32, -top as f32)
            .pre_translate(bounds.x(), bounds.y());
        resvg::render_node(self.node, transform, &mut pixmap.as_mut())?;

        let mut mask = Bitmap::new(canvas.size[0] as usize, canvas.size[1] as usize);
        for (y, row) in (top..).zip(pixmap.pixels().chunks_exact(pixmap.width() as usize)) {
            let mut x = left;
            for run in row.chunk_by(|a, b| (a.alpha() > 127) == (b.alpha() > 127)) {
                if run[0].alpha() > 127 {
                    mask.set_run(x..x + run.len() as i32, y, true);
                }
                x += run.len() as i32;
            }
        }
        let is_line = matches!(self.node, Node::Path(path) if path.fill().is_none());
        Some(Layer { mask, pixmap, corner, names: self.names.clone(), is_line })
    }
}
