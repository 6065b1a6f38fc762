//! A grammar's doc comments as rustdoc.
//!
//! They are about a language that is not Rust, and were not written with rustdoc in mind. So code
//! in them is never a doctest, and brackets are never a link or a tag.

/// `lines` as Markdown, or else what `fallback` gives if they say nothing.
pub(super) fn or(lines: &[String], fallback: impl FnOnce() -> String) -> String {
    if lines.iter().all(|line| line.trim().is_empty()) {
        return fallback();
    }
    let fence = "`".repeat(lines.iter().map(|line| longest_run(line) + 1).fold(3, usize::max));
    let mut markdown = Vec::new();
    let mut opener = None;
    for line in lines {
        let trimmed = line.trim();
        match (opener, fence_of(trimmed)) {
            (None, Some(mark)) => {
                opener = Some(mark);
                markdown.push(format!("{fence}text"));
            }
            (Some(open), Some(mark)) if mark == trimmed && mark.starts_with(open) => {
                opener = None;
                markdown.push(fence.clone());
            }
            (Some(_), _) => markdown.push(line.clone()),
            (None, None) => markdown.push(prose(trimmed)),
        }
    }
    markdown.extend(opener.map(|_| fence));
    markdown.join("\n")
}

/// `text` as a span of code.
pub(super) fn code(text: &str) -> String {
    let ticks = "`".repeat(longest_run(text) + 1);
    format!("{ticks} {text} {ticks}")
}

/// The backticks or tildes with which `line` opens or closes a block of code.
fn fence_of(line: &str) -> Option<&str> {
    let mark = line.chars().next().filter(|first| matches!(first, '`' | '~'))?;
    let rest = line.trim_start_matches(mark);
    Some(&line[..line.len() - rest.len()]).filter(|run| run.len() >= 3 && !rest.contains('`'))
}

fn longest_run(text: &str) -> usize {
    text.split(|it| it != '`').map(str::len).max().unwrap_or(0)
}

/// `line` with its spans of code as they are, and nothing else that rustdoc would act on.
fn prose(line: &str) -> String {
    let mut markdown = String::new();
    let mut rest = line;
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '`' => {
                let run = rest.len() - rest.trim_start_matches('`').len();
                let span = span_length(rest, run);
                markdown.push_str(&span.map_or_else(|| "\\`".repeat(run), |it| rest[..it].into()));
                span.unwrap_or(run)
            }
            // Four spaces would start a block of code, even after the mark of a list.
            ' ' | '\t' => {
                markdown.push(' ');
                rest.len() - rest.trim_start_matches([' ', '\t']).len()
            }
            _ if rest.starts_with("http://") || rest.starts_with("https://") => {
                let ends = |it: char| it.is_whitespace() || it.is_control() || "<>`".contains(it);
                let url = rest.split(ends).next().unwrap_or(rest);
                let url = url.trim_end_matches(['.', ',', ';', ')', ']']);
                markdown.extend(["<", url, ">"]);
                url.len()
            }
            _ => {
                markdown.extend("[]<>\\~".contains(first).then_some('\\'));
                markdown.push(first);
                first.len_utf8()
            }
        };
        rest = &rest[length..];
    }
    markdown
}

/// The length of the span of code that `text` opens with `run` backticks, if it closes.
fn span_length(text: &str, run: usize) -> Option<usize> {
    let mut end = run;
    loop {
        let start = end + text[end..].find('`')?;
        end = text.len() - text[start..].trim_start_matches('`').len();
        if end - start == run {
            return Some(end);
        }
    }
}

#[cfg(test)]
mod tests {
    fn check(comment: &str, expected: &str) {
        let lines: Vec<_> = comment.lines().map(str::to_owned).collect();
        assert_eq!(super::or(&lines, || "nothing".to_owned()), expected);
    }

    #[test]
    fn code_is_never_a_doctest() {
        check("```\n  x = 1\n```\nend", "````text\n  x = 1\n````\nend");
        check("~~~rust\n```", "````text\n```\n````");
        check("a\n\n    x = 1\n-      y", "a\n\nx = 1\n- y");
        check("> ```", r"\> \`\`\`");
    }

    #[test]
    fn brackets_are_never_links_or_tags() {
        check("a[i] <b> `c[i]` ``d`e`` `", r"a\[i\] \<b\> `c[i]` ``d`e`` \`");
        check("See https://example.com/a.", "See <https://example.com/a>.");
        check(" \n", "nothing");
    }
}
