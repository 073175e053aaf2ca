//! Where a suite finds its inputs and puts its results.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::Result;

/// The options of every suite.
#[derive(Debug, clap::Args)]
pub struct Setting {
    /// The corpus of real files with reference answers
    #[arg(long, global = true, default_value = "../shared/corpus")]
    dir: PathBuf,
    /// Where reports are written
    #[arg(long, global = true, default_value = "target/bench")]
    out: PathBuf,
}

impl Setting {
    /// A folder of the corpus, if it is present.
    pub fn corpus(&self, folder: &str) -> Option<PathBuf> {
        Some(self.dir.join(folder)).filter(|path| path.is_dir())
    }

    /// The path for a report, in a folder that exists.
    pub fn report_path(&self, file: impl AsRef<Path>) -> Result<PathBuf> {
        fs::create_dir_all(&self.out)?;
        Ok(self.out.join(file))
    }

    /// A command that runs the `ketupa` binary, which is built beside this one.
    pub fn ketupa(&self) -> Result<Command> {
        let name = format!("ketupa{}", env::consts::EXE_SUFFIX);
        Ok(Command::new(env::current_exe()?.with_file_name(name)))
    }
}

/// The bytes of a file, unpacked if it is gzipped.
pub fn read_unpacked(path: &Path) -> Result<Vec<u8>> {
    let bytes = fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(bytes);
    }
    let mut unpacked = Vec::new();
    std::io::copy(&mut flate2::read::MultiGzDecoder::new(&bytes[..]), &mut unpacked)?;
    Ok(unpacked)
}
