//! The real files in which mistakes are made.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};
use sipha::Grammar;
use sipha::testing::Sentences;

use crate::files;

/// Larger files would only cost time, and smaller ones have no bystanders.
const SIZES: std::ops::Range<usize> = 500..40_000;
/// How many queries or lines of the corpus make one file.
const JOINED: usize = 12;

/// The texts for `grammar`, whose files end in `extension`.
pub fn texts(grammar: &Grammar, extension: &str) -> Result<Vec<String>> {
    let folder = |name| {
        env::var_os(name)
            .map(PathBuf::from)
            .with_context(|| format!("{name} is not set, and real files are needed"))
    };
    let paths = match extension {
        "js" | "ts" | "tsx" => files::under(&folder("SIPHA_NPM_DIR")?, extension)?,
        "json" | "jsonc" => files::under(&folder("SIPHA_NPM_DIR")?, "json")?,
        "rs" | "toml" => files::under(&folder("SIPHA_RUST_SRC")?, extension)?,
        "lua" => files::under(&folder("SIPHA_LUA_DIR")?, extension)?,
        "py" => files::python_library(folder("SIPHA_PYTHON")?.as_os_str())?,
        "go" => {
            let root = Command::new(folder("SIPHA_GO")?).args(["env", "GOROOT"]).output()?.stdout;
            files::under(&Path::new(str::from_utf8(&root)?.trim_end()).join("src"), extension)?
        }
        "cypher" | "jsonl" => return queries(&folder("SIPHA_CORPUS")?, extension == "jsonl"),
        // Nobody has written programs in it.
        "calc" => {
            let sentences = Sentences::new(grammar)?;
            return (0..200).map(|seed| Ok(sentences.generate(seed, 200)?)).collect();
        }
        _ => bail!("there are no real files that end in .{extension}"),
    };
    let paths = paths
        .into_iter()
        .filter(|it| it.metadata().is_ok_and(|it| SIZES.contains(&(it.len() as usize))));
    files::distinct(paths.collect()).map(|file| Ok(file?.1)).collect()
}

/// Scripts of the corpus's Cypher queries, or the lines of JSON that hold them.
fn queries(corpus: &Path, as_json: bool) -> Result<Vec<String>> {
    let all = files::read(&corpus.join("cypher/accept.jsonl"))?;
    let item = |line: &str| {
        let case: serde_json::Value = serde_json::from_str(line)?;
        let query =
            case["query"].as_str().context("a case has no query")?.trim_end_matches([';', '\n']);
        Ok(if as_json { format!("{line}\n") } else { format!("{query};\n\n") })
    };
    Vec::from_iter(all.lines())
        .chunks(JOINED)
        .map(|lines| lines.iter().copied().map(item).collect())
        .collect()
}
