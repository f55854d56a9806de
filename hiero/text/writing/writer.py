"""Writes the translation of one sentence, and finds where each of its tokens went."""

from collections.abc import Collection, Sequence
from functools import partial
from itertools import pairwise

from hiero.text.conventions.language import Language
from hiero.text.structure.segments import Segment
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.writing.capitals import place_accelerators, restore_case
from hiero.text.writing.compounding import write_compounds
from hiero.text.writing.edges import end_as_source, start_as_source
from hiero.text.writing.enclosing import enclose, keep_own_quotes
from hiero.text.writing.output import LinkedWord, OutputToken, output_tokens
from hiero.text.writing.spaces import free_lone_marks, spaces, tidy_hyphens, without_stray_stops
from hiero.text.written import Branches, SentenceSpans, Span, WrittenSentence


def write(
    segment: Segment,
    tokens: Sequence[LinkedWord],
    term_positions: Collection[int],
    branches: Branches,
    source: Language,
    target: Language,
) -> WrittenSentence:
    """Writes a hypothesis. Whatever its `tokens` are, the text has the segment's pairs and atoms.

    `term_positions` are the source positions that terms translated.
    """
    outputs = output_tokens(segment, tokens, term_positions, branches, target)
    closers: list[OutputToken] = []
    if target.has_quotes and not source.has_quotes and not segment.pairs:
        outputs, closers = keep_own_quotes(outputs, target.leaves_quotes_open)
    else:
        outputs = enclose(outputs, segment.pairs, target)
    _restore_atom_order(outputs, segment)
    outputs = without_stray_stops(outputs, segment, target)
    outputs = end_as_source(start_as_source(outputs, segment), segment, source, target)
    outputs = tidy_hyphens(free_lone_marks(outputs, segment) + closers, segment)
    if all(output.kind is kinds.PUNCTUATION and not output.is_fixed for output in outputs):
        return copy_source(segment, tokens)
    outputs = write_compounds(outputs, segment, target)
    restore_case(outputs, segment, source, target)
    place_accelerators(outputs, segment)
    spaced = spaces(outputs, segment, source, target)
    _escape_as_source(outputs, segment)
    _escape_line_starts(outputs, spaced, segment)
    text = "".join(
        f"{space}{output.before}{output.plain}{output.after}"
        for space, output in zip(spaced, outputs, strict=True)
    )
    return WrittenSentence(text, lambda: _spans(outputs, spaced, len(tokens), segment, branches))


def copy_source(segment: Segment, tokens: Sequence[LinkedWord]) -> WrittenSentence:
    """Gives the source's own text. Only the tokens that copy a source token have spans in it."""

    def locate() -> SentenceSpans:
        start = segment.tokens[0].start
        unused = {
            (word, at): (token.start - start, token.end - start)
            for at, (word, token) in enumerate(zip(segment.words, segment.visible, strict=True))
        }
        return SentenceSpans([unused.pop((token.text, token.source), None) for token in tokens])

    return WrittenSentence(segment.text, locate)


def _restore_atom_order(outputs: Sequence[OutputToken], segment: Segment) -> None:
    """Sorts the atoms that must keep their order, so that each `%s` gets its own argument."""
    ordered_atoms = set(segment.ordered_atoms)
    atoms = [one for one in outputs if one.source in ordered_atoms and one.kind.role is Role.ATOM]
    contents = [(one.source, one.origin, one.kind, one.plain) for one in atoms]
    for output, content in zip(atoms, sorted(contents, key=lambda one: one[0]), strict=True):
        output.source, output.origin, output.kind, output.plain = content


def _escape_as_source(outputs: Sequence[OutputToken], segment: Segment) -> None:
    for output in outputs if any(segment.escaping) else ():
        if output.kind.role is not Role.ATOM:
            output.respell(partial(segment.escaping.applied, is_word=output.kind is kinds.WORD))


def _escape_line_starts(
    outputs: Sequence[OutputToken], spaced: Sequence[str], segment: Segment
) -> None:
    """Keeps a term or a learned word from starting a list, a heading or another Markdown block."""
    for at, output in enumerate(outputs if segment.syntax.format == "markdown" else ()):
        is_copy = output.source >= 0 and output.plain == segment.visible[output.source].text
        if (not at or "\n" in spaced[at]) and not (
            output.before or (is_copy and not output.source)
        ):
            following = zip(spaced[at + 1 : at + 3], outputs[at + 1 : at + 3], strict=True)
            rest = output.after + "".join(
                space + one.before + one.plain for space, one in following
            )
            output.plain = segment.syntax.inert_line_start(output.plain, rest)


def _spans(
    outputs: Sequence[OutputToken],
    spaced: Sequence[str],
    size: int,
    segment: Segment,
    branches: Branches,
) -> SentenceSpans:
    """Finds each of the hypothesis's `size` tokens in the text that `outputs` were joined into."""
    spans: list[Span | None] = [None] * size
    arguments, offset = [], 0
    for space, output in zip(spaced, outputs, strict=True):
        offset += len(space) + len(output.before)
        parts = [(0, output.origin), *output.later_parts, (len(output.plain), -1)]
        for (begin, origin), (end, _) in pairwise(parts):
            if origin >= 0:
                spans[origin] = offset + begin, offset + end
        if output.kind is kinds.CHOICE:
            argument = segment.visible[output.source]
            if output.plain == branches.get(argument):
                arguments.append((argument, offset))
        offset += len(output.plain) + len(output.after)
    return SentenceSpans(spans, arguments)
