//! Standard output, or a file that is written whole or not at all.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::failure::Failure;
use crate::watch;

/// What a pipe usually holds.
const BUFFER_BYTES: usize = 1 << 16;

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
            return Ok(Self::new("standard output".into(), io::stdout()));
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

    fn file(path: &Path, name: String) -> io::Result<Self> {
        let old = fs::metadata(path).ok();
        // A device or a pipe cannot be replaced.
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(Self::new(name, File::options().write(true).open(path)?));
        }
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().unwrap_or(Path::new("."));
        let create = |path: &Path| watch::create_draft(path);
        let draft = tempfile::Builder::new()
            .prefix(".mptd-")
            .make_in(folder, create)?;
        let (file, draft) = draft.into_parts();
        if let Some(old) = old {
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

fn unwritable(name: &str, error: &io::Error) -> Failure {
    match error.kind() {
        // The reader has seen enough, as `head` does.
        io::ErrorKind::BrokenPipe => Failure::silent(0),
        _ => Failure::input(format_args!("cannot write {name}: {error}")),
    }
}
