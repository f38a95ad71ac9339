//! The cells fit the solid, and the solver finds the optimum on them.

use nalgebra::{DMatrix, DVector};

use super::super::solver::energy::OVERSHOOT;
use super::super::solver::{Problem, Start, solve_all};
use super::super::volume::Layout;
use super::super::volume::grid::CellGrid;
use super::super::volume::inflated::InflatedGrid;
use super::super::volume::inflated::raster::Raster;
use super::*;
use crate::geometry::signed_area;

/// Minimises xᵀQx - 2bᵀx within [0, 1] by the textbook active set method, with dense solves.
fn exact_optimum(q: &DMatrix<f64>, b: &DVector<f64>) -> DVector<f64> {
    let (mut x, mut free) = (DVector::zeros(b.len()), Vec::<usize>::new());
    loop {
        let downhill = b - q * &x;
        let urge = |i: usize| downhill[i] / q[(i, i)] * if x[i] == 0.0 { 1.0 } else { -1.0 };
        let bound = (0..b.len()).filter(|i| !free.contains(i));
        match bound.max_by(|&i, &j| urge(i).total_cmp(&urge(j))) {
            Some(most) if urge(most) > 1e-11 => free.push(most),
            _ => return x,
        }
        while !free.is_empty() {
            let factor = q.select_rows(&free).select_columns(&free).cholesky().unwrap();
            let step = factor.solve(&(b - q * &x).select_rows(&free));
            let room = |k: usize| (f64::from(step[k] > 0.0) - x[free[k]]).abs() / step[k].abs();
            let first = (0..free.len()).min_by(|&k, &l| room(k).total_cmp(&room(l))).unwrap();
            let share = room(first).min(1.0);
            free.iter().zip(&step).for_each(|(&i, change)| x[i] += share * change);
            if share == 1.0 {
                break;
            }
            x[free.swap_remove(first)] = f64::from(step[first] > 0.0);
        }
    }
}

#[test]
fn the_solver_reaches_the_exact_optimum_from_any_guess() {
    let mut figure = Figure::default();
    figure.limb([[-50.0, 0.0], [50.0, 0.0]], 40.0, Plane::default(), 3);
    figure.limb([[30.0, 30.0], [35.0, 70.0]], 20.0, at_height(10.0), 0);
    let (mesh, skeleton) = (figure.mesh(), &figure.skeleton);
    let character = figure.character(&mesh, ALL);
    let layout = Layout::new(&character, |source| source.build(&work()), &work()).unwrap();
    let problem = Problem::new(&character, layout, &work()).unwrap();
    let Problem { volume, energy, .. } = &problem;

    let count = volume.cells.len();
    let (mut laplacian, mut tension) = (DMatrix::zeros(count, count), DMatrix::zeros(count, count));
    for (cell, row) in energy.laplacian.iter().enumerate() {
        for entry in row {
            laplacian[(cell, entry.cell as usize)] = entry.value;
            tension[(cell, entry.cell as usize)] = f64::from(entry.tension);
        }
    }
    let diagonal =
        |of: &dyn Fn(usize) -> f64| DMatrix::from_diagonal(&DVector::from_fn(count, |i, _| of(i)));
    // An absorbed cell has no terms; a spring holds it at zero.
    let q = &laplacian * diagonal(&|i| energy.per_volume[i]) * &laplacian
        + tension
        + diagonal(&|i| energy.springs[i] + f64::from(volume.is_absorbed(i)));

    let mut random = fastrand::Rng::with_seed(1);
    let dense = |terms: &[(u32, f64)]| {
        let mut vector = DVector::zeros(count);
        terms.iter().for_each(|&(cell, value)| vector[cell as usize] = value);
        vector
    };
    for bone in 0..skeleton.bones.len() {
        let loads = dense(&energy.handle_springs[bone]) * (1.0 + 2.0 * OVERSHOOT)
            - DVector::from_column_slice(&energy.springs) * OVERSHOOT;
        let exact = exact_optimum(&q, &loads);
        let clipped = q.clone().cholesky().unwrap().solve(&loads).map(|w| w.clamp(0.0, 1.0));
        assert!((clipped - &exact).amax() > 0.01, "the bounds must matter in this case");

        let cells = (0..count as u32).filter(|&cell| !volume.is_absorbed(cell as usize));
        let noise: Vec<_> = cells.map(|cell| (cell, random.f64())).collect();
        let nudged = noise
            .iter()
            .map(|&(cell, noise)| (cell, exact[cell as usize] * (1.0 - 0.1 * noise)))
            .collect();
        for (start, allowed) in [
            (Start::Cold, 1e-4),
            (Start::Warm { guess: noise, tolerance: 0.0 }, 1e-4),
            (Start::Warm { guess: nudged, tolerance: 1.0 }, 1e-3),
        ] {
            let starts = (0..bone).map(|_| Start::Cold).chain([start]);
            let found = solve_all(&problem, starts, &work()).unwrap().remove(bone);
            let error = (dense(&found) - &exact).amax();
            assert!(error < allowed, "bone {bone} is off by {error}");
        }
    }
}

#[test]
fn pieces_cover_an_outline_exactly_even_with_corners_on_the_grid() {
    let mut random = fastrand::Rng::with_seed(2);
    for case in 0..200 {
        let star = (0..12).map(|corner| {
            let (sin, cos) = (f64::from(corner) * PI / 6.0).sin_cos();
            let point = Point2::new(cos, sin) * (4.0 + 8.0 * random.f64());
            if case % 2 == 0 { point.map(f64::round) } else { point }
        });
        let ring: Vec<Point2> = star.collect();
        let raster = Raster::new(std::slice::from_ref(&ring));
        let area: f64 = raster.pieces.iter().map(|piece| piece.area).sum();
        assert!((area - signed_area(&ring)).abs() < 0.02, "case {case}");
        assert!(raster.pieces.iter().all(|piece| piece.area < 1.0 + 1e-9), "case {case}");
    }
}

#[test]
fn cells_fill_the_inflated_solid() {
    // A disc of radius r inflates to a spheroid whose height is r / √2 at thickness 1.
    for thickness in [0.001, 0.7, 1.0, 100.0] {
        let grid =
            InflatedGrid::new(&capsule([0.0, 0.0], [0.01, 0.0], 50.0), thickness, true, &work())
                .unwrap();
        let top = thickness * 50.0 / 2.0_f64.sqrt();
        let volume: f64 = grid.cells().iter().map(|cell| cell.volume).sum();
        assert!((volume / (4.0 / 3.0 * PI * 2500.0 * top) - 1.0).abs() < 0.05, "{thickness}");
        assert!(grid.depth(Point3::new(0.0, 0.0, 0.95 * top)).is_some());
        assert!(grid.depth(Point3::new(0.0, 0.0, 1.05 * top)).is_none());
        assert!(grid.cells().len() < 400);
    }
}

#[test]
fn a_solver_that_cannot_settle_fails_and_says_so() {
    let figure = Figure::biped(200.0);
    let mesh = figure.mesh();
    let character = figure.character(&mesh, ALL);
    let layout = Layout::new(&character, |source| source.build(&work()), &work()).unwrap();
    let mut problem = Problem::new(&character, layout, &work()).unwrap();
    // Now even rounding looks like a reason to move.
    problem.energy.compliance.iter_mut().for_each(|compliance| *compliance *= 1e30);
    let error = solve_all(&problem, [Start::Cold], &work()).unwrap_err();
    assert!(error.to_string().contains("did not converge"), "{error}");
}
