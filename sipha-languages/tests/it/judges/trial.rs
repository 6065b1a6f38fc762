//! What is checked of a language with its judge and its real files.
//!
//! `SIPHA_FILES` is the most files to take, `SIPHA_CHANGES` how many get a token changed, and `SIPHA_EDITS` how many edits
//! are made. `SIPHA_SEED` picks others.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::PathBuf;

use fastrand::Rng;
use sipha::__private::check_edits_unreviewed;
use sipha::syntax::SyntaxNode;
use sipha::testing::{check_edits, random_edits};
use sipha::{Grammar, Parser};

use super::judge::{Judge, Span, Verdict};

pub struct File {
    pub path: PathBuf,
    pub text: String,
}

pub struct Trial {
    pub parser: Parser,
    pub judge: Judge,
    pub paths: Vec<PathBuf>,
    /// The kinds of node whose ranges the judge gives, with blanks between them.
    pub kinds: &'static str,
    /// Whether a span that only one side has is a known difference between the two trees.
    pub is_excused: fn(SyntaxNode<'_>, &Span) -> bool,
}

fn setting(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |it| it.parse().unwrap())
}

fn rng() -> Rng {
    Rng::with_seed(setting("SIPHA_SEED", 0) as u64)
}

impl Trial {
    /// The grammar is read from its file, so that a change to it can be tried without a build.
    pub fn new(language: &str, judge: Judge, paths: Vec<PathBuf>) -> Self {
        let file = format!("{}/grammars/{language}.sipha", env!("CARGO_MANIFEST_DIR"));
        let parser = Parser::new(&Grammar::from_file(file).unwrap()).unwrap();
        Self { parser, judge, paths, kinds: "", is_excused: |_, _| false }
    }

    pub fn run(mut self) {
        let files = self.check_real_files();
        self.check_changed_tokens(&files);
        self.check_edits(&files);
    }

    fn name(&self) -> &str {
        self.parser.language().name()
    }

    /// Each file that the judge accepts is accepted, with its ranges. Gives those files.
    pub fn check_real_files(&mut self) -> Vec<File> {
        let most = setting("SIPHA_FILES", usize::MAX).min(self.paths.len());
        let paths = rng().choose_multiple(self.paths.clone(), most);
        let (mut files, mut ranges, mut differences) = (Vec::new(), 0, Vec::new());
        for path in &paths {
            let Ok(text) = std::fs::read_to_string(path) else { continue };
            let Verdict::Accepted(spans) = self.judge.ask(path, &text) else { continue };
            ranges += spans.len();
            differences.extend(
                self.difference(&text, &spans).map(|it| format!("{}:{it}", path.display())),
            );
            files.push(File { path: path.clone(), text });
        }
        let (name, count) = (self.name(), files.len());
        println!(
            "{name}: the judge takes {count} of {most} files, with {ranges} ranges; {} differ",
            differences.len()
        );
        assert!(differences.is_empty(), "{}", differences.join("\n"));
        assert!(2 * count > most);
        files
    }

    fn difference(&self, text: &str, theirs: &BTreeSet<Span>) -> Option<String> {
        let parse = self.parser.parse(text);
        assert!(parse.tree().text() == text);
        let line = |offset: u32| text[..offset as usize].matches('\n').count() + 1;
        if let Some(first) = parse.diagnostics().next() {
            return Some(format!("{}: {}", line(first.range().start().into()), first.message()));
        }
        let kinds: BTreeSet<_> = self.kinds.split_whitespace().collect();
        let ours: BTreeSet<Span> = (parse.root().descendants())
            .filter(|node| kinds.contains(node.kind_name()))
            .map(|it| (it.kind_name().into(), it.range().start().into(), it.range().end().into()))
            .collect();
        let is_partial = theirs.iter().any(|it| it.0 == "more");
        let differing = (theirs.difference(&ours).filter(|it| it.0 != "more"))
            .chain(ours.difference(theirs).filter(|_| !is_partial))
            .filter(|it| !(self.is_excused)(parse.root(), it));
        let span @ (kind, start, end) = differing.min_by_key(|(_, start, end)| end - start)?;
        let side = if ours.contains(span) { "we" } else { "they" };
        let excerpt = format!("{:.100}", &text[*start as usize..*end as usize]);
        Some(format!("{}: only {side} have the {kind} {excerpt:?}", line(*start)))
    }

    /// With one token deleted, doubled, replaced or given a neighbour, 99% of files get the judge's verdict.
    pub fn check_changed_tokens(&mut self, files: &[File]) {
        let files: Vec<_> = files.iter().filter(|it| it.text.len() < 40_000).collect();
        let (mut rng, wanted) = (rng(), setting("SIPHA_CHANGES", 2000));
        let (mut count, mut refused, mut differences) = (0, 0, Vec::new());
        while count < wanted {
            let File { path, text } = rng.choice(&files).unwrap();
            let Some((text, at)) = self.change_a_token(text, &mut rng) else { continue };
            let theirs = match self.judge.ask(path, &text) {
                Verdict::Accepted(_) => true,
                Verdict::Refused => false,
                Verdict::Undecided => continue,
            };
            (count, refused) = (count + 1, refused + usize::from(!theirs));
            if self.parser.parse(text.as_str()).has_errors() == theirs {
                let around = text.floor_char_boundary(at.saturating_sub(40))
                    ..text.ceil_char_boundary(at + 40);
                differences.push(format!(
                    "only {} take {:?}",
                    if theirs { "they" } else { "we" },
                    &text[around]
                ));
            }
        }
        let agreed = count - differences.len();
        println!(
            "{}: {agreed} of {count} changed files get the judge's verdict, which refuses {refused}",
            self.name()
        );
        differences.iter().for_each(|it| println!("    {it}"));
        assert!(100 * agreed >= 99 * count && 4 * refused > count);
    }

    /// Also gives the offset of the change.
    fn change_a_token(&self, text: &str, rng: &mut Rng) -> Option<(String, usize)> {
        let parse = self.parser.parse(text);
        let tokens: Vec<_> = parse
            .root()
            .tokens()
            .filter(|it| !it.is_trivia() && !it.text().trim().is_empty())
            .collect();
        let (token, other) = (rng.choice(&tokens)?, rng.choice(&tokens)?.text());
        let (range, old) = (Range::<usize>::from(token.range()), token.text());
        // A blank keeps the neighbours apart, but after a blank it might indent.
        let before =
            if text[..range.start].ends_with(|c: char| !c.is_whitespace()) { " " } else { "" };
        let new = match rng.u8(..4) {
            0 => before.to_owned(),
            1 => format!("{old} {old}"),
            2 => format!("{before}{other} "),
            _ => format!("{before}{other} {old}"),
        };
        Some(([&text[..range.start], &new, &text[range.end..]].concat(), range.start))
    }

    /// Random edits equal a fresh parse.
    pub fn check_edits(&self, files: &[File]) {
        const BATCHES: usize = 25;
        // Each batch costs several fresh parses.
        let files: Vec<_> =
            files.iter().filter(|it| (200..20_000).contains(&it.text.len())).collect();
        let (mut rng, count) = (rng(), setting("SIPHA_EDITS", 1000));
        for series in 0..count.div_ceil(BATCHES) {
            let (File { path, text }, seed) = (rng.choice(&files).unwrap(), rng.u64(..));
            let batches = random_edits(text, seed, BATCHES);
            // The mistakes pile up, and a review of them costs many times the parse.
            let check = if series % 20 == 0 { check_edits } else { check_edits_unreviewed };
            let outcome = check(&mut self.parser.clone(), self.parser.entry(), text, &batches);
            assert_eq!(outcome, Ok(()), "{}, seed {seed}", path.display());
        }
        println!("{}: {count} edits equal a fresh parse", self.name());
    }
}
