//! Generates the C header into `OUT_DIR`, and names the linker's outputs. A test holds
//! `include/sketchrig.h` equal to the generated header.

use std::env;
use std::path::{Path, PathBuf};

/// Its number changes only with a break of the ABI, which `tests/abi.rs` pins.
const SONAME: &str = "libsketchrig.so.0";

fn main() {
    println!("cargo::rerun-if-changed=src/ffi");
    println!("cargo::rerun-if-changed=cbindgen.toml");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml is valid"))
        .with_src("src/ffi/mod.rs")
        .generate()
        .expect("the C API can be parsed")
        .write_to_file(out.join("sketchrig.h"));

    println!("cargo::rustc-check-cfg=cfg(optimised_for_size)");
    if matches!(env::var("OPT_LEVEL").as_deref(), Ok("s" | "z")) {
        println!("cargo::rustc-cfg=optimised_for_size");
    }

    // Cargo would also pass these arguments to the shared library of a crate that depends on this one.
    if option_env!("CARGO_PRIMARY_PACKAGE").is_some() {
        name_outputs(&out);
    }
}

fn name_outputs(out: &Path) {
    let target = |key: &str| env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    let link = |argument: &str| println!("cargo::rustc-link-arg-cdylib=-Wl,{argument}");
    let profile = out.ancestors().find(|folder| folder.ends_with("build")).and_then(Path::parent);
    if target("VENDOR") == "apple" {
        link("-install_name,@rpath/libsketchrig.dylib");
    } else if target("FAMILY") == "unix" {
        // Rust's standard library leaves a pthread key destructor on each thread that starts
        // threads. A host thread that ended after `dlclose` would run it from unmapped memory.
        link("-z,nodelete");
        if target("OS") == "android" {
            // An app holds only libraries that end in `.so`. Newer devices have pages of 16 kB.
            link("-soname,libsketchrig.so");
            link("-z,max-page-size=16384");
        } else {
            link(&format!("-soname,{SONAME}"));
            profile.inspect(|profile| link_soname_in_target(profile));
        }
    } else if let Some(profile) = profile.filter(|_| target("ENV") == "msvc") {
        // The library and the command have one name, and would write one file of debug symbols.
        let symbols = profile.join("sketchrig_command.pdb");
        println!("cargo::rustc-link-arg-bins=/PDB:{}", symbols.display());
    }
}

/// A program that is linked against `target/` looks for the soname, which cargo does not write.
#[cfg_attr(not(unix), expect(unused_variables))]
fn link_soname_in_target(profile: &Path) {
    for folder in [profile.to_owned(), profile.join("deps")] {
        // It fails if the link is there already, or on a file system without links.
        #[cfg(unix)]
        let _ = std::os::unix::fs::symlink("libsketchrig.so", folder.join(SONAME));
    }
}
