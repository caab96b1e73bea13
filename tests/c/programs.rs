//! Runs the cases of the C programs beside this file.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use crate::common::{Background, Image, run, wait_until, x_server};
use crate::harness::{checked, checked_for, compile, dist, on_library, stand_in};

pub static GLX: LazyLock<PathBuf> = LazyLock::new(|| compile("tests/c/glx.c", "-lGL -lX11"));
static SYSTEM: LazyLock<PathBuf> = LazyLock::new(|| compile("tests/c/system.c", "-lEGL -lGL -lX11"));
pub static OSMESA: LazyLock<PathBuf> = LazyLock::new(|| compile("tests/c/osmesa.c", "-lOSMesa"));
pub static HOST: LazyLock<PathBuf> = LazyLock::new(|| compile("tests/c/host.c", "-lOSMesa -lGL -lm"));
pub static EGL: LazyLock<PathBuf> = LazyLock::new(|| {
    for (kind, file) in [("client-header", "xdg-shell.h"), ("private-code", "xdg-shell.c")] {
        let protocol = "/usr/share/wayland-protocols/stable/xdg-shell/xdg-shell.xml";
        run(Command::new("wayland-scanner").args([kind, protocol, file]).current_dir(env!("CARGO_TARGET_TMPDIR")));
    }
    compile("tests/c/egl.c", "-lEGL -lGL -lX11 -lwayland-client -lwayland-egl")
});

pub static EGL_HEADLESS: LazyLock<PathBuf> = LazyLock::new(|| compile("tests/c/egl_headless.c", "-lEGL -lOpenGL"));

pub static FAULTS: LazyLock<PathBuf> = LazyLock::new(|| compile("tests/c/faults.c", "-lEGL -lGL"));

fn on_failing_driver(program: &Path, case: &str) {
    with_faults(checked(program), case);
}

/// For a case in which the stand-in lies about what has run. valgrind would find lavapipe still at work at exit, or
/// buffers that nothing has filled.
fn on_lying_driver(program: &Path, case: &str) {
    with_faults(on_library(program), case);
}

fn with_faults(mut command: Command, case: &str) {
    let (_, log) = run(command.arg(case).env("VK_ICD_FILENAMES", stand_in()));
    assert!(!log.contains("bug in glbegin"), "{log}");
    assert_eq!(log.matches("the graphics device was lost").count(), usize::from(case.contains("lost")), "{log}");
}

static HARDWARE: LazyLock<PathBuf> = LazyLock::new(|| compile("tests/c/hardware.c", "-lEGL -lGL -lX11 -lxcb"));

/// The display lasts as long as the first result.
fn on_drivers(mut command: Command, drivers: &[PathBuf]) -> (Background, Command) {
    let (server, display) = x_server(&[]);
    command.env("DISPLAY", display).env("DRIVER_TRAITS", "discrete,no-d24,small");
    command.env("VK_ICD_FILENAMES", std::env::join_paths(drivers).unwrap());
    command.env("DRIVER_LIBRARY", stand_in().with_extension("so"));
    (server, command)
}

fn on_a_gpu(program: &Path, case: &str) {
    run(on_drivers(checked(program), &[stand_in()]).1.arg(case));
}

fn two_adapters() -> [PathBuf; 2] {
    [format!("/usr/share/vulkan/icd.d/lvp_icd.{}.json", std::env::consts::ARCH).into(), stand_in()]
}

fn on_two_adapters(program: &Path, case: &str) {
    run(on_drivers(checked(program), &two_adapters()).1.arg(case));
}

/// For a case that measures its own memory, to which valgrind would add; or unmasks traps, which valgrind lacks.
fn unchecked(program: &Path, case: &str) {
    run(on_library(program).arg(case));
}

fn headless(program: &Path, case: &str) {
    assert_eq!(run(checked(program).arg(case)).0, "", "nothing is written to standard output");
}

fn with_server(program: &Path, case: &str) {
    let (_server, display) = x_server(&[]);
    run(checked(program).arg(case).env("DISPLAY", display));
}

/// For a case that cannot free all it has. A forked child lacks its parent's threads, and `_exit` cuts a call short.
fn leaving_memory(program: &Path, case: &str) {
    let (_server, display) = x_server(&[]);
    run(checked_for(program, "none").arg(case).env("DISPLAY", display));
}

macro_rules! cases {
    ($program:ident, $runner:ident: $($case:ident)*) => {
        $(#[test] fn $case() { $runner(&$program, stringify!($case)) })*
    };
}

cases! { GLX, with_server:
    a_swap_shows_the_frame_upright_and_follows_a_resize
    a_single_buffered_window_is_shown_by_a_flush
    the_front_buffer_is_shown_by_a_flush
    a_swap_has_reached_the_server_after_a_wait_and_under_a_grab
    both_buffers_hold_the_frame_after_a_swap
    configs_outlive_their_lists_and_name_real_visuals
    one_visual_has_depth_stencil_and_accumulation
    a_window_may_be_asked_for_as_srgb_capable_or_not_and_is_capable
    each_frame_is_shown_whole_however_little_is_drawn
    a_flush_shows_a_clear_that_changes_nothing
    a_slow_frame_between_waits_is_drawn_in_order
    a_pixmap_is_drawn_to
    reading_and_drawing_use_their_own_drawables
    eight_threads_draw_with_shared_objects
    an_x_font_becomes_lists_of_bitmaps
    newer_and_es_contexts_are_refused_with_x_errors
    a_context_destroyed_while_current_lasts_until_released
    a_destroyed_window_does_no_harm
    loose_calls_are_passed_over_and_the_older_names_work
}
cases! { SYSTEM, with_server:
    a_clear_before_the_viewport_fills_the_new_size
    the_first_frame_fits_a_new_size_wherever_the_viewport_lies
    images_keep_to_the_interval_that_is_asked_for
    a_setting_overrides_the_interval
    exit_handlers_can_still_draw
    a_handler_that_runs_after_the_drivers_can_clean_up
    a_thread_that_ends_releases_its_context
    a_display_may_be_opened_again_for_another_swapchain
    many_windows_take_one_connection
    a_window_gives_each_context_the_buffers_that_it_chose
    waiting_for_x_takes_up_its_drawing_and_changes_nothing_else
    a_font_that_did_not_load_is_a_gl_error
    a_direct_color_visual_is_offered_and_shown
    every_visual_is_that_of_a_configuration_and_one_is_double_buffered
    what_mesa_grants_is_granted
    a_context_has_the_buffers_of_its_visual_whatever_was_chosen_since
    an_argb_window_is_given_its_alpha
}
cases! { SYSTEM, leaving_memory:
    a_forked_child_can_exit_while_the_device_is_busy
    a_worker_that_is_forked_after_a_probe_draws_on_a_device_of_its_own
    a_killed_connection_reaches_the_programs_handler
}
cases! { EGL, with_server:
    an_x11_window_shows_a_frame
}
cases! { EGL_HEADLESS, headless:
    the_default_surfaceless_and_device_displays_need_no_server
    a_surface_encodes_srgb_only_if_that_is_its_colour_space
    a_context_with_no_surface_draws_to_a_framebuffer_object
    es_and_newer_contexts_are_refused
    a_list_may_ask_for_es_or_for_the_unknown_and_a_context_needs_no_configuration
    a_pedantic_library_reads_a_list_no_further_than_its_first_unknown_name
}
cases! { OSMESA, headless:
    every_format_has_its_byte_order
    rows_may_be_longer_and_run_downwards
    the_depth_buffer_can_be_read
    a_draw_reads_buffers_that_are_left_mapped
    a_color_index_image_holds_indices
    the_depths_that_a_program_has_asked_for_follow_its_frames
    an_image_that_is_replaced_is_not_written_to
    an_image_that_was_read_or_whose_thread_ends_may_have_been_freed
    drawing_that_was_not_read_reaches_its_image_when_the_context_is_left
    drawing_that_was_read_is_kept_for_whoever_binds_its_image_again
    a_new_image_is_read_by_the_layout_that_is_given_after_it_is_bound
    a_clear_reaches_an_image_that_the_program_has_written_over
    images_of_shorts_and_floats_keep_their_precision
    shader_strings_have_given_lengths_and_answers_fit_their_room
    the_arb_commands_take_either_kind_of_object
}
cases! { HOST, headless:
    calls_with_no_context_do_nothing
    only_the_bytes_that_the_spec_names_are_touched
    raw_values_are_converted_or_refused
    the_names_without_a_suffix_bind_and_resolve_a_framebuffer_object
    debug_output_names_a_refused_enum
    an_image_that_is_bound_again_is_the_colour_buffer_whoever_changed_it
    the_hosts_state_is_left_alone
    no_command_of_a_vertex_traps
    exit_is_safe_with_work_pending_and_threads_drawing
}
cases! { HOST, unchecked:
    unmasked_floating_point_traps_are_survived_and_kept
    a_loop_of_30_million_vertices_needs_little_memory
    a_list_that_outgrows_the_hosts_memory_raises_an_error_and_keeps_its_old_contents
    blocks_that_the_program_frees_still_go_back_to_the_system
    a_volume_of_luminances_takes_a_byte_for_each
    ten_million_blocks_with_no_flush_need_little_memory
    memory_stays_flat_as_objects_and_contexts_come_and_go
    a_program_that_is_linked_again_and_again_keeps_no_dead_versions
    a_large_shader_that_branches_on_a_uniform_is_not_compiled_for_each_draw
    static_textures_are_held_once_and_deleted_ones_not_at_all
    a_list_of_a_long_indexed_draw_is_compiled_in_little_memory
}
cases! { FAULTS, on_failing_driver:
    the_context_goes_on_after_memory_runs_out
    a_device_lost_in_a_submission_is_reported
    a_device_lost_in_silence_gives_no_old_pixels
    a_surface_of_no_size_takes_drawing
}
cases! { FAULTS, on_lying_driver:
    a_device_lost_in_a_wait_is_reported
    a_device_lost_in_silence_is_reported
    a_driver_that_drops_every_command_has_not_failed
}
cases! { HARDWARE, on_a_gpu:
    a_long_xor_strip_needs_no_passes
    the_passes_of_a_submission_are_bounded
    uploads_between_draws_share_submissions
    copies_between_draws_share_submissions
    polygon_offsets_share_pipelines
    a_flush_to_the_front_buffer_keeps_the_swapchain
    occlusion_counts_are_exact_and_share_submissions
    an_interval_of_1_never_tears
    a_swapchain_that_fails_is_tried_again_and_no_frame_is_lost
    a_hidden_window_is_given_no_frames
    a_swapchain_has_its_own_connection_and_goes_with_its_context
    the_swapchain_of_a_vanished_window_neither_hangs_nor_leaks
    a_program_that_has_grabbed_the_server_still_shows_its_frame
    a_multisampled_frame_is_one_pass_that_draws_and_one_that_shows
    queries_between_draws_need_no_passes_of_their_own
    without_multisampling_the_last_row_and_column_are_filled
    a_refused_pipeline_costs_its_own_draw_alone
    a_small_device_advertises_what_it_has_and_fills_eight_buffers
}
cases! { HARDWARE, on_two_adapters:
    egl_has_a_device_for_each_adapter
    an_adapter_that_fails_is_passed_over
    a_setting_chooses_the_adapter_by_its_number
    on_x11_a_gpu_that_cannot_present_still_draws
}

#[test]
fn every_case_of_the_programs_is_run() {
    let sources = std::fs::read_dir("tests/c").unwrap().map(|file| file.unwrap().path());
    let sources = sources.filter(|path| path.extension().is_some_and(|extension| extension == "rs"));
    let tests = String::from_iter(sources.map(|path| std::fs::read_to_string(path).unwrap()));
    for program in [&GLX, &SYSTEM, &OSMESA, &HOST, &EGL, &EGL_HEADLESS, &FAULTS, &HARDWARE] {
        let (cases, _) = run(&mut on_library(&**program));
        let forgotten = Vec::from_iter(cases.lines().filter(|case| !tests.contains(case)));
        assert!(!cases.is_empty() && forgotten.is_empty(), "no test runs {forgotten:?}");
    }
}

/// Not under valgrind, where the driver needs longer to finish than an exit waits.
#[test]
fn exit_from_a_signal_handler_ends_a_call_that_is_under_way() {
    let (_server, display) = x_server(&[]);
    run(on_library(&*SYSTEM).arg("exit_from_a_signal_handler_ends_a_call_that_is_under_way").env("DISPLAY", display));
}

#[test]
fn a_second_run_makes_its_pipelines_ahead_unless_the_cache_is_damaged_open_or_off() {
    use std::os::unix::fs::PermissionsExt;
    let home = tempfile::tempdir().unwrap();
    let folder = home.path().join("glbegin-pipelines");
    let made = |case: &str, switch: &str, awaited: &str| {
        let (_server, mut command) = on_drivers(on_library(&*HARDWARE), &[stand_in()]);
        run(command.arg(case).env("XDG_CACHE_HOME", home.path()).env("GLBEGIN_CACHE", switch).env("AWAITED", awaited)).0
    };
    let drawing_makes = |switch, awaited| made("draw_sixteen_states", switch, awaited);
    assert_eq!((drawing_makes("0", "0"), folder.exists()), ("16".to_owned(), false));
    assert_eq!(drawing_makes("1", "0"), "16");
    assert_eq!(folder.metadata().unwrap().permissions().mode() & 0o777, 0o700);
    made("exit_at_once", "1", "0");
    assert_eq!(drawing_makes("1", "16"), "0");
    assert_eq!(drawing_makes("0", "0"), "16");

    folder.read_dir().unwrap().for_each(|file| std::fs::write(file.unwrap().path(), [7; 999]).unwrap());
    assert_eq!(drawing_makes("1", "0"), "16");
    assert_eq!(drawing_makes("1", "16"), "0");
    std::fs::set_permissions(&folder, PermissionsExt::from_mode(0o777)).unwrap();
    assert_eq!(drawing_makes("1", "0"), "16");
}

pub const SWAP: &str = "a_swap_shows_the_frame_upright_and_follows_a_resize";

#[test]
fn a_command_beyond_2_1_is_logged_once() {
    let (_, log) = run(on_library(&*HOST).arg("commands_beyond_2_1_raise_an_error"));
    assert_eq!(log.matches("glCreateShaderProgramv").count(), 1);
}

#[test]
fn every_command_is_implemented_and_obeys_the_rules_of_blocks_and_lists() {
    let (_, log) = run(on_library("/usr/bin/python3").arg("tests/c/commands.py"));
    assert!(!log.contains("does nothing"), "{log}");
}

#[test]
fn glx_needs_no_glx_in_the_server() {
    let (_server, display) = x_server(&["-extension", "GLX"]);
    for case in [SWAP, "a_pixmap_is_drawn_to", "newer_and_es_contexts_are_refused_with_x_errors"] {
        run(on_library(&*GLX).arg(case).env("DISPLAY", &display));
    }
    for case in [
        "a_context_has_the_buffers_of_its_visual_whatever_was_chosen_since",
        "every_visual_is_that_of_a_configuration_and_one_is_double_buffered",
        "a_direct_color_visual_is_offered_and_shown",
    ] {
        run(on_library(&*SYSTEM).arg(case).env("DISPLAY", &display));
    }
}

#[test]
fn frames_are_shown_without_shared_memory_and_at_16_bits() {
    for arguments in [&["-extension", "MIT-SHM"][..], &["-screen", "0", "200x200x16"]] {
        let (_server, display) = x_server(arguments);
        run(on_library(&*GLX).arg("a_white_half_is_shown_at_the_top").env("DISPLAY", &display));
    }
}

#[test]
fn frames_are_shown_through_a_swapchain_too() {
    let (_server, display) = x_server(&[]);
    for case in [SWAP, "the_front_buffer_is_shown_by_a_flush", "a_destroyed_window_does_no_harm"] {
        run(on_library(&*GLX).arg(case).env("DISPLAY", &display).env("GLBEGIN_PRESENT", "surface"));
    }
    for case in ["a_clear_before_the_viewport_fills_the_new_size", "a_killed_connection_reaches_the_programs_handler"] {
        run(on_library(&*SYSTEM).arg(case).env("DISPLAY", &display).env("GLBEGIN_PRESENT", "surface"));
    }
}

#[test]
fn the_library_is_a_vendor_for_libglvnd() {
    let (_server, display) = x_server(&[]);
    for (program, case) in
        [(&GLX, SWAP), (&GLX, "eight_threads_draw_with_shared_objects"), (&EGL, "an_x11_window_shows_a_frame")]
    {
        run(on_library(&**program)
            .arg(case)
            .env("DISPLAY", &display)
            .env("LD_LIBRARY_PATH", dist().join("lib/glvnd"))
            .env("__GLX_VENDOR_LIBRARY_NAME", "glbegin")
            .env("__EGL_VENDOR_LIBRARY_DIRS", dist().join("share/glvnd/egl_vendor.d")));
    }
}

#[test]
fn a_wayland_window_shows_a_frame() {
    let folder = tempfile::tempdir().unwrap();
    let config = folder.path().join("weston.ini");
    std::fs::write(&config, "[shell]\nstartup-animation=none\npanel-position=none\n").unwrap();
    let mut weston = Command::new("weston");
    weston.args(["--backend=headless-backend.so", "--use-pixman", "--debug", "--socket=test"]);
    weston.arg(format!("--config={}", config.display())).env("XDG_RUNTIME_DIR", folder.path());
    let _weston = weston.stderr(Stdio::null()).spawn().map(Background).unwrap();
    wait_until(|| folder.path().join("test").exists());

    for case in ["a_hidden_wayland_window_holds_nothing_up", "a_wayland_window_shows_a_frame"] {
        let mut client = on_library(&*EGL);
        client.arg(case).current_dir(&folder).env_remove("XDG_PICTURES_DIR");
        // The adapter that would be preferred cannot present.
        client
            .env("VK_ICD_FILENAMES", std::env::join_paths(two_adapters()).unwrap())
            .env("DRIVER_TRAITS", "discrete,headless");
        run(client.env("XDG_RUNTIME_DIR", folder.path()).env("WAYLAND_DISPLAY", "test"));
    }
    let mut files = std::fs::read_dir(&folder).unwrap().map(|file| file.unwrap().path());
    let screen = Image::open(files.find(|file| file.extension().is_some_and(|kind| kind == "png")).unwrap());
    assert_eq!(screen.pixels.iter().filter(|&&pixel| pixel == [0x12, 0xc4, 0x56]).count(), 200 * 100);
}

#[test]
fn a_bad_setting_is_named_and_ignored() {
    let (out, log) = run(on_library(&*HOST).arg("report_compatibility").env("GLBEGIN_CLAMP_TO_EDGE", "maybe"));
    assert!(out.starts_with("border ") && log.contains("GLBEGIN_CLAMP_TO_EDGE is `maybe`"), "{log}");
}
