//! From the text of a test file to its cases.

use std::collections::HashMap;
use std::iter;

use sipha::backend::Backend;

use super::expectation::read_error;
use super::{Block, Case, TestFile, outline};
use crate::failure::Failure;

#[derive(Clone, Copy)]
struct Line<'a> {
    text: &'a str,
    line_break: &'a str,
    number: usize,
    /// Where the text of the line before ends, and where this one's does.
    previous_end: usize,
    end: usize,
}

/// What the line before was a part of.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Section {
    #[default]
    Other,
    Tree,
    Errors,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum InputForm {
    Bars,
    Quoted,
}

#[derive(Default)]
struct Reader<'a> {
    file: TestFile<'a>,
    /// The line of each name.
    names: HashMap<&'a str, usize>,
    section: Section,
    /// How the last case gives its input, once it has begun to.
    input_form: Option<InputForm>,
}

/// Reads `text`, the contents of the file called `name`.
pub fn read<'a>(name: &str, text: &'a str) -> Result<TestFile<'a>, Failure> {
    let at = |line, message| Failure::at(format_args!("{name}:{line}"), message);
    let mut reader = Reader::default();
    for line in lines(text) {
        reader.line(line).map_err(|message| at(line.number, message))?;
    }
    if let Some(case) = reader.file.cases.iter().find(|case| case.input_end == 0) {
        return Err(at(case.line, "this test has no input; an empty one is a lone `|`".into()));
    }
    if reader.file.cases.is_empty() {
        return Err(Failure::at(name, "it has no test; each starts with a line `test: NAME`"));
    }
    Ok(reader.file)
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let mut rest = text.strip_prefix('\u{feff}').unwrap_or(text);
    let (mut number, mut end) = (0, 0);
    iter::from_fn(move || {
        let len = rest.find(['\r', '\n']).unwrap_or(rest.len());
        let (line, after) = Some(rest).filter(|it| !it.is_empty())?.split_at(len);
        let break_len = if after.starts_with("\r\n") { 2 } else { after.len().min(1) };
        let (line_break, previous_end) = (&after[..break_len], end);
        (rest, number, end) = (&after[break_len..], number + 1, text.len() - after.len());
        Some(Line { text: line, line_break, number, previous_end, end })
    })
}

impl<'a> Reader<'a> {
    fn line(&mut self, line: Line<'a>) -> Result<(), String> {
        let is_blank = line.text.trim().is_empty();
        if !is_blank && line.text.starts_with([' ', '\t']) {
            return self.expectation(line);
        }
        self.section = Section::Other;
        if is_blank || line.text.starts_with("//") {
            Ok(())
        } else if let Some(rest) = line.text.strip_prefix('|') {
            let text = rest.strip_prefix(' ').or(rest.is_empty().then_some(""));
            self.input(line, InputForm::Bars, text.ok_or("a space must follow the `|`")?)
        } else if line.text.starts_with('"') {
            match outline::read_string(line.text)? {
                (text, rest) if rest.trim().is_empty() => {
                    self.input(line, InputForm::Quoted, &text)
                }
                _ => Err("nothing can follow the closing quote".into()),
            }
        } else {
            let (key, value) = line.text.split_once(':').unwrap_or_default();
            self.setting(line, key, value.trim())
        }
    }

    fn case(&mut self) -> Result<&mut Case<'a>, String> {
        self.file.cases.last_mut().ok_or_else(|| "a line `test: NAME` must come first".into())
    }

    fn input(&mut self, line: Line<'a>, form: InputForm, text: &str) -> Result<(), String> {
        let earlier = self.input_form.replace(form);
        let case = self.case()?;
        if case.tree_block.is_some() || case.errors_block.is_some() {
            return Err("the input must come before `tree:` and `errors:`".into());
        }
        match earlier {
            Some(earlier) if earlier != form => {
                return Err("an input is `|` lines or quoted lines, and not both".into());
            }
            Some(InputForm::Bars) => case.input.push('\n'),
            _ => {}
        }
        case.input.push_str(text);
        case.input_end = line.end;
        Ok(())
    }

    fn setting(&mut self, line: Line<'a>, key: &str, value: &'a str) -> Result<(), String> {
        let block = Block { start: line.previous_end, heading_end: line.end, end: line.end };
        let is_repeated = match key {
            "grammar" | "test" | "entry" | "backend" if value.is_empty() => {
                return Err(format!("`{key}:` needs a value"));
            }
            "tree" | "errors" if !value.is_empty() => {
                return Err(format!("what `{key}:` expects goes on indented lines below it"));
            }
            "grammar" if !self.file.cases.is_empty() => {
                return Err("`grammar:` must come before the first test".into());
            }
            "grammar" => self.file.grammar.replace(value).is_some(),
            "test" => return self.start_case(line, value),
            "entry" => self.case()?.entry.replace(value).is_some(),
            "backend" => {
                let backends = value.split_whitespace().map(backend).collect::<Result<_, _>>()?;
                !std::mem::replace(&mut self.case()?.backends, backends).is_empty()
            }
            "tree" => {
                self.section = Section::Tree;
                self.case()?.expected.tree = Some(Vec::new());
                self.case()?.tree_block.replace(block).is_some()
            }
            "errors" => {
                self.section = Section::Errors;
                self.case()?.expected.errors = Some(Vec::new());
                self.case()?.errors_block.replace(block).is_some()
            }
            _ => {
                return Err("a line must start with `test:`, `|`, `\"`, `tree:`, `errors:`, \
                            `entry:`, `backend:`, `grammar:` or `//`"
                    .into());
            }
        };
        if is_repeated { Err(format!("`{key}:` is given twice")) } else { Ok(()) }
    }

    fn start_case(&mut self, line: Line<'a>, name: &'a str) -> Result<(), String> {
        if let Some(first) = self.names.insert(name, line.number) {
            return Err(format!("the test on line {first} has the same name"));
        }
        let Line { number, line_break, .. } = line;
        self.file.cases.push(Case { name, line: number, line_break, ..Case::default() });
        self.input_form = None;
        Ok(())
    }

    fn expectation(&mut self, line: Line<'a>) -> Result<(), String> {
        let (section, text) = (self.section, line.text.trim());
        if text.starts_with("//") {
            return Err("a comment must start in the first column".into());
        }
        let block = match (section, self.file.cases.last_mut()) {
            (Section::Tree, Some(case)) => {
                outline::read(text, case.expected.tree.get_or_insert_default())?;
                &mut case.tree_block
            }
            (Section::Errors, Some(case)) => {
                read_error(text, case.expected.errors.get_or_insert_default())?;
                &mut case.errors_block
            }
            _ => {
                return Err("an indented line must follow `tree:` or `errors:`, \
                            with no blank line or comment between"
                    .into());
            }
        };
        *block = block.map(|block| Block { end: line.end, ..block });
        Ok(())
    }
}

fn backend(name: &str) -> Result<Backend, String> {
    name.parse().map_err(|error| format!("{error}"))
}
