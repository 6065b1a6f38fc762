//! The patterns of `files`, such as `.vscode/*.json`.

use std::path::Path;

/// Whether the last parts of `path` match those of `pattern`, in any ASCII case.
pub fn matches_file(pattern: &str, path: &Path) -> bool {
    let mut names = path.iter().rev().map(|name| name.to_string_lossy().to_ascii_lowercase());
    let pattern = pattern.to_ascii_lowercase();
    pattern.rsplit('/').all(|part| names.next().is_some_and(|name| matches_name(part, &name)))
}

/// Taking each piece between two stars as early as it can be leaves the most for the rest.
fn matches_name(pattern: &str, name: &str) -> bool {
    let Some((first, rest)) = pattern.split_once('*') else { return pattern == name };
    let (middle, last) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = name.strip_prefix(first).and_then(|name| name.strip_suffix(last));
    let after = |text, piece| Some(str::split_once(text, piece)?.1);
    between.and_then(|text| middle.split('*').try_fold(text, after)).is_some()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_pattern_matches_whole_names_at_the_end_of_a_path() {
        for (pattern, path, matches) in [
            ("tsconfig*.json", "tsconfig.json", true),
            ("tsconfig*.json", "a/TSConfig.base.json", true),
            ("tsconfig*.json", "my-tsconfig.json", false),
            ("tsconfig*.json", "tsconfig/a.json", false),
            (".vscode/*.json", "/a/.vscode/./launch.json", true),
            (".vscode/*.json", ".vscode/a/launch.json", false),
            (".vscode/*.json", "launch.json", false),
            ("Makefile", "Makefile", true),
            ("a*a", "a", false),
            ("*é*b*", "aébb", true),
            ("*b*é*", "aébb", false),
        ] {
            assert_eq!(super::matches_file(pattern, path.as_ref()), matches, "{pattern} {path}");
        }
    }
}
