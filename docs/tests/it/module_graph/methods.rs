//! The uses that no path shows: a type's module calls a method that another module has added to it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{ImplItem, Item, ItemEnum, ItemStruct, Type, Visibility};

/// Types are not inferred, so a call after `.` is matched with a method by its name alone.
#[derive(Default)]
pub struct Methods {
    /// Each module with the name of a type that it defines.
    types: BTreeSet<(String, String)>,
    methods: Vec<Method>,
    /// Each module with a call in it, as `.name` or `Type::name`, and the first file that has that.
    calls: BTreeMap<(String, String), PathBuf>,
}

struct Method {
    module: String,
    of_type: String,
    name: String,
}

impl Methods {
    pub fn note(&mut self, item: &Item, module: &str, file: &Path) {
        let own_type = match item {
            Item::Impl(block) => name_of(&block.self_ty),
            _ => None,
        };
        self.note_calls(item.to_token_stream(), own_type.as_deref(), module, file);
        match item {
            Item::Struct(ItemStruct { ident, .. }) | Item::Enum(ItemEnum { ident, .. }) => {
                self.types.insert((module.to_owned(), ident.to_string()));
            }
            Item::Impl(block) => {
                let Some(of_type) = own_type else { return };
                self.methods.extend(block.items.iter().filter_map(|item| match item {
                    ImplItem::Fn(it) if !matches!(it.vis, Visibility::Inherited) => Some(Method {
                        module: module.to_owned(),
                        of_type: of_type.clone(),
                        name: it.sig.ident.to_string(),
                    }),
                    _ => None,
                }));
            }
            _ => {}
        }
    }

    /// `own_type` is what `Self` stands for.
    fn note_calls(&mut self, code: TokenStream, own_type: Option<&str>, module: &str, file: &Path) {
        use TokenTree::{Group, Ident, Punct};
        let tokens = Vec::from_iter(code);
        for (index, token) in tokens.iter().enumerate() {
            if let Group(group) = token {
                self.note_calls(group.stream(), own_type, module, file);
            }
            let call = match &tokens[index..] {
                [Punct(dot), Ident(name), Group(_), ..] if dot.as_char() == '.' => {
                    format!(".{name}")
                }
                [Ident(of), Punct(colon), Punct(_), Ident(name), ..] if colon.as_char() == ':' => {
                    let of =
                        own_type.filter(|_| of == "Self").map_or(of.to_string(), str::to_owned);
                    format!("{of}::{name}")
                }
                _ => continue,
            };
            self.calls.entry((module.to_owned(), call)).or_insert_with(|| file.to_owned());
        }
    }

    /// For each such call: the type's module, the method's module, and the file of the call.
    pub fn calls_back(&self) -> Vec<(String, String, PathBuf)> {
        let is_away = |it: &&Method| !self.types.contains(&(it.module.clone(), it.of_type.clone()));
        let mut found = Vec::new();
        for method in self.methods.iter().filter(is_away) {
            for (home, _) in self.types.iter().filter(|it| it.1 == method.of_type) {
                let Method { of_type, name, .. } = method;
                let calls = [format!(".{name}"), format!("{of_type}::{name}")];
                let file = calls.into_iter().find_map(|call| self.calls.get(&(home.clone(), call)));
                found.extend(file.map(|it| (home.clone(), method.module.clone(), it.clone())));
            }
        }
        found
    }
}

fn name_of(of_type: &Type) -> Option<String> {
    let Type::Path(it) = of_type else { return None };
    Some(it.path.segments.last()?.ident.to_string())
}
