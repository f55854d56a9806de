"""A text as sentences to translate and all that lies between them."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from hiero.corpus.plurals import plural_rule
from hiero.settings import TextFormat
from hiero.text.markup import icu
from hiero.text.markup.finding import find_markup, guess_format
from hiero.text.markup.inert import Syntax
from hiero.text.markup.placeholders import with_app_placeholders
from hiero.text.scanning.prose import scan_prose
from hiero.text.structure.escaping import Escaping
from hiero.text.structure.layout import layout_cuts
from hiero.text.structure.logs import with_log_markup
from hiero.text.structure.lone_marks import make_lone_marks_atoms
from hiero.text.structure.mending import mended
from hiero.text.structure.segments import Segment
from hiero.text.structure.sentences import UNSPACED_STOPS, sentence_cuts, sentence_spans
from hiero.text.structure.taught import fit_document
from hiero.text.tokenizers.tokenizer import Tokenizer
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.tokens.spelling import spelling, visible_tokens
from hiero.text.tokens.token import MarkupSpan, Token
from hiero.text.written import (
    Span,
    TargetSpans,
    WriteSentence,
    WrittenSentence,
    WrittenText,
    shifted,
)

Joins = Callable[[Sequence[str], Sequence[str]], bool]
"""Given the words on both sides of a sentence boundary, says whether they must stay together."""
_Parts = list[str | int]
"""Text to copy, and the numbers of the segments that stand in it."""

_TAG_OR_ENTITY = re.compile(r"&(?:amp|lt|gt);|</\w+>")
_MAX_CHOICE_DEPTH = 8
_JOINED_WORDS = 8
"""How many tokens on each side of a boundary are shown to a `Joins` function."""


@dataclass
class Document:
    """A text cut into the segments to translate and the text to copy between them."""

    parts: _Parts
    segments: list[Segment] = field(default_factory=list)
    """In the text's order, except that an ICU argument's segments precede the one that holds it."""
    branches: dict[Token, _Parts] = field(default_factory=dict)
    """The parts of each ICU argument."""
    fit: Callable[[str], str | None] = str
    """Gives a translation that was taught for the whole text, or None if its blocks differ."""
    keeps_structure: Callable[[str], bool] | None = None
    """Whether a translation has the text's structure, in a format where words can change that."""

    def write(self, write_sentence: WriteSentence) -> WrittenText:
        """Puts the translation of each segment in its place."""
        sentences: dict[int, WrittenSentence] = {}
        text = self._join(self.parts, write_sentence, sentences)
        if (keeps := self.keeps_structure) and not keeps(text):
            writer = mended(
                write_sentence, self.segments, lambda one: keeps(self._join(self.parts, one, {}))
            )
            text = self._join(self.parts, writer, sentences)
        return WrittenText(text, lambda: dict(self._locate(self.parts, 0, sentences)))

    def _join(
        self, parts: _Parts, write_sentence: WriteSentence, sentences: dict[int, WrittenSentence]
    ) -> str:
        """The translation of `parts`. Each sentence that is written is added to `sentences`."""
        texts = []
        for part in parts:
            if isinstance(part, str):
                texts.append(part)
                continue
            branches = {
                token: self._join(self.branches[token], write_sentence, sentences)
                for token in self.segments[part].visible
                if token.branches
            }
            sentences[part] = write_sentence(part, branches)
            texts.append(sentences[part].text)
        return "".join(texts)

    def _locate(
        self, parts: _Parts, offset: int, sentences: Mapping[int, WrittenSentence]
    ) -> Iterator[tuple[int, TargetSpans]]:
        """Each segment's number and spans, if the translation of `parts` starts at `offset`."""
        for part in parts:
            if isinstance(part, str):
                offset += len(part)
                continue
            spans = sentences[part].locate()
            yield part, shifted(spans.tokens, offset)
            for argument, start in spans.arguments:
                yield from self._locate(self.branches[argument], offset + start, sentences)
            offset += len(sentences[part].text)


class Reader:
    """Reads one text into a `Document`."""

    def __init__(
        self, tokenizer: Tokenizer, format: TextFormat | None, joins: Joins | None
    ) -> None:
        self._tokenizer, self._format, self._joins = tokenizer, format, joins
        self._source, self._target = tokenizer.source, tokenizer.target
        self._document = Document([])
        self._has_tags = False
        self._html_blocks: list[Span] = []

    def read(self, text: str) -> Document:
        self._format = self._format or guess_format(text)
        self._has_tags = bool(_TAG_OR_ENTITY.search(text))
        if self._format == "markdown":
            from hiero.text.markup.markdown.layout import Layout
            from hiero.text.markup.markdown.outline import structure

            self._html_blocks = Layout(text).html_blocks if "<" in text else []
            own = structure(text)
            self._document.keeps_structure = lambda written: structure(written) == own
        self._document.parts = list(self._parts(text, 0, 0, Escaping()))
        return self._document

    def _parts(
        self, text: str, offset: int, depth: int, outer: Escaping, plural: str | None = None
    ) -> Iterator[str | int]:
        """The parts of `text`, which starts at `offset` and lies inside `depth` ICU arguments."""
        format = None if depth and self._format == "markdown" else self._format
        markup: Sequence[MarkupSpan] = find_markup(text, format, self._source.code)
        if format in (None, "text") and not depth:
            markup = with_log_markup(text, with_app_placeholders(text, markup))
        tokens = scan_prose(text, format, self._source, markup)
        make_lone_marks_atoms(tokens, self._source)
        escaping = outer if any(outer) else Escaping.of(tokens)
        if tokens and not depth and self._format in ("html", "markdown"):
            syntax = Syntax(self._format)
            self._document.fit = partial(fit_document, source=text, tokens=tokens, syntax=syntax)
        is_icu = bool(depth) or any(token.branches for token in tokens)
        for token in tokens if depth else ():
            if token.plain == "#":
                token.kind = kinds.COUNT
        cuts = {*layout_cuts(tokens, self._source, flows=self._format in ("html", "markdown"))}
        cuts.update(at for at in sentence_cuts(tokens, self._source) if self._may_cut(tokens, at))
        restyled: dict[Token, str] = {}
        done = 0
        for begin, end in sentence_spans(tokens, cuts):
            yield self._between(tokens, done, begin, restyled)
            for token in tokens[begin:end]:
                if token.branches and depth < _MAX_CHOICE_DEPTH:
                    branches = self._branches(token, offset, depth, escaping, plural)
                    self._document.branches[token] = list(branches)
                elif token.branches:
                    token.branches = ()
            own = text[tokens[begin].start : tokens[end - 1].end]
            syntax = Syntax(self._format_at(offset + tokens[begin].start), is_icu)
            segment = Segment.of(tokens[begin:end], own, offset, self._tokenizer, syntax, escaping)
            self._document.segments.append(replace(segment, plural=plural) if plural else segment)
            yield len(self._document.segments) - 1
            done = end
        yield self._between(tokens, done, len(tokens), restyled)
        yield text[tokens[-1].end :] if tokens else text

    def _format_at(self, offset: int) -> TextFormat | None:
        """The format that applies there: HTML in Markdown's HTML blocks, or in a tagged message."""
        block = bisect_right(self._html_blocks, offset, key=lambda span: span[0]) - 1
        is_in_block = block >= 0 and offset < self._html_blocks[block][1]
        return "html" if is_in_block or (self._format is None and self._has_tags) else self._format

    def _branches(
        self, atom: Token, offset: int, depth: int, escaping: Escaping, outer: str | None
    ) -> Iterator[str | int]:
        """The parts of an ICU argument, with a branch for each category of the target language."""
        branches = icu.branches(atom.text, atom.branches)
        if icu.is_plural(atom.text):
            branches = icu.for_language(branches, atom.text, plural_rule(self._target.code))
        for head, (begin, end), category in branches:
            yield head
            start, plural = offset + atom.start + begin, category or outer
            yield from self._parts(atom.text[begin:end], start, depth + 1, escaping, plural)
        yield atom.text[atom.branches[-1][1] :]

    def _may_cut(self, tokens: Sequence[Token], at: int) -> bool:
        if self._joins is None:
            return True
        sides = tokens[max(at - _JOINED_WORDS, 0) : at], tokens[at : at + _JOINED_WORDS]
        return not self._joins(
            *([spelling(token) for token in visible_tokens(side)] for side in sides)
        )

    def _between(
        self, tokens: Sequence[Token], begin: int, end: int, restyled: dict[Token, str]
    ) -> str:
        """The text to copy from the token at `begin` up to the start of the token at `end`.

        Only quotation marks and the space after a full stop are adapted to the target language.
        `restyled` collects the new quotation marks, since a pair may close in a later call.
        """
        pieces = []
        for at in range(begin, min(end + 1, len(tokens))):
            token, before = tokens[at], tokens[at - 1] if at else None
            space = token.space
            if before and before.kind is kinds.PUNCTUATION and token.kind.role is not Role.BREAK:
                if self._target.is_unspaced:
                    is_stop = before.plain in (".", "?", "!") and not tokens[at - 2].plain.isdigit()
                    space = "" if space == " " and is_stop else space
                elif before.plain in UNSPACED_STOPS and (token.opens or at == end):
                    space = space or " "
            if at < end and token.kind is kinds.QUOTE and token.opens and token.partner:
                style = self._target.quoting.choose(token)
                if (style.opener, style.closer) != (token.plain, token.partner.plain):
                    restyled[token] = style.opener + style.padding
                    restyled[token.partner] = style.padding + style.closer
            is_padding = (before in restyled and before.opens) or (
                token in restyled and not token.opens
            )
            pieces.append("" if is_padding and len(space) == 1 and space != "\n" else space)
            if at < end:
                pieces.append(restyled.get(token, token.text))
        return "".join(pieces)
