use std::f64::consts::{FRAC_PI_2, PI, SQRT_2};

use super::predicates::area_normal;
use super::scenes::*;
use super::*;
use crate::error::ErrorKind;
use crate::geometry::{Plane, Point2, Point3, Vector2, Vector3};
use crate::outline::{Line, Strokes};

const EDGE: f64 = 8.0;

pub fn work() -> Work {
    Work::start(&Monitor::default(), 1)
}

fn points(mesh: &Mesh) -> Vec<[f64; 3]> {
    mesh.positions.iter().map(|&point| point.into()).collect()
}

/// The union, which must be sound.
#[track_caller]
fn unite(solids: &[Solid], edge_length: f64) -> Mesh {
    let mesh = Mesher::default().union(solids, edge_length, &work()).unwrap();
    assert_eq!(soundness::faults(&points(&mesh), &mesh.triangles), [""; 0]);
    assert_eq!(mesh.normals.len(), mesh.positions.len());
    assert!(mesh.normals.iter().all(|normal| (normal.norm() - 1.0).abs() < 1e-9));
    assert_eq!(mesh.triangle_parts.len(), mesh.triangles.len());
    assert!(mesh.triangle_parts.iter().all(|&part| (part as usize) < solids.len()));
    mesh
}

fn volume(mesh: &Mesh) -> f64 {
    soundness::volume(&points(mesh), &mesh.triangles)
}

fn shell_count(mesh: &Mesh) -> usize {
    soundness::shells(&mesh.triangles).len()
}

fn genus(mesh: &Mesh) -> usize {
    (4 * shell_count(mesh) + mesh.triangles.len() - 2 * mesh.positions.len()) / 4
}

#[track_caller]
fn assert_near(value: f64, wanted: f64, share: f64) {
    assert!((value - wanted).abs() <= share * wanted, "{value} is not within {share} of {wanted}");
}

/// A torso with a tail on its plane, legs that meet on that plane, legs that do not, and eyes.
fn animal() -> Vec<Solid> {
    let blob = |centre, size: f64| {
        solid(ring(centre, |angle| size * (1.0 + 0.25 * (2.0 * angle + size).sin())))
    };
    let mut solids = vec![blob([0.0; 2], 90.0), blob([95.0, 31.0], 33.0)];
    for part in [
        moved(&blob([-41.0, -83.0], 38.0), [0.0, 0.0, 14.0]),
        moved(&blob([47.0, -52.0], 30.0), [0.0, 0.0, 41.0]),
        moved(&disc([-30.0, 20.0], 9.0), [0.0, 0.0, 50.0]),
    ] {
        solids.extend([twin(&part, Vector3::z()), part]);
    }
    solids
}

/// How many vertices have no mirror image, with its normal mirrored too.
fn unmirrored(mesh: &Mesh, axis: usize) -> usize {
    let flip = |mut vector: Vector3| {
        vector[axis] = -vector[axis];
        vector
    };
    let vertices = || mesh.positions.iter().zip(&mesh.normals);
    let has_image = |point: Vector3, normal: Vector3| {
        vertices()
            .any(|(p, n)| (p.coords - point).norm_squared() < 1e-10 && (n - normal).norm() < 0.05)
    };
    vertices().filter(|(point, normal)| !has_image(flip(point.coords), flip(**normal))).count()
}

#[test]
fn a_limb_of_thickness_one_is_round_however_thin() {
    // A hair is only three edges across.
    for (radius, error) in [(30.0, 0.02), (8.0, 0.04), (2.0, 0.04), (0.3, 0.06)] {
        let mesh = unite(&[solid(rectangle([-300.0, -radius], [300.0, radius]))], 10.0);
        for (point, normal) in
            mesh.positions.iter().zip(&mesh.normals).filter(|(point, _)| point.x.abs() < 150.0)
        {
            assert_near(point.yz().coords.norm(), radius, error);
            let tilt = normal.yz().angle(&point.yz().coords);
            assert!(tilt < 4.0 * error, "radius {radius}: {tilt}");
        }
        assert_near(volume(&mesh), PI * radius * radius * (600.0 - 1.1 * radius), 2.0 * error);
    }
}

#[test]
fn a_disc_becomes_an_ellipsoid_with_no_crease() {
    for (radius, thickness) in [(100.0, 1.0), (100.0, SQRT_2), (100.0, 0.707), (3.0, 1.0)] {
        let mesh = unite(&[Solid { thickness, ..disc([0.0; 2], radius) }], EDGE);
        let height = thickness * radius / SQRT_2;
        assert!(mesh.positions.len() > 150, "an eye is still round");
        assert_near(mesh.positions.iter().map(|point| point.z).fold(0.0, f64::max), height, 0.025);
        let axes = Vector3::new(radius, radius, height);
        let true_normal = |point: Vector3| point.component_div(&axes).component_div(&axes);
        for (point, normal) in mesh.positions.iter().zip(&mesh.normals) {
            assert_near(point.coords.component_div(&axes).norm(), 1.0, 0.02);
            assert!(normal.angle(&true_normal(point.coords)).to_degrees() < 5.0);
        }
        for triangle in &mesh.triangles {
            let corners = triangle.map(|vertex| mesh.positions[vertex as usize]);
            let middle = corners.iter().map(|corner| corner.coords).sum();
            assert!(area_normal(&corners).angle(&true_normal(middle)).to_degrees() < 12.0);
        }
    }
}

#[test]
fn holes_stay_holes() {
    let holes =
        vec![ring([-40.0, 0.0], |_| 25.0), ring([40.0, 0.0], |_| 2.0), ring([0.0, 79.0], |_| 20.0)];
    let strokes = Strokes { outline: ring([0.0; 2], |_| 100.0), holes, symmetry: None };
    assert_eq!(genus(&unite(&[drawn(&strokes).unwrap()], 10.0)), 3);
}

#[test]
fn hairline_necks_gaps_and_needles_survive_f32() {
    let outlines: [&[[f64; 2]]; 3] = [
        &[[0.0, 0.0], [300.0, 99.99], [600.0, 0.0], [600.0, 200.0], [300.0, 100.01], [0.0, 200.0]],
        &[
            [0.0, 0.0],
            [600.0, 0.0],
            [600.0, 99.99],
            [50.0, 100.0],
            [600.0, 100.01],
            [600.0, 200.0],
            [0.0, 200.0],
        ],
        &[
            [0.0, 0.0],
            [100.0, 0.0],
            [100.0, 49.99],
            [600.0, 50.0],
            [100.0, 50.01],
            [100.0, 100.0],
            [0.0, 100.0],
        ],
    ];
    for outline in outlines {
        let mesh = unite(&[solid(outline.iter().map(|&point| point.into()).collect())], 10.0);
        assert_eq!((shell_count(&mesh), genus(&mesh)), (1, 0));
    }
}

#[test]
fn a_symmetric_outline_gets_a_symmetric_mesh() {
    let half = [[0.0, -80.0], [70.0, -60.0], [25.0, 5.0], [90.0, 70.0], [0.0, 40.0]];
    let strokes = Strokes {
        outline: half.map(Point2::from).to_vec(),
        holes: vec![ring([30.0, -45.0], |_| 8.0), ring([0.0, 10.0], |_| 9.0)],
        symmetry: Some(Line { origin: Point2::origin(), direction: Vector2::y() }),
    };
    let solid = drawn(&strokes).unwrap();
    let mesh = unite(std::slice::from_ref(&solid), EDGE);
    assert_eq!((unmirrored(&mesh, 0), genus(&mesh)), (0, 3));

    let rings = solid.outline.rings();
    let whole = Strokes { outline: rings[0].clone(), holes: rings[1..].to_vec(), symmetry: None };
    assert_near(volume(&mesh), volume(&unite(&[drawn(&whole).unwrap()], EDGE)), 0.01);
}

#[test]
fn a_mirrored_character_gets_a_mirrored_mesh_without_slivers() {
    let mut mesher = Mesher::default();
    let mesh = mesher.union(&animal(), EDGE, &work()).unwrap();
    assert_eq!(mesh, unite(&animal(), EDGE));
    assert_eq!((mesher.uniter.attempts, shell_count(&mesh)), (1, 1));
    assert_eq!(unmirrored(&mesh, 2), 0);
    assert!(soundness::sliver_share(&points(&mesh), &mesh.triangles, 8.0) < 0.01);
}

#[test]
fn a_union_that_no_nudge_can_mend_is_an_error() {
    let solids = [disc([0.0; 2], 50.0), disc([60.0, 0.0], 40.0)];
    let mut placements = Mesher::default().place(&solids, EDGE, &work()).unwrap();
    // With holes in one shell, its seam with the other never closes.
    let triangles = &mut Arc::get_mut(&mut placements[0].shell.0).unwrap().triangles;
    triangles.truncate(triangles.len() / 2);
    let placements = placements.into_iter().enumerate().collect();
    let error = Uniter::default().unite(placements, Fusion::All, &work()).unwrap_err();
    assert!(error.to_string().contains("could not be united"), "{error}");
}

#[test]
fn triangles_name_their_part_and_normals_face_out() {
    let centres = [Point3::origin(), Point3::new(50.0, 7.0, 3.0)];
    let ball = Solid { thickness: SQRT_2, ..disc([0.0; 2], 40.0) };
    let mesh = unite(&centres.map(|centre| moved(&ball, centre.into())), 5.0);
    for (triangle, &part) in mesh.triangles.iter().zip(&mesh.triangle_parts) {
        let corners = triangle.map(|vertex| mesh.positions[vertex as usize]);
        corners
            .iter()
            .for_each(|corner| assert_near((corner - centres[part as usize]).norm(), 40.0, 0.015));
        assert!(
            triangle
                .iter()
                .all(|&vertex| mesh.normals[vertex as usize].angle(&area_normal(&corners)) < 1.3)
        );
    }
    let apart = centres[1].coords.norm();
    let lens = PI * (160.0 + apart) * (80.0 - apart).powi(2) / 12.0;
    assert_near(volume(&mesh), 8.0 / 3.0 * PI * 40f64.powi(3) - lens, 0.02);
}

#[test]
fn copies_and_swallowed_parts_add_nothing() {
    let part = solid(ring([20.0, 10.0], |angle| 50.0 + 15.0 * (3.0 * angle).cos()));
    let alone = unite(std::slice::from_ref(&part), EDGE);
    assert_eq!(unite(&vec![part.clone(); 200], EDGE), alone);
    let others = [
        twin(&part, Vector3::z()),
        moved(&part, [1e-9, 0.0, 0.0]),
        moved(&part, [0.0, 0.0, 1e-4]),
        turned(&part, Vector3::x() * 1e-6),
        solid(
            part.outline.rings()[0].iter().map(|point| point + Vector2::new(1e-9, 0.0)).collect(),
        ),
        Solid { thickness: 0.5, ..part.clone() },
        turned(&disc([20.0, 10.0], 8.0), Vector3::y() * 0.3),
    ];
    for other in others {
        let mesh = unite(&[part.clone(), other], EDGE);
        assert_eq!(shell_count(&mesh), 1);
        assert_near(volume(&mesh), volume(&alone), 0.005);
    }
}

#[test]
fn parts_that_touch_are_joined_and_others_stay_apart() {
    let square = solid(rectangle([0.0; 2], [40.0, 40.0]));
    for (gap, shells) in [(-1e-9, 1), (0.0, 1), (1e-9, 1), (0.01, 2), (30.0, 2)] {
        for other in [
            moved(&square, [40.0 + gap, 0.0, 0.0]),
            moved(&square, [40.0 + gap, 40.0, 0.0]),
            moved(&turned(&square, Vector3::x() * FRAC_PI_2), [40.0 + gap, 20.0, -20.0]),
        ] {
            assert_eq!(shell_count(&unite(&[square.clone(), other], EDGE)), shells, "gap {gap}");
        }
    }
}

#[test]
fn a_sealed_space_is_filled_with_whatever_floats_in_it() {
    let strokes = Strokes {
        outline: ring([0.0; 2], |_| 80.0),
        holes: vec![ring([0.0; 2], |_| 40.0)],
        symmetry: None,
    };
    let lid = Solid { thickness: 0.25, ..disc([0.0; 2], 75.0) };
    let mut solids =
        vec![drawn(&strokes).unwrap(), moved(&lid, [0.0, 0.0, 20.0]), disc([0.0; 2], 5.0)];
    assert_eq!(shell_count(&unite(&solids, EDGE)), 2);
    solids.push(moved(&lid, [0.0, 0.0, -20.0]));
    let mesh = unite(&solids, EDGE);
    assert_eq!((shell_count(&mesh), genus(&mesh)), (1, 0));
    assert!(!mesh.triangle_parts.contains(&2));
}

#[test]
fn random_heaps_give_their_sound_union() {
    for seed in 100..140 {
        println!("seed {seed}");
        let rng = &mut fastrand::Rng::with_seed(seed);
        let solids = random_heap(rng);
        let mesh = unite(&solids, EDGE);
        let whole = points(&mesh);
        // A point well inside a part is inside the union.
        for (index, solid) in solids.iter().enumerate() {
            let part = Mesher::default().part(&solids, index, EDGE).unwrap();
            let height = |point: &&Point3| solid.plane.to_drawing(**point).1;
            let top = part.positions.iter().max_by(|a, b| height(a).total_cmp(&height(b))).unwrap();
            let core = solid.plane.to_space(solid.plane.to_drawing(*top).0, 0.0);
            assert!(
                height(&top) < 1.0 || soundness::encloses(&whole, &mesh.triangles, core.into())
            );
        }
    }
}

#[test]
fn the_unit_changes_no_vertex() {
    let in_unit = |unit: f64| {
        let scaled = animal().into_iter().map(|part| Solid {
            plane: Plane { origin: part.plane.origin * unit, ..part.plane },
            ..solid(part.outline.rings()[0].iter().map(|point| point * unit).collect())
        });
        unite(&scaled.collect::<Vec<_>>(), EDGE * unit)
    };
    let in_pixels = in_unit(1.0);
    for unit in [0.0037, 1e-20, 1e20] {
        let mesh = in_unit(unit);
        assert_eq!(mesh.positions.len(), in_pixels.positions.len());
        let is_kept = |point: Point3| {
            in_pixels.positions.iter().any(|other| (point - other).norm_squared() < 1e-12)
        };
        assert!(mesh.positions.iter().all(|point| is_kept(point / unit)), "unit {unit}");
    }
}

#[test]
fn the_thinnest_and_thickest_parts_unite() {
    for thickness in [0.001, 100.0] {
        unite(
            &animal().into_iter().map(|part| Solid { thickness, ..part }).collect::<Vec<_>>(),
            EDGE,
        );
    }
}

#[test]
fn far_from_the_origin_only_f32_gives_way() {
    let at = |x: f64| animal().iter().map(|part| moved(part, [x, x, x])).collect::<Vec<_>>();
    unite(&at(1e4), EDGE);
    let mesh = Mesher::default().union(&at(1e10), EDGE, &work()).unwrap();
    assert!(
        soundness::faults(&points(&mesh), &mesh.triangles)
            .iter()
            .all(|fault| fault.ends_with("as f32"))
    );
    let refusal = Mesher::default().union(&at(1e20), EDGE, &work()).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::LimitExceeded);
}

#[test]
fn edits_and_threads_give_the_cold_mesh_and_keep_little() {
    let rng = &mut fastrand::Rng::with_seed(7);
    let (mut solids, mut live) = (animal(), Mesher::default());
    for step in 0..16 {
        let index = rng.usize(1..solids.len());
        match step % 4 {
            0 => solids[index] = Solid { plane: solids[index].plane, ..random_part(rng) },
            1 => solids[index] = moved(&solids[index], [9.0 * rng.f64(), -7.0, 2.0]),
            2 => drop(solids.remove(index)),
            _ => solids.push(twin(&solids[index], Vector3::x())),
        }
        let mut cold = Mesher::default();
        let threaded = Work::start(&Monitor::default(), 1 + step % 3);
        assert_eq!(
            live.union(&solids, EDGE, &threaded).unwrap(),
            cold.union(&solids, EDGE, &work()).unwrap()
        );
        assert_eq!(
            (live.shells.count(), live.uniter.kept()),
            (cold.shells.count(), cold.uniter.kept())
        );
    }
}

#[test]
fn an_edit_rebuilds_only_what_it_touches() {
    let link = |index: u32| solid(ring([150.0 * f64::from(index), 0.0], |_| 80.0));
    let (mut solids, mut mesher): (Vec<_>, _) = ((0..8).map(link).collect(), Mesher::default());
    mesher.union(&solids, EDGE, &work()).unwrap();
    assert_eq!(mesher.uniter.built(), [7, 7]);
    solids[0] = moved(&solids[0], [2.0, 3.0, 0.0]);
    mesher.union(&solids, EDGE, &work()).unwrap();
    assert_eq!(mesher.uniter.built(), [7 + 1, 7 + 1]);
}

#[test]
fn contacts_follow_the_seams_that_show() {
    let ball =
        |radius, x| moved(&Solid { thickness: SQRT_2, ..disc([0.0; 2], radius) }, [x, 0.0, 0.0]);
    let mut solids = vec![ball(50.0, -30.0), ball(50.0, 30.0)];
    let length = |solids: &[Solid]| {
        let contacts = unite(solids, 4.0).contacts.into_iter();
        contacts
            .filter(|contact| contact.parts == [0, 1])
            .map(|contact| contact.length)
            .sum::<f64>()
    };
    assert_near(length(&solids), 2.0 * PI * 40.0, 0.02);
    solids.push(ball(55.0, 0.0));
    assert_eq!(length(&solids), 0.0);
}

#[test]
fn a_preview_is_the_parts_own_surface_and_keeps_the_others() {
    let (solids, mut mesher) = (animal(), Mesher::default());
    mesher.union(&solids, EDGE, &work()).unwrap();
    let preview = mesher.part(&solids, 3, EDGE).unwrap();
    assert_eq!(mesher.shells.count(), 5, "twins share a shell");
    assert_eq!(soundness::faults(&points(&preview), &preview.triangles), [""; 0]);
    assert!(preview.triangle_parts.iter().all(|&part| part == 3));
    assert_near(volume(&preview), volume(&unite(&solids[3..4], EDGE)), 1e-9);
}

#[test]
fn a_cancel_at_any_stage_leaves_the_mesher_usable() {
    let (solids, mut mesher) = (animal(), Mesher::default());
    for progress in [0.0, 0.3, 0.65, 0.75, 0.85] {
        let work = Work::start(&Monitor::cancelling_at(progress), 2);
        let error = mesher.union(&solids, 3.0, &work).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Cancelled, "at {progress}");
    }
    assert_eq!(mesher.union(&solids, 3.0, &work()), Mesher::default().union(&solids, 3.0, &work()));
}

#[test]
fn too_many_vertices_and_bad_lengths_are_refused() {
    let refusal =
        |solids: &[Solid], edge| Mesher::default().union(solids, edge, &work()).unwrap_err().kind();
    assert_eq!(refusal(&animal(), 1e-3), ErrorKind::LimitExceeded);
    assert_eq!(refusal(&animal(), 1e-300), ErrorKind::LimitExceeded);
    assert_eq!(refusal(&vec![disc([0.0; 2], 300.0); 1000], EDGE), ErrorKind::LimitExceeded);
    for edge in [0.0, -1.0, f64::NAN] {
        assert_eq!(refusal(&animal(), edge), ErrorKind::InvalidArgument);
    }
    assert_eq!(Mesher::default().union(&[], EDGE, &work()), Ok(Mesh::default()));
}
