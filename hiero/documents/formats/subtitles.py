"""SRT and WebVTT subtitles. The text of each cue is translated; numbers, times and notes stay."""

import html
import re
from collections import Counter

from hiero.documents.filling import Filling, line_end, text_filler
from hiero.documents.format import Format
from hiero.errors import InputError
from hiero.text.markup.inert import LINE_BREAK

_TIME = r"(?:[0-9]+:)?[0-9]+:[0-9]+(?:[,.:][0-9]+)?"
_TIMING = rf"[ \t]*{_TIME}[ \t]*-->[ \t]*{_TIME}"
# Matches a cue's timing line and its text, which ends at a blank line or at the next cue.
_CUE = re.compile(rf"(?m)^({_TIMING}.*\n)((?:(?!(?:[0-9]+[ \t\r]*\n)?{_TIMING})[^\S\n]*\S.*\n?)*)")
_SPEAKER = re.compile(r"(?m)^((?:\{\\[^{}\n]*\})*(?:[-–—][ \t]*|>>[ \t]*)|(?:\{\\[^{}\n]*\})+)")
"""Line prefixes that are kept: a dash or `>>` starts another speaker's line, and
`{\\an8}` places a cue on the screen."""
_MARKUP = re.compile(r"-[- ] *>|<(?=[\w/!?])[^<>\n]*+>?|\{(?=\\|\w:)[^{}\n]*+\}?")
"""A timing's arrow, a tag, or an override such as `{\\an8}`. Players take even an unclosed one."""
_MARKUP_OR_ANGLE = re.compile(f"{_MARKUP.pattern}|<")
_OTHER_BRACKETS = str.maketrans("<>{}", "[]()")


def _fill(text: str, filling: Filling) -> str:
    def translated(cue: re.Match[str]) -> str:
        parts = _SPEAKER.split(cue[2])
        drafts = [filling.translate_message(part) for part in parts[::2]]
        if not (cue[2] and filling.admits(drafts)):
            return cue[0]
        sources = zip(drafts, parts[::2], strict=True)
        parts[::2] = (_as_cue_text(draft.text, source, is_vtt) for draft, source in sources)
        return cue[1] + "".join(parts)

    is_vtt = text.startswith("WEBVTT")
    is_old_mac = "\n" not in text
    result, cues = _CUE.subn(translated, text.replace("\r", "\n") if is_old_mac else text)
    if not cues and text.strip() not in ("", "WEBVTT"):
        raise InputError(f"{filling.path}: has no times such as 00:00:01,000 --> 00:00:02,000")
    return result.replace("\n", "\r") if is_old_mac else result


def _as_cue_text(text: str, source: str, is_vtt: bool) -> str:
    """Disarms what a lesson or a term may have brought: blank lines, times, tags and positions."""
    own = Counter(_MARKUP.findall(source))

    def disarmed(found: re.Match[str]) -> str:
        own[found[0]] -= 1
        if own[found[0]] >= 0:
            return found[0]
        if is_vtt:
            return html.escape(found[0], quote=False).replace("{", "&#123;")
        # SRT has no escapes, so other signs stand in.
        return "=>" if found[0][0] == "-" else found[0].translate(_OTHER_BRACKETS)

    before, words, after = text.partition(text.strip() or "\0")
    words = LINE_BREAK.sub(lambda _: line_end(source), words) if words != source.strip() else words
    words = (_MARKUP_OR_ANGLE if is_vtt else _MARKUP).sub(disarmed, words)
    return before + words + after


SUBTITLES = Format(name="srt", label="SRT", suffixes=(".srt", ".vtt"), fill=text_filler(_fill))
