"""What the search's words may put into the text."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import regex

from hiero._native import HYPHEN, JOINT
from hiero.text.conventions.language import Language
from hiero.text.scanning.normalizing import INVISIBLE
from hiero.text.scanning.pairing import BRACKETS, QUOTES
from hiero.text.structure.segments import Segment
from hiero.text.tokens import kinds, patterns
from hiero.text.tokens.kinds import Kind, Role
from hiero.text.tokens.spelling import CLOSING, SPACE_STAND_IN
from hiero.text.tokens.token import Token

_ENCLOSING = {
    **{delimiter: kinds.BRACKET for pair in BRACKETS.items() for delimiter in pair},
    **dict.fromkeys((*QUOTES, *"".join(QUOTES.values())), kinds.QUOTE),
    **{CLOSING + delimiter: kinds.QUOTE for delimiter in ('"', "'", "''")},
}
BRACKETS_AND_QUOTES = frozenset(_ENCLOSING)
_LANGUAGE = regex.compile(
    r"(?P<word>['’]?(?!www\.)[\p{L}\p{N}](?:[\p{L}\p{N}\p{M}\u00ad\u200c\u200d'’·.\-\u00a0\u202f]"
    r"|[,:/](?=\d))*+)|[\p{P}--[\p{Ps}\p{Pe}\p{Pi}\p{Pf}\p{Pc}%&#*@\\\"']]++",
    regex.VERSION1,
)
_MAX_ENDING = 2
_UNSPACED = regex.compile(patterns.UNSPACED, regex.VERSION1)
_OLD_ACCELERATOR = regex.compile(r"(\p{L}*)_(\p{L}[\p{L}\-]*)")


@dataclass(slots=True, eq=False)
class OutputToken:
    """A token of the translation."""

    kind: Kind
    plain: str
    source: int = -1
    """The unit that it translates, if any."""
    is_fixed: bool = False
    """Whether it is a term's or a source word's own spelling, which is not to be made regular."""
    opens: bool = False
    padding: str = ""
    """The space inside a bracket or a quotation mark."""
    before: str = ""
    """Markup that opens here."""
    after: str = ""
    is_spaced_before: bool = False
    """Whether that markup has a space inside it, in the place of one outside."""
    is_spaced_after: bool = False
    is_joint: bool = False
    """Whether it is a hyphen that goes if its neighbours can be written as one word."""

    @property
    def is_punctuation(self) -> bool:
        """Whether it is a mark that the search chose, and that carries no markup."""
        is_mark = self.kind.role is Role.PUNCTUATION
        return is_mark and not (self.before or self.after or self.is_fixed)


def output_tokens(
    segment: Segment,
    words: Sequence[str],
    sources: Sequence[int],
    term_positions: Collection[int],
    branches: Mapping[Token, str],
    language: Language,
) -> list[OutputToken]:
    """Atoms come from the source alone, each once, but for those at the `given` positions, which
    terms have translated. Whatever else could be markup is left out."""
    outputs = []
    missing = {at for at in segment.atoms if at not in term_positions}
    for word, at in zip(words, sources, strict=True):
        is_copy = at >= 0 and word == segment.words[at]
        if at in missing and is_copy:
            missing.remove(at)
            outputs.append(OutputToken(segment.visible[at].kind, "", at))
        elif at in term_positions and not (is_copy and segment.visible[at].kind.role is Role.ATOM):
            outputs.append(_term_word(word, at, segment))
        elif at in term_positions:
            outputs.append(OutputToken(segment.visible[at].kind, segment.visible[at].text, at))
        elif is_copy and segment.visible[at].kind.role is Role.WORD:
            outputs.append(_copied(segment.visible[at], at, language))
        elif is_copy and _is_inner_entity(segment, at):
            outputs.append(OutputToken(kinds.PUNCTUATION, segment.visible[at].text, at))
        elif output := _translated(word, at, language):
            if at >= 0 and segment.visible[at].partner:
                output.source = -1
            outputs.append(output)
    if "(" in words:
        outputs = _without_endings(outputs, segment)
    outputs += (OutputToken(segment.visible[at].kind, "", at) for at in sorted(missing))
    for output in outputs:
        if not output.plain:
            output.plain = branches.get(
                segment.visible[output.source], segment.visible[output.source].text
            )
    return outputs


def _is_inner_entity(segment: Segment, at: int) -> bool:
    """A mark such as `&mdash;`. The sentence's last one is spelled with its ending."""
    token = segment.visible[at]
    is_ending = at + 1 == len(segment.visible) and token.plain in ".:?!…"
    return token.kind is kinds.PUNCTUATION and token.text != token.plain and not is_ending


def _without_endings(outputs: list[OutputToken], segment: Segment) -> list[OutputToken]:
    """An ending such as the "(n)" of "neue(n)" goes with its brackets, unless the source has it."""
    for at in reversed(range(1, len(outputs) - 2)):
        if [output.plain for output in outputs[at : at + 3 : 2]] == ["(", ")"]:
            ending = outputs[at + 1]
            is_own = ending.source > 0 and segment.visible[ending.source - 1].opens
            if ending.kind is kinds.WORD and len(ending.plain) <= _MAX_ENDING and not is_own:
                del outputs[at : at + 3]
    return outputs


def _term_word(word: str, at: int, segment: Segment) -> OutputToken:
    text = word.replace(SPACE_STAND_IN, " ") if len(word) > 1 else word
    kind = word_kind(text) if any(map(str.isalnum, text)) else kinds.PUNCTUATION
    return OutputToken(kind, segment.escaped(text), at, is_fixed=True)


def _copied(token: Token, at: int, language: Language) -> OutputToken:
    is_respelled = token.accelerator or len(token.text) < len(token.plain)
    if is_respelled or "'" in (token.plain[0], token.plain[-1]):
        return OutputToken(token.kind, token.plain.replace("'", language.apostrophe or "'"), at)
    text = token.text if token.text.isascii() else INVISIBLE.sub("", token.text)
    return OutputToken(token.kind, text, at, is_fixed="&" in text)


def _translated(word: str, at: int, language: Language) -> OutputToken | None:
    if word.isalpha():
        return OutputToken(word_kind(word), word, at)
    if word == HYPHEN:
        return OutputToken(kinds.HYPHEN, "-", at)
    if word == JOINT:
        return OutputToken(kinds.HYPHEN, "-", at, is_joint=True)
    if kind := _ENCLOSING.get(word):
        return OutputToken(kind, word.removeprefix(CLOSING), opens=not word.startswith(CLOSING))
    if "_" in word and (marked := _OLD_ACCELERATOR.fullmatch(word)):
        return _translated(marked[1] + marked[2], at, language)
    match = _LANGUAGE.fullmatch(word)
    if match is None:
        return None
    if language.apostrophe:
        word = word.replace("'", language.apostrophe)
    return OutputToken(word_kind(word) if match["word"] else kinds.PUNCTUATION, word, at)


def word_kind(word: str) -> Kind:
    return kinds.UNSPACED if not word.isascii() and _UNSPACED.match(word) else kinds.WORD
