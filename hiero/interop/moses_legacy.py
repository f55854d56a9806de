"""Converting the older moses.ini, with [ttable-file] and [weight-t], to [feature] lines."""

import math
from collections.abc import Iterator, Sequence

from hiero.corpus.lines import split_words
from hiero.errors import InputError
from hiero.interop.fields import parse_number
from hiero.interop.moses_config import Config, Feature
from hiero.interop.weights import value_names

_TABLE_KINDS = {
    "0": "PhraseDictionaryMemory",
    "1": "PhraseDictionaryBinary",
    "2": "PhraseDictionaryOnDisk",
    "6": "PhraseDictionaryMemory",
    "12": "PhraseDictionaryCompact",
}
_LM_KINDS = {"0": "SRILM", "1": "IRSTLM", "5": "RandLM", "8": "KENLM", "9": "KENLM"}


def take_legacy_features(config: Config, chart: bool) -> tuple[list[Feature], dict[str, float]]:
    """The features and their weights. `chart` is whether the model is hierarchical."""
    # The old chart decoder counted the language model and the word penalty in log10, so Moses
    # converts their weights.
    unit = math.log(10) if chart else 1.0
    groups = (
        ("weight-t", list(_tables(config)), 1.0),
        ("weight-l", list(_language_models(config)), 1 / unit),
        ("weight-d", [] if chart else list(_reordering_models(config)), 1.0),
        ("weight-w", _penalty(config, "weight-w", "WordPenalty"), 1 / unit),
        ("weight-p", _penalty(config, "weight-p", "PhrasePenalty"), 1.0),
        ("weight-u", _penalty(config, "weight-u", "UnknownWordPenalty"), 1.0),
    )
    if chart:
        config.take("weight-d")  # Training wrote it, but the chart decoder never read it.
    features: list[Feature] = []
    weights: dict[str, float] = {}
    for section, members, scale in groups:
        values = [scale * value for value in _take_numbers(config, section)]
        sizes = [config.integer(one.line, one.options.get("num-features", "1")) for one in members]
        if sum(sizes) != len(values) or min(sizes, default=0) < 0:
            raise InputError(
                f"{config.path}: [{section}] has {len(values)} weights for {sum(sizes)} scores"
            )
        names = [
            name
            for feature, size in zip(members, sizes, strict=True)
            for name in value_names(feature.name, size)
        ]
        weights.update(zip(names, values, strict=True))
        features += members
    if "UnknownWordPenalty0" not in weights:
        features.append(config.feature(0, "UnknownWordPenalty", {}))
    return features, weights


def _take_numbers(config: Config, section: str) -> Iterator[float]:
    for number, word in config.take_words(section):
        try:
            yield parse_number(word)
        except InputError as error:
            raise config.error(number, str(error)) from error


def _penalty(config: Config, section: str, kind: str) -> list[Feature]:
    found = config.sections.get(section)
    return [config.feature(found.line, kind, {})] if found else []


def _fields(config: Config, number: int, words: Sequence[str], keys: str) -> dict[str, str]:
    if len(words) != len(split_words(keys)):
        raise config.error(number, f"expected these fields: {keys}")
    return dict(zip(split_words(keys), words, strict=True))


def _tables(config: Config) -> Iterator[Feature]:
    limits = [word for _, word in config.take_words("ttable-limit")] or ["20"]
    for index, (number, line) in enumerate(config.take("ttable-file")):
        words = split_words(line)
        words = ("0", *words) if len(words) == 4 else words  # The oldest files name no type.
        options = _fields(
            config, number, words, "type input-factor output-factor num-features path"
        )
        code = options.pop("type")
        options["name"] = f"TranslationModel{index}"
        options["table-limit"] = limits[min(index, len(limits) - 1)]
        yield config.feature(number, _TABLE_KINDS.get(code, f"table type {code}"), options)


def _language_models(config: Config) -> Iterator[Feature]:
    counts_unknown = any(config.take_integers("lmodel-oov-feature"))
    for index, (number, line) in enumerate(config.take("lmodel-file")):
        options = _fields(config, number, split_words(line), "type factor order path")
        code = options.pop("type")
        options["name"] = f"LM{index}"
        if counts_unknown:
            options |= {"oov-feature": "1", "num-features": "2"}
        yield config.feature(number, _LM_KINDS.get(code, f"language model type {code}"), options)


def _reordering_models(config: Config) -> Iterator[Feature]:
    yield from _penalty(config, "weight-d", "Distortion")
    for number, line in config.take("distortion-file"):
        options = _fields(config, number, split_words(line), "factors type num-features path")
        options["input-factor"], _, options["output-factor"] = options.pop("factors").partition("-")
        yield config.feature(number, "LexicalReordering", options)
