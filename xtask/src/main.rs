//! The project's chores. Run `cargo xtask --help`.

mod arm;
mod bench;
mod codegen;
mod conformance;
mod cross;
mod dist;
mod driver;
mod exports;
#[path = "../../packaging.rs"]
mod packaging;
mod system;
mod wine;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};
use xshell::{Shell, cmd};

use self::cross::{LINUX_32, LINUX_ARM, MACOS, WINDOWS};
use self::driver::Driver;
use self::system::Need;

#[derive(Parser)]
#[command(name = "cargo xtask", about = "Chores of the glbegin project")]
struct Arguments {
    #[command(subcommand)]
    task: Task,
}

#[derive(Subcommand)]
enum Task {
    /// Show a scene in a window, or write it to a PNG file where there is no display
    Demo,
    /// Run all tests, of the Rust API and of the C library
    Test {
        /// Passed on to `cargo test`
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
    /// Run the tests of the Rust API alone, on a driver
    Api {
        #[arg(long, value_enum, default_value_t)]
        driver: Driver,
    },
    /// Run the tests of the C library under valgrind
    Valgrind,
    /// Check formatting, lints, each feature, the docs and the generated files
    Lint,
    /// Compare the symbols that the C library exports with their list
    Exports {
        /// Rewrite the list
        #[arg(long)]
        update: bool,
    },
    /// Build the C library and the command into target/dist, and pack a tarball and a Debian package
    Dist {
        /// Build for another system, into target/dist/TARGET. For 32-bit Linux, add that library to the packages
        #[arg(long, value_parser = [WINDOWS[0], WINDOWS[1], MACOS, LINUX_ARM, LINUX_32])]
        target: Option<String>,
    },
    /// Build a wheel for pip into target/dist
    Wheel {
        /// Build for another system
        #[arg(long, value_parser = [WINDOWS[0], MACOS, LINUX_ARM])]
        target: Option<String>,
    },
    /// Build the wheel for Linux on ARM, and run its `glbegin check` under qemu
    Arm,
    /// Write target/kit, which tries glbegin on another machine's GPU and needs nothing installed there
    Kit {
        /// Then run the kit outside the checkout, and see that it passes on lavapipe and fails where nothing is drawn
        #[arg(long)]
        test: bool,
    },
    /// Build the 32-bit library for Linux, and run 32-bit programs on it
    I686,
    /// Type-check the crate for Windows and macOS
    Cross,
    /// Build opengl32.dll, check its exports, and run programs on it under Wine
    Wine(wine::Options),
    /// Run random programs on the C library and on Mesa, and compare the two
    Fuzz {
        #[arg(long, default_value_t = 10_000)]
        programs: u64,
        #[arg(long, default_value_t = 0)]
        seed: u64,
        /// Draw more kinds of thing, for which fewer of Mesa's faults are listed
        #[arg(long)]
        broad: bool,
        /// The Vulkan driver that the C library runs on
        #[arg(long, value_enum, default_value_t)]
        driver: Driver,
    },
    /// Run the listed piglit tests on the C library
    Conformance(conformance::Options),
    /// Time the C library against Zink and llvmpipe
    Bench(bench::Options),
    /// Write the constants, the command table and the C entry points from the Khronos registry
    Codegen {
        /// Change nothing, and fail if a generated file is out of date
        #[arg(long)]
        check: bool,
        /// The registry's gl.xml [default: that of Debian's khronos-api package]
        #[arg(long)]
        registry: Option<String>,
    },
}

fn main() -> ExitCode {
    // A failed chore is no bug of this program, so there is no backtrace.
    let outcome = run(Arguments::parse().task).inspect_err(|error| eprintln!("error: {error:#}"));
    if outcome.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn run(task: Task) -> Result<()> {
    let sh = Shell::new()?;
    sh.change_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/.."));
    match task {
        Task::Demo => demo(&sh),
        Task::Test { arguments } => test(&sh, &arguments),
        Task::Api { driver } => api(&sh, driver),
        Task::Valgrind => valgrind(&sh),
        Task::Lint => lint(&sh),
        Task::Exports { update } => exports::run(&sh, update),
        Task::Dist { target } => distribute(&sh, target.as_deref()).map(|path| println!("{}", path.display())),
        Task::Wheel { target } => dist::wheel::pack(&sh, target.as_deref()).map(|path| println!("{}", path.display())),
        Task::Arm => arm::run(&sh),
        Task::Kit { test } => kit(&sh, test),
        Task::I686 => i686(&sh),
        Task::Cross => cross::check(&sh),
        Task::Wine(options) => wine::run(&sh, &options),
        Task::Fuzz { programs, seed, broad, driver } => fuzz(&sh, programs, seed, broad, driver),
        Task::Conformance(options) => conformance::run(&sh, &options),
        Task::Bench(options) => bench::run(&sh, &options),
        Task::Codegen { check, registry } => generate(&sh, registry, check),
    }
}

fn distribute(sh: &Shell, target: Option<&str>) -> Result<PathBuf> {
    match target.or(dist::native_target()) {
        // A 32-bit library that is there already would be packed, so it is kept current.
        None if !sh.path_exists(dist::target_dir(sh).join("dist").join(packaging::FOLDER_32)) => dist::pack(sh),
        None | Some(LINUX_32) => dist::build_32(sh).and_then(|()| dist::pack(sh)),
        Some(other) => dist::build_for(sh, other),
    }
}

fn generate(sh: &Shell, registry: Option<String>, check: bool) -> Result<()> {
    if registry.is_none() {
        system::provide(sh, &[Need::Registry])?;
    }
    codegen::run(sh, registry.as_deref().unwrap_or(codegen::REGISTRY), check)
}

fn demo(sh: &Shell) -> Result<()> {
    let has_display = !cfg!(target_os = "linux")
        || ["DISPLAY", "WAYLAND_DISPLAY"].iter().any(|name| sh.var(name).is_ok_and(|value| !value.is_empty()));
    system::provide(sh, if has_display { &[Need::Device, Need::Window] } else { &[Need::Device] })?;
    if has_display {
        cmd!(sh, "cargo run --example gears").run()?;
    } else {
        let picture = dist::target_dir(sh).join("demo.png");
        cmd!(sh, "cargo run --example headless -- {picture}").run()?;
    }
    Ok(())
}

/// Builds what the tests run, and starts their X server.
fn prepare_tests(sh: &Shell) -> Result<system::Display> {
    system::provide(sh, &[Need::Device, Need::Window, Need::Xvfb, Need::Programs])?;
    let dist = dist::pack(sh)?;
    sh.set_var("GLBEGIN_WHEEL", dist::wheel::pack(sh, None)?);
    sh.set_var("GLBEGIN_DIST", dist);
    sh.set_var("GLBEGIN_STAND_IN", system::stand_in(sh)?);
    sh.set_var("GLBEGIN_MUJOCO", system::mujoco(sh)?);
    system::Display::start(sh)
}

fn test(sh: &Shell, arguments: &[String]) -> Result<()> {
    let _display = prepare_tests(sh)?;
    cross::translating_shaders(sh, || {
        cmd!(sh, "cargo test --workspace --all-features {arguments...}").run()?;
        if arguments.is_empty() {
            // The other side of each choice that depends on the device.
            let other_side = [("GLBEGIN_TUNING", "hardware"), ("GLBEGIN_BASELINE", "1")];
            cmd!(sh, "cargo test --workspace --all-features --test api").envs(other_side).run()?;
        }
        Ok(())
    })
}

fn api(sh: &Shell, driver: Driver) -> Result<()> {
    system::provide(sh, &[Need::Device])?;
    driver.choose(sh)?;
    let tests = ["test", "--workspace", "--all-features", "--test=api"];
    cmd!(sh, "cargo {tests...} --no-run").run()?;
    // A shader that never ends would leave the tests waiting.
    Ok(cmd!(sh, "timeout 900 cargo {tests...}").run()?)
}

fn kit(sh: &Shell, is_tested: bool) -> Result<()> {
    let kit = dist::kit::pack(sh)?;
    if is_tested {
        system::provide(sh, &[Need::Device, Need::Peers])?;
        let tests = cmd!(sh, "cargo test --package kit --test packed");
        tests.env("GLBEGIN_KIT", &kit).env("GLBEGIN_STAND_IN", system::stand_in(sh)?).run()?;
    }
    println!("{}", kit.display());
    Ok(())
}

fn i686(sh: &Shell) -> Result<()> {
    system::provide(sh, &[Need::Device, Need::Xvfb, Need::Programs, Need::Programs32])?;
    dist::build_32(sh)?;
    sh.set_var("GLBEGIN_DIST", dist::build_with_command(sh)?);
    let _display = system::Display::start(sh)?;
    Ok(cmd!(sh, "cargo test --workspace --all-features --test i686").run()?)
}

fn valgrind(sh: &Shell) -> Result<()> {
    system::provide(sh, &[Need::Peers])?;
    let _display = prepare_tests(sh)?;
    Ok(cmd!(sh, "cargo test --workspace --all-features --test c programs").env("GLBEGIN_VALGRIND", "1").run()?)
}

fn fuzz(sh: &Shell, programs: u64, seed: u64, is_broad: bool, driver: Driver) -> Result<()> {
    system::provide(sh, &[Need::Device, Need::Programs])?;
    driver.choose(sh)?;
    let library = dist::build(sh)?.join("lib").join(packaging::FILE);
    let numbers = [seed, programs].map(|n| n.to_string());
    let broad = is_broad.then_some("--broad");
    Ok(cmd!(sh, "/usr/bin/python3 -B tests/differential {library} {numbers...} {broad...}").run()?)
}

fn lint(sh: &Shell) -> Result<()> {
    cmd!(sh, "cargo fmt --all --check").run()?;
    generate(sh, None, true)?;
    let tools = system::packing_tools(sh)?;
    cmd!(
        sh,
        "{tools}/ruff check --no-cache --target-version py38 tests/c/mujoco_pictures.py python/glbegin/_linux.py python/glbegin/_windows.py"
    )
    .run()?;
    for (platform, file) in [("linux", "_linux.py"), ("win32", "_windows.py")] {
        cmd!(sh, "{tools}/mypy --strict --platform {platform} --cache-dir {tools}/../mypy-cache python/glbegin/{file}")
            .run()?;
    }
    let actionlint = system::conda_packages(sh, "actionlint", &["actionlint=1"])?;
    cmd!(sh, "{actionlint}/bin/actionlint .github/workflows/ci.yml").run()?;
    cmd!(sh, "rustfmt --check --edition 2024 fuzz/parser.rs fuzz/compiler.rs").run()?;
    let targets = ["--all-targets", "--test=translate", "--test=wine", "--test=i686", "--test=packed"];
    cmd!(sh, "cargo clippy --workspace --all-features {targets...} -- --deny warnings").run()?;
    for feature in ["", "window", "capi", "cli"] {
        cmd!(sh, "cargo clippy --no-default-features --features={feature} -- --deny warnings").run()?;
    }
    Ok(cmd!(sh, "cargo doc --no-deps --lib --all-features").env("RUSTDOCFLAGS", "--deny warnings").run()?)
}
