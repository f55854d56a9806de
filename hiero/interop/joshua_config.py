"""Reads joshua.config, in the form of Joshua 5 or 6: its grammar, language model and weights."""

import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from hiero.corpus.lines import split_words
from hiero.errors import InputError
from hiero.interop.conventions import foreign_recipe
from hiero.interop.recipe import Recipe
from hiero.interop.weights import NumberedLine, content_lines, parse_weights

_SETTING = re.compile(r"([\w-]+)\s*=\s*(.*)")
_COMPUTED = ("OOVPenalty", "WordPenalty", "PhrasePenalty")
_LANGUAGE_MODELS = ("LanguageModel", "StateMinimizingLanguageModel")


class _Grammar(NamedTuple):
    owner: str
    span: int
    path: Path


def read_joshua_config(path: Path, lm: Path | None) -> Recipe:
    """`lm` takes the place of the configured language model. Search settings are ignored."""
    grammars: list[_Grammar] = []
    lms: list[Path] = []
    weight_lines: list[NumberedLine] = []
    weights: dict[str, float] = {}
    table_limit = None
    for number, line in content_lines(path):
        if not (setting := _SETTING.fullmatch(line)):
            weight_lines.append((number, line))
            continue
        words = list(split_words(setting[2])) or [""]
        try:
            match re.sub("[-_]", "", setting[1]).lower():
                case "tm":
                    grammars += _grammar(path, words)
                case "lm":
                    lms.append(lm or _find(path, words[-1]))
                case "featurefunction" if words[0] in _LANGUAGE_MODELS:
                    lms.append(lm or _find(path, _option(words, "-lm_file")))
                case "featurefunction" if words[0] not in _COMPUTED:
                    raise InputError(f"{words[0]} is not supported; remove it to import the rest")
                case "weightsfile":
                    found = _find(path, words[0])
                    weights |= parse_weights(content_lines(found), found)
                case "numtranslationoptions":
                    table_limit = _integer(words[0], least=0)
                case "search" if words[0] != "cky":
                    raise InputError("only Joshua's hierarchical search, cky, is supported")
        except InputError as error:
            raise InputError(f"{path}:{number}: {error}") from None
    if len(grammars) != 1 or len(lms) > 1:
        raise InputError(
            f"{path}: must have one grammar besides glue, and at most one language model"
        )
    [grammar], weights = grammars, weights | parse_weights(weight_lines, path)
    if not any(name.startswith(f"tm_{grammar.owner}_") for name in weights):
        raise InputError(f"{path}: there are no weights such as tm_{grammar.owner}_0")
    recipe = foreign_recipe("joshua", grammar.path, "", weights, lm or next(iter(lms), None))
    [table] = recipe.tables
    limit = table.table_limit if table_limit is None else table_limit
    return replace(
        recipe, tables=(replace(table, reordering_limit=grammar.span, table_limit=limit),)
    )


def _grammar(config: Path, words: list[str]) -> list[_Grammar]:
    """The grammar of a `tm` line, or none for glue, whose usual rules the search has."""
    if "-path" in words:
        owner, span, name = (_option(words, one) for one in ("-owner", "-maxspan", "-path"))
    elif len(words) == 4:
        _, owner, span, name = words
    else:
        raise InputError("expected tm = TYPE -owner OWNER -maxspan N -path FILE")
    if owner == "glue":
        return []
    if words[0] not in ("thrax", "hiero") or (config.parent / name).is_dir():
        raise InputError(f"{name} must be a text grammar in Thrax's form, not packed or {words[0]}")
    return [_Grammar(owner, _integer(span, least=-1), _find(config, name))]


def _option(words: list[str], name: str) -> str:
    if name not in words[:-1]:
        raise InputError(f"{name} is missing")
    return words[words.index(name) + 1]


def _integer(text: str, least: int) -> int:
    if not re.fullmatch("-?[0-9]{1,9}", text) or int(text) < least:
        raise InputError(f"{text[:40]!r} is not a whole number from {least} up")
    return int(text)


def _find(config: Path, name: str) -> Path:
    """Finds a file beside the configuration, or else in the working folder."""
    for path in (config.parent / name, Path(name)):
        if path.is_file():
            return path
    raise InputError(f"there is no file {name}")
