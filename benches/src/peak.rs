//! The most memory that a parse takes at any moment.
//!
//! An allocator that counts would slow every timed row. So the parse runs in a process of its own,
//! and Linux says how far it raised that process's resident memory.

use std::hint::black_box;
use std::io::Write;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use sipha::backend::Backend;
use tempfile::NamedTempFile;

use crate::files::read;
use crate::{Input, Language};

/// Has the running program, which must be `sipha-benches`, call [`peak_bytes`] in a new process.
pub(crate) fn in_new_process(backend: Backend, input: &Input) -> Result<usize> {
    let mut file = NamedTempFile::new()?;
    file.write_all(input.text.as_bytes())?;
    let output = Command::new(env::current_exe()?)
        .args(["peak", &backend.to_string(), input.language.name()])
        .arg(file.path())
        .output()?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Ok(str::from_utf8(&output.stdout)?.trim().parse()?)
}

/// The bytes by which parsing `file` raises the resident memory of this process, at their most.
///
/// The process must be new, or the parse reuses memory that earlier work has freed.
pub fn peak_bytes(backend: Backend, language: Language, file: &Path) -> Result<usize> {
    let (text, parser) = (read(file)?, language.parser(backend)?);
    // Brings the parser's code into memory.
    black_box(parser.parse(&text[..text.floor_char_boundary(1000)]));
    let (resident, earlier_peak) = (status("VmRSS:")?, status("VmHWM:")?);
    let parse = parser.parse(text.as_str());
    let peak = status("VmHWM:")?;
    ensure!(!parse.has_errors(), "the input is not accepted");
    ensure!(peak > earlier_peak, "the parse takes less memory than loading its grammar does");
    Ok(peak - resident)
}

fn status(field: &str) -> Result<usize> {
    let status = fs::read_to_string("/proc/self/status").context("peak memory needs Linux")?;
    let value = status.lines().find_map(|line| line.strip_prefix(field)?.strip_suffix("kB"));
    Ok(1024 * value.with_context(|| format!("Linux gives no {field}"))?.trim().parse::<usize>()?)
}
