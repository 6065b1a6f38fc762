//! Which top-level modules of a crate use which, as its source shows.

mod methods;

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::{Path, PathBuf};
use std::slice;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Attribute, Item, ItemMod, UseTree};

use self::methods::Methods;

/// Gives the text of a file, if there is one.
pub type Files<'a> = &'a dyn Fn(&Path) -> Option<String>;

/// What the root file defines counts as one more module, so that no cycle can hide by passing
/// through it. What it only imports or exports counts as the module that it comes from.
const ROOT: &str = "crate";

pub struct ModuleGraph {
    /// For each module and another that it uses, the first file that does.
    edges: BTreeMap<(String, String), PathBuf>,
}

impl ModuleGraph {
    /// Reads the crate whose root file is `root`.
    pub fn read(root: &Path, files: Files<'_>) -> Self {
        let items = parse(root, files);
        let mut reader = Reader {
            files,
            homes: homes(&items),
            edges: BTreeMap::new(),
            methods: Methods::default(),
        };
        reader.read(&items, &[], root, root.parent().unwrap());
        for (from, to, file) in reader.methods.calls_back() {
            if reader.edges.contains_key(&(to.clone(), from.clone())) {
                reader.edges.entry((from, to)).or_insert(file);
            }
        }
        Self { edges: reader.edges }
    }

    /// The shortest cycle through each module that is in one, with a line for each edge.
    pub fn cycles(&self) -> BTreeSet<String> {
        let cycles = self.edges.keys().filter_map(|(module, _)| self.cycle_through(module));
        let describe = |mut cycle: Vec<&str>| {
            let first = (0..cycle.len()).min_by_key(|&index| cycle[index]).unwrap();
            cycle.rotate_left(first);
            let edges = cycle.iter().zip(cycle.iter().cycle().skip(1));
            edges.map(|(from, to)| self.describe(from, to)).collect()
        };
        cycles.map(describe).collect()
    }

    /// A line for each edge that does not lead to an earlier module of `order`.
    pub fn edges_against(&self, order: &[&str]) -> String {
        let place = |module| order.iter().position(|it| *it == module);
        let wrong = self.edges.keys().filter(|(from, to)| {
            place(from).is_some_and(|from| place(to).is_none_or(|to| to > from))
        });
        wrong.map(|(from, to)| self.describe(from, to)).collect()
    }

    fn cycle_through<'a>(&'a self, start: &'a str) -> Option<Vec<&'a str>> {
        let (mut paths, mut seen) = (VecDeque::from([vec![start]]), BTreeSet::new());
        while let Some(path) = paths.pop_front() {
            for (_, to) in self.edges.keys().filter(|(from, _)| from == path[path.len() - 1]) {
                if to == start {
                    return Some(path);
                }
                if seen.insert(to) {
                    paths.push_back([&path[..], &[to]].concat());
                }
            }
        }
        None
    }

    fn describe(&self, from: &str, to: &str) -> String {
        let file = self.edges[&(from.to_owned(), to.to_owned())].display();
        format!("{from} uses {to} in {file}\n").replace('\\', "/")
    }
}

/// For each name at the crate's root, the module that it comes from, unless another crate has it.
type Homes = BTreeMap<String, Option<String>>;

fn homes(root: &[Item]) -> Homes {
    let (mut homes, mut imports) = (Homes::new(), Vec::new());
    for item in root {
        let (name, home) = match item {
            Item::Use(it) => {
                list_imports(&it.tree, None, &mut imports);
                continue;
            }
            Item::Mod(it) => (&it.ident, it.ident.to_string()),
            Item::Const(syn::ItemConst { ident, .. })
            | Item::Enum(syn::ItemEnum { ident, .. })
            | Item::Fn(syn::ItemFn { sig: syn::Signature { ident, .. }, .. })
            | Item::Static(syn::ItemStatic { ident, .. })
            | Item::Struct(syn::ItemStruct { ident, .. })
            | Item::Trait(syn::ItemTrait { ident, .. })
            | Item::Type(syn::ItemType { ident, .. }) => (ident, ROOT.to_owned()),
            _ => continue,
        };
        homes.insert(name.to_string(), Some(home));
    }
    for (name, source) in imports {
        let home = homes.get(&source).cloned().flatten();
        homes.entry(name).or_insert(home);
    }
    homes
}

/// Adds each name that `tree` imports, with the first segment of its path.
fn list_imports(tree: &UseTree, first: Option<String>, out: &mut Vec<(String, String)>) {
    let first_or = |segment: &syn::Ident| first.clone().unwrap_or_else(|| segment.to_string());
    match tree {
        UseTree::Path(it) if it.ident == "crate" || it.ident == "self" => {
            list_imports(&it.tree, None, out)
        }
        UseTree::Path(it) => list_imports(&it.tree, Some(first_or(&it.ident)), out),
        UseTree::Group(it) => it.items.iter().for_each(|it| list_imports(it, first.clone(), out)),
        UseTree::Name(it) => out.push((it.ident.to_string(), first_or(&it.ident))),
        UseTree::Rename(it) => out.push((it.rename.to_string(), first_or(&it.ident))),
        UseTree::Glob(_) => {}
    }
}

struct Reader<'a> {
    files: Files<'a>,
    homes: Homes,
    edges: BTreeMap<(String, String), PathBuf>,
    methods: Methods,
}

impl Reader<'_> {
    /// Reads the `items` of `module`. They are in `file`, and its own modules are in `folder`.
    fn read(&mut self, items: &[Item], module: &[String], file: &Path, folder: &Path) {
        for item in items {
            match item {
                Item::Mod(it) if it.attrs.iter().any(is_for_tests) => {}
                Item::Mod(it) => self.enter(it, module, file, folder),
                Item::Use(_) if module.is_empty() => {}
                _ => {
                    self.methods.note(item, top_of(module), file);
                    let mut names = Vec::new();
                    list_root_names(item.to_token_stream(), module.len(), &mut names);
                    names.iter().for_each(|name| self.add_edges(module, name, file));
                }
            }
        }
    }

    fn enter(&mut self, item: &ItemMod, parent: &[String], file: &Path, folder: &Path) {
        let name = item.ident.to_string();
        let (module, folder) = ([parent, slice::from_ref(&name)].concat(), folder.join(&name));
        if let Some((_, items)) = &item.content {
            return self.read(items, &module, file, &folder);
        }
        let (file, folder) = match item.attrs.iter().find_map(path_of) {
            Some(path) => {
                let file = file.with_file_name(path);
                (file.clone(), file.parent().unwrap().to_owned())
            }
            None if (self.files)(&folder.join("mod.rs")).is_some() => {
                (folder.join("mod.rs"), folder)
            }
            None => (folder.with_extension("rs"), folder),
        };
        self.read(&parse(&file, self.files), &module, &file, &folder);
    }

    fn add_edges(&mut self, module: &[String], name: &str, file: &Path) {
        let from = top_of(module);
        let homes = match self.homes.get(name) {
            Some(home) => vec![home],
            // In the root file every name is looked up, and most are local.
            None if module.is_empty() => Vec::new(),
            None if name == "*" => self.homes.values().collect(),
            None => panic!("{} uses `crate::{name}`, which the root does not name", file.display()),
        };
        for to in homes.into_iter().flatten().filter(|to| *to != from) {
            self.edges.entry((from.to_owned(), to.clone())).or_insert_with(|| file.to_owned());
        }
    }
}

/// Adds the names that `code`, in a module `depth` below the root, looks up at the root. It reads
/// tokens and not syntax, so that it sees the paths inside macros.
fn list_root_names(code: TokenStream, depth: usize, out: &mut Vec<String>) {
    let tokens = Vec::from_iter(code);
    let text = |index: usize| match tokens.get(index) {
        Some(TokenTree::Group(_)) | None => String::new(),
        Some(token) => token.to_string(),
    };
    let continues = |index| text(index + 1) == ":" && text(index + 2) == ":";
    for (index, token) in tokens.iter().enumerate() {
        let before = |distance: usize| index.checked_sub(distance).map(text).unwrap_or_default();
        let climbs = |step| text(index + 3 * step) == "super" && continues(index + 3 * step);
        match token {
            // What `quote!` holds is code for another crate.
            TokenTree::Group(_) if before(1) == "!" && before(2).starts_with("quote") => {}
            TokenTree::Group(group) => list_root_names(group.stream(), depth, out),
            TokenTree::Ident(name) if name == "crate" && continues(index) => {
                out.extend(tokens.get(index + 3).into_iter().flat_map(first_segments));
            }
            TokenTree::Ident(name) if depth == 0 => {
                let is_member = before(1) == "." || before(1) == ":" && before(2) == ":";
                out.extend((!is_member).then(|| name.to_string()));
            }
            TokenTree::Ident(_) if (0..depth).all(climbs) => {
                out.extend(tokens.get(index + 3 * depth).into_iter().flat_map(first_segments));
            }
            _ => {}
        }
    }
}

/// `a` for `a`, and `a` and `c` for `{a::b, c}`.
fn first_segments(token: &TokenTree) -> Vec<String> {
    let TokenTree::Group(group) = token else { return vec![token.to_string()] };
    let tokens = Vec::from_iter(group.stream());
    let paths = tokens.split(|it| matches!(it, TokenTree::Punct(it) if it.as_char() == ','));
    paths.filter_map(<[_]>::first).flat_map(first_segments).filter(|it| it != "self").collect()
}

fn top_of(module: &[String]) -> &str {
    module.first().map_or(ROOT, String::as_str)
}

fn parse(file: &Path, files: Files<'_>) -> Vec<Item> {
    let text = files(file).unwrap_or_else(|| panic!("{} cannot be read", file.display()));
    syn::parse_file(&text).unwrap_or_else(|error| panic!("{}: {error}", file.display())).items
}

fn is_for_tests(attribute: &Attribute) -> bool {
    let condition = attribute.meta.require_list().map(|it| it.tokens.to_string());
    attribute.path().is_ident("cfg") && condition.is_ok_and(|it| it == "test")
}

fn path_of(attribute: &Attribute) -> Option<String> {
    let value = &attribute.meta.require_name_value().ok().filter(|it| it.path.is_ident("path"))?;
    Some(syn::parse2::<syn::LitStr>(value.value.to_token_stream()).unwrap().value())
}
