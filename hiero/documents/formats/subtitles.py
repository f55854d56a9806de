"""Translating the cues of SRT and WebVTT subtitles. Numbers, times and notes stay."""

import re

from hiero.documents.filling import Filling
from hiero.errors import InputError

_TIME = r"(?:[0-9]+:)?[0-9]+:[0-9]+(?:[,.:][0-9]+)?"
_TIMING = rf"[ \t]*{_TIME}[ \t]*-->[ \t]*{_TIME}"
# A cue ends at a blank line, or where a careless file goes straight on to the next.
_CUE = re.compile(rf"(?m)^({_TIMING}.*\n)((?:(?!(?:[0-9]+[ \t\r]*\n)?{_TIMING})[^\S\n]*\S.*\n?)*)")
_SPEAKER = re.compile(r"(?m)^((?:\{\\[^{}\n]*\})*(?:[-–—][ \t]*|>>[ \t]*)|(?:\{\\[^{}\n]*\})+)")
"""A dash opens another speaker's line, and `{\\an8}` places a cue on the screen."""


def fill_subtitles(text: str, filling: Filling) -> str:
    def translated(cue: re.Match[str]) -> str:
        filling.filled += bool(cue[2])
        parts = _SPEAKER.split(cue[2])
        parts[::2] = map(filling.text, parts[::2])
        return cue[1] + re.sub(r"\n\s*\n", "\n", "".join(parts))  # A blank line would end it.

    is_old_mac = "\n" not in text
    result, cues = _CUE.subn(translated, text.replace("\r", "\n") if is_old_mac else text)
    if not cues and text.strip() not in ("", "WEBVTT"):
        raise InputError(f"{filling.path}: has no times such as 00:00:01,000 --> 00:00:02,000")
    return result.replace("\n", "\r") if is_old_mac else result
