"""Escapes the format directives that a lesson or a term adds to a message, such as a `%n`."""

import re
from collections.abc import Iterable, Iterator

_PRINTF = re.compile(
    r"%(?:%|(?:(?P<number>[0-9]{1,4})\$|(?P<name>\([^()%]*\)|<\w+>(?=[^\s%])|\{\w+\}))?"
    r"(?:(?<!\})[-+ #'I0-9.*$]*+(?P<type>[hlLjzt]*[a-zA-Z]))?)"
)
_BRACES = re.compile(
    r"\{\{|\}\}|\{(?:(?P<number>[0-9]{1,4})|(?P<name>[^{}:!,]+))?(?P<type>)(?:[:!,][^{}]*)?\}|[{}]"
)
_SYNTAXES = {
    **dict.fromkeys(("awk", "c", "javascript", "lua", "perl", "php", "python", "ruby"), _PRINTF),
    **dict.fromkeys(("c++", "csharp", "python-brace", "rust"), _BRACES),
}
"""The directives of each `-format` flag whose language escapes a sign by doubling it."""
_PRINTF_TYPES = "dfaAbBcCjmnpqrsS"
_LIKE_TYPES = str.maketrans("iuoxXeEfFgG", "dddddffffff")

_Use = tuple[int | str, str | None]
"""The name or position of the argument that a directive reads, and the type that it expects."""


def with_own_directives(text: str, sources: Iterable[str], formats: Iterable[str]) -> str:
    """Makes text of each directive that reads an argument as none of `sources` does."""
    syntax = next(filter(None, map(_SYNTAXES.get, formats)), None)
    if syntax is None:
        return text
    own = [one for source in sources for one in _directives(source, syntax)]
    spellings, uses = {spelling for spelling, _ in own}, {use for _, use in own}
    if any(kind and kind[-1] not in _PRINTF_TYPES for _, kind in uses):
        return text  # It is a date's pattern with the wrong flag, which msgfmt does not check.
    position = 0

    def escaped(found: re.Match[str]) -> str:
        nonlocal position
        use, following = _use(found, position)
        # The `% s` of `100% sure` is a directive too, but is never meant as one.
        is_meant = " " not in found[0] or found[0] in spellings
        if found[0] in ("%%", "{{", "}}") or (use in uses and is_meant):
            position = following
            return found[0]
        return re.sub("%" if syntax is _PRINTF else "[{}]", r"\g<0>\g<0>", found[0])

    return syntax.sub(escaped, text)


def _directives(source: str, syntax: re.Pattern[str]) -> Iterator[tuple[str, _Use]]:
    position = 0
    for found in syntax.finditer(source):
        use, position = _use(found, position)
        yield found[0], use


def _use(found: re.Match[str], position: int) -> tuple[_Use, int]:
    """What a directive reads when `position` arguments are taken, and how many are taken then."""
    is_printf = found.re is _PRINTF
    kind = found["type"] and found["type"].translate(_LIKE_TYPES)
    if found["name"] or kind is None:
        return (found["name"] or found[0], kind), position
    if found["number"]:
        return (int(found["number"]) - is_printf, kind), position
    position += found[0].count("*") * is_printf
    return (position, kind), position + 1
