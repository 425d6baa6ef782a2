//! Declaring sorts. Their order is free, and they may refer to each other through structs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::sorts::{Resolver, domain, unknown_sort};
use super::structs::{alternatives, define_struct, find_struct};
use crate::base::{Error, Result, Source, Span};
use crate::data::syntax::{Constructor, Name, SortDeclaration, SortExpression, SortForm};
use crate::data::typed::{DeclaredSort, Sort, SortId, Theory};

/// Resolves the sorts of one text, and adds each struct to the theory when it is first met.
pub(super) struct SortDeclarer<'d> {
    pub theory: Theory,
    source: &'d Source,
    aliases: FxHashMap<&'d str, &'d SortExpression>,
    /// The aliases that are being written out, inside the innermost struct.
    unfolding: FxHashSet<&'d str>,
    /// The structs met, by address. One has no id until its fields are done, or lead back to it.
    structs: FxHashMap<usize, Option<SortId>>,
    /// What the structs that are a whole definition are called, by address.
    struct_names: FxHashMap<usize, &'d str>,
    /// Where each new sort is declared.
    places: Vec<(SortId, Span)>,
}

impl<'d> SortDeclarer<'d> {
    pub fn new(theory: Theory, source: &'d Source) -> Self {
        SortDeclarer {
            theory,
            source,
            aliases: FxHashMap::default(),
            unfolding: FxHashSet::default(),
            structs: FxHashMap::default(),
            struct_names: FxHashMap::default(),
            places: Vec::new(),
        }
    }

    pub fn declare(&mut self, declarations: &'d [SortDeclaration]) -> Result<()> {
        for SortDeclaration { name, definition } in declarations {
            if let Some(definition) = definition {
                self.aliases.entry(&name.text).or_insert(definition);
                self.struct_names.insert(definition.address(), &name.text);
            }
        }

        for SortDeclaration { name, .. } in declarations {
            let text = name.text.as_str();
            if !self.aliases.contains_key(text) && !self.theory.sort_names.contains_key(text) {
                let id = self.add_sort(text.into(), name.span);
                let sort = Sort::Declared(id);
                self.theory.sort_names.insert(text.into(), sort);
            }
        }

        for SortDeclaration { name, definition } in declarations {
            let sort = self.named(&name.text, name.span)?;
            if let Some(definition) = definition
                && self.resolve(definition)? != sort
            {
                return Err(self.defined_twice(name));
            }
        }
        Ok(())
    }

    fn defined_twice(&self, name: &Name) -> Error {
        let message = format!("the sort `{}` is already defined otherwise", name.text);
        self.source.error(name.span, message)
    }

    fn add_sort(&mut self, name: String, span: Span) -> SortId {
        let id = SortId(self.theory.sorts.len() as u32);
        self.theory.sorts.push(DeclaredSort {
            name,
            constructors: Vec::new(),
            is_struct: false,
        });
        self.places.push((id, span));
        id
    }

    fn add_struct(&mut self, whole: &SortExpression, constructors: &[Constructor]) -> SortId {
        let name = match self.struct_names.get(&whole.address()) {
            Some(name) => name.to_string(),
            None => anonymous(constructors),
        };
        let id = self.add_sort(name, whole.span());
        self.theory.sorts[id.index()].is_struct = true;
        self.structs.insert(whole.address(), Some(id));
        id
    }

    /// The theory, unless one of its new sorts has constructors but no value that they can build.
    pub fn finish(self) -> Result<Theory> {
        let theory = self.theory;
        let mut empty: FxHashSet<SortId> = self.places.iter().map(|&(id, _)| id).collect();
        loop {
            let before = empty.len();
            for (id, _) in &self.places {
                if empty.contains(id) && has_value(&theory, *id, &empty) {
                    empty.remove(id);
                }
            }
            if empty.len() == before {
                break;
            }
        }

        let Some((id, span)) = self.places.iter().find(|(id, _)| empty.contains(id)) else {
            return Ok(theory);
        };
        let message = format!("the sort `{}` has no values", theory.sorts[id.index()].name);
        let help = "each of its constructors needs a value that cannot be built first";
        Err(self.source.error(*span, message).help(help))
    }
}

impl Resolver for SortDeclarer<'_> {
    fn source(&self) -> &Source {
        self.source
    }

    fn named(&mut self, name: &str, span: Span) -> Result<Sort> {
        if let Some(sort) = self.theory.sort_names.get(name) {
            return Ok(sort.clone());
        }
        let Some((&name, &definition)) = self.aliases.get_key_value(name) else {
            let mut known: Vec<&str> = self.aliases.keys().copied().collect();
            known.extend(self.theory.sort_names.keys().map(String::as_str));
            known.sort_unstable();
            return Err(unknown_sort(self.source, name, span, known.into_iter()));
        };

        if !self.unfolding.insert(name) {
            let message = format!("the sort `{name}` is defined in terms of itself");
            let help = "only a struct can be recursive, as in `sort T = struct node(List(T));`";
            return Err(self.source.error(span, message).help(help));
        }
        let sort = self.resolve(definition)?;
        self.unfolding.remove(name);

        self.theory.sort_names.insert(name.into(), sort.clone());
        Ok(sort)
    }

    fn structure(&mut self, whole: &SortExpression, constructors: &[Constructor]) -> Result<Sort> {
        debug_assert!(matches!(whole.kind(), SortForm::Struct(_)));
        match self.structs.get(&whole.address()) {
            Some(Some(id)) => return Ok(Sort::Declared(*id)),
            Some(None) => return Ok(Sort::Declared(self.add_struct(whole, constructors))),
            None => {}
        }

        self.structs.insert(whole.address(), None);
        let outside = std::mem::take(&mut self.unfolding);
        let alternatives = alternatives(self, constructors)?;
        self.unfolding = outside;

        let recursive = self.structs[&whole.address()];
        if recursive.is_none()
            && let Some(same) = find_struct(&self.theory, &alternatives)
        {
            self.structs.insert(whole.address(), Some(same));
            return Ok(Sort::Declared(same));
        }
        let id = recursive.unwrap_or_else(|| self.add_struct(whole, constructors));
        define_struct(&mut self.theory, self.source, id, &alternatives)?;
        Ok(Sort::Declared(id))
    }
}

/// What messages call a struct that has no name.
fn anonymous(constructors: &[Constructor]) -> String {
    let names: Vec<&str> = constructors.iter().map(|own| &*own.name.text).collect();
    format!("(struct {})", names.join(" | "))
}

/// Whether the sort has a value without the sorts in `empty`. One with no constructors is abstract.
fn has_value(theory: &Theory, id: SortId, empty: &FxHashSet<SortId>) -> bool {
    let constructors = &theory.sorts[id.index()].constructors;
    constructors.is_empty()
        || constructors.iter().any(|constructor| {
            let mut fields = domain(&theory.functions[constructor.index()].sort).iter();
            !fields.any(|field| is_empty(field, empty))
        })
}

fn is_empty(sort: &Sort, empty: &FxHashSet<SortId>) -> bool {
    match sort {
        Sort::Declared(id) => empty.contains(id),
        Sort::Function(_, result) => is_empty(result, empty),
        Sort::Bool | Sort::Numbers(_) | Sort::Container(..) => false,
    }
}
