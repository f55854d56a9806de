"""The format directives of programming languages, which a translation must have as its source does.

The languages are named as gettext's `-format` flags name them.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

_PRINTF = re.compile(
    r"%(?:%|(?:(?P<number>[0-9]{1,4})\$|(?P<name>\([^()%]*\)|<\w+>(?=[^\s%])|\{\w+\}))?"
    r"(?:(?<!\})[-+ #'I0-9.*$]*+(?P<type>[hlLjzt]*[a-zA-Z@]|<PRI\w+>))?)"
)
_BRACES = re.compile(
    r"\{\{|\}\}|\{(?:(?P<number>[0-9]{1,4})|(?P<name>[^{}:!,]+))?"
    r"(?P<type>[:!,](?:[^{}]|\{[^{}]*\})*|)\}|[{}]"
)
_NUMBERED = re.compile(r"%(?P<name>L?(?:[0-9]{1,2}|n))")
_PERCENT = re.compile(
    r"%(?:%|(?P<name>[0-9]+%|[<>'])|\|[^|]*\||(?:\[[0-9]+\]|[0-9]+[$:])?[-+ #',(0-9.*]*+"
    r"(?:[q+#]|[hlLwt](?=[diuxXo]))*(?:[tT](?=[a-zA-Z]))?[a-zA-Z@]?)"
)
_TILDE = re.compile(r"(?s)~(?:[-+0-9,#vV]|'.)*[:@]*.?")
_DOLLAR = re.compile(r"(?P<name>\$(?:\{\w+\}|\w+))|\$")
_JAVA = re.compile(r"'(?:[{}][^']*)?'|'|\{[0-9]+(?:[^{}]|\{[^{}]*\})*\}|[{}]")
_SYNTAXES = {
    **dict.fromkeys(("awk", "c", "objc", "javascript", "lua", "perl", "php"), _PRINTF),
    **dict.fromkeys(("python", "ruby", "tcl", "elisp", "librep", "sh-printf"), _PRINTF),
    **dict.fromkeys(("c++", "csharp", "python-brace", "rust"), _BRACES),
    **dict.fromkeys(("qt", "qt-plural", "kde", "kde-kuit"), _NUMBERED),
    **dict.fromkeys(("boost", "d", "gcc-internal", "gfc-internal", "go", "java-printf"), _PERCENT),
    **dict.fromkeys(("modula2", "object-pascal", "ocaml"), _PERCENT),
    **dict.fromkeys(("smalltalk", "ycp"), re.compile(r"%%|%(?P<name>[1-9])|%")),
    **dict.fromkeys(("lisp", "scheme"), _TILDE),
    "perl-brace": re.compile(r"\{(?P<name>[A-Za-z_]\w*)\}"),
    "sh": _DOLLAR,
    "java": _JAVA,
}
_SCANNED = (_PRINTF, _BRACES, _NUMBERED, _DOLLAR)
"""The syntaxes whose directives the translator finds for itself."""
_TEXT = ("%%", "{{", "}}", "''")
_PRINTF_TYPES = "dfaAbBcCjmnpqrsS@>"
_LIKE_TYPES = str.maketrans("iuoxXeEfFgG", "dddddffffff")
_STRICT_TYPES = str.maketrans("ioxXeEfFgG", "duuuffffff")
_MASK = re.compile(r"\[X([0-9]+)X\]")


class _Use(NamedTuple):
    """The name or position of the argument that a directive reads, and the type that it expects."""

    argument: int | str
    type: str | None


def is_checked(formats: Iterable[str]) -> bool:
    return any(map(_SYNTAXES.get, formats))


def are_scanned(formats: Iterable[str]) -> bool:
    return all(syntax in _SCANNED for syntax in _syntaxes(formats))


def directives_agree(text: str, source: str, formats: Iterable[str], may_omit: bool) -> bool:
    """Whether a program can print `text` with the arguments of `source`.

    With `may_omit`, it need not print them all, as a singular need not print its number.
    """
    for syntax in _syntaxes(formats):
        ours, theirs = (list(_directives(one, syntax)) for one in (text, source))
        uses, own = ({use for _, use in found} for found in (ours, theirs))
        positions = sorted({use.argument for use in uses if isinstance(use.argument, int)})
        has_no_gap = positions == list(range(len(positions))) or syntax is _BRACES
        if not (uses == own or (may_omit and uses < own and has_no_gap)):
            return False
        if len(_styles(ours)) > max(len(_styles(theirs)), 1):
            return False
    return True


def masked_directives(source: str, formats: Iterable[str]) -> tuple[str, Callable[[str], str]]:
    """The source with a plain placeholder for each directive, and a function that undoes that."""
    own: list[str] = []

    def mask(found: re.Match[str]) -> str:
        if found[0] in ("''", "'"):
            return found[0]
        own.append(found[0])
        return f"[X{len(own)}X]"

    def unmask(text: str) -> str:
        return _MASK.sub(
            lambda one: own[int(one[1]) - 1] if 0 < int(one[1]) <= len(own) else "", text
        )

    for syntax in _syntaxes(formats) if not _MASK.search(source) else ():
        source = syntax.sub(mask, source)
    return source, unmask if own else str


def with_own_directives(text: str, sources: Iterable[str], formats: Iterable[str]) -> str:
    """Makes text of each directive that reads an argument as none of `sources` does."""
    syntax = next(iter(_syntaxes(formats)), None)
    if syntax is _JAVA:
        return _JAVA.sub(lambda found: "''" if found[0] == "'" else found[0], text)
    if syntax not in (_PRINTF, _BRACES):
        return text
    own = [one for source in sources for one in _directives(source, syntax)]
    spellings, uses = {found[0] for found, _ in own}, {_loosened(use) for _, use in own}
    if any(use.type and use.type[-1] not in _PRINTF_TYPES for use in uses if syntax is _PRINTF):
        return text  # It is a date's pattern with the wrong flag, which msgfmt does not check.
    position = 0

    def escaped(found: re.Match[str]) -> str:
        nonlocal position
        use, following = _use(found, position)
        # The `% s` of `100% sure` is a directive too, but is never meant as one.
        is_meant = " " not in found[0] or found[0] in spellings
        if found[0] in _TEXT or (_loosened(use) in uses and is_meant):
            position = following
            return found[0]
        return re.sub("%" if syntax is _PRINTF else "[{}]", r"\g<0>\g<0>", found[0])

    return syntax.sub(escaped, text)


def _syntaxes(formats: Iterable[str]) -> list[re.Pattern[str]]:
    return list(dict.fromkeys(filter(None, map(_SYNTAXES.get, formats))))


def _directives(text: str, syntax: re.Pattern[str]) -> Iterator[tuple[re.Match[str], _Use]]:
    position = 0
    for found in syntax.finditer(text):
        if found[0] not in _TEXT:
            use, position = _use(found, position)
            yield found, use


def _styles(directives: Iterable[tuple[re.Match[str], _Use]]) -> set[bool]:
    """Whether arguments are taken by number, in turn, or both, which few languages allow."""
    positional = (found for found, use in directives if isinstance(use.argument, int))
    return {bool(found.groupdict().get("number")) for found in positional}


def _loosened(use: _Use) -> _Use:
    kind = use.type and ("" if use.type[0] in ":!," else use.type.translate(_LIKE_TYPES))
    return _Use(use.argument, kind)


def _use(found: re.Match[str], position: int) -> tuple[_Use, int]:
    """What a directive reads when `position` arguments are taken, and how many are taken then."""
    groups, is_printf = found.groupdict(), found.re is _PRINTF
    if found.re is _JAVA:
        return _Use(found[0], None), position
    if "type" not in groups:  # Of these languages, only a directive's spelling is known.
        name = groups.get("name")
        return (_Use(name, None), position) if name else (_Use(position, found[0]), position + 1)
    kind = groups["type"]
    kind = kind.translate(_STRICT_TYPES) if kind and is_printf else kind
    if groups["name"] or kind is None:
        return _Use(groups["name"] or found[0], kind), position
    if groups["number"]:
        return _Use(int(groups["number"]) - is_printf, kind), position
    stars = found[0].count("*") * is_printf
    return _Use(position + stars, kind), position + stars + 1


def placeholder_signs(text: str) -> list[str]:
    """The signs that may start a placeholder, by which texts of any syntax can be compared."""
    return sorted(sign for sign in text if sign in "%{$")
