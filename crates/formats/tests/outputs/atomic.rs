use std::{fs, io};

use crowdsmith_formats::write_atomically;

use crate::files_in;

#[test]
fn a_failure_keeps_the_earlier_file_and_names_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("new/plan.json");
    write_atomically(&path, |file| file.write_all(b"first")).unwrap();
    let error = write_atomically::<()>(&path, |file| {
        file.write_all(&[0; 200_000])?;
        Err(io::Error::other("no room"))
    });
    assert_eq!(error.unwrap_err().to_string(), format!("cannot write {}: no room", path.display()));
    assert_eq!(fs::read(&path).unwrap(), b"first");
    assert_eq!(files_in(&folder.path().join("new")), ["plan.json"]);
}

#[test]
fn a_folder_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    assert!(write_atomically(folder.path(), |_| Ok(())).unwrap_err().is_bad_input());
}

#[cfg(unix)]
#[test]
fn permissions_are_ordinary_or_kept_and_links_stay_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let [plain, atomic, link] = ["plain", "atomic", "link"].map(|name| folder.path().join(name));
    let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    fs::write(&plain, "").unwrap();
    write_atomically(&atomic, |_| Ok(())).unwrap();
    assert_eq!(mode(&atomic), mode(&plain));

    fs::set_permissions(&plain, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&plain, &link).unwrap();
    write_atomically(&link, |file| file.write_all(b"through")).unwrap();
    assert!(link.is_symlink());
    assert_eq!((mode(&plain), fs::read(&plain).unwrap()), (0o640, b"through".to_vec()));
}
