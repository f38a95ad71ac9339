//! The parts as the volume has them: each one's shape, in its place.

use std::ops::Range;
use std::sync::Arc;

use super::shape::{Cell, Recipe, Shape};
use super::sparse::Sum;
use crate::error::Result;
use crate::geometry::{Plane, Point3};
use crate::mesh::{Mesh, Solid};
use crate::skeleton::assembly::Skeleton;
use crate::work::Work;

/// A shape in its place.
#[derive(Clone, Debug)]
pub struct Body {
    /// The same from bind to bind for as long as the shape and the plane are, and never used again.
    pub id: u64,
    pub shape: Arc<Shape>,
    pub plane: Plane,
    /// Its cells' indices in the volume.
    pub cells: Range<usize>,
    /// The lowest and highest corners of a box around it, in space.
    pub bounds: [Point3; 2],
}

impl Body {
    fn new(id: u64, shape: Arc<Shape>, plane: Plane, first_cell: usize) -> Self {
        let [low, high] = shape.bounds;
        let (middle, half) = (nalgebra::center(&low, &high), (high - low) / 2.0);
        let middle = plane.to_space(middle.xy(), middle.z);
        let reach = plane.x_axis.abs() * half.x
            + plane.y_axis.abs() * half.y
            + plane.normal().abs() * half.z;
        let cells = first_cell..first_cell + shape.cells.len();
        Self { id, shape, plane, cells, bounds: [middle - reach, middle + reach] }
    }

    /// An empty sum that is long enough to interpolate in any of the bodies.
    pub fn column_sum<'a>(bodies: impl IntoIterator<Item = &'a Self>) -> Sum {
        Sum::new(bodies.into_iter().map(|body| body.cells.len()).max().unwrap_or(0))
    }

    /// A point of space in the shape's coordinates.
    #[inline]
    pub fn local(&self, point: Point3) -> Point3 {
        let (flat, height) = self.plane.to_drawing(point);
        Point3::new(flat.x, flat.y, height)
    }

    pub fn centre(&self) -> Point3 {
        nalgebra::center(&self.bounds[0], &self.bounds[1])
    }

    /// Whether the body may reach into a box.
    pub fn nears(&self, [low, high]: [Point3; 2]) -> bool {
        self.bounds[0] <= high && low <= self.bounds[1]
    }

    /// About how far a point lies under the surface; none if it is outside.
    pub fn depth(&self, point: Point3) -> Option<f64> {
        self.nears([point; 2]).then(|| self.shape.depth(self.local(point)))?
    }

    /// Its cells, in space.
    pub fn placed_cells(&self) -> impl Iterator<Item = Cell> {
        let place = |point: Point3| self.plane.to_space(point.xy(), point.z);
        self.shape.cells.iter().map(move |cell| Cell { centroid: place(cell.centroid), ..*cell })
    }

    pub fn width_near(&self, point: Point3) -> f64 {
        self.shape.cells[self.shape.cell_near(self.local(point))].width
    }

    pub fn cell_near(&self, point: Point3) -> usize {
        self.cells.start + self.shape.cell_near(self.local(point))
    }
}

impl PartialEq for Body {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

/// The bodies that make up the volume. A part that is swallowed adds nothing to it and has none;
/// copies of a part share one.
#[derive(Debug, PartialEq)]
pub struct Layout {
    pub bodies: Vec<Body>,
    pub body_of_part: Vec<Option<u32>>,
}

impl Layout {
    pub fn body(&self, part: usize) -> Option<&Body> {
        self.body_of_part[part].map(|body| &self.bodies[body as usize])
    }
}

/// Makes bodies, and keeps the shapes of the latest parts.
#[derive(Debug, Default)]
pub struct Bodies {
    shapes: Vec<Arc<Shape>>,
    /// For each part at the latest bind, whether it showed in the mesh.
    shows: Vec<bool>,
    /// Those of the latest bind, and those placed since for a head start. Both keep their ids, so a
    /// head start that no bind follows changes nothing.
    bound: Vec<Body>,
    guessed: Vec<Body>,
    last_id: u64,
}

impl Bodies {
    pub fn place(
        &mut self,
        solids: &[Solid],
        mesh: &Mesh,
        skeleton: &Skeleton,
        work: &Work,
    ) -> Result<Layout> {
        let mut shows = vec![false; solids.len()];
        mesh.triangle_parts.chunk_by(u32::eq).for_each(|run| shows[run[0] as usize] = true);
        let recipes = recipes(solids, skeleton);
        let layout = self.place_shown(solids, &recipes, &shows, work)?;
        (self.shows, self.bound, self.guessed) = (shows, layout.bodies.clone(), Vec::new());
        self.forget_all_but(&recipes);
        Ok(layout)
    }

    /// The same without the mesh, as if it had swallowed what the last one did.
    pub fn place_as_before(
        &mut self,
        solids: &[Solid],
        skeleton: &Skeleton,
        work: &Work,
    ) -> Result<Layout> {
        let recipes = recipes(solids, skeleton);
        let shows: Vec<_> = (0..solids.len()).map(|part| self.showed(part)).collect();
        let layout = self.place_shown(solids, &recipes, &shows, work)?;
        self.guessed.clone_from(&layout.bodies);
        Ok(layout)
    }

    fn showed(&self, part: usize) -> bool {
        self.shows.get(part).is_none_or(|&shows| shows)
    }

    fn place_shown(
        &mut self,
        solids: &[Solid],
        recipes: &[Recipe],
        shows: &[bool],
        work: &Work,
    ) -> Result<Layout> {
        let shown = || recipes.iter().enumerate().filter(|&(part, _)| shows[part]);
        self.forget_all_but(recipes);
        let missing = self.missing(shown().map(|(_, recipe)| recipe));
        self.shapes.extend(work.map(missing, |recipe| Shape::new(recipe, work).map(Arc::new))?);

        let mut bodies: Vec<Body> = Vec::new();
        let mut body_of_part = vec![None; solids.len()];
        for (part, shape) in
            shown().filter_map(|(part, recipe)| Some((part, find(&self.shapes, recipe)?)))
        {
            let plane = solids[part].plane;
            let same = |body: &Body| Arc::ptr_eq(&body.shape, shape) && body.plane == plane;
            let index = bodies.iter().position(same).unwrap_or_else(|| {
                self.last_id += 1;
                let known = self.bound.iter().chain(&self.guessed).find(|body| same(body));
                let id = known.map_or(self.last_id, |body| body.id);
                let first_cell = bodies.last().map_or(0, |body| body.cells.end);
                bodies.push(Body::new(id, shape.clone(), plane, first_cell));
                bodies.len() - 1
            });
            body_of_part[part] = Some(index as u32);
        }
        Ok(Layout { bodies, body_of_part })
    }

    /// How many new shapes [`place_as_before`](Self::place_as_before) would have to make.
    pub fn count_missing(&self, solids: &[Solid], skeleton: &Skeleton) -> usize {
        let all = recipes(solids, skeleton);
        self.missing((0..all.len()).filter(|&part| self.showed(part)).map(|part| &all[part])).len()
    }

    /// The recipes that have no shape yet, each once.
    fn missing<'a>(&self, recipes: impl IntoIterator<Item = &'a Recipe>) -> Vec<&'a Recipe> {
        let mut missing: Vec<&Recipe> = Vec::new();
        for recipe in recipes.into_iter().filter(|recipe| find(&self.shapes, recipe).is_none()) {
            if !missing.iter().any(|other| other.matches(recipe)) {
                missing.push(recipe);
            }
        }
        missing
    }

    /// Keeps only the shapes of these recipes, and of the latest bind.
    fn forget_all_but(&mut self, recipes: &[Recipe]) {
        self.shapes.retain(|shape| {
            self.bound.iter().any(|body| Arc::ptr_eq(&body.shape, shape))
                || recipes.iter().any(|recipe| shape.recipe.matches(recipe))
        });
    }
}

/// Each part's.
fn recipes(solids: &[Solid], skeleton: &Skeleton) -> Vec<Recipe> {
    let recipe = |solid: &Solid| Recipe {
        outline: solid.outline.clone(),
        thickness: solid.thickness,
        has_bones: false,
    };
    let mut recipes: Vec<_> = solids.iter().map(recipe).collect();
    skeleton.bones.iter().for_each(|bone| recipes[bone.part].has_bones = true);
    recipes
}

fn find<'a>(shapes: &'a [Arc<Shape>], recipe: &Recipe) -> Option<&'a Arc<Shape>> {
    shapes.iter().find(|shape| shape.recipe.matches(recipe))
}
