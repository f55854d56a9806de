"""Gives a translation its capitals and its accelerator."""

from collections.abc import Sequence

from hiero.text.conventions.casing import FULL_STOPS, LINE_START, contexts, is_all_caps
from hiero.text.conventions.language import Language
from hiero.text.structure.segments import Segment
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.writing.output import OutputToken


def restore_case(
    outputs: Sequence[OutputToken], segment: Segment, source: Language, target: Language
) -> None:
    """Restores the capitals of emphasis, of sentence starts and of quoted labels."""
    visible, letters = segment.visible, target.letters
    is_all_emphatic = is_all_caps(visible) and any(token.is_emphatic for token in visible)
    is_emphatic = False
    for at, context in contexts(outputs):
        output = outputs[at]
        if output.source >= 0:
            is_emphatic = visible[output.source].is_emphatic
        elif is_emphatic:
            following = next((one for one in outputs[at + 1 : at + 4] if one.source >= 0), None)
            is_emphatic = following is not None and visible[following.source].is_emphatic
        if (is_all_emphatic or is_emphatic) and not output.has_escape:
            output.respell(letters.upper)
        elif context == LINE_START:
            # An untranslated word that moved to the front may be a command, which keeps its case.
            is_moved = output.source > 0 and output.plain == visible[output.source].plain
            if not is_moved and _starts_with_capital(segment, source, target):
                _capitalize(output, target)
        elif context and target.truecaser.takes_capital(context):
            _capitalize(output, target)
    _capitalize_pairs(outputs, segment, target)


def place_accelerators(outputs: list[OutputToken], segment: Segment) -> None:
    """Marks each source accelerator in the translation of its word.

    The same letter is marked if the translation has it, or else a first letter. Chinese, Japanese
    and Korean get a suffix such as `(&O)`.
    """
    marked: set[OutputToken] = set()
    for at, token in enumerate(segment.visible):
        if not token.accelerator:
            continue
        marker, letter = token.accelerator[:-1], token.accelerator[-1].lower()
        near = [one for one in outputs[max(at - 50, 0) : at + 50] if one not in marked]
        words = [one for one in near if one.kind is kinds.WORD and one.plain[0].isalpha()]
        words = [one for one in words if not one.has_escape]
        own = [one for one in words if one.source == at] or words
        is_suffixed = any(
            one.kind is kinds.UNSPACED or "가" <= one.plain[0] <= "힣" for one in near
        )
        if is_suffixed or not own:
            end = len(outputs) - (len(outputs) > 1 and outputs[-1].kind is kinds.PUNCTUATION)
            outputs.insert(
                end, OutputToken(kinds.ACCELERATOR_SUFFIX, f"({marker}{letter.upper()})")
            )
            continue
        output = next((one for one in own if letter in one.plain.lower()), own[-1])
        where = next((n for n, one in enumerate(output.plain) if one.lower() == letter), 0)
        output.insert(where, marker)
        marked.add(output)


def _starts_with_capital(segment: Segment, source: Language, target: Language) -> bool:
    """Whether the translation starts with a capital: as its source does, if that shows a case."""
    at, context = next(contexts(segment.visible), (0, ""))
    word = segment.visible[at].plain
    if context == LINE_START and word[0].isupper():
        return True
    if context == LINE_START and word.islower() and not source.truecaser.is_lower_cased:
        return False
    return segment.visible[-1].plain in FULL_STOPS or target.truecaser.takes_capital(LINE_START)


def _capitalize_pairs(outputs: Sequence[OutputToken], segment: Segment, target: Language) -> None:
    """Keeps the capital that a quoted label or a link starts with."""
    pairs, spans = list(segment.pairs), []
    for pair in pairs:
        pairs += pair.children
        first = segment.visible[pair.begin] if 0 < pair.begin < pair.end else None
        if first and first.kind.role is Role.WORD and first.plain != segment.words[pair.begin]:
            spans.append(range(pair.begin, pair.end))
    owners = {at: span for span in spans for at in span}
    seen = set()
    for at, output in enumerate(outputs if spans else ()):
        if (span := owners.get(output.source)) and span not in seen:
            seen.add(span)
            while at and not outputs[at].before and outputs[at - 1].source < 0:
                at -= 1
            _capitalize(outputs[at], target)


def _capitalize(output: OutputToken, language: Language) -> None:
    """Capitalises a plain word, but not one such as `iPhone` or `file.txt`."""
    word = output.plain
    letters = word.rstrip(".").replace("-", "").replace("'", "").replace("’", "")
    first_part = word.partition("-")[0]
    is_plain = word[0].isalpha() and letters.isalpha() and first_part[1:] == first_part[1:].lower()
    if output.kind is kinds.WORD and is_plain:
        output.respell(language.letters.capitalized)
