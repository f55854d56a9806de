"""The language pairs that are served, and the many ways in which clients spell a language."""

import contextlib
import functools
import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

from hiero.corpus.languages import base_language, language_tag, script_of, standard_tag
from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.json_fields import quoted

_OF_SEVERAL_SCRIPTS = ("zh", "sr")
UNDETERMINED = "und"
"""BCP 47's code for the languages of a model that was trained without any."""


@dataclass(frozen=True)
class Language:
    code: str
    name: str
    direction: str
    """The direction of its script, as HTML's `dir` gives it: ltr, rtl or auto."""

    @classmethod
    def of(cls, code: str | None) -> "Language":
        if code is None:
            return cls(UNDETERMINED, "Any language", "auto")
        code = standard_tag(code)
        with contextlib.suppress(ModuleNotFoundError):  # A light install has no Babel.
            import babel

            with contextlib.suppress(ValueError, babel.UnknownLocaleError):
                locale = babel.Locale.parse(code, sep="-")
                return cls(code, locale.english_name or code, locale.text_direction)
        return cls(code, code, "auto")

    def fit(self, code: str) -> int:
        """How well a client's `code` matches this language.

        The result is 3 for the same code, 2 for another region, 1 if this language is undetermined,
        and otherwise 0.
        """
        if self.code == UNDETERMINED:
            return 1
        if code == self.code:
            return 3
        ours, theirs = _subtags(self.code), _subtags(code)
        if ours == theirs:
            return 3
        if ours[0] != theirs[0]:
            return 0
        # A bare code takes any script, but a region implies one.
        scripts = {_script(subtags) for subtags in (ours, theirs) if subtags[1:]} - {""}
        return 2 if len(scripts) < 2 else 0


@dataclass(frozen=True)
class Pair:
    """A served model's name and languages."""

    model: str
    source: Language
    target: Language
    then: str | None = None
    """The name of a second model, which translates the first one's output into `target`."""

    @property
    def route(self) -> dict[str, str | None]:
        """The fields by which a request asks for this pair."""
        return {"model": self.model, "then": self.then}

    def fit(self, source: str | None, target: str) -> int:
        """How well the model suits a request: zero if not at all. None matches any source."""
        fits = (3 if source is None else self.source.fit(source), self.target.fit(target))
        if min(fits) == 2 and base_language(self.source.code) == base_language(self.target.code):
            return 0  # Between variants of one language, the regions must match exactly.
        return fits[0] * fits[1]

    @property
    def codes(self) -> tuple[str, str] | None:
        """The source and target codes, or None if the model was trained without languages."""
        return None if self.source.code == UNDETERMINED else (self.source.code, self.target.code)


def named_pairs(pairs: Sequence[Pair], name: str | None) -> Sequence[Pair]:
    """The pair of the model with this name, or without a name all of them."""
    if found := [pair for pair in pairs if name in (None, pair.model)]:
        return found
    raise RequestError("bad_request", f"there is no such model as {quoted(name or '')}")


@functools.lru_cache
def with_chains(pairs: tuple[Pair, ...]) -> Sequence[Pair]:
    """The pairs, and then those that only two models with a shared language can translate.

    It is cached, since it compares every two models and each request asks for it.
    """
    found = list(pairs)
    for first, second in itertools.permutations([pair for pair in pairs if pair.codes], 2):
        source, target = first.source, second.target
        is_new = not any(pair.codes and pair.fit(source.code, target.code) for pair in found)
        if is_new and second.source.fit(first.target.code) and not source.fit(target.code):
            found.append(Pair(first.model, source, target, second.model))
    return found


def with_shorter_codes(pairs: Sequence[Pair]) -> list[Pair]:
    """The pairs, and then the same under the codes without a region, by which clients look.

    Weblate looks for `en` and `zh-Hans`, and would miss `en-US` and `zh-CN`.
    """

    def spellings(language: Language) -> list[Language]:
        base, *subtags = _subtags(language.code)
        if not subtags:
            return [language]
        script = _script([base, *subtags]).title()
        has_scripts = script and (base in _OF_SEVERAL_SCRIPTS or script.lower() in subtags)
        return [
            language,
            Language.of(base),
            *([Language.of(f"{base}-{script}")] if has_scripts else []),
        ]

    shorter = (
        replace(pair, source=source, target=target)
        for pair in pairs
        for source, target in itertools.product(spellings(pair.source), spellings(pair.target))
        if pair.fit(source.code, target.code)
    )
    return list(dict.fromkeys([*pairs, *shorter]))


def find_pair(pairs: Sequence[Pair], source: str | None, target: str) -> Pair:
    best = max(pairs, key=lambda pair: pair.fit(source, target))
    if not best.fit(source, target):
        served = ", ".join(f"{pair.source.code} to {pair.target.code}" for pair in pairs)
        wanted = f"{quoted(source or 'auto')} to {quoted(target)}"
        raise RequestError("bad_request", f"{wanted} is not supported; this server has {served}")
    return best


def find_langpair(pairs: Sequence[Pair], langpair: str) -> Pair:
    """Finds the pair for Apertium's way of naming two languages, as in "en|de"."""
    source, bar, target = langpair.partition("|")
    if not (source and bar and target):
        raise RequestError("bad_request", '"langpair" must be two codes and a bar, such as en|de')
    return find_pair(pairs, source, target)


def three_letters(code: str) -> str:
    """ISO 639-3's code for a two-letter one."""
    base, dash, rest = code.partition("-")
    # A code's aliases include bibliographic codes (ger) and dialects (cmn). The right alias
    # (deu, zho) shares the most letters with the code.
    aliases = sorted(long for long, short in _aliases().items() if short == base and len(long) == 3)
    return max(aliases, key=lambda long: len(set(long) & set(base)), default=base) + dash + rest


def _script(subtags: list[str]) -> str:
    with contextlib.suppress(ModuleNotFoundError):
        return script_of("-".join(subtags)).lower()
    return next((one for one in subtags[1:] if len(one) == 4), "")


def _subtags(code: str) -> list[str]:
    base, *rest = language_tag(code).split("-")
    return [*language_tag(_aliases().get(base, base) if len(base) == 3 else base).split("-"), *rest]


@functools.cache
def _aliases() -> dict[str, str]:
    with contextlib.suppress(ModuleNotFoundError):
        from babel.core import get_global

        return dict(get_global("language_aliases"))
    return {}
