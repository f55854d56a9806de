"""Turns stretches of a sentence into atoms, once the model has shown that they are not prose."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from hiero.text.structure.segments import Segment
from hiero.text.structure.taught import fit_words
from hiero.text.tokenizers.tokenizer import Tokenizer
from hiero.text.tokens.kinds import Kind, Role
from hiero.text.tokens.token import Token
from hiero.text.written import Span

VERBATIM = Kind(Role.ATOM, type="text", compounds=True)
"""The search takes it for a placeholder, since a name often stands where `%s` does."""


@dataclass(frozen=True)
class Stretch:
    """The visible tokens from `begin` up to `end`, which come out together and as they are."""

    begin: int
    end: int
    changes: Mapping[Span, str] = field(default_factory=dict)
    """The parts that are to be replaced all the same, such as a user's terms."""

    def overlaps(self, begin: int, end: int) -> bool:
        return begin < self.end and self.begin < end


class Fuser:
    def __init__(self, segment: Segment) -> None:
        self._segment = segment
        self._places = {token: at for at, token in enumerate(segment.tokens)}

    def can_fuse(self, stretch: Stretch) -> bool:
        """Whether the stretch has both halves of each of its pairs."""
        begin, end = self._extent(stretch)
        partners = (token.partner for token in self._segment.tokens[begin:end] if token.partner)
        return all(begin <= self._places[partner] < end for partner in partners)

    def fused(
        self, stretches: Sequence[Stretch], tokenizer: Tokenizer
    ) -> tuple[Segment, dict[Token, str]]:
        """The segment with an atom for each stretch, and the new text of each atom with changes."""
        segment, done = self._segment, 0
        tokens: list[Token] = []
        changed = {}
        for stretch in stretches:
            begin, end = self._extent(stretch)
            first, last = segment.tokens[begin], segment.tokens[end - 1]
            text = self._text(first.start, last.end)
            atom = Token(VERBATIM, text, text, first.space, first.plain_space, first.start)
            if stretch.changes:
                changed[atom] = self._changed(stretch, atom)
            tokens += *segment.tokens[done:begin], atom
            done = end
        tokens += segment.tokens[done:]
        fused = Segment.of(
            tokens, segment.text, segment.offset, tokenizer, segment.syntax, segment.escaping
        )
        return fused, changed

    def _extent(self, stretch: Stretch) -> Span:
        """Its span among all tokens, with any tag at its edge whose partner is inside it."""
        tokens, visible = self._segment.tokens, self._segment.visible
        begin, end = (
            self._places[visible[stretch.begin]],
            self._places[visible[stretch.end - 1]] + 1,
        )
        while begin and self._is_tag_of(tokens[begin - 1], begin, end):
            begin -= 1
        while end < len(tokens) and self._is_tag_of(tokens[end], begin, end):
            end += 1
        return begin, end

    def _is_tag_of(self, token: Token, begin: int, end: int) -> bool:
        partner = token.partner if token.kind.role is Role.STYLE else None
        return partner is not None and begin <= self._places[partner] < end

    def _changed(self, stretch: Stretch, atom: Token) -> str:
        segment, pieces, done = self._segment, [], atom.start
        for (begin, end), text in sorted(stretch.changes.items()):
            pieces.append(self._text(done, segment.visible[begin].start))
            fitted = fit_words(text, segment.visible[begin:end], segment.syntax)
            if segment.visible[begin].start == atom.start:
                fitted = segment.syntax.inert_line_start(fitted)
            pieces.append(segment.escaping.applied(fitted, is_word=True))
            done = segment.visible[end - 1].end
        return "".join([*pieces, self._text(done, atom.end)])

    def _text(self, start: int, end: int) -> str:
        origin = self._segment.tokens[0].start
        return self._segment.text[start - origin : end - origin]
