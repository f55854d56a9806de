"""A translation starts and ends as its source does: in a colon, an ellipsis, a stop or none."""

from itertools import takewhile

from hiero.text.conventions.language import Language
from hiero.text.structure.segments import Segment
from hiero.text.tokens import kinds
from hiero.text.writing.output import OutputToken

_ENDINGS = {
    **dict.fromkeys(":：", "colon"),
    **dict.fromkeys(("…", "...", "……"), "ellipsis"),
    **dict.fromkeys(".。｡।۔։", "stop"),
    **dict.fromkeys("?？؟", "question"),
    **dict.fromkeys("!！", "exclamation"),
}
_COMMAS = frozenset(",;、，；")
_DASHES = ("–", "—")
_WIDE = dict(zip(".?!", "。？！", strict=True))
_NARROW = dict(zip("。？！：", ".?!:", strict=True))
_WITHOUT_STOPS = ("km", "lo", "th")
"""The languages that end a sentence with no full stop."""


def start_as_source(outputs: list[OutputToken], segment: Segment) -> list[OutputToken]:
    """Drops or moves what would be markup at the start of a line: a dash, `#` or "1."."""
    first = segment.visible[0]
    while (
        outputs[1:]
        and outputs[0].is_punctuation
        and outputs[0].plain not in ("¿", "¡", first.plain)
    ):
        if first.kind is kinds.PUNCTUATION and outputs[0].plain in _DASHES:
            break
        del outputs[0]
    if outputs[1:] and outputs[0].source != 0 and not outputs[0].before:
        is_number = outputs[0].kind is kinds.NUMBER and segment.syntax.format == "markdown"
        while is_number and outputs[2:] and outputs[1].is_punctuation and outputs[1].plain == ".":
            del outputs[1]
        is_sign = (
            outputs[0].kind in (kinds.SYMBOL, kinds.RULER) and outputs[0].plain[0] in "#>*+=-|~`"
        )
        if is_sign and not (outputs[1].before or outputs[1].after or outputs[0].after):
            outputs[:2] = outputs[1], outputs[0]
    return outputs


def end_as_source(
    outputs: list[OutputToken], segment: Segment, source: Language, target: Language
) -> list[OutputToken]:
    """Replaces the search's final punctuation with the source's, in the target's form."""
    wanted = list(
        takewhile(
            lambda t: t.kind is kinds.PUNCTUATION and t.plain in _ENDINGS, reversed(segment.tokens)
        )
    )[::-1]
    last = segment.visible[-1]
    if not wanted and (last.kind is kinds.PUNCTUATION or source.truecaser.is_lower_cased):
        return outputs
    first = len(segment.visible) - len(wanted)
    chosen = []
    while len(outputs) > 1 and _is_ending(outputs[-1]):
        chosen.append(outputs.pop())
    # A term may have translated the final punctuation already.
    if any(output.source >= first and output.is_fixed for output in outputs):
        return outputs
    outputs = [one for one in outputs if not (one.source >= first and _is_ending(one))]
    endings = [_ENDINGS[token.plain] for token in wanted]
    if endings == ["stop"] and not chosen:
        is_closed = len(outputs) > 1 and outputs[-1].source < 0 and _is_ending(outputs[-2])
        if is_closed or target.code in _WITHOUT_STOPS:
            return outputs
    if len(endings) == 1 and chosen and endings != ["ellipsis"]:
        own = _ENDINGS.get(chosen[0].plain)
        is_greek = target.code == "el" and (endings[0], chosen[0].plain) == ("question", ";")
        if own == endings[0] or is_greek:
            text = wanted[0].text if chosen[0].plain == wanted[0].plain else chosen[0].plain
            return [*outputs, OutputToken(kinds.PUNCTUATION, text, first, chosen[0].origin)]
    if endings == ["stop"] and outputs and outputs[-1].kind is kinds.WORD:
        # A final abbreviation shares its full stop with the sentence.
        outputs[-1].plain = outputs[-1].plain.rstrip(".") or "."
    widths = _NARROW
    if target.is_unspaced:
        widths = {".": "。"} if target.code == "ja" else _WIDE
    origins = {_ENDINGS.get(one.plain): one.origin for one in chosen}
    for at, (token, ending) in enumerate(zip(wanted, endings, strict=True), first):
        text = widths.get(token.plain, token.text)
        outputs.append(OutputToken(kinds.PUNCTUATION, text, at, origins.pop(ending, -1)))
    return outputs


def _is_ending(output: OutputToken) -> bool:
    return output.is_punctuation and (output.plain in _ENDINGS or output.plain in _COMMAS)
