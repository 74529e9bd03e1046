//! Bundling (section 5.4): the definitions of one name, across versions, seen as one value.

use smallvec::SmallVec;

use crate::error::{Problem, TypeError};
use crate::faults::{Fault, Rules};
use crate::mini::{Export, Former, Graded, Need, Program, Resource, Target};
use crate::simplify::Template;
use crate::types::Type;
use crate::typing::{Failure, Unifier};

/// What the users of each top-level name see of it.
#[derive(Clone, Debug)]
pub(crate) struct Bundles {
    /// For each definition, from its own file.
    pub(crate) own: Vec<Bundle>,
    /// For each export.
    pub(crate) imported: Vec<Bundle>,
}

/// A type, and the definitions that an occurrence can take.
///
/// The *places* of a bundle are the occurrence itself, and then the parameter of each arrow in its
/// type, left to right. An occurrence has a resource at each.
#[derive(Clone, Debug)]
pub(crate) struct Bundle {
    pub(crate) type_: Type,
    /// The oldest first.
    pub(crate) alternatives: SmallVec<[Alternative; 1]>,
    /// For each place, whether any alternative can need something there.
    pub(crate) live: SmallVec<[bool; 8]>,
}

#[derive(Clone, Debug)]
pub(crate) struct Alternative {
    pub(crate) definition: usize,
    pub(crate) group: usize,
    /// Which of its group's definitions it is.
    pub(crate) member: usize,
    /// `⟨M ↦ V⟩`, unless the occurrence is in the same file.
    pub(crate) need: Option<Need>,
    /// The definition's resource at each place. It has none where its type has a variable.
    pub(crate) resources: SmallVec<[Option<Resource>; 3]>,
}

impl Bundles {
    pub(crate) fn new(program: &Program) -> Bundles {
        let pending =
            Bundle { type_: Type::Int, alternatives: SmallVec::new(), live: SmallVec::new() };
        Bundles { own: vec![pending; program.definitions.len()], imported: Vec::new() }
    }

    pub(crate) fn of(&self, target: Target) -> &Bundle {
        match target {
            Target::Own(definition) => &self.own[definition],
            Target::Imported(export) => &self.imported[export],
        }
    }

    /// The most general unifier of the types of an export's definitions.
    pub(crate) fn common_type(
        &self,
        rules: Rules,
        program: &Program,
        Export { definitions }: &Export,
        unifier: &mut Unifier,
    ) -> Result<Type, TypeError> {
        let type_of = |definition: usize| &self.own[definition].type_;
        let newest = type_of(definitions[definitions.len() - 1]);
        if definitions.iter().all(|&it| type_of(it) == newest)
            || rules.planted(Fault::BundleTakesNewestType)
        {
            return Ok(newest.clone());
        }
        if let Some(common) = unifier_of(definitions.iter().map(|&it| type_of(it)), unifier)? {
            return Ok(common);
        }
        // Leave out each definition without which the rest still clash.
        let mut clashing = definitions.clone();
        for candidate in definitions {
            let others = clashing.iter().filter(|&it| it != candidate).map(|&it| type_of(it));
            if unifier_of(others, unifier)?.is_none() {
                clashing.retain(|it| it != candidate);
            }
        }
        let name = program.definitions[definitions[0]].name;
        let shown =
            |&it: &usize| (program.path(it), type_of(it).clone(), program.definitions[it].span);
        let definitions = clashing.iter().map(shown).collect();
        Err(Problem::Incompatible { name, definitions }.at(kit::Span::NONE))
    }
}

fn unifier_of<'a>(
    types: impl Iterator<Item = &'a Type>,
    unifier: &mut Unifier,
) -> Result<Option<Type>, TypeError> {
    unifier.clear();
    let common = unifier.variable();
    for type_ in types {
        let instance = unifier.instance(type_)?;
        match unifier.unify(common, instance) {
            Ok(()) => {}
            Err(Failure::Limit(limit)) => return Err(limit),
            Err(_) => return Ok(None),
        }
    }
    Ok(Some(unifier.resolve(common)?.erased()))
}

impl Bundle {
    /// The bundle of these definitions at `type_`, each with the need that taking it adds.
    pub(crate) fn new(
        program: &Program,
        templates: &[Template],
        type_: Type,
        definitions: impl Iterator<Item = (usize, Option<Need>)>,
    ) -> Bundle {
        let mut live = SmallVec::new();
        let alternatives = definitions.map(|(definition, need)| {
            let group = program.definitions[definition].group;
            let member = program.groups[group].partition_point(|&other| other < definition);
            let own = templates[group].constraints.types[member].as_box();
            let mut resources = SmallVec::from_elem(own.map(|(s, _)| s), 1);
            align(&type_, own.map(|(_, a)| a), &mut resources);
            live.resize(resources.len(), false);
            live[0] |= need.is_some();
            for (live, r) in live.iter_mut().zip(&resources) {
                *live |= r.is_some_and(|r| templates[group].node(r).is_some());
            }
            Alternative { definition, group, member, need, resources }
        });
        let alternatives = alternatives.collect();
        Bundle { type_, alternatives, live }
    }

    /// The module that offers it, unless it is seen from its own file.
    pub(crate) fn module(&self) -> Option<u32> {
        self.alternatives[0].need.map(|need| need.module)
    }

    /// The versions that offer it, oldest first.
    pub(crate) fn versions(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator {
        self.alternatives.iter().map(|it| it.need.map_or(0, |need| need.version as usize))
    }
}

/// Collects the resource that a definition's type has at each arrow of the bundled type.
fn align(bundled: &Type, own: Option<&Graded>, resources: &mut SmallVec<[Option<Resource>; 3]>) {
    let (former, parts) = match own {
        Some(Graded::Formed(former, parts)) => (Some(*former), &parts[..]),
        _ => (None, &[][..]),
    };
    if let Type::Arrow(sides) = bundled {
        let parameter =
            parts.first().filter(|_| former == Some(Former::Arrow)).and_then(Graded::as_box);
        resources.push(parameter.map(|(r, _)| r));
        align(&sides[0], parameter.map(|(_, a)| a), resources);
        return align(&sides[1], parts.get(1), resources);
    }
    bundled.parts().iter().enumerate().for_each(|(i, part)| align(part, parts.get(i), resources));
}
