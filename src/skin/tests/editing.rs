//! What a binder keeps, and how it is run, changes no result.

use std::thread;

use super::*;
use crate::error::ErrorKind;

fn assert_close(a: &Weights, b: &Weights) {
    let worst = a.rows().zip(b.rows()).map(|(a, b)| difference(a, b)).fold(0.0, f32::max);
    assert!(worst < 0.005, "{worst}");
}

#[test]
fn a_run_of_edits_gives_the_weights_of_a_cold_bind() {
    let mut binders = [1, 2, 3, 4, ALL].map(|limit| (Binder::default(), limit));
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..16 {
        let mut figure =
            Figure::biped(if random.bool() { 220.0 } else { 150.0 + 90.0 * random.f64() });
        if random.bool() {
            let x = 300.0 * random.f64() - 150.0;
            figure.limb([[x, 50.0], [x, 120.0]], 15.0, Plane::default(), random.u32(0..3));
        }
        figure.skeleton.joints[1].position.x += 20.0 * f64::from(random.u8(0..2));
        if random.bool() {
            random.shuffle(&mut figure.skeleton.bones);
        }
        for (binder, limit) in &mut binders {
            let cold = figure.bind_with(&mut Binder::default(), *limit);
            assert_close(&figure.bind_with(binder, *limit).weights, &cold.weights);
        }
    }
}

#[test]
fn small_edits_under_a_long_boneless_part_do_not_add_up() {
    let mut binder = Binder::default();
    for step in 0..12 {
        let mut figure = Figure::biped(220.0);
        figure.limb([[-40.0, 30.0], [-40.0, 700.0]], 10.0, Plane::default(), 0);
        figure.skeleton.joints[1].position.x += 0.3 * f64::from(step);
        assert_close(&figure.bind_with(&mut binder, ALL).weights, &figure.bind().weights);
    }
}

#[test]
fn a_head_start_changes_no_weight_whether_or_not_a_bind_follows() {
    let (mut early, mut plain, mut mesher) =
        (Binder::default(), Binder::default(), Mesher::default());
    let work = Work::start(&Monitor::default(), 2);
    let mut begun = 0;
    // The leg's length, whether a joint moves after the mesh is built, and whether a bind follows.
    let steps = [
        (200.0, false, true),
        (180.0, false, true),
        (150.0, false, false),
        (180.0, false, true),
        (190.0, true, true),
        (200.0, false, true),
    ];
    for (length, moves, binds) in steps {
        let Figure { solids, mut skeleton } = Figure::biped(length);
        let mesh =
            early.union_with_head_start(&mut mesher, &solids, 12.0, &skeleton, &work).unwrap();
        assert!(*mesh == Figure::biped(length).mesh());
        skeleton.joints[1].position.x += 20.0 * f64::from(u8::from(moves));
        if binds {
            begun += usize::from(early.head_start.is_some());
            let bind =
                |binder: &mut Binder| binder.bind(&solids, &mesh, &skeleton, 4, &work).unwrap();
            assert!(bind(&mut early) == bind(&mut plain), "length {length}");
        }
    }
    assert_eq!(begun, 4);
}

#[test]
fn a_redraw_keeps_the_other_parts_shapes_and_forgets_the_old_one() {
    let mut binder = Binder::default();
    Figure::biped(200.0).bind_with(&mut binder, ALL);
    let shapes: Vec<_> = binder.memory.bodies.iter().map(|b| Arc::downgrade(&b.shape)).collect();
    Figure::biped(180.0).bind_with(&mut binder, ALL);
    let alive: Vec<_> = shapes.iter().map(|shape| shape.upgrade().is_some()).collect();
    assert_eq!(alive, [true, false, true]);
}

#[test]
fn weights_are_the_same_at_any_thread_count() {
    let figure = Figure::biped(200.0);
    let Bound { mesh, weights } = figure.bind();
    for threads in [2, 5] {
        let work = Work::start(&Monitor::default(), threads);
        let again = Binder::default().bind(&figure.solids, &mesh, &figure.skeleton, ALL, &work);
        assert!(again.unwrap() == weights);
    }
}

#[test]
fn a_cancel_at_any_stage_leaves_the_binder_usable() {
    let figures = [Figure::biped(200.0), Figure::biped(160.0)];
    let (figure, Bound { mesh, weights }) = (&figures[1], figures[1].bind());
    let mut binder = Binder::default();
    for stage in [0.0, 0.1, 0.4, 0.8] {
        figures[0].bind_with(&mut binder, ALL);
        let monitor = Monitor::default();
        let watched = Work::start(&monitor, 1);
        let result = thread::scope(|scope| {
            if stage == 0.0 {
                monitor.cancel();
            }
            let bind =
                scope.spawn(|| binder.bind(&figure.solids, &mesh, &figure.skeleton, ALL, &watched));
            while monitor.progress() < stage && !bind.is_finished() {
                thread::yield_now();
            }
            monitor.cancel();
            bind.join().unwrap()
        });
        match result {
            Err(error) => assert_eq!(error.kind(), ErrorKind::Cancelled),
            Ok(_) => assert!(stage > 0.0 && monitor.progress() == 1.0),
        }
        assert_close(
            &binder.bind(&figure.solids, &mesh, &figure.skeleton, ALL, &work()).unwrap(),
            &weights,
        );
    }
}
