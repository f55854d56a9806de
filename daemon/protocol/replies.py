"""Writes results in the three forms of the stream: text, Moses's n-best lists and JSON Lines."""

import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from hiero.daemon.protocol.errors import PassThrough
from hiero.daemon.protocol.framing import on_one_line
from hiero.daemon.protocol.json_fields import json_line
from hiero.daemon.protocol.requests import Envelope, Reply
from hiero.errors import HieroError

if TYPE_CHECKING:  # These results import numpy, which a front end must not load.
    from hiero.translation.results import Candidate, Translation

_MOSES_ENTITY_START = re.compile(r"&(?=(?:amp|lt|gt|apos|quot|bar|bra|ket|#124|#91|#93);)")
_FIELD_SEPARATOR = re.compile(r"\|{3,}")


def translation_reply(envelope: Envelope, translation: "Translation") -> Reply:
    if envelope.form == "text":
        return Reply(_line(translation.text))
    if envelope.form == "nbest":
        entries: Sequence[Candidate | Translation] = translation.nbest or (translation,)
        lines = (
            _nbest_line(envelope, entry.text, entry.features, entry.score) for entry in entries
        )
        return Reply(b"".join(lines))
    body: dict[str, object] = {
        "text": translation.text,
        "score": translation.score,
        "confidence": translation.confidence,
        "warnings": [
            {"code": one.code, "source": one.source, "target": one.target}
            for one in translation.warnings
        ],
    }
    if translation.withheld:
        body["withheld"] = True
    if translation.nbest:
        body["nbest"] = [
            {"text": entry.text, "score": entry.score, "features": dict(entry.features)}
            for entry in translation.nbest
        ]
    if translation.explanation is not None:
        from hiero.daemon.protocol.explanations import explanation_fields

        body |= explanation_fields(translation.explanation)
    return json_reply(envelope, body)


def json_reply(envelope: Envelope, body: Mapping[str, object]) -> Reply:
    return Reply(json_line({**(envelope.echo or {}), **body}))


def error_reply(envelope: Envelope, error: HieroError) -> Reply:
    """Only JSON can carry the message. A record stays as it was, and text is left empty."""
    if isinstance(error, PassThrough):
        return Reply(envelope.record, warning=str(error))
    if envelope.form == "record":
        data = envelope.record
    elif envelope.form == "text":
        data = b"\n"
    elif envelope.form == "nbest":
        data = _nbest_line(envelope, "", {}, 0.0)
    else:
        data = json_reply(envelope, {"error": {"code": error.code, "message": str(error)}}).data
    return Reply(data, failure=str(error))


def _line(text: str) -> bytes:
    return on_one_line(text).encode() + b"\n"


def _nbest_line(
    envelope: Envelope, text: str, features: Mapping[str, float], score: float
) -> bytes:
    values = " ".join(f"{name}= {value:.10g}" for name, value in features.items())
    return _line(f"{envelope.number} ||| {_field(text)} ||| {_field(values)} ||| {score:.10g}")


def _field(text: str) -> str:
    """Escapes a field of an n-best line as little as possible.

    The line must still split at `|||`, and Moses's unescaping must restore the text exactly.
    """
    text = _MOSES_ENTITY_START.sub("&amp;", text)
    return _FIELD_SEPARATOR.sub(lambda bars: "&#124;" * len(bars[0]), text)
