"""Which of Moses's feature functions we can honour, and how each is made of ours."""

import re
from collections.abc import Iterator, Sequence

from hiero.errors import InputError
from hiero.interop.fields import ORIENTATIONS
from hiero.interop.moses_config import Config, Feature
from hiero.interop.recipe import Alias
from hiero.interop.reordering import ReorderingType
from hiero.interop.weights import value_names

TABLE, LM, REORDERING = "PhraseDictionaryMemory", "KENLM", "LexicalReordering"
_MAX_SCORES = 10_000
_SYNONYMS = {"SRILM": LM, "IRSTLM": LM, "RuleTable": TABLE}
_BINARY_TABLE = re.compile(
    "ProbingPT|PhraseDictionary(Binary|OnDisk|Compact|BitextSampling)|Mmsapt"
)
_FACTOR_OPTIONS = ("factor", "input-factor", "output-factor")
_COMMON_OPTIONS = ("name", "num-features", "tuneable", "verbosity", *_FACTOR_OPTIONS)
_OPTIONS = {
    TABLE: ("path", "table-limit", "cache-size"),
    LM: ("path", "order", "lazyken", "load", "oov-feature"),
    REORDERING: ("path", "type"),
    "Distortion": (),
    "WordPenalty": (),
    "PhrasePenalty": (),
    "UnknownWordPenalty": (),
}


def role(feature: Feature) -> str:
    """A feature's kind, with synonyms merged: `SRILM` counts as `KENLM`, for instance."""
    return _SYNONYMS.get(feature.kind, feature.kind)


def check_features(config: Config, features: Sequence[Feature]) -> None:
    """Raises an error that names any feature or option which we cannot score as Moses does."""
    for index, feature in enumerate(features):
        if cause := _objection(feature, features[:index]):
            raise config.error(feature.line, cause)


def _objection(feature: Feature, earlier: Sequence[Feature]) -> str | None:
    kind = role(feature)
    if _BINARY_TABLE.fullmatch(kind):
        return f"{kind} is a binarised table; give the text table it was made from, as {TABLE}"
    if kind not in _OPTIONS:
        return f"{kind} is not a feature function that hiero has"
    for key, value in feature.options.items():
        if key in _FACTOR_OPTIONS and value != "0":
            return f"factors are not supported, and {feature.name} has {key}={value}"
        if key not in _COMMON_OPTIONS + _OPTIONS[kind]:
            return f"option {key} of {feature.kind} is not supported"
    for key in ("path", "type"):
        if key in _OPTIONS[kind] and key not in feature.options:
            return f"{feature.kind} needs {key}="
    for other in earlier:
        if other.name == feature.name:
            return f"two features are named {feature.name}"
        if role(other) == kind != TABLE:
            return f"{feature.name} is a second {feature.kind}, and only one is supported"
    return None


def reordering_type(config: Config, feature: Feature) -> ReorderingType:
    try:
        return ReorderingType.parse(feature.options["type"])
    except InputError as error:
        raise config.error(feature.line, str(error)) from error


def score_names(config: Config, feature: Feature) -> tuple[str, ...]:
    """One name for each of a feature's weights."""
    count = 1
    if role(feature) == TABLE:
        count = config.integer(feature.line, feature.options.get("num-features", "4"))
        if not 0 <= count <= _MAX_SCORES:
            raise config.error(feature.line, f"num-features must be from 0 to {_MAX_SCORES:,}")
    elif role(feature) == REORDERING:
        count = reordering_type(config, feature).width
    elif feature.options.get("oov-feature", "0").lower() in ("1", "true", "yes"):
        count = 2
    return value_names(feature.name, count)


def aliases(config: Config, feature: Feature, hierarchical: bool) -> Iterator[Alias]:
    """Expresses one of Moses's features as scaled sums of our search features."""
    kind, name = role(feature), feature.name
    if hierarchical and kind in (REORDERING, "Distortion"):
        raise config.error(feature.line, f"{kind} does not apply to a hierarchical model")
    names = score_names(config, feature)
    if kind == LM:
        for ours, theirs in zip(("lm", "lm_unknown"), names, strict=False):
            yield ours, theirs, 1.0
    elif kind == REORDERING:
        columns = reordering_type(config, feature).columns
        for ours, column in zip(ORIENTATIONS, columns, strict=True):
            if column is not None:
                yield ours, names[column], 1.0
    elif kind == "Distortion":
        yield "distortion", name, -1.0
    elif kind == "UnknownWordPenalty":
        yield "unknown", name, -100.0
    elif kind == "WordPenalty":
        yield "words", name, -1.0
        if hierarchical:  # <s> and </s> are words of the glue rules.
            yield "sentence", name, -2.0
    elif kind == "PhrasePenalty":
        yield "rules", name, 1.0
        if hierarchical:  # Glue rules count too: one for each top span, and one at each end.
            yield "glue", name, 1.0
            yield "sentence", name, 3.0
