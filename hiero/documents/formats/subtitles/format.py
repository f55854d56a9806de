"""SRT and WebVTT subtitles. The text of the cues is translated; numbers, times and notes stay."""

import html
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from hiero.documents.filling import Filling
from hiero.documents.format import Format
from hiero.documents.formats.subtitles.sentences import Speech, sentences, shared_out
from hiero.documents.text_files import line_end, text_filler
from hiero.edits import spliced
from hiero.errors import InputError
from hiero.text.markup.inert import LINE_BREAK

_TIME = r"(?:[0-9]{1,9}:)?[0-9]{1,9}:[0-9]{1,9}(?:[,.:][0-9]+)?"
_TIMING = rf"[ \t]*{_TIME}[ \t]*-->[ \t]*{_TIME}"
# These match a cue's timing line and its text, which ends at the next cue or at a blank line. In
# WebVTT, a line of spaces is not blank.
_SRT_CUE, _VTT_CUE = (
    re.compile(rf"(?m)^({_TIMING}.*\n)((?:(?!(?:[0-9]+[ \t\r]*\n)?{_TIMING}){line}\n?)*)")
    for line in (r"[^\S\n]*\S.*", rf"(?![ \t\r]*\n(?:.*\n)?{_TIMING})[^\r\n].*")
)
_SPEAKER = re.compile(
    r"(?m)^(?:\{\\[^{}\n]*\})*(?P<name>[-–—][ \t]*|>>[ \t]*|&gt;&gt;[ \t]*|<v[ .][^<>\n]*>)"
    r"|^(?:\{\\[^{}\n]*\})+|(?<=\n)[ \t]+\r?\n"
)
"""What is kept at the start of a line: a dash, `>>` or `<v Name>` starts another speaker's words,
and `{\\an8}` places a cue on the screen."""
_WORDS = re.compile(r"(?s)\s*(?:<([biu])>(?=[^<]*</\1>\s*\Z))?\s*(.*?)\s*(?(1)</\1>)(?:</v>)?\s*")
"""A speech without the white space and the tags around all of it."""
_METADATA = re.compile(r'\s*\[?\s*\{\s*"')
_REFERENCE = re.compile(r"&#?\w{2,31};")
_MARKUP = re.compile(r"-[- ] *>|<(?=[\w/!?])[^<>\n]*+>?|\{(?=\\|\w:)[^{}\n]*+\}?")
"""A timing's arrow, a tag, or an override such as `{\\an8}`. Players take even an unclosed one."""
_MARKUP_OR_ANGLE = re.compile(f"{_MARKUP.pattern}|<")
_OTHER_BRACKETS = str.maketrans("<>{}", "[]()")


def _fill(text: str, filling: Filling) -> str:
    if "\r" in text and "\n" not in text:  # The lines of an old Mac's file end in CR alone.
        return _fill(text.replace("\r", "\n"), filling).replace("\n", "\r")
    is_vtt = text.startswith("WEBVTT")
    cues = list((_VTT_CUE if is_vtt else _SRT_CUE).finditer(text))
    if not cues and text.strip() and not (is_vtt and "-->" not in text):
        raise InputError(f"{filling.path}: has no times such as 00:00:01,000 --> 00:00:02,000")
    found = [one for cue in cues if not _METADATA.match(cue[2]) for one in _speeches(cue, is_vtt)]
    speeches, newline, edits = [speech for speech, _ in found], line_end(text), []
    for run in sentences(speeches):
        texts = _translated([speeches[at].text for at in run], filling, newline)
        for at, new in zip(run, texts, strict=True):
            if new != speeches[at].text:
                start, end = found[at][1]
                edits.append((start, end, _as_cue_text(new, text[start:end], is_vtt)))
    return spliced(text, edits)


def _speeches(cue: re.Match[str], is_vtt: bool) -> Iterator[tuple[Speech, tuple[int, int]]]:
    start, end = map(_seconds, re.findall(_TIME, cue[1])[:2])
    text, (first, last) = cue.string, cue.span(2)
    for before, after in pairwise([None, *_SPEAKER.finditer(text, first, last), None]):
        words = _WORDS.fullmatch(
            text, before.end() if before else first, after.start() if after else last
        )
        if words and words[2]:
            own = _REFERENCE.sub(_resolved, words[2]) if is_vtt else words[2]
            yield Speech(own, start, end, not (before and before["name"])), words.span(2)


def _seconds(time: str) -> float:
    fields = re.split("[,.:]", time)
    fraction = fields.pop() if len(fields) == 4 or not time.replace(":", "").isdigit() else "0"
    return sum(int(one) * 60.0**at for at, one in enumerate(fields[::-1])) + float(f"0.{fraction}")


def _resolved(reference: re.Match[str]) -> str:
    """A reference stays if its character is markup, or cannot be seen."""
    character = html.unescape(reference[0])
    return character if character.isprintable() and character not in "&<>{" else reference[0]


def _translated(sources: Sequence[str], filling: Filling, newline: str) -> list[str]:
    """Each cue of a sentence gets its share of the words, on as many lines as it had."""
    if len(sources) == 1:
        draft = filling.translate_message(sources[0])
        return [draft.text if filling.admits([draft]) else sources[0]]
    draft = filling.translate_message(whole := " ".join(" ".join(sources).split()))
    if draft.text == whole or not filling.admits([draft]):
        return list(sources)
    parts = shared_out(draft.text, sources)
    if parts is None:
        return [filling.translate_message(source).text for source in sources]
    return [
        newline.join(shared_out(part, source.splitlines()) or [part])
        for part, source in zip(parts, sources, strict=True)
    ]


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

    words = LINE_BREAK.sub(lambda _: line_end(source), text)
    return (_MARKUP_OR_ANGLE if is_vtt else _MARKUP).sub(disarmed, words)


SUBTITLES = Format(name="srt", label="SRT", suffixes=(".srt", ".vtt"), fill=text_filler(_fill))
