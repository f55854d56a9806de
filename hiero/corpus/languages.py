"""Language codes as people write them: `es`, `ES-mx`, `pt_BR`, `zh-Hant`, `sr@latin`, `deu`."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

_SCRIPT_NAMES = {
    "latin": "Latn",
    "ijekavianlatin": "Latn",
    "iqtelif": "Latn",
    "cyrillic": "Cyrl",
    "devanagari": "Deva",
    "shaw": "Shaw",
    "chs": "Hans",
    "cht": "Hant",
}
_RIGHT_TO_LEFT = ("Adlm", "Arab", "Hebr", "Nkoo", "Rohg", "Syrc", "Thaa")
_SAME_LANGUAGE = {"no": "nb"}
_UNSTATED_SCRIPT = 4
"""The distance added when a bare code is matched with another script than its likeliest. It
exceeds that of any difference in region or variant."""


class _Tag(NamedTuple):
    language: str
    script: str
    """The stated script, or else the language's likeliest. Empty for an unknown language."""
    region: str
    variant: str
    is_bare: bool
    """Whether neither a script nor a region was stated."""


def language_tag(code: str) -> str:
    """A code in lower case, with hyphens between its parts."""
    return re.sub(r"[_@.]", "-", code.strip().lower())


def standard_tag(code: str) -> str:
    """A code in the case that BCP 47 advises, such as `zh-Hans-CN`."""
    base, *subtags = language_tag(code).split("-")
    return "-".join([base, *(one.title() if len(one) == 4 else one.upper() for one in subtags)])


def base_language(code: str) -> str:
    return language_tag(code).partition("-")[0]


def is_language(code: str) -> bool:
    """Whether a code starts with that of a language which Babel knows."""
    return bool(_parse(code).script) and bool(re.fullmatch(r"[a-z]{2,3}", base_language(code)))


def text_direction(code: str) -> str:
    """The direction of a language's script, as HTML's `dir` gives it."""
    return "rtl" if _parse(code).script in _RIGHT_TO_LEFT else "ltr"


def script_of(code: str) -> str:
    """The stated script, or else the language's likeliest. Empty for an unknown language."""
    return _parse(code).script


def distance(wanted: str, found: str, *, strict: bool = False) -> int | None:
    """How well `found` matches `wanted`: 0 is best, and None means another language or script.

    A different region or variant only adds to the distance. A bare code such as `zh` matches any
    script, or with `strict` only its likeliest.
    """
    one, other = _parse(wanted), _parse(found)
    if one.language != other.language:
        return None
    steps = 0 if one.region == other.region else bool(one.region) + bool(other.region)
    steps += one.variant != other.variant
    if one.script == other.script:
        return steps
    return steps + _UNSTATED_SCRIPT if (one.is_bare or other.is_bare) and not strict else None


def closest_language(
    wanted: str, other: str, codes: Sequence[str], *, strict: bool = False
) -> int | None:
    """The position of the best match for `wanted`, among the codes that are nearer to it than to
    `other`, the pair's second language."""
    matches = []
    for index, code in enumerate(codes):
        near, far = distance(wanted, code, strict=strict), distance(other, code)
        if near is not None and (far is None or near < far):
            matches.append((near, language_tag(code) != language_tag(wanted), index))
    return min(matches)[-1] if matches else None


def pair_distance(
    wanted: Sequence[str], found: Sequence[str | None], *, strict: bool = False
) -> int | None:
    """The summed `distance` of two (source, target) pairs. None in `found` matches any language."""
    steps = [
        distance(want, has, strict=strict) if has else 0
        for want, has in zip(wanted, found, strict=True)
    ]
    return None if None in steps else sum(filter(None, steps))


@lru_cache(maxsize=1024)
def _parse(code: str) -> _Tag:
    from babel.core import get_global

    language, *subtags = language_tag(re.sub(r"\.[^@]*", "", code)).split("-")
    language, *implied = get_global("language_aliases").get(language, language).lower().split("_")
    language = _SAME_LANGUAGE.get(language, language)
    script = region = variant = ""
    for subtag in (*implied, *subtags):
        if variant.startswith("-x"):  # Every subtag after `x` is for private use.
            variant += f"-{subtag}"
        elif subtag in _SCRIPT_NAMES or re.fullmatch("[a-z]{4}(?<!euro)(?<!quot)", subtag):
            script = _SCRIPT_NAMES.get(subtag, subtag.title())
        elif re.fullmatch("[a-z]{2}|[0-9]{3}", subtag):
            region = subtag.upper()
        else:
            variant += f"-{subtag}"
    likely = get_global("likely_subtags")
    likeliest = likely.get(f"{language}_{region}") or likely.get(language) or "_"
    return _Tag(language, script or likeliest.split("_")[1], region, variant, not script + region)
