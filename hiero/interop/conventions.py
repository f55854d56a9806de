"""What the names in a weights file mean to Moses, cdec and Joshua, when no moses.ini says."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from hiero._native import Dialect
from hiero.errors import InputError
from hiero.interop.recipe import Alias, Recipe, Table
from hiero.interop.tables import CDEC, TableFormat, has_labels, moses_format
from hiero.interop.weights import is_positional

_LOG10 = 1 / math.log(10)
"""Turns natural logs into log10. cdec and Joshua also count each word as this much."""


@dataclass(frozen=True)
class _Toolkit:
    """A toolkit's standard features, as aliases of ours, and its default limits."""

    aliases: tuple[Alias, ...]
    chart_aliases: tuple[Alias, ...]
    """Further aliases that apply to a hierarchical model."""
    glue: tuple[Alias, ...]
    unsupported: str
    """A pattern for the weights of its decoder's feature functions that hiero lacks."""
    table_limit: int
    span_limit: int


_MOSES_GLUE = math.log(2.718)
"""The log score of a rule in Moses's standard glue grammar, which writes e as 2.718."""
_TOOLKITS = {
    "moses": _Toolkit(
        aliases=(
            ("lm", "LM0", 1.0),
            ("lm", "KENLM0", 1.0),
            ("words", "WordPenalty0", -1.0),
            ("rules", "PhrasePenalty0", 1.0),
            ("unknown", "UnknownWordPenalty0", -100.0),
            ("distortion", "Distortion0", -1.0),
        ),
        chart_aliases=(
            ("sentence", "WordPenalty0", -2.0),
            ("glue", "PhrasePenalty0", 1.0),
            ("sentence", "PhrasePenalty0", 3.0),
        ),
        glue=(
            ("glue", "TranslationModel1", _MOSES_GLUE),
            ("sentence", "TranslationModel1", _MOSES_GLUE),
        ),
        unsupported=r"(LM|KENLM|LexicalReordering|OpSequenceModel|TranslationModel)\d+(_\d+)?",
        table_limit=20,
        span_limit=20,
    ),
    "cdec": _Toolkit(
        aliases=(
            ("lm", "LanguageModel", _LOG10),
            ("lm_unknown", "LanguageModel_OOV", 1.0),
            ("words", "WordPenalty", -_LOG10),
            ("unknown", "PassThrough", 1.0),
        ),
        chart_aliases=(),
        glue=(("glue", "Glue", 1.0),),
        unsupported=r"LanguageModel.+|Arity_\d+|PassThrough_\d+|SourceWordPenalty|Shape_.+",
        table_limit=0,
        span_limit=10,
    ),
    "joshua": _Toolkit(
        aliases=(
            ("lm", "lm_0", _LOG10),
            ("lm_unknown", "lm_0_oov", 1.0),
            ("words", "WordPenalty", -_LOG10),
            ("unknown", "OOVPenalty", -100.0),
            ("rules", "PhrasePenalty", 1.0),
            ("unknown", "PhrasePenalty", -1.0),
        ),
        chart_aliases=(("sentence", "WordPenalty", -2 * _LOG10),),
        glue=(("glue", "tm_glue_0", 1.0), ("sentence", "tm_glue_0", 1.0)),
        unsupported=r"(lm|tm)_.+|Distortion|ArityPenalty|SourcePath|(RuleShape|TargetBigram).*",
        table_limit=20,
        span_limit=20,
    ),
}
_MOSES_DISTORTION_LIMIT = 6


def foreign_recipe(
    toolkit_name: str, rules: Path, first_rule: str, weights: Mapping[str, float], lm: Path | None
) -> Recipe:
    """The recipe for importing one table and its weights, with the toolkit's default limits."""
    toolkit = _TOOLKITS[toolkit_name]
    hierarchical = toolkit_name != "moses" or has_labels(first_rule)
    if toolkit_name == "moses":
        weights = {"UnknownWordPenalty0": 1.0, **weights}
    aliases = toolkit.aliases + (toolkit.chart_aliases if hierarchical else ())
    weighted = tuple(alias for alias in aliases if alias[1] in weights)
    lm_names = [theirs for ours, theirs, _ in aliases if ours == "lm"]
    if lm and not weights.keys() & lm_names:
        raise InputError(f"{lm}: the weights have no {lm_names[0]} for this language model")
    notes = [
        f"{name} has a weight, but without --lm it scores nothing"
        for name in lm_names
        if weights.get(name) and not lm
    ]
    if toolkit_name == "cdec" and not lm and (penalty := weights.get("WordPenalty")):
        weights = {**weights, "WordPenalty": 0.0}
        notes.append(
            "cdec adds WordPenalty when it rescores with the language model, so without --lm its "
            f"weight is 0; to use it, put {penalty} in the model's weights.txt"
        )
    table = Table(
        rules,
        _table_format(toolkit_name, weights, hierarchical),
        toolkit.table_limit,
        toolkit.span_limit if hierarchical else _MOSES_DISTORTION_LIMIT,
    )
    return Recipe(
        hierarchical,
        (table,),
        weights,
        weighted,
        lm,
        default_glue=tuple(alias for alias in toolkit.glue if hierarchical and alias[1] in weights),
        notes=tuple(notes),
    )


def names_feature_function(name: str) -> bool:
    """Whether a weight's name is that of a decoder's feature function, not of a rule's score."""
    return any(re.fullmatch(toolkit.unsupported, name) for toolkit in _TOOLKITS.values())


def _table_format(toolkit_name: str, weights: Mapping[str, float], chart: bool) -> TableFormat:
    if toolkit_name == "cdec":
        return CDEC
    if toolkit_name == "joshua":
        return TableFormat(Dialect.JOSHUA, prefix=f"tm_{next(_joshua_owners(weights), 'pt')}_")
    columns = [name for name in weights if is_positional(name)]
    if not columns:
        raise InputError("the weights have no TranslationModel0= for the table's scores")
    table = min(name.partition("_")[0] for name in columns)
    own = [name for name in columns if name.partition("_")[0] == table]
    return moses_format(tuple(sorted(own, key=lambda name: (len(name), name))), chart, f"{table}_")


def _joshua_owners(weights: Mapping[str, float]) -> Iterator[str]:
    """The names of Joshua's grammars, which it calls owners, from weights such as `tm_pt_0`."""
    for name in weights:
        if (match := re.fullmatch("tm_(.+)_0", name)) and match[1] != "glue":
            yield match[1]
