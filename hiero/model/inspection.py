"""What `hiero rules` and `hiero info` show of a model."""

from dataclasses import asdict

from hiero.grammar.loading import side_rules
from hiero.grammar.rule import ScoredRule
from hiero.model.model import Model
from hiero.model.project import Project
from hiero.search.decoder import Decoder
from hiero.search.features import FeatureMap
from hiero.search.scorers import DecoderScorers
from hiero.settings import DecodeOptions

_WIDE_BEAM = 1000
"""A narrow beam would load no rules at all for some source sides with gaps."""


def matching_rules(project: Project, text: str) -> list[list[tuple[ScoredRule, bool]]]:
    """For each source side that matches within `text`, its rules and whether each is banned."""
    base = project.base
    store, settings = base.store, base.settings
    with project.reading():
        decoder = Decoder(
            store, settings, DecodeOptions(beam=_WIDE_BEAM), FeatureMap(settings), DecoderScorers()
        )
        store.sync_tiers_and_bans(decoder.grammar, bans=False)
        keys = decoder.matching_sides(base.frontend.source(text))
        store.sync_tiers_and_bans(decoder.grammar, project.bans_in_base())
        sides = [list(side_rules(decoder.grammar, store, settings, key)) for key in keys]
    return sorted(
        sides, key=lambda side: (-len(side[0][0].rule.source), ascii(side[0][0].rule.source))
    )


def describe(model: Model) -> dict[str, object]:
    project = model.project
    folder, store = project.folder, project.base.store
    with project.reading():
        sets = project.store.history.set_sizes()
        counts = {name: n for name, n in model.stats().items() if not name.startswith("cache")}
        words = {"source_words": len(store.sources), "target_words": len(store.targets)}
    settings = asdict(model.base.settings)
    for internal in ("rule_features", "feature_aliases", "lm_escapes", "extraction"):
        del settings[internal]
    return {
        **counts,
        **words,
        **settings,
        "lm_order": model.base.lm.order if model.base.lm else None,
        "reranker": folder.reranker.exists(),
        "base": str(project.base.folder.path) if project.is_separate else None,
        "sets": sets,
        "grammar_bytes": folder.grammar.stat().st_size,
        "model_bytes": sum(
            path.stat().st_size for path in folder.path.rglob("*") if path.is_file()
        ),
        "weights": dict(model.project.weights),
    }
