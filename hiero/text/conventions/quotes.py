"""The quotation marks of the target language."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from typing import NamedTuple

from hiero.text.tokens import kinds
from hiero.text.tokens.token import Token

Marks = tuple[str, str]


class Style(NamedTuple):
    """A pair of quotation marks."""

    opener: str
    closer: str
    padding: str = ""
    """The space on the inner side of each mark."""


_USUAL = {
    Style("„", "“"): "bg cs de et is ka lt mk sk sl sr",
    Style("„", "”"): "hr hu pl ro",
    Style("«", "»"): "ar be ca el es eu fa gl hy it kk nb nn no ru sq uk",
    Style("«", "»", "\u00a0"): "fr",
    Style("”", "”"): "fi sv",
    Style("»", "«"): "da",
    Style("「", "」"): "ja",
    Style("“", "”"): "zh",
}
"""The languages that use each style, for a model whose training text had no quotations.

Any other language keeps the source's quotation marks.
"""
_INNER = {"„“": "‚‘", "„”": "‚’", "»«": "›‹", "«»": "“”", "“”": "‘’", "””": "’’", "「」": "『』"}
"""The marks of a quotation inside a quotation, by the marks of the outer one."""
_PAIRS = {*_INNER, *_INNER.values(), "‹›", "''", '""'}
_MARKS = {mark for pair in _PAIRS for mark in pair}
_FEWEST_VOTES, _USUAL_SHARE = 2, 0.15
_MIN_COUNT = 3
_MIN_SHARE = 0.02
_UNPAIRED_SHARE = 0.2


def is_unpaired_quote(token: Token) -> bool:
    """Whether the token is a quotation mark with no partner in its line, and so an atom."""
    return token.kind is kinds.SYMBOL and token.plain in _MARKS and token.plain != "'"


class QuoteCounts:
    def __init__(self) -> None:
        self._counts: Counter[Style] = Counter()
        self._unpaired = 0

    def add(self, tokens: Sequence[Token]) -> None:
        for token in tokens:
            self._unpaired += is_unpaired_quote(token)
            if token.kind is kinds.QUOTE and token.opens and token.partner:
                padding = token.partner.plain_space[:1].replace(" ", "\u00a0")
                self._counts[Style(token.plain, token.partner.plain, padding)] += 1

    def absorb(self, other: "QuoteCounts") -> None:
        self._counts.update(other._counts)
        self._unpaired += other._unpaired

    @property
    def total(self) -> int:
        return self._counts.total()

    @property
    def span_lines(self) -> bool:
        """Whether many quotations go on from one line to the next."""
        return self._unpaired >= max(_MIN_COUNT, _UNPAIRED_SHARE * self.total)

    def styles(self) -> list[Style]:
        """The styles that were seen often enough, commonest first."""
        least = max(_MIN_COUNT, _MIN_SHARE * self.total)
        return [style for style, count in self._counts.most_common() if count >= least]


def usual_marks(texts: Iterable[Sequence[str]]) -> list[Marks]:
    """The marks that many quotations in these stored texts have, commonest first."""
    marks = ([w[-1] for w in words if w.lstrip("/") in _MARKS][:2] for words in texts)
    counts = Counter((found[0], found[1]) for found in marks if "".join(found) in _PAIRS)
    least = max(_FEWEST_VOTES, _USUAL_SHARE * counts.total())
    return [one for one, count in counts.most_common() if count >= least]


class Quoting:
    """Chooses the style of each quotation in a translation."""

    def __init__(self, language: str, learned: Sequence[Style] | None) -> None:
        """`learned` is None if the model stores no styles. The search may then ask for any."""
        usual = [style for style, codes in _USUAL.items() if language in codes.split()]
        self._own = list(learned or usual)
        self._allowed = self._own if learned is not None else [*usual, *_USUAL, Style("‘", "’")]
        self._preferred: Mapping[str, list[Style]] = {}

    def preferring(self, marks: Mapping[str, Sequence[Marks]]) -> "Quoting":
        """A copy that writes only these marks for a quotation whose source opens with their key."""
        paddings = {style[:2]: style.padding for style in self._own}
        other = copy(self)
        other._preferred = {
            key: [Style(*one, paddings.get(one, "")) for one in own] for key, own in marks.items()
        }
        return other

    def choose(self, source: Token, opener: str = "", closer: str = "", outer: str = "") -> Style:
        """The style for the quotation that the token `source` opens.

        `opener` and `closer` are the marks that the search chose, if any, and `outer` holds both
        marks of the quotation around this one. ASCII marks are used only if the source has them,
        since in ICU, Java or Markdown they would be syntax. Escaped marks stay as they are.
        """
        assert source.partner
        same = Style(source.plain, source.partner.plain)
        if source.plain == "''" or source.is_escaped or source.partner.is_escaped:
            return same
        asked = [s for s in self._allowed if s.opener == opener and not s.opener.isascii()]
        asked.sort(key=lambda style: style.closer != closer)
        if opener == same.opener and opener.isascii():
            asked = [same] if same in self._allowed or self._allowed is not self._own else []
        own = [style for style in self._own if style == same or not style.opener.isascii()]
        if self._own and self._own[0].opener.isascii() and same.opener.isascii():
            own = [same]
        preferred = self._preferred.get(source.plain, ())
        usable = [style for style in preferred if style == same or not style.opener.isascii()]
        usable.sort(key=lambda style: style.opener != opener)
        style = next(iter(usable or asked or own), same)
        if style.opener + style.closer == outer:
            return Style(*_INNER[outer]) if outer in _INNER else same
        return style
