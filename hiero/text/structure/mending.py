"""Keeps a translation from changing a document's structure.

In Markdown, what a sign means depends on its neighbours, which translating changes.
"""

from collections.abc import Callable, Sequence

from hiero.text.structure.segments import Segment
from hiero.text.tokens import kinds
from hiero.text.written import Branches, SentenceSpans, WriteSentence, WrittenSentence

_TRANSLATED, _ESCAPED, _SOURCE = range(3)
_SIGNS = frozenset("*_~`[]<>$#|!()+-=")


def mended(
    write_sentence: WriteSentence,
    segments: Sequence[Segment],
    is_sound: Callable[[WriteSentence], bool],
) -> WriteSentence:
    """A writer that escapes the bare signs of each sentence that does harm.

    If that does not help, the sentence stays as it was. The harmful ones are found by bisection.
    """
    forms = [_SOURCE] * len(segments)

    def write(number: int, branches: Branches) -> WrittenSentence:
        segment = segments[number]
        if forms[number] == _ESCAPED:
            return write_sentence(number, {**branches, **_escaped_signs(segment)})
        written = write_sentence(number, branches)
        if forms[number] == _TRANSLATED:
            return written
        return WrittenSentence(
            segment.text, lambda: SentenceSpans([None] * len(written.locate().tokens))
        )

    def admit(begin: int, end: int) -> None:
        for form in (_TRANSLATED, _ESCAPED) if end - begin == 1 else (_TRANSLATED,):
            forms[begin:end] = [form] * (end - begin)
            if is_sound(write):
                return
        forms[begin:end] = [_SOURCE] * (end - begin)
        if end - begin > 1:
            admit(begin, middle := (begin + end) // 2)
            admit(middle, end)

    admit(0, len(segments))
    return write


def _escaped_signs(segment: Segment) -> Branches:
    return {
        token: "".join(f"\\{sign}" for sign in token.text)
        for token in segment.visible
        if token.kind in (kinds.SYMBOL, kinds.RULER) and _SIGNS.issuperset(token.text)
    }
