"""How a text escapes its apostrophes and quotes, so that its translation can do the same."""

import re
from collections.abc import Iterable
from typing import NamedTuple, Self

from hiero.text.tokens import kinds
from hiero.text.tokens.token import Token

_APOSTROPHE = re.compile(
    r"(?i)\\+'|''|['’]|\\u(?:0027|2019)|\\x27|&(?:apos|rsquo|#0*(?:39|8217)|#x0*(?:27|2019));"
)


class Escaping(NamedTuple):
    """A text's escape for each mark, or nothing if it has the mark bare or not at all."""

    apostrophe: str = ""
    quote: str = ""

    @classmethod
    def of(cls, tokens: Iterable[Token]) -> Self:
        """Follows the first word with an apostrophe, or else the first quotation of each sort."""
        in_words, openers = "", {"'": "", '"': ""}
        for token in tokens:
            if token.kind is kinds.WORD and "'" in token.plain and not in_words:
                found = _APOSTROPHE.search(token.text)
                in_words = found[0] if found else "'"
            elif token.kind is kinds.QUOTE and token.opens:
                openers[token.plain] = openers.get(token.plain) or token.text
        spellings = in_words or openers["'"], openers['"']
        return cls(*(spelling if len(spelling) > 1 else "" for spelling in spellings))

    def applied(self, text: str, *, is_word: bool) -> str:
        """Escapes the bare marks in `text`. Outside a word, `’` is a quote that needs no escape."""
        for escape, marks in ((self.apostrophe, "'’" if is_word else "'"), (self.quote, '"')):
            if escape:
                text = escape.join(re.split(rf"{re.escape(escape)}|(?<!\\)[{marks}]", text))
        return text
