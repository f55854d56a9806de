"""Small models from pairs or rules that a test writes out or draws at random."""

import tempfile
from pathlib import Path

from hiero.corpus.inputs import TextPair
from hiero.corpus.links import parse_links
from hiero.grammar.notation import format_side, parse_side
from hiero.grammar.rule import Rule, ScoredRule
from hiero.interop.tables import CDEC
from hiero.lm.estimating.estimation import estimate
from hiero.model.files.folder import ModelFolder
from hiero.pairs import AlignedPair, format_links
from hiero.pipelines.building.builder import shards
from hiero.pipelines.building.creation import create_imported_store, create_store
from hiero.pipelines.importing.reading import TableReader
from hiero.resources import Resources
from hiero.search.weights import format_weights
from hiero.settings import ModelSettings

TARGET_WORDS = "uvwxyz"
_LM_TEXT = ["u v w x y z", "x u v z", "w w u y", "z y v u x", "v x w", "y u u z w"]


def pair(source, target, *links):
    source, target = tuple(source.split(" ")), tuple(target.split(" "))
    return AlignedPair(
        source, target, tuple(parse_links(one, len(source), len(target)) for one in links)
    )


def as_text(aligned):
    links = (" ".join(f"{i}-{j}" for i, j in one) for one in aligned.alignments)
    return TextPair(" ".join(aligned.source), (" ".join(aligned.target),), tuple(links))


def random_pair(rng, longest=7, source_words="abcde", target_words=TARGET_WORDS):
    """The links are mostly one-to-one and in order, but some words have none and some two."""
    source = rng.choices(source_words, k=rng.randint(1, longest))
    target = rng.choices(target_words, k=max(1, len(source) + rng.randint(-1, 1)))
    order = sorted(range(len(target)), key=lambda at: at + rng.uniform(-1.5, 1.5))
    links = {link for link in zip(range(len(source)), order, strict=False) if rng.random() < 0.85}
    if rng.random() < 0.3:
        links.add((rng.randrange(len(source)), rng.randrange(len(target))))
    return AlignedPair(tuple(source), tuple(target), (tuple(sorted(links)),))


def rule(source, target, **features):
    return ScoredRule(Rule(parse_side(source), parse_side(target)), features)


def spelled(one):
    return f"{format_side(one.source)} -> {format_side(one.target)}"


def trained_model(path, pairs, resources=None, **settings):
    """The model's language model is the same whatever the pairs."""
    folder = ModelFolder(path)
    create_store(
        folder, ModelSettings(**settings), lambda _: [*shards(pairs)], resources or Resources()
    )
    return _with_lm(folder)


def model_of_rules(path, rules, weights, **settings):
    folder = ModelFolder(path)
    path.mkdir()
    with tempfile.TemporaryDirectory() as scratch:
        table = Path(scratch, "rules")
        table.write_text("".join(map(_cdec_line, rules)), encoding="utf-8")
        reader = TableReader(Path(scratch), Resources())
        reader.read(table, CDEC)
        usual = {"origin": "exported", "rule_features": reader.features, "table_limit": 0}
        settings = ModelSettings(**usual | settings)
        create_imported_store(folder, settings, reader.finish(), Resources())
    folder.weights.write_text(format_weights(weights), encoding="utf-8")
    return _with_lm(folder)


def _cdec_line(scored):
    one, values = scored.rule, " ".join(f"{name}={x}" for name, x in scored.features.items())
    fields = ("[X]", format_side(one.source), format_side(one.target), values)
    return " ||| ".join((*fields, format_links(one.links))) + "\n"


def _with_lm(folder):
    estimate((line.split(" ") for line in _LM_TEXT), 3, folder.lm, Resources())
    return folder.path
