//! A Markdown file, reduced to its code blocks, links and headings.

use std::path::{Path, PathBuf};
use std::{fmt, fs};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

#[derive(Default)]
pub struct Page {
    pub path: PathBuf,
    pub text: String,
    pub blocks: Vec<Block>,
    pub links: Vec<String>,
    pub anchors: Vec<String>,
}

pub struct Block {
    /// What follows the opening fence.
    pub info: String,
    pub code: String,
}

impl Page {
    pub fn read(path: &Path) -> Self {
        let text = fs::read_to_string(path).unwrap();
        let mut page = Self { path: path.to_owned(), text: text.clone(), ..Self::default() };
        let (mut info, mut inner) = (String::new(), String::new());
        for event in Parser::new_ext(&text, Options::ENABLE_TABLES) {
            match event {
                Event::Start(Tag::Heading { .. }) => inner.clear(),
                Event::End(TagEnd::Heading(_)) => page.anchors.push(anchor(&inner)),
                Event::Start(Tag::CodeBlock(kind)) => {
                    inner.clear();
                    info = match kind {
                        CodeBlockKind::Fenced(info) => info.into_string(),
                        CodeBlockKind::Indented => String::new(),
                    };
                }
                Event::End(TagEnd::CodeBlock) => {
                    page.blocks.push(Block { info: info.clone(), code: inner.clone() });
                }
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    page.links.push(dest_url.into_string());
                }
                Event::Text(text) | Event::Code(text) => inner.push_str(&text),
                _ => {}
            }
        }
        page
    }

    /// The code of the blocks that are in `language`.
    pub fn code_in(&self, language: &str) -> impl Iterator<Item = &str> {
        let blocks = self.blocks.iter();
        blocks.filter(move |it| it.info.split(',').next() == Some(language)).map(|it| &*it.code)
    }
}

/// Its file's name.
impl fmt::Display for Page {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.file_name().unwrap().display().fmt(f)
    }
}

/// What mdBook and GitHub both make of a heading.
fn anchor(heading: &str) -> String {
    let is_kept = |c: &char| c.is_alphanumeric() || "-_".contains(*c);
    heading.to_lowercase().replace(' ', "-").chars().filter(is_kept).collect()
}

pub fn readme() -> Page {
    Page::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../README.md"))
}

pub fn chapter(file: &str) -> Page {
    Page::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(file))
}

pub fn summary() -> Page {
    chapter("SUMMARY.md")
}

/// Every page in the book's folder, listed in the summary or not.
pub fn chapters() -> Vec<Page> {
    let summary = summary().path;
    let files = fs::read_dir(summary.parent().unwrap()).unwrap().map(|it| it.unwrap().path());
    let is_chapter = |path: &PathBuf| path.extension() == summary.extension() && *path != summary;
    files.filter(is_chapter).map(|path| Page::read(&path)).collect()
}

pub fn all() -> Vec<Page> {
    chapters().into_iter().chain([readme(), summary()]).collect()
}
