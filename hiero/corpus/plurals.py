"""CLDR's plural categories, and how a pair's context names the category of its target."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple, get_args

from hiero.corpus.languages import base_language, language_tag
from hiero.settings import PluralCategory

CATEGORIES: tuple[str, ...] = get_args(PluralCategory)
NUMBERS = range(202)
"""Enough whole numbers to show how any language's forms are used."""
ORDINARY_NUMBERS = (5, *NUMBERS[2:])
"""The numbers that are tried to find the ordinary plural. Five comes first, since two may take a
dual, whose text often omits the number."""

_IN_CONTEXT = re.compile(rf"(?s)(.*)\[({'|'.join(CATEGORIES)})\]")


class PluralRule(NamedTuple):
    categories: tuple[str, ...]
    """Those that the language has, in CLDR's order."""
    category: Callable[[int], str]
    ordinary: str
    """The category of the plural that is used where the number is not known."""
    one_is_shared: bool
    """Whether `one` also serves larger numbers, as Russian's serves 21."""
    has_many_forms: bool
    """Whether ordinary whole numbers take more forms than a singular and a plural."""


@lru_cache(maxsize=64)
def plural_rule(language: str | None) -> PluralRule:
    """A language's rule, or English's if the language is unknown or Babel is not installed."""
    tags, category = _babels_rule(language or "en") or ({"one"}, lambda n: ("other", "one")[n == 1])
    used = [category(number) for number in NUMBERS]
    ordinary = next((used[n] for n in ORDINARY_NUMBERS if used[n] != used[1]), "other")
    categories = tuple(one for one in CATEGORIES if one in tags or one == "other")
    return PluralRule(categories, category, ordinary, "one" in used[2:], len(set(used)) > 2)


def with_category(context: str | None, category: str | None) -> str | None:
    """The context under which a plural form is kept, such as `inbox[few]`."""
    return f"{context or ''}[{category}]" if category else context


def split_category(context: str | None) -> tuple[str, str | None]:
    found = _IN_CONTEXT.fullmatch(context) if context and context[-1] == "]" else None
    return (found[1], found[2]) if found else (context or "", None)


def _babels_rule(language: str) -> tuple[set[str], Callable[[int], str]] | None:
    with suppress(ModuleNotFoundError):
        from babel import Locale, UnknownLocaleError

        for code in (language_tag(language), base_language(language)):
            with suppress(UnknownLocaleError, ValueError):
                rule = Locale.parse(code, sep="-").plural_form
                return set(rule.tags), rule
    return None
