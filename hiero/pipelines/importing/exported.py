"""Planning a model from rules that `hiero export` wrote."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from hiero.errors import InputError
from hiero.grammar.defaults import system_weights
from hiero.interop.tables import exported_format
from hiero.model.files.folder import ModelFolder
from hiero.model.files.integrity import require_intact
from hiero.model.model import Model
from hiero.pipelines.importing.plan import Plan
from hiero.pipelines.importing.reading import TableReader
from hiero.resources import Resources
from hiero.scorers.registry import learned_weights
from hiero.search.features import FeatureMap
from hiero.settings import GrammarKind, ModelSettings

# normalized-3 has the features and the search of normalized-2.
_KINDS: tuple[GrammarKind, ...] = ("hierarchical", "phrase", "normalized-2")


def are_hiero_weights(weights: Mapping[str, float]) -> bool:
    """Whether the weights have hiero's feature names, and not those of another toolkit."""
    return "lm" in weights and "words" in weights


def plan_from_original(
    rules: Path,
    format_name: str,
    original: ModelFolder,
    lm: Path | None,
    scratch: Path,
    resources: Resources,
) -> Plan:
    """Takes the settings, weights and other files of the model that the rules came from."""
    require_intact(original, original.parts, quickly=False)
    with Model(original.path) as model:
        settings, weights, stats = model.base.settings, dict(model.project.weights), model.stats()
        trained = model.base.folder
    if settings.reordering == "subtree":
        raise InputError(
            f"{original.path}: no table holds the counts of a subtree reordering model"
        )
    if settings.sentence_lexicon:
        raise InputError(f"{original.path}: no table holds the word pairs of --sentence-lexicon")
    lost = {
        "reranker": original.reranker.exists(),
        "taught pairs": stats["taught_pairs"],
        "glossary": stats["terms"],
    }
    notes = tuple(f"not carried over: the {name}" for name, present in lost.items() if present)
    files = (
        trained.text,
        trained.morphology,
        trained.polarity,
        trained.plurals,
        *trained.scorer_files,
    )
    return replace(
        _plan(rules, format_name, settings, weights, scratch, resources),
        lm=lm or (trained.lm if trained.lm.exists() else None),
        notes=notes,
        copies=tuple(filter(Path.exists, files)),
    )


def plan_from_weights(
    rules: Path,
    format_name: str,
    weights: Mapping[str, float],
    lm: Path | None,
    scratch: Path,
    resources: Resources,
) -> Plan:
    """Infers the kind of grammar from the weights' names. The other settings are the defaults."""
    settings = min(
        (ModelSettings(grammar=kind) for kind in _KINDS),
        key=lambda one: len(system_weights(one).keys() ^ weights.keys()),
    )
    plan = _plan(rules, format_name, settings, weights, scratch, resources)
    names = FeatureMap(plan.settings).names
    for name, weight in weights.items():
        if weight and name not in names:
            remedy = (
                "give the weights.txt that lies in the model's folder"
                if name in learned_weights()
                else f"a {settings.grammar} model has no such feature"
            )
            raise InputError(f"{rules}: the rules cannot honour the weight of {name}; {remedy}")
    notes = () if lm else ("lm has a weight, but without --lm it scores nothing",)
    return replace(plan, weights={n: weights.get(n, 0.0) for n in names}, lm=lm, notes=notes)


def _plan(
    rules: Path,
    format_name: str,
    settings: ModelSettings,
    weights: Mapping[str, float],
    scratch: Path,
    resources: Resources,
) -> Plan:
    form = exported_format(format_name, settings)
    reader = TableReader(scratch, resources, settings.rule_features)
    if not reader.read(rules, form):
        raise InputError(f"{rules}: there are no rules")
    imported = replace(
        settings,
        origin="foreign" if settings.origin == "foreign" else "exported",
        rule_features=reader.features,
        # The rules were pruned before they were exported.
        min_count=1,
        max_rules_per_source=0,
    )
    return Plan(imported, reader.finish(), weights, lm=None)
