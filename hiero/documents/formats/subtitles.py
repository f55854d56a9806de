"""SRT and WebVTT subtitles. The text of each cue is translated; numbers, times and notes stay."""

import re

from hiero.documents.filling import Filling, text_filler
from hiero.documents.format import Format
from hiero.errors import InputError

_TIME = r"(?:[0-9]+:)?[0-9]+:[0-9]+(?:[,.:][0-9]+)?"
_TIMING = rf"[ \t]*{_TIME}[ \t]*-->[ \t]*{_TIME}"
# Matches a cue's timing line and its text, which ends at a blank line or at the next cue.
_CUE = re.compile(rf"(?m)^({_TIMING}.*\n)((?:(?!(?:[0-9]+[ \t\r]*\n)?{_TIMING})[^\S\n]*\S.*\n?)*)")
_SPEAKER = re.compile(r"(?m)^((?:\{\\[^{}\n]*\})*(?:[-–—][ \t]*|>>[ \t]*)|(?:\{\\[^{}\n]*\})+)")
"""Line prefixes that are kept: a dash or `>>` starts another speaker's line, and
`{\\an8}` places a cue on the screen."""


def _fill(text: str, filling: Filling) -> str:
    def translated(cue: re.Match[str]) -> str:
        parts = _SPEAKER.split(cue[2])
        drafts = [filling.translate_message(part) for part in parts[::2]]
        if not (cue[2] and filling.admits(drafts)):
            return cue[0]
        parts[::2] = (draft.text for draft in drafts)
        # A blank line in the translation would end the cue.
        return cue[1] + re.sub(r"\n\s*\n", "\n", "".join(parts))

    is_old_mac = "\n" not in text
    result, cues = _CUE.subn(translated, text.replace("\r", "\n") if is_old_mac else text)
    if not cues and text.strip() not in ("", "WEBVTT"):
        raise InputError(f"{filling.path}: has no times such as 00:00:01,000 --> 00:00:02,000")
    return result.replace("\n", "\r") if is_old_mac else result


SUBTITLES = Format(name="srt", label="SRT", suffixes=(".srt", ".vtt"), fill=text_filler(_fill))
