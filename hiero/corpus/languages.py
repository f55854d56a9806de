"""Language codes as people write them: `es`, `ES-mx`, `pt_BR`, `sr@latin`."""

import re


def language_tag(code: str) -> str:
    return re.sub(r"[_@.]", "-", code.strip().lower())


def base_language(code: str) -> str:
    return language_tag(code).partition("-")[0]


def closest_language(wanted: str, other: str, codes: list[str]) -> int | None:
    """The position of the best match for `wanted`. Any region will do, unless only the region
    tells it from `other`, the pair's second language."""
    tags = [language_tag(code) for code in codes]
    if language_tag(wanted) in tags:
        return tags.index(language_tag(wanted))
    base = base_language(wanted)
    if base == base_language(other):
        return None
    if base in tags:
        return tags.index(base)
    return next((index for index, tag in enumerate(tags) if base_language(tag) == base), None)
