"""The table of kinds: everything that text is made of, how it is found and how it is treated.

A stored model must read a pair as it did when it learned it, so the table and its patterns are
part of text version 2.
"""

from dataclasses import dataclass
from enum import Enum, auto

from hiero.text.tokens import patterns


class Role(Enum):
    WORD = auto()
    """Is translated."""
    PUNCTUATION = auto()
    """Punctuation, which is translated too."""
    ATOM = auto()
    """Comes out once and unchanged. The search sees only its type."""
    ENCLOSING = auto()
    """Half of a pair that is punctuation. The search sees it, and the writer places it."""
    STYLE = auto()
    """Half of a pair that is markup. The search does not see it."""
    BREAK = auto()
    """Stands between sentences, and is copied."""


@dataclass(frozen=True, eq=False)
class Kind:
    role: Role
    pattern: str = ""
    """Empty for what is found by its structure, before the scan or after it."""
    type: str = ""
    """An atom's type. Without one, it is a type of its own."""
    compounds: bool = False
    """Whether a hyphen may join the atom to a word without becoming a part of it."""
    is_ornament: bool = False
    """Whether the atom is no part of a sentence that it starts or ends."""


STAND_IN = Kind(Role.ATOM, patterns.STAND_IN)
BULLET = Kind(Role.BREAK, patterns.BULLET)
EMOJI = Kind(Role.ATOM, patterns.EMOJI, "ornament", is_ornament=True)
RULER = Kind(Role.ATOM, patterns.RULER, "ornament", is_ornament=True)
ESCAPE = Kind(Role.ATOM, f"(?:{patterns.ESCAPE})++", "ornament", is_ornament=True)
ROLE_OPENER = Kind(Role.STYLE, patterns.ROLE_OPENER)
ROLE_CLOSER = Kind(Role.STYLE, patterns.ROLE_CLOSER)
CODE = Kind(Role.ATOM, f"{patterns.ROLE}|{patterns.CODE}", "name", compounds=True)
LINK_CLOSER = Kind(Role.STYLE, patterns.LINK_CLOSER)
ADDRESS = Kind(Role.ATOM, patterns.ADDRESS, "name")
COUNT = Kind(Role.ATOM, patterns.NUMERIC_PLACEHOLDER, "number", compounds=True)
PLACEHOLDER = Kind(Role.ATOM, patterns.PLACEHOLDER, "text", compounds=True)
OPTION = Kind(Role.ATOM, patterns.OPTION, "option")
PATH = Kind(Role.ATOM, patterns.PATH, "name")
ODD_WORD = Kind(Role.WORD, f"{patterns.INITIALS}|{patterns.ORDINAL}|{patterns.CLITIC}")
ELIDED = Kind(Role.WORD, patterns.ELIDED)
NUMBER = Kind(Role.ATOM, patterns.NUMBER, "number", compounds=True)
ACCELERATED = Kind(Role.WORD, patterns.ACCELERATED)
ACCELERATOR_SUFFIX = Kind(Role.ATOM, patterns.ACCELERATOR_SUFFIX)
IDENTIFIER = Kind(Role.ATOM, patterns.IDENTIFIER, "name")
WORD = Kind(Role.WORD, patterns.WORD)
UNSPACED = Kind(Role.WORD, patterns.UNSPACED)
ISOLATE = Kind(Role.STYLE, r"[\u2066-\u2069\u202a-\u202e]|%[<>]")
SYMBOL = Kind(Role.ATOM, patterns.SYMBOL)
EMPHASIS = Kind(Role.STYLE, r"[*_~]")
QUOTE = Kind(Role.ENCLOSING, r"""(?<!')''(?=[{%])|(?<=[}\w])''(?!')|["'`“”„‘’‚«»‹›「」『』]""")
BRACKET = Kind(Role.ENCLOSING, r"!?\[|[()\]{}（）【】《》〈〉［］]")
PUNCTUATION = Kind(Role.PUNCTUATION, rf"\.++|-++|{patterns.CHARACTER}")

SCANNED = (
    *(STAND_IN, BULLET, EMOJI, RULER, ESCAPE, ROLE_OPENER, ROLE_CLOSER, CODE, LINK_CLOSER),
    *(ADDRESS, COUNT, PLACEHOLDER, OPTION, PATH, ODD_WORD, ELIDED, NUMBER, ACCELERATED),
    *(ACCELERATOR_SUFFIX, IDENTIFIER, WORD, UNSPACED, ISOLATE, SYMBOL, EMPHASIS, QUOTE, BRACKET),
    PUNCTUATION,
)
"""The first that matches is taken."""

BLOCK = Kind(Role.BREAK)
"""A block tag, or what lies between the paragraphs of Markdown."""
TAG = Kind(Role.STYLE)
LINK_OPENER = Kind(Role.STYLE)
REST_OF_WORD = Kind(Role.STYLE)
"""The letters outside a tag that encloses only a part of a word."""
ELEMENT = Kind(Role.ATOM, type="name", compounds=True)
"""An element that is not to be translated, with all that it holds."""
LONE_TAG = Kind(Role.ATOM, type="text", compounds=True)
COMMENT = Kind(Role.ATOM, type="ornament", is_ornament=True)
"""A comment or a declaration."""
CHOICE = Kind(Role.ATOM, type="text", compounds=True)
"""ICU's `plural` or `select`. Each branch is read as a text of its own."""
NAME = Kind(Role.ATOM, type="name", compounds=True)
"""An identifier that is also at home in prose, such as UTF-8."""
HYPHEN = Kind(Role.PUNCTUATION)
"""Joins its neighbours."""
