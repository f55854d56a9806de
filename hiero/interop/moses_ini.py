"""Reading a moses.ini into a recipe, whether it has [feature] or the older [ttable-file]."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from hiero.corpus.lines import split_words
from hiero.errors import InputError
from hiero.interop import moses_features
from hiero.interop.moses_config import Config, Feature
from hiero.interop.moses_features import LM, REORDERING, TABLE, role, score_names
from hiero.interop.moses_legacy import take_legacy_features
from hiero.interop.recipe import Recipe, ReorderingTable, Table
from hiero.interop.tables import moses_format
from hiero.interop.weights import content_lines, parse_weights

# For each of these sections: the values that we support, and what an error calls any other.
_RESTRICTED = {
    "input-factors": (("0",), "factors are"),
    "output-factors": (("0",), "factors are"),
    "inputtype": (("0", "3"), "lattices and confusion networks are"),
    "non-terminals": (("X",), "labels other than X are"),
    "search-algorithm": (("0", "1", "3"), "syntax-based decoders are"),
}
# These sections say how hard to search and what to print, and change no translation's score.
_NOT_OF_THE_MODEL = (
    "beam-threshold",
    "cube-pruning-diversity",
    "cube-pruning-lazy-scoring",
    "cube-pruning-pop-limit",
    "n-best-factor",
    "n-best-list",
    "stack",
    "threads",
    "v",
    "verbose",
)
_DEFAULT_SPAN = 20


def read_moses_ini(path: Path, lm: Path | None = None) -> Recipe:
    """Reads a moses.ini. If `lm` is given, it replaces the language model that the file names."""
    config = Config(path)
    algorithm = config.sections.get("search-algorithm")
    hierarchical = (
        any(word == "3" for _, word in algorithm.entries)
        if algorithm
        else "max-chart-span" in config.sections or "non-terminals" in config.sections
    )
    _check_restricted(config)
    features, weights = _take_features(config, hierarchical)
    moses_features.check_features(config, features)
    _complete_weights(config, features, weights)
    aliases = [
        alias for one in features for alias in moses_features.aliases(config, one, hierarchical)
    ]
    by_role = {role(feature): feature for feature in features}
    tables = list(_take_tables(config, [f for f in features if role(f) == TABLE], hierarchical))
    notes = list(_account_for_the_rest(config))
    reordering = None
    if model := by_role.get(REORDERING):
        reordering = ReorderingTable(
            config.find_file(model.line, model.options["path"]),
            moses_features.reordering_type(config, model),
        )
    if model := by_role.get(LM):
        lm = lm or config.find_file(model.line, model.options["path"])
        if model.kind != LM:
            notes.append(
                f"{model.name} is scored by KenLM, at the file's full order; "
                f"{model.kind} may have scored unknown words otherwise"
            )
    elif lm:
        raise InputError(f"{path}: there is no language model feature to give {lm} a weight")
    return Recipe(
        hierarchical, tuple(tables), weights, tuple(aliases), lm, reordering, notes=tuple(notes)
    )


def _check_restricted(config: Config) -> None:
    for name, (allowed, subject) in _RESTRICTED.items():
        for number, word in config.take_words(name):
            if word not in allowed:
                raise config.error(number, f"[{name}] has {word}, but {subject} not supported")


def _take_features(config: Config, hierarchical: bool) -> tuple[list[Feature], dict[str, float]]:
    if "ttable-file" in config.sections:
        features, weights = take_legacy_features(config, hierarchical)
    else:
        features, weights = [], {}
    features += config.take_features()
    weights |= parse_weights(config.take("weight"), config.path)
    for number, name in config.take("weight-file"):
        path = config.find_file(number, name)
        weights |= parse_weights(content_lines(path), path)
    return features, weights


def _complete_weights(
    config: Config, features: Sequence[Feature], weights: dict[str, float]
) -> None:
    for feature in features:
        if feature.kind == "UnknownWordPenalty":
            weights.setdefault(feature.name, 1.0)
        names = score_names(config, feature)
        if any(name not in weights for name in names) or f"{feature.name}_{len(names)}" in weights:
            count = f"{len(names)} weights" if len(names) != 1 else "one weight"
            raise config.error(feature.line, f"{feature.name} needs {count} under [weight]")


def _take_tables(
    config: Config, features: Sequence[Feature], hierarchical: bool
) -> Iterator[Table]:
    if not features:
        raise InputError(f"{config.path}: there is no phrase table or rule table")
    spans = config.take_integers("max-chart-span")
    jumps = config.take_integers("distortion-limit") or [-1]
    for step, feature in enumerate(_take_mapping(config, features)):
        limit = config.integer(feature.line, feature.options.get("table-limit", "20"))
        span = spans[step] if step < len(spans) else _DEFAULT_SPAN
        yield Table(
            config.find_file(feature.line, feature.options["path"]),
            moses_format(score_names(config, feature), hierarchical, f"{feature.name}_"),
            table_limit=max(limit, 0),
            reordering_limit=(span or -1) if hierarchical else jumps[0],
        )


def _take_mapping(config: Config, tables: Sequence[Feature]) -> Sequence[Feature]:
    """The table of each decoding path. Paths are alternatives, so their rules can be pooled."""
    paths: dict[str, Feature] = {}
    for number, line in config.take("mapping"):
        words = ("0", *split_words(line))[-3:]
        if len(words) != 3 or words[1] != "T":
            raise config.error(number, f"[mapping] has {line}; generation steps are not supported")
        if words[0] in paths:
            raise config.error(number, "[mapping] joins tables on one path, which needs factors")
        index = config.integer(number, words[2])
        if not 0 <= index < len(tables):
            raise config.error(number, f"[mapping] names table {index}, which is not there")
        paths[words[0]] = tables[index]
    for table in tables:
        if paths and list(paths.values()).count(table) != 1:
            raise config.error(table.line, f"[mapping] must use {table.name} exactly once")
    return list(paths.values()) or tables


def _account_for_the_rest(config: Config) -> Iterator[str]:
    """Refuses a left-over section that affects scores, and yields a note about harmless ones."""
    for name, section in config.sections.items():
        switched_off = [word for _, word in section.entries] in (["0"], ["false"])
        if name not in _NOT_OF_THE_MODEL and not switched_off:
            raise config.error(section.line, f"[{name}] is not supported")
    if unused := [f"[{name}]" for name in config.sections if name in _NOT_OF_THE_MODEL]:
        yield f"not kept: {', '.join(unused)}; `hiero translate --beam` sets how hard to search"
