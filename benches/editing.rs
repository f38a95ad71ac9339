//! What each edit costs, as a share of building the same result from nothing.
//!
//! A shared machine's speed drifts from one second to the next. So an edit and its cold build are
//! timed by turns, and the share is the median over those turns.

#[allow(dead_code, reason = "the stages' benchmarks use the rest")]
#[path = "stages/fixtures.rs"]
mod fixtures;
#[path = "stages/tasks.rs"]
mod tasks;

use std::time::{Duration, Instant};

use sketchrig::Session;
use tasks::Task;

const TURNS: usize = 15;
const TURN: Duration = Duration::from_millis(120);
/// The most limbs of one character that are redrawn.
const LIMBS: usize = 5;

fn main() {
    // `cargo bench -- WORD` hands every benchmark that word.
    let mut filters = std::env::args().skip(1).filter(|argument| !argument.starts_with('-'));
    if filters.any(|filter| !"editing".contains(&filter)) {
        return;
    }
    println!("{:<28} {:>10} {:>10} {:>7}", "", "edit, ms", "cold, ms", "share");
    measure("The character", fixtures::character);
    measure("30 parts", || fixtures::centipede(30));
}

fn measure(title: &str, make: fn() -> Session) {
    println!("{title}");
    let skeleton = &mut tasks::full_skeleton(make());
    compare("move a part", tasks::move_part(make()), skeleton);
    compare("move the simplify slider", tasks::simplify_slider(make()), skeleton);
    compare("move the prune slider", tasks::prune_slider(make()), skeleton);

    let (cold, model) = (&mut tasks::cold_build(make()), make());
    for limb in tasks::limbs(&model).into_iter().take(LIMBS) {
        let name = format!("redraw {}", model.part(limb).unwrap().name);
        compare(&name, tasks::redraw(make(), limb), cold);
    }
    compare("pose", tasks::pose(make()), cold);
}

fn compare(name: &str, mut edit: Task, cold: &mut Task) {
    let turns: Vec<_> = (0..TURNS).map(|_| [mean_time(&mut edit), mean_time(cold)]).collect();
    let median = |of: fn(&[f64; 2]) -> f64| {
        let mut values: Vec<_> = turns.iter().map(of).collect();
        values.sort_by(f64::total_cmp);
        values[TURNS / 2]
    };
    let [edit, cold, share] = [median(|t| t[0]), median(|t| t[1]), median(|t| t[0] / t[1])];
    println!("  {name:<26} {edit:>10.3} {cold:>10.3} {share:>7.3}");
}

/// In milliseconds, over one turn.
fn mean_time(task: &mut Task) -> f64 {
    let (start, mut runs) = (Instant::now(), 0.0);
    while start.elapsed() < TURN {
        task();
        runs += 1.0;
    }
    1e3 * start.elapsed().as_secs_f64() / runs
}
