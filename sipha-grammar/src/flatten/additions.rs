//! What becomes of a base's settings and roles when the grammar has its own.

use std::mem::discriminant;

use hashbrown::HashSet;

use crate::model::{Declaration, Declarations};

/// Takes out of `base` what is not inherited, or what `own` says anew.
pub(super) fn make_room(base: &mut Declarations, own: &mut Declarations) {
    let own_layout = own.items.iter_mut().find_map(|item| match &mut item.declaration.value {
        Declaration::Layout(layout) => Some(layout),
        _ => None,
    });
    if let Some(layout) = own_layout {
        let inherited = base.iter().flat_map(|declaration| match declaration {
            Declaration::Layout(layout) => layout.brackets.as_slice(),
            _ => &[],
        });
        let mut seen = HashSet::new();
        layout.brackets.splice(..0, inherited.cloned());
        layout.brackets.retain(|pair| seen.insert(pair.clone()));
    }

    let said: HashSet<_> = own.iter().map(discriminant).collect();
    let mut with_role = HashSet::new();
    for declaration in own.iter() {
        if let Declaration::Highlight(role) | Declaration::Symbol(role) = declaration {
            with_role.extend(role.targets.iter().map(|it| (discriminant(declaration), it.clone())));
        }
    }
    base.items.retain_mut(|item| {
        let sort = discriminant(&item.declaration.value);
        match &mut item.declaration.value {
            Declaration::Extensions(_) | Declaration::Files(_) | Declaration::Remove(_) => false,
            Declaration::Encoding(_)
            | Declaration::Entry(_)
            | Declaration::Backend(_)
            | Declaration::Lookahead(_)
            | Declaration::IgnoreCase
            | Declaration::Start(_)
            | Declaration::Layout(_) => !said.contains(&sort),
            Declaration::Highlight(role) | Declaration::Symbol(role) => {
                role.targets.retain(|target| !with_role.contains(&(sort, target.clone())));
                !role.targets.is_empty()
            }
            Declaration::Flags(_)
            | Declaration::Fragment { .. }
            | Declaration::Token(_)
            | Declaration::Mode { .. }
            | Declaration::Mistake { .. }
            | Declaration::Soft { .. }
            | Declaration::Rule(_) => true,
        }
    });
}
