"""Links each atom of a translation to its copy in the source.

An aligner cannot do that, since it sees only the atoms' types.
"""

import re
from collections.abc import Iterator, Sequence

from hiero.pairs import Links
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.tokens.token import Token

_ARGUMENT = re.compile(r"%(?:(\d+)\$|(?![%({<\d]|[A-Z_]{2,}%)|(?=\d+[.a-z]))")


def match_atoms(source: Sequence[Token], target: Sequence[Token]) -> Links:
    """Links atoms that have the same name. Repeated ones are linked in order."""
    places: dict[str, list[int]] = {}
    for at, name in reversed(list(_names(source))):
        places.setdefault(name, []).append(at)
    links = ((places[name].pop(), at) for at, name in _names(target) if places.get(name))
    return tuple(sorted(links))


def _names(tokens: Sequence[Token]) -> Iterator[tuple[int, str]]:
    """Each atom's position and name.

    The name is the atom's text, except that a printf placeholder is named by its argument, so that
    the second `%s` matches `%2$s`.
    """
    taken = 0
    for at, token in enumerate(tokens):
        if token.kind.role is not Role.ATOM:
            continue
        is_placeholder = token.kind in (kinds.COUNT, kinds.PLACEHOLDER)
        arguments = _ARGUMENT.findall(token.plain.replace("%%", "")) if is_placeholder else []
        yield at, f"%{arguments[0] or taken + 1}$" if arguments else token.plain
        taken += len(arguments)
