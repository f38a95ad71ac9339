//! Criterion benchmarks of every stage: `cargo bench --all-features [FILTER]`.

mod assembly;
mod export;
mod fixtures;
mod import;
mod mesh;
mod session;
mod skin;
mod straight_skeleton;
mod sub_skeleton;
mod tasks;

criterion::criterion_group!(
    stages,
    straight_skeleton::bench,
    sub_skeleton::bench,
    assembly::bench,
    mesh::bench,
    skin::bench,
    session::bench,
    import::bench,
    export::bench
);
criterion::criterion_main!(stages);
