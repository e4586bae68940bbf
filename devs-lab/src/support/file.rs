//! Writing a file so that a failure leaves the old one as it was.

use std::fs::{self, File, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

/// More symbolic links in a row than any system follows.
const MAX_LINKS: usize = 64;

/// A buffered file that takes the place of `path` on [`Self::commit`], and otherwise vanishes.
///
/// A symbolic link stays, and the file that it leads to is replaced. A device, a pipe or a
/// descriptor such as `/dev/stdout` cannot be replaced, and is written directly.
#[derive(Debug)]
pub(crate) struct Replacement {
    file: BufWriter<File>,
    /// The temporary name and the final one.
    rename: Option<(Unfinished, PathBuf)>,
}

/// The name of a file that is removed when this is dropped, unless it has been renamed by then.
#[derive(Debug)]
struct Unfinished(PathBuf);

impl Unfinished {
    fn create_in(folder: &Path) -> io::Result<(File, Self)> {
        let random = RandomState::new().hash_one(std::process::id());
        let name = folder.join(format!(".unfinished-{random:016x}"));
        Ok((File::create_new(&name)?, Self(name)))
    }
}

impl Drop for Unfinished {
    fn drop(&mut self) {
        let _gone_if_renamed = fs::remove_file(&self.0);
    }
}

impl Replacement {
    /// Fails at once if the place cannot be written, so call it before a long run.
    pub(crate) fn create(path: &Path) -> io::Result<Self> {
        let Some(target) = replaceable_target(path) else {
            return Ok(Self { file: BufWriter::new(open_directly(path)?), rename: None });
        };
        // Renaming would get round a file's write protection, so ask for the right first.
        let permissions = match OpenOptions::new().write(true).open(&target) {
            Ok(old) => Some(old.metadata()?.permissions()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let (file, temporary) = Unfinished::create_in(folder_of(&target))?;
        if let Some(permissions) = permissions {
            // Some file systems have none to set.
            let _ = file.set_permissions(permissions);
        }
        Ok(Self {
            file: BufWriter::with_capacity(1 << 16, file),
            rename: Some((temporary, target)),
        })
    }

    /// Puts the finished file in its place.
    pub(crate) fn commit(mut self) -> io::Result<()> {
        self.file.flush()?;
        let Some((temporary, target)) = self.rename else { return Ok(()) };
        self.file.get_ref().sync_all()?;
        drop(self.file);
        fs::rename(&temporary.0, target)
    }
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// Keeps on disk what has to be written after something that is not known yet.
pub(crate) struct Spool {
    pub file: BufWriter<File>,
    _name: Unfinished,
}

impl Spool {
    /// It lies beside the file that it is for, if there is one.
    pub(crate) fn create(beside: Option<&Path>) -> io::Result<Self> {
        let target = beside.and_then(replaceable_target);
        let folder = target.map_or_else(std::env::temp_dir, |target| folder_of(&target).to_owned());
        Unfinished::create_in(&folder)
            .map(|(file, _name)| Self { file: BufWriter::new(file), _name })
    }

    pub(crate) fn pour_into(mut self, sink: &mut dyn Write) -> io::Result<()> {
        self.file.rewind()?;
        io::copy(self.file.get_mut(), sink).map(drop)
    }
}

/// Writes a whole file through a [`Replacement`].
pub(crate) fn replace_file(path: &Path, contents: &[u8]) -> io::Result<()> {
    let mut file = Replacement::create(path)?;
    file.write_all(contents)?;
    file.commit()
}

/// What tells an ordinary file from all others, under any of its names.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum FileId {
    /// The device, and the file's number on it.
    #[cfg(unix)]
    Inode(u64, u64),
    /// Where it is, or will be.
    Place(PathBuf),
}

impl FileId {
    /// `None` for a device or a pipe. The file need not exist yet.
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        Self::of_existing(fs::metadata(path)).or_else(|| replaceable_target(path).map(Self::Place))
    }

    /// The file that a standard stream is redirected to.
    #[cfg(unix)]
    pub(crate) fn of_stream(stream: &dyn std::os::fd::AsFd) -> Option<Self> {
        Self::of_existing(File::from(stream.as_fd().try_clone_to_owned().ok()?).metadata())
    }

    #[cfg(not(unix))]
    pub(crate) fn of_stream<S>(_: &S) -> Option<Self> {
        None
    }

    fn of_existing(found: io::Result<fs::Metadata>) -> Option<Self> {
        match found {
            #[cfg(unix)]
            Ok(found) if found.is_file() => {
                use std::os::unix::fs::MetadataExt;
                Some(Self::Inode(found.dev(), found.ino()))
            }
            _ => None,
        }
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The ordinary file, present or not, that `path` leads to.
pub(crate) fn replaceable_target(path: &Path) -> Option<PathBuf> {
    if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        return None;
    }
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let folder = folder_of(&path).canonicalize().ok()?;
        if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
            return None;
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Some(folder.join(path.file_name()?)),
        }
    }
    None
}

fn open_directly(path: &Path) -> io::Result<File> {
    // If standard output goes to a file, a second opening would write over what the first does.
    #[cfg(unix)]
    if ["/dev/stdout", "/dev/fd/1"].map(Path::new).contains(&path) {
        use std::os::fd::AsFd;
        return Ok(io::stdout().as_fd().try_clone_to_owned()?.into());
    }
    OpenOptions::new().append(true).open(path)
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    fn mode(path: &Path) -> u32 {
        fs::metadata(path).unwrap().permissions().mode() & 0o777
    }

    #[test]
    fn the_old_file_stays_until_the_commit() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        fs::write(&path, "old").unwrap();
        let mut file = Replacement::create(&path).unwrap();
        file.write_all(b"new").and_then(|()| file.flush()).unwrap();
        drop(file);
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }

    #[test]
    fn permissions_are_the_usual_ones_or_the_old_ones() {
        let folder = tempfile::tempdir().unwrap();
        let [usual, path] = ["usual", "out"].map(|name| folder.path().join(name));
        fs::write(&usual, "").unwrap();
        replace_file(&path, b"one").unwrap();
        assert_eq!(mode(&path), mode(&usual));
        fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
        replace_file(&path, b"two").unwrap();
        assert_eq!(mode(&path), 0o640);
    }

    #[test]
    fn a_link_stays_a_link() {
        let folder = tempfile::tempdir().unwrap();
        let [link, target] = ["link", "target"].map(|name| folder.path().join(name));
        symlink("target", &link).unwrap();
        assert_eq!(FileId::of_path(&link), FileId::of_path(&target));
        replace_file(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(&target).unwrap(), "new");
    }

    #[test]
    fn devices_are_not_replaced() {
        for device in ["/dev/null", "/dev/stdout"] {
            assert_eq!(replaceable_target(Path::new(device)), None);
        }
    }
}
