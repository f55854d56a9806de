"""The kinds of token: the pattern that finds each one, and how it is treated.

These kinds and their patterns decide the words that tokenisers 2 and 3 store, so they are frozen.
"""

from dataclasses import dataclass
from enum import Enum, auto

from hiero.text.tokens import patterns


class Role(Enum):
    """What the search and the writer do with a token."""

    WORD = auto()
    """A word, which is translated."""
    PUNCTUATION = auto()
    """Punctuation, which is translated too."""
    ATOM = auto()
    """Text that comes out once and unchanged, such as `%s`. The search sees only its type."""
    ENCLOSING = auto()
    """A paired bracket or quotation mark. The search sees it, but the writer places it."""
    STYLE = auto()
    """Half of a pair of inline markup, such as `<b>`. The search does not see it."""
    BREAK = auto()
    """Markup that stands between sentences, and is copied."""


@dataclass(frozen=True, eq=False)
class Kind:
    role: Role
    pattern: str = ""
    """Empty for a kind that is assigned before or after the scan, from the text's structure."""
    type: str = ""
    """The type that the search sees for an atom. If it is empty, the atom's text is its type."""
    compounds: bool = False
    """Whether a hyphen may join the atom to a word without becoming a part of it."""
    is_ornament: bool = False
    """Whether the atom is decoration, which is cut off the start or end of a sentence."""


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
"""The kinds that the scanner tries, in order. The first whose pattern matches is taken."""

BLOCK = Kind(Role.BREAK)
"""A block tag, or what lies between the paragraphs of Markdown."""
TAG = Kind(Role.STYLE)
"""An inline tag that has a partner."""
LINK_OPENER = Kind(Role.STYLE)
REST_OF_WORD = Kind(Role.STYLE)
"""The letters outside a tag that encloses only a part of a word."""
ELEMENT = Kind(Role.ATOM, type="name", compounds=True)
"""An element that is not to be translated, with all its content."""
LONE_TAG = Kind(Role.ATOM, type="text", compounds=True)
"""An inline tag that has no partner."""
COMMENT = Kind(Role.ATOM, type="ornament", is_ornament=True)
"""A comment or a declaration."""
CHOICE = Kind(Role.ATOM, type="text", compounds=True)
"""ICU's `plural` or `select`. Each branch is read as a text of its own."""
NAME = Kind(Role.ATOM, type="name", compounds=True)
"""An identifier that is also at home in prose, such as UTF-8."""
HYPHEN = Kind(Role.PUNCTUATION)
"""A hyphen that joins the tokens on both sides, as in `32-bit`."""
