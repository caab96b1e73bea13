//! `cargo xtask conformance`: runs the piglit tests that xtask/tables lists, and holds each result against the one
//! that is expected.

use std::sync::Mutex;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use xshell::{Shell, cmd};

use crate::driver::Driver;
use crate::system::{self, Need};

#[derive(clap::Args)]
pub struct Options {
    /// Only the tests whose command contains this
    filter: Option<String>,
    /// The Vulkan driver to run on
    #[arg(long, value_enum, default_value_t)]
    driver: Driver,
    /// Use no optional wgpu feature
    #[arg(long)]
    baseline: bool,
    /// Turn on the Vulkan validation layer, and count an error from it as a failure
    #[arg(long)]
    validate: bool,
    /// Also translate each shader that the tests make to SPIR-V, HLSL and MSL
    #[arg(long)]
    translate: bool,
}

struct Test {
    command: &'static str,
    expected: &'static str,
}

/// `setting` is what a line may name after its usual result, as in "pass, but skip on the baseline or swiftshader".
fn tests(setting: &[&str]) -> impl Iterator<Item = Test> {
    crate::codegen::lines(concat!(
        include_str!("../tables/piglit.txt"),
        include_str!("../tables/piglit-glsl.txt"),
        include_str!("../tables/piglit-later.txt")
    ))
    .map(|line| line.split_once(" => ").unwrap_or((line, "pass")))
    .map(|(command, results)| {
        let (usual, exception) = results.split_once(", but ").unwrap_or((results, ""));
        let exception = exception
            .split_once(" on ")
            .filter(|(_, places)| places.split(" or ").any(|place| setting.contains(&place)));
        Test { command, expected: exception.map_or(usual, |(result, _)| result) }
    })
}

pub fn run(sh: &Shell, options: &Options) -> Result<()> {
    if options.translate {
        crate::cross::translating_shaders(sh, || run_tests(sh, options))
    } else {
        run_tests(sh, options)
    }
}

fn run_tests(sh: &Shell, options: &Options) -> Result<()> {
    system::provide(sh, &[Need::Device, Need::Xvfb, Need::Piglit])?;
    sh.set_var("LD_LIBRARY_PATH", crate::dist::build(sh)?.join("lib"));
    let _display = system::Display::start(sh)?;
    // A library that failed to load would leave Mesa to pass the tests.
    let renderer = format!("glbegin ({}", options.driver.choose(sh)?);
    ensure!(
        cmd!(sh, "glxinfo -B").read()?.contains(&format!("renderer string: {renderer}")),
        "the renderer is not {renderer})"
    );

    let piglit = format!("/usr/lib/{}-linux-gnu/piglit", std::env::consts::ARCH);
    let _directory = sh.push_dir(&piglit);
    sh.set_var("PIGLIT_SOURCE_DIR", piglit);
    sh.set_var("PIGLIT_PLATFORM", "glx");
    sh.set_var("GLBEGIN_PEDANTIC", "1");
    sh.set_var("GLBEGIN_BASELINE", u8::from(options.baseline).to_string());
    if options.validate {
        sh.set_var("WGPU_VALIDATION", "1");
    }
    let driver = options.driver.to_possible_value().unwrap_or_default();
    let setting = [driver.get_name(), if options.baseline { "the baseline" } else { "" }];
    let queue =
        Mutex::new(tests(&setting).filter(|test| test.command.contains(options.filter.as_deref().unwrap_or_default())));
    let next = || queue.lock().ok()?.next();
    let results: Vec<(Test, String)> = std::thread::scope(|scope| {
        let worker = |sh: Shell| {
            scope.spawn(move || Vec::from_iter(std::iter::from_fn(next).map(|test| (result(&sh, &test), test))))
        };
        let workers: Vec<_> =
            (0..std::thread::available_parallelism().map_or(2, usize::from)).map(|_| worker(sh.clone())).collect();
        workers
            .into_iter()
            .flat_map(|worker| worker.join().unwrap_or_default())
            .map(|(result, test)| (test, result))
            .collect()
    });

    let surprises: Vec<_> = results.iter().filter(|(test, result)| test.expected != result).collect();
    for (test, result) in &surprises {
        println!("{}: {result}, but {} was expected", test.command, test.expected);
    }
    let passed = results.iter().filter(|(test, result)| test.expected == "pass" && result == "pass").count();
    println!("{passed} passed, {} failed, {} skipped", surprises.len(), results.len() - passed - surprises.len());
    ensure!(surprises.is_empty() && !results.is_empty(), "the results are not the expected ones");
    Ok(())
}

fn result(sh: &Shell, test: &Test) -> String {
    let mut words = test.command.split(' ');
    let program = format!("bin/{}", words.next().unwrap_or_default());
    // This test has no window to keep open, and takes any further word for an extension that it needs.
    let unattended = (program != "bin/glslparsertest").then_some("-auto");
    let Ok(output) = cmd!(sh, "timeout 600 {program} {words...} {unattended...}").ignore_status().output() else {
        return "missing".to_owned();
    };
    let text = String::from_utf8_lossy(&output.stdout);
    let log = String::from_utf8_lossy(&output.stderr);
    let reported = text.rsplit_once("PIGLIT: {\"result\": \"").and_then(|(_, rest)| rest.split('"').next());
    match (output.status.code(), reported) {
        _ if text.contains("Validation Error") || log.contains("bug in glbegin") => "invalid",
        (Some(124), _) => "timeout",
        (Some(0), Some(result)) => result,
        (Some(1), Some(result)) if result != "pass" => result,
        _ => "crash",
    }
    .to_owned()
}
