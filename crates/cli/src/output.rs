//! Standard output, or a file that is written whole or not at all.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
#[cfg(unix)]
use std::os::fd::AsFd;
#[cfg(unix)]
use std::os::unix::fs::{self as unix, MetadataExt};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::failure::Failure;
use crate::watch;

/// What a pipe usually holds.
const BUFFER_BYTES: usize = 1 << 16;

/// The most that Linux lets any user's pipe hold, by default.
#[cfg(target_os = "linux")]
const PIPE_BYTES: usize = 1 << 20;

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

pub struct Output {
    name: String,
    writer: BufWriter<Box<dyn Write + Send>>,
    /// The temporary file, and the path that it is to have.
    draft: Option<(File, TempPath, PathBuf)>,
}

impl Output {
    /// Opens the output before the work, so that a bad path fails at once.
    pub fn open(path: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = path.filter(|&path| path != "-") else {
            return Ok(Self::standard("standard output".into()));
        };
        let name = path.display().to_string();
        Self::file(path, name.clone()).map_err(|error| unwritable(&name, &error))
    }

    fn new(name: String, sink: impl Write + Send + 'static) -> Self {
        Self {
            name,
            writer: BufWriter::with_capacity(BUFFER_BYTES, Box::new(sink)),
            draft: None,
        }
    }

    /// Standard output, and where that can be had, without the library's search for line ends.
    fn standard(name: String) -> Self {
        #[cfg(unix)]
        if let Ok(descriptor) = io::stdout().as_fd().try_clone_to_owned() {
            // A wider pipe takes a long answer without waiting for its reader. A refusal costs only speed.
            #[cfg(target_os = "linux")]
            let _ = rustix::pipe::fcntl_setpipe_size(&descriptor, PIPE_BYTES);
            return Self::new(name, File::from(descriptor));
        }
        Self::new(name, io::stdout())
    }

    fn file(path: &Path, name: String) -> io::Result<Self> {
        let target = match follow(path)? {
            Target::Descriptor(1) => return Ok(Self::standard(name)),
            Target::Descriptor(2) => return Ok(Self::new(name, io::stderr())),
            Target::Descriptor(_) => {
                return Ok(Self::new(name, File::options().append(true).open(path)?));
            }
            Target::Path(target) => target,
        };
        let old = fs::metadata(&target).ok();
        if let Some(old) = &old {
            // Renaming asks only the folder for leave, and the superuser is never refused.
            if old.is_file() && old.permissions().readonly() {
                return Err(io::Error::other("the file is read-only"));
            }
            let writable = File::options().write(true).open(&target)?;
            // A device or a pipe cannot be replaced.
            if !old.is_file() {
                return Ok(Self::new(name, writable));
            }
        }
        let folder = target.parent().unwrap_or(Path::new("."));
        let create = |path: &Path| watch::create_draft(path);
        let draft = tempfile::Builder::new()
            .prefix(".mptd-")
            .make_in(folder, create)?;
        let (file, draft) = draft.into_parts();
        if let Some(old) = old {
            // Only the superuser may keep another's ownership.
            #[cfg(unix)]
            let _ = unix::fchown(&file, Some(old.uid()), Some(old.gid()));
            file.set_permissions(old.permissions())?;
        }
        let mut output = Self::new(name, file.try_clone()?);
        output.draft = Some((file, draft, target));
        Ok(output)
    }

    /// Writes a text and a line end.
    pub fn line(&mut self, text: impl Display) -> Result<(), Failure> {
        writeln!(self.writer, "{text}").map_err(|error| unwritable(&self.name, &error))
    }

    /// Hands what is written to whoever waits for it.
    pub fn flush(&mut self) -> Result<(), Failure> {
        match self.draft {
            Some(_) => Ok(()),
            None => self
                .writer
                .flush()
                .map_err(|error| unwritable(&self.name, &error)),
        }
    }

    /// Gives the file its name. Without this call, it is removed.
    pub fn commit(mut self) -> Result<(), Failure> {
        let finish = || {
            self.writer.flush()?;
            if let Some((file, draft, target)) = self.draft {
                file.sync_data()?;
                draft.persist(target)?;
            }
            Ok(())
        };
        finish().map_err(|error| unwritable(&self.name, &error))
    }
}

/// Where a path leads.
enum Target {
    /// A file that the process already has open, such as `/dev/stdout`. It is not ours to replace.
    Descriptor(u32),
    /// A name that is no link, and need not exist.
    Path(PathBuf),
}

fn follow(path: &Path) -> io::Result<Target> {
    let descriptors = fs::canonicalize("/dev/fd").ok();
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let folder = fs::canonicalize(path.parent().unwrap_or(&path))?;
        let number = path
            .file_name()
            .and_then(|name| name.to_str()?.parse().ok());
        if let Some(number) = number.filter(|_| descriptors.as_ref() == Some(&folder)) {
            return Ok(Target::Descriptor(number));
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(Target::Path(path)),
        }
    }
    Err(io::Error::other("its links form a loop"))
}

fn unwritable(name: &str, error: &io::Error) -> Failure {
    match error.kind() {
        // The reader has seen enough, as `head` does.
        io::ErrorKind::BrokenPipe => Failure::silent(0),
        _ => Failure::input(format_args!("cannot write {name}: {error}")),
    }
}
