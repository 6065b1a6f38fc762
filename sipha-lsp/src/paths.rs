//! From the URI of a document to its path.

use std::path::PathBuf;

/// The path in `uri`, whatever its scheme.
pub fn of(uri: &str) -> Option<PathBuf> {
    let (_, rest) = uri.split(['?', '#']).next()?.split_once(':')?;
    let path = match rest.strip_prefix("//") {
        Some(with_host) => &with_host[with_host.find('/')?..],
        None => rest,
    };
    let path = unescaped(path)?;
    // Windows writes `file:///c:/a`.
    let has_drive = cfg!(windows) && matches!(path.as_bytes(), [b'/', _, b':', ..]);
    Some(path[usize::from(has_drive)..].into())
}

/// The path of `uri`, if it names a file on this machine.
pub fn of_file(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let is_local = rest
        .strip_prefix("//")
        .is_none_or(|it| it.starts_with('/') || it.starts_with("localhost/"));
    of(uri).filter(|_| is_local)
}

/// One spelling for all the paths that lead to a file.
pub fn canonical(path: PathBuf) -> PathBuf {
    path.canonicalize().unwrap_or(path)
}

fn unescaped(text: &str) -> Option<String> {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next()?);
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).ok()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_local_file_has_a_path_to_read() {
        for (uri, path) in [
            ("file:///a%20b/%C3%A9.sipha?x#y", Some("/a b/é.sipha")),
            ("file://localhost/a", Some("/a")),
            ("file:/a", Some("/a")),
            ("file://elsewhere/a", None),
            ("file:///a%é", None),
            ("untitled:a", None),
        ] {
            assert_eq!(super::of_file(uri), path.map(Into::into), "{uri}");
        }
    }
}
