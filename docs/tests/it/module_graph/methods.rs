//! The uses that no path shows: a type's module calls a method that another module has added to it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{ImplItem, Item, ItemEnum, ItemStruct, Type, Visibility};

/// Types are not inferred, so a call is matched with a method by its name alone.
#[derive(Default)]
pub struct Methods {
    /// Each module with the name of a type that it defines.
    types: BTreeSet<(String, String)>,
    methods: Vec<Method>,
    /// Each module with a name that it writes after `.` or `::`, and the first file that does.
    calls: BTreeMap<(String, String), PathBuf>,
}

struct Method {
    module: String,
    of_type: String,
    name: String,
}

impl Methods {
    pub fn note(&mut self, item: &Item, module: &str, file: &Path) {
        self.note_calls(item.to_token_stream(), module, file);
        match item {
            Item::Struct(ItemStruct { ident, .. }) | Item::Enum(ItemEnum { ident, .. }) => {
                self.types.insert((module.to_owned(), ident.to_string()));
            }
            Item::Impl(block) => {
                let Type::Path(of_type) = &*block.self_ty else { return };
                let of_type = &of_type.path.segments.last().unwrap().ident;
                self.methods.extend(block.items.iter().filter_map(|item| match item {
                    ImplItem::Fn(it) if !matches!(it.vis, Visibility::Inherited) => Some(Method {
                        module: module.to_owned(),
                        of_type: of_type.to_string(),
                        name: it.sig.ident.to_string(),
                    }),
                    _ => None,
                }));
            }
            _ => {}
        }
    }

    fn note_calls(&mut self, code: TokenStream, module: &str, file: &Path) {
        let mut marks = String::new();
        for token in code {
            match &token {
                TokenTree::Punct(mark) => {
                    marks.push(mark.as_char());
                    continue;
                }
                TokenTree::Group(group) => self.note_calls(group.stream(), module, file),
                TokenTree::Ident(name) if marks.ends_with('.') || marks.ends_with("::") => {
                    let call = (module.to_owned(), name.to_string());
                    self.calls.entry(call).or_insert_with(|| file.to_owned());
                }
                TokenTree::Ident(_) | TokenTree::Literal(_) => {}
            }
            marks.clear();
        }
    }

    /// For each such call: the type's module, the method's module, and the file of the call.
    pub fn calls_back(&self) -> Vec<(String, String, PathBuf)> {
        let is_away = |it: &&Method| !self.types.contains(&(it.module.clone(), it.of_type.clone()));
        let mut found = Vec::new();
        for method in self.methods.iter().filter(is_away) {
            for (home, _) in self.types.iter().filter(|it| it.1 == method.of_type) {
                let file = self.calls.get(&(home.clone(), method.name.clone()));
                found.extend(file.map(|it| (home.clone(), method.module.clone(), it.clone())));
            }
        }
        found
    }
}
