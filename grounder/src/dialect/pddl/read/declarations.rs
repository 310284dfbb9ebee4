//! Typed lists: types, objects, predicates and variables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Reader;
use super::words::{List, invalid, syntax};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::dialect::pddl::lists::Node;
use crate::dialect::pddl::model::{Term, Type, Variable, VariableId};
use crate::dialect::pddl::names::Name;

/// All the supertypes of each type are tabled.
const MAX_TYPES: usize = 1000;

/// The variables that may be in scope at once, each of which is a column of a join.
const MAX_VARIABLES: usize = 200;

/// Some names of a typed list, and the node after their `-`.
type Group<'a> = (&'a [Node], Option<&'a Node>);

impl<'a> Reader<'a, '_> {
    pub(super) fn types<'s>(&mut self, sections: impl Iterator<Item = &'s List<'a>>) -> Fallible
    where
        'a: 's,
    {
        let mut parents: FxHashMap<Name, FxHashSet<Name>> = FxHashMap::default();
        for section in sections {
            for (children, above) in self.groups(section.rest)? {
                let above = above.map_or(Ok(&[][..]), |it| self.alternatives(it))?;
                let above = above.iter().map(|it| self.add_type(it)).collect::<Fallible<Type>>()?;
                for child in children {
                    let child = self.add_type(child)?;
                    self.spend(above.len())?;
                    let known = parents.entry(child).or_default();
                    let new = above.iter().filter(|&&it| it != Name::OBJECT && known.insert(it));
                    self.model.universe.subtypes.extend(new.map(|&parent| (child, parent)));
                }
            }
        }
        for &kind in parents.keys() {
            let (mut above, mut open) = (FxHashSet::default(), vec![kind]);
            while let Some(next) = open.pop() {
                self.monitor.spend(1, || 0)?;
                if above.insert(next) {
                    open.extend(parents.get(&next).into_iter().flatten());
                }
            }
            self.model.universe.supertypes.insert(kind, above);
        }
        Ok(())
    }

    pub(super) fn objects(&mut self, section: &List<'a>) -> Fallible {
        for (objects, kind) in self.groups(section.rest)? {
            let range = self.range(kind)?;
            for object in objects {
                let object = self.declare(object)?;
                let universe = &mut self.model.universe;
                let types = universe.types.entry(object).or_default();
                universe.objects.extend(types.is_empty().then_some(object));
                types.extend(&range);
                types.sort_unstable();
                types.dedup();
                self.spend(range.len())?;
            }
        }
        Ok(())
    }

    pub(super) fn predicate(&mut self, node: &'a Node) -> Fallible {
        const FORM: &str = "a predicate, as in `(at ?x - place)`";
        let [name, parameters @ ..] = self.words.items(node, FORM)? else {
            return Err(self.words.unexpected(node, FORM).into());
        };
        let name = self.declare(name)?;
        let mut types = Vec::new();
        for (variables, kind) in self.groups(parameters)? {
            let range = self.range(kind)?;
            for variable in variables {
                self.variable_word(variable)?;
                self.spend(range.len())?;
                types.push(range.clone());
            }
        }
        let declarations = self.predicates.entry(name).or_default();
        if declarations.iter().all(|(others, _)| others.len() != types.len()) {
            declarations.push((types, node.span));
        }
        Ok(())
    }

    /// Declares the variables of a list. They stay in scope until the caller takes them out.
    pub(super) fn variables(&mut self, list: &'a Node) -> Fallible<Vec<VariableId>> {
        let items = self.words.items(list, "a list of variables, as in `(?x ?y - place)`")?;
        let (outer, mut declared) = (self.scope.len(), Vec::new());
        for (variables, kind) in self.groups(items)? {
            let range = self.range(kind)?;
            for node in variables {
                let word = self.variable_word(node)?;
                if self.scope[outer..].iter().any(|(other, _)| *other == word) {
                    let message = format!("{} is in this list twice", self.words.quote(node.span));
                    return Err(invalid(node.span, message, "rename one of the two").into());
                } else if self.scope.len() == MAX_VARIABLES {
                    let message = format!("more than {MAX_VARIABLES} variables are in scope");
                    let error = Diagnostic::limit(node.span, message);
                    return Err(error.with_help("split the action or the formula").into());
                }
                self.spend(range.len())?;
                let id = VariableId(self.model.variables.len() as u32);
                let identifier = self.identifiers.variable(&word[1..]);
                self.scope.push((word.clone(), Term::Variable(id)));
                self.model.variables.push(Variable { word, identifier, range: range.clone() });
                declared.push(id);
            }
        }
        Ok(declared)
    }

    /// The name that a node introduces.
    pub(super) fn declare(&mut self, node: &Node) -> Fallible<Name> {
        let word = self.words.word(node, "a name")?;
        self.spend(1)?;
        if !is_name(&word) {
            let message = format!("{} is not a name", self.words.quote(node.span));
            let help = "write letters, digits, `-` and `_`, and only spaces between names";
            return Err(syntax(node.span, message, help).into());
        }
        Ok(self.model.names.intern(&word))
    }

    fn variable_word(&self, node: &Node) -> Fallible<String> {
        const FORM: &str = "a variable, such as `?x`; a type follows a `-`";
        let word = self.words.word(node, FORM)?;
        match word.strip_prefix('?') {
            Some(name) if is_name(name) => Ok(word.into_owned()),
            _ => Err(self.words.unexpected(node, FORM).into()),
        }
    }

    fn groups(&self, mut items: &'a [Node]) -> Fallible<Vec<Group<'a>>> {
        let mut groups = Vec::new();
        let is_dash = |it: &Node| it.items.is_none() && self.words.lower(it.span) == "-";
        while let Some(dash) = items.iter().position(is_dash) {
            let help = "write names, `-` and their type, as in `a b - block`";
            let missing = || syntax(items[dash].span, "no type follows this `-`", help);
            groups.push((&items[..dash], Some(items.get(dash + 1).ok_or_else(missing)?)));
            items = &items[dash + 2..];
        }
        groups.push((items, None));
        Ok(groups)
    }

    /// The types that follow a `-`, or `object`.
    fn range(&mut self, node: Option<&'a Node>) -> Fallible<Type> {
        let Some(node) = node else { return Ok(vec![Name::OBJECT]) };
        let mut range = Type::new();
        for node in self.alternatives(node)? {
            let declared = self.types.len();
            range.push(self.add_type(node)?);
            if self.types.len() > declared {
                let message = format!("the type {} is not declared", self.words.quote(node.span));
                self.warn(node.span, message, "add it to `:types`, or correct its spelling");
            }
        }
        range.sort_unstable();
        range.dedup();
        Ok(range)
    }

    fn alternatives(&self, node: &'a Node) -> Fallible<&'a [Node]> {
        match node.items.as_deref() {
            None => Ok(std::slice::from_ref(node)),
            Some([head, rest @ ..])
                if self.words.lower(head.span) == "either" && !rest.is_empty() =>
            {
                Ok(rest)
            }
            Some(_) => Err(self.words.unexpected(node, "a type, or `(either TYPE ...)`").into()),
        }
    }

    fn add_type(&mut self, node: &Node) -> Fallible<Name> {
        let name = self.declare(node)?;
        if self.types.insert(name) && self.types.len() > MAX_TYPES {
            let error = Diagnostic::limit(node.span, format!("there are over {MAX_TYPES} types"));
            return Err(error.with_help("use static predicates in place of some").into());
        }
        Ok(name)
    }
}

fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_alphanumeric() || c == '_')
        && word.chars().all(|c| c.is_alphanumeric() || "-_.'".contains(c))
}
