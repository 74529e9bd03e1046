//! The rules of figure 12 that make a mixin type or take one apart, and figure 15.
//!
//! Each is a function from the types of its premises to the type of its conclusion.

use kit::{Name, Span};
use smallvec::SmallVec;

use super::error::{Flaw, Problem, Recursion};
use crate::{Fault, Fields, Graph, MixinType, Mm, Node, Operator, Structure, Type};

impl Mm {
    /// `⊢ T`
    ///
    /// ```text
    /// ⊢ I    ⊢ O    dom(I) ⊥ dom(O)    Targets(D) ⊂ dom(O)    ⊢ D
    /// ───────────────────────────────────────────────────────────
    ///                        ⊢ ⟨I; O; D⟩
    /// ```
    pub(crate) fn well_formed(self, type_: &Type) -> Result<(), Flaw> {
        let fields = |fields: &Fields| {
            fields.repeated().map_or(Ok(()), |name| Err(Flaw::Repeated(name)))?;
            let mut compound = fields.as_slice().iter().filter(|(_, type_)| *type_ != Type::Int);
            compound.try_for_each(|(_, type_)| self.well_formed(type_))
        };
        match type_ {
            Type::Int => Ok(()),
            Type::Record(o) => fields(o),
            Type::Arrow(arrow) => {
                self.well_formed(&arrow.0).and_then(|()| self.well_formed(&arrow.1))
            }
            Type::Mixin(mixin) if mixin.well_formed.get() => Ok(()),
            Type::Mixin(mixin) => {
                let MixinType { imports: i, exports: o, graph: d, well_formed } = &**mixin;
                fields(i).and(fields(o))?;
                i.names().find(|&x| o.has(x)).map_or(Ok(()), |x| Err(Flaw::Repeated(x)))?;
                let stray = d.edges().iter().find(|e| !e.target.name().is_some_and(|x| o.has(x)));
                stray.map_or(Ok(()), |&edge| Err(Flaw::TargetNotExported(edge)))?;
                if self.planted(Fault::AnnotationAnyGraph) {
                    return Ok(());
                }
                d.strict_cycle().map_or(Ok(()), |cycle| Err(Flaw::Cycle(cycle)))?;
                well_formed.set(true);
                Ok(())
            }
        }
    }

    /// The part of T-STRUCT that is left once the bodies have their annotated types.
    ///
    /// ```text
    /// ⊢ I    ⊢ Γₒ    ⊢ →⟨ι|o⟩    Γ⟨I ∘ ι⁻¹ ⊎ Γₒ⟩ ⊢ o : Γₒ
    /// ─────────────────────────────────────────────────── (T-STRUCT)
    ///     Γ ⊢ ⟨ι | o⟩ : ⟨I; Γₒ ∘ Input(o); ⌊→⟨ι|o⟩⌋⟩
    /// ```
    pub(crate) fn t_struct(self, structure: &Structure, mut graph: Graph) -> Result<Type, Problem> {
        let imports = structure.imports.iter().map(|i| (i.name, i.binder.type_.clone()));
        let exports = structure.definitions.iter();
        let exports = exports.filter_map(|d| Some((d.label?, d.equation.binder.type_.clone())));
        let (i, o): (Fields, Fields) = (imports.collect(), exports.collect());
        if let Some(x) = i.repeated().or(o.repeated()).or(i.names().find(|&x| o.has(x))) {
            let first = structure.binder_of(x).map_or(Span::NONE, |binder| binder.span);
            return Err(Problem::Repeated(Node::Name(x), first));
        }
        if self.planted(Fault::StructChecksLifted) {
            graph = self.lift(graph)?;
        }
        Ok(Type::mixin(i, o, self.lift(correct(graph)?)?))
    }

    /// T-SUM, for all the operands of nested sums at once.
    ///
    /// ```text
    /// I₁ ⊎ O₁ and I₂ ⊎ O₂ agree    ⊢ D₁ ∪ D₂    Γ ⊢ eᵢ : ⟨Iᵢ; Oᵢ; Dᵢ⟩
    /// ─────────────────────────────────────────────────────────────── (T-SUM)
    ///   Γ ⊢ e₁ + e₂ : ⟨(I₁ ∪ I₂) \ (O₁ ∪ O₂); O₁ ⊎ O₂; D₁ ∪ D₂⟩
    /// ```
    ///
    /// A sum loses no name and no edge, so the premises hold of the whole just if they hold at
    /// every `+` in it. Testing them once keeps a long chain from costing its square.
    pub(crate) fn t_sum(self, operands: &[(&MixinType, Span)]) -> Result<Type, Problem> {
        struct Item<'t> {
            name: Name,
            imported: bool,
            type_: &'t Type,
            at: Span,
        }
        let mut items: SmallVec<[Item; 12]> = SmallVec::new();
        for &(mixin, at) in operands {
            for (fields, imported) in [(&mixin.exports, false), (&mixin.imports, true)] {
                let fields = fields.as_slice().iter();
                items.extend(fields.map(|(name, type_)| Item { name: *name, imported, type_, at }));
            }
        }
        items.sort_by_key(|item| (item.name, item.imported));
        let by_name = || items.chunk_by(|a, b| a.name == b.name);
        for (first, other) in by_name().flat_map(|all| all[1..].iter().map(|item| (&all[0], item)))
        {
            if !other.imported && !self.planted(Fault::SumExportsTwice) {
                return Err(Problem::ExportedTwice(first.name, [first.at, other.at]));
            }
            if first.type_ != other.type_ && !self.planted(Fault::SumAnyTypes) {
                let sides = [first, other].map(|item| (item.type_.clone(), item.at));
                return Err(Problem::Disagreement(first.name, sides));
            }
        }
        let [i, o] = [true, false].map(|imported| {
            let firsts = by_name().map(|all| &all[0]).filter(|item| item.imported == imported);
            firsts.map(|item| (item.name, item.type_.clone())).collect()
        });
        let d = Graph::union(operands.iter().map(|(mixin, _)| &mixin.graph));
        Ok(Type::mixin(i, o, if self.planted(Fault::SumAnyCycle) { d } else { correct(d)? }))
    }

    /// The type of `op[e]`, where `Γ ⊢ e : operand`.
    pub(crate) fn t_operator(self, operator: &Operator, operand: &Type) -> Result<Type, Problem> {
        let mixin = match (operator, operand) {
            // Γ ⊢ e.X : O(X)
            (Operator::Select(x), Type::Record(o)) => {
                return o.get(*x).cloned().ok_or_else(|| Problem::NoField(*x, operand.clone()));
            }
            (Operator::Select(_), _) => return Err(Problem::NotRecord(operand.clone())),
            (_, Type::Mixin(mixin)) => mixin,
            _ => return Err(Problem::NotMixin(operand.clone())),
        };
        let MixinType { imports: i, exports: o, graph: d, .. } = &**mixin;
        let exported = |x| o.get(x).ok_or_else(|| Problem::NotExported(x, operand.clone()));
        let (imports, exports) = match operator {
            // Γ ⊢ ∇e : {O}, if I = ∅
            Operator::Select(_) | Operator::Close => {
                if !i.is_empty() && !self.planted(Fault::CloseWithImports) {
                    return Err(Problem::Imports(i.names().collect()));
                }
                return Ok(Type::Record(o.clone()));
            }
            // Γ ⊢ e!X : ⟨I; O; ⌊D!X⌋⟩, if X ∈ dom(O)
            Operator::Freeze(x) => {
                if !(self.planted(Fault::FreezeAnyName) && i.has(*x)) {
                    exported(*x)?;
                }
                (i.clone(), o.clone())
            }
            // Γ ⊢ e|𝒩 : ⟨I ⊎ O\𝒩; O|𝒩; D|𝒩⟩, and Γ ⊢ e|-𝒩 : ⟨I ⊎ O|𝒩; O\𝒩; D|-𝒩⟩
            Operator::Project(names) | Operator::Delete(names) => {
                let kept = |x| names.contains(x) == matches!(operator, Operator::Project(_));
                (i.iter().chain(o.only(|x| !kept(x))).collect(), o.only(kept).collect())
            }
            // Γ ⊢ e:𝒩 : ⟨I; O|𝒩; ⌊D:𝒩⌋⟩, and Γ ⊢ e:-𝒩 : ⟨I; O\𝒩; ⌊D:-𝒩⌋⟩, if 𝒩 ⊂ dom(O)
            Operator::Show(names) | Operator::Hide(names) => {
                names.iter().try_for_each(|x| exported(x).map(drop))?;
                let kept = |x| names.contains(x) == matches!(operator, Operator::Show(_));
                (i.clone(), o.only(kept).collect())
            }
            // Γ ⊢ e[r] : ⟨I{r}; O{r}; D{r}⟩, if (cod(r) \ dom(r)) ⊥ (dom(I) ∪ dom(O))
            Operator::Rename(r) => {
                r.repeated().map_or(Ok(()), |x| Err(Problem::NotInjective(x)))?;
                if !self.planted(Fault::RenameOntoUsed) {
                    self.unused(mixin, r.introduced())?;
                }
                let renamed =
                    |fields: &Fields| fields.iter().map(|(x, t)| (r.apply(x), t)).collect();
                (renamed(i), renamed(o))
            }
            // Γ ⊢ e X▷Y : ⟨I ⊎ {X : O(X)}; O{X ↦ Y}; D X▷Y⟩, if Y ∉ dom(I) ∪ dom(O)
            Operator::Split(x, y) => {
                let type_ = exported(*x)?;
                if !self.planted(Fault::SplitOntoUsed) {
                    self.unused(mixin, [*y].into_iter())?;
                }
                let exports = o.only(|z| z != *x).chain([(*y, type_.clone())]);
                (i.iter().chain([(*x, type_.clone())]).collect(), exports.collect())
            }
        };
        // Only freezing, hiding and showing bring in variables: lifting leaves the others alone.
        let graph = self.lift(self.operate_on_graph(operator, d, |x| o.has(x)))?;
        Ok(Type::mixin(imports, exports, graph))
    }

    /// The side condition of T-RENAME and T-SPLIT.
    fn unused(self, mixin: &MixinType, new: impl Iterator<Item = Name>) -> Result<(), Problem> {
        for name in new {
            if mixin.has(name) {
                return Err(Problem::InUse(name));
            }
            // Figure 15 lets an edge start from a name that is in neither `I` nor `O`.
            if self.repaired() && mixin.graph.leaving(Node::Name(name)).next().is_some() {
                return Err(Problem::InGraph(name));
            }
        }
        Ok(())
    }
}

/// `⊢ →`
fn correct(graph: Graph) -> Result<Graph, Problem> {
    match graph.strict_cycle() {
        None => Ok(graph),
        Some(cycle) => Err(Problem::Cycle(Recursion::new(graph, cycle))),
    }
}
