//! The cache in which the command keeps copies of the library.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::SystemTime;

use crate::common::run;
use crate::harness::dist;
use crate::programs::OSMESA;

/// Runs a script in which `$0` is the command and `$1` a program on OSMesa.
fn shell(home: &Path, script: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", script]).arg(dist().join("bin/glbegin")).arg(&*OSMESA);
    command.env("XDG_CACHE_HOME", home).env_remove("LD_LIBRARY_PATH").env_remove("DISPLAY");
    command
}

/// The folder that leads a program's `LD_LIBRARY_PATH`.
fn folder_in_use(home: &Path) -> PathBuf {
    run(&mut shell(home, "umask 0; $0 run printenv LD_LIBRARY_PATH")).0.trim().split(':').next().unwrap().into()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn programs_that_start_together_on_a_cold_cache_all_get_the_whole_library() {
    let home = tempfile::tempdir().unwrap();
    let start =
        |_| shell(home.path(), "$0 run --strict $1 draw_on_any_library").stderr(Stdio::piped()).spawn().unwrap();
    for child in Vec::from_iter((0..12).map(start)) {
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success(), "{output:?}");
    }
    assert_eq!(entries(&home.path().join("glbegin")).len(), 1);
}

#[test]
fn the_cache_is_private_whatever_the_umask() {
    let home = tempfile::tempdir().unwrap();
    let folder = folder_in_use(&home.path().join("new"));
    for path in folder.ancestors().take(3).map(Path::to_owned).chain(entries(&folder)) {
        assert_eq!(path.metadata().unwrap().permissions().mode() & 0o077, 0, "{path:?}");
    }
}

#[test]
fn a_folder_that_has_been_changed_or_could_have_been_is_made_anew() {
    let home = tempfile::tempdir().unwrap();
    let folder = folder_in_use(home.path());
    let (library, stranger) = (folder.join("libglbegin.so"), folder.join("libz.so.1"));
    let whole = fs::read(&library).unwrap();
    let changes: [&dyn Fn() -> std::io::Result<()>; 3] =
        [&|| fs::write(&stranger, ""), &|| fs::write(&library, &whole[..4096]), &|| {
            fs::set_permissions(&folder, Permissions::from_mode(0o777))
        }];
    for change in changes {
        change().unwrap();
        assert_eq!(folder_in_use(home.path()), folder);
        assert!(!stranger.exists() && fs::read(&library).unwrap() == whole);
        assert_eq!(folder.metadata().unwrap().permissions().mode() & 0o777, 0o700);
    }
}

#[test]
fn a_cache_that_another_user_could_change_is_passed_over() {
    let home = tempfile::tempdir().unwrap();
    fs::set_permissions(&home, Permissions::from_mode(0o777)).unwrap();
    assert!(!folder_in_use(home.path()).starts_with(&home));
    fs::set_permissions(&home, Permissions::from_mode(0o1777)).unwrap();
    assert!(folder_in_use(home.path()).starts_with(&home));
    // Only root can give a folder away. For any other user, root's own will do.
    let cache = home.path().join("glbegin");
    if std::os::unix::fs::chown(&cache, Some(12345), None).is_err() {
        fs::remove_dir_all(&cache).and_then(|()| std::os::unix::fs::symlink("/tmp", &cache)).unwrap();
    }
    // A temporary folder goes with its run.
    assert!(!folder_in_use(home.path()).exists());
}

#[test]
fn old_copies_and_drafts_go_unless_a_program_is_using_them() {
    let home = tempfile::tempdir().unwrap();
    let cache = home.path().join("glbegin");
    let make = |name: &str, time| {
        fs::create_dir_all(cache.join(name)).unwrap();
        let folder = File::open(cache.join(name)).unwrap();
        folder.set_modified(time).map(|()| folder).unwrap()
    };
    let in_use = make("00000000000000aa", SystemTime::UNIX_EPOCH);
    in_use.lock_shared().unwrap();
    make("00000000000000bb", SystemTime::UNIX_EPOCH);
    make("not ours", SystemTime::UNIX_EPOCH);
    make("draft-1", SystemTime::now());
    let mut kept = [folder_in_use(home.path()), cache.join("00000000000000aa"), cache.join("not ours")];
    let mut left = entries(&cache);
    [&mut kept[..], &mut left].into_iter().for_each(<[_]>::sort);
    assert_eq!(left, kept);

    (0..20).for_each(|number| drop(make(&format!("{number:016x}"), SystemTime::now())));
    assert!(folder_in_use(home.path()).exists() && entries(&cache).len() <= 8);
}

#[test]
fn a_full_disk_is_named_and_leaves_no_draft() {
    let home = tempfile::tempdir().unwrap();
    let output = shell(home.path(), "trap '' XFSZ; ulimit -f 2000; $0 run true").output().unwrap();
    assert!(
        !output.status.success() && String::from_utf8_lossy(&output.stderr).contains("the library cannot be kept in")
    );
    assert_eq!(entries(&home.path().join("glbegin")), Vec::<PathBuf>::new());
}
