"""Finding where one sentence ends and the next begins."""

from collections.abc import Iterator, Sequence

from hiero.text.tokens import Token

FULL_STOPS = frozenset(".!?…؟।۔։")
_UNSPACED_STOPS = frozenset("。！？｡")
_UNSPACED_OPENERS = frozenset("「『（【“(")
_UNSPACED_CLOSERS = frozenset("」』）】”)")
_SPACED_CLOSERS = frozenset("»”’)]")


def split_sentences(tokens: Sequence[Token]) -> Iterator[Sequence[Token]]:
    """A sentence ends in a run of marks that holds a full stop, unless lower case follows."""
    start = marks_start = 0
    for index, token in enumerate(tokens):
        if token.kind == "mark":
            continue
        if 0 < marks_start < index and not (token.kind == "word" and token.text[0].islower()):
            end = _boundary(tokens, marks_start, index)
            if end is not None:
                yield tokens[start:end]
                start = end
        marks_start = index + 1
    if tokens:
        yield tokens[start:]


def _boundary(tokens: Sequence[Token], first_mark: int, word: int) -> int | None:
    stop = None
    for index in range(first_mark, word + 1):
        token = tokens[index]
        if token.text[0] in FULL_STOPS or token.text in _UNSPACED_STOPS:
            stop = token.text
        elif stop in _UNSPACED_STOPS:
            # A word straight after a quotation carries on the sentence that quotes it.
            is_quoted = tokens[index - 1].text in _UNSPACED_CLOSERS
            if token.text in _UNSPACED_OPENERS or (index == word and not is_quoted):
                return index
        elif stop and token.space and not _is_spaced_closer(tokens, index):
            return index
    return None


def _is_spaced_closer(tokens: Sequence[Token], index: int) -> bool:
    """French sets a space before a closing guillemet; German opens with the same sign."""
    return tokens[index].text in _SPACED_CLOSERS and bool(tokens[index + 1].space)
