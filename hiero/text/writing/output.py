"""The tokens that the writer works on, and which of the search's words may become one."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Protocol

import regex

from hiero._native import HYPHEN, JOINT
from hiero.text.conventions.language import Language
from hiero.text.scanning.normalizing import INVISIBLE
from hiero.text.scanning.pairing import BRACKETS, QUOTES
from hiero.text.scanning.prose import CLITICS
from hiero.text.structure.segments import Segment
from hiero.text.structure.taught import fit_words
from hiero.text.tokens import kinds, patterns
from hiero.text.tokens.kinds import Kind, Role
from hiero.text.tokens.spelling import CLOSING, SPACE_STAND_IN
from hiero.text.tokens.token import Token
from hiero.text.written import Branches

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
"""Matches a word or punctuation that cannot be markup."""
_MAX_ENDING = 2
_UNSPACED = regex.compile(patterns.UNSPACED, regex.VERSION1)
_OLD_ACCELERATOR = regex.compile(r"(\p{L}*)_(\p{L}[\p{L}\-]*)")
"""A word with its accelerator's underscore, as tokeniser 1 stores it."""


class LinkedWord(Protocol):
    """What the writer needs of a hypothesis's token."""

    @property
    def text(self) -> str: ...

    @property
    def source(self) -> int:
        """The position of the visible source token that the word translates, or -1."""


@dataclass(slots=True, eq=False)
class OutputToken:
    """A token of the translation, which the writer's steps respell, move and wrap in markup."""

    kind: Kind
    plain: str
    """The token's own text, without the markup around it."""
    source: int = -1
    """The position of the visible source token that it translates, or -1."""
    origin: int = -1
    """The number of the hypothesis's token that it stands for, or -1 if the writer added it."""
    later_parts: tuple[tuple[int, int], ...] = ()
    """For each part of a closed compound after the first: its offset in `plain`, and its origin."""
    is_fixed: bool = False
    """Whether it has a term's or a source word's own spelling, which must not be regularised."""
    opens: bool = False
    """Whether it is an opening bracket or quotation mark."""
    padding: str = ""
    """The space on the inner side of a bracket or a quotation mark."""
    before: str = ""
    """Markup that opens just before the token."""
    after: str = ""
    """Markup that closes just after the token."""
    is_spaced_before: bool = False
    """Whether `before` ends in a space, which replaces the space in front of the markup."""
    is_spaced_after: bool = False
    """Whether `after` starts with a space, which replaces the space behind the markup."""
    is_joint: bool = False
    """Whether it is a hyphen that is dropped if its neighbours can be written as one word."""

    @property
    def is_punctuation(self) -> bool:
        """Whether it is punctuation that the search chose, and that carries no markup."""
        has_role = self.kind.role is Role.PUNCTUATION
        return has_role and not (self.before or self.after or self.is_fixed)

    @property
    def has_escape(self) -> bool:
        """Whether it has an entity or an escape, which a capital or an accelerator would break."""
        return "&" in self.plain or "\\" in self.plain

    def respell(self, change: Callable[[str], str]) -> None:
        """Changes the spelling. That may move the later parts, as when `ß` becomes `SS`."""
        if parts := self.later_parts:
            self.later_parts = tuple((len(change(self.plain[:at])), part) for at, part in parts)
        self.plain = change(self.plain)

    def insert(self, offset: int, text: str) -> None:
        """Inserts `text` as the start of whichever part has the character at `offset`."""
        self.plain = self.plain[:offset] + text + self.plain[offset:]
        self.later_parts = tuple(
            (at + len(text) * (at > offset), part) for at, part in self.later_parts
        )


def output_tokens(
    segment: Segment,
    tokens: Sequence[LinkedWord],
    term_positions: Collection[int],
    branches: Branches,
    language: Language,
) -> list[OutputToken]:
    """Turns a hypothesis's tokens into output tokens, leaving out any that could be markup.

    Each source atom comes out exactly once, unless a term translated it. An atom that the
    hypothesis lacks is added at the end.
    """
    outputs: list[OutputToken] = []
    visible = segment.visible
    missing = {at for at in segment.atoms if at not in term_positions}
    has_bracket = False
    for origin, token in enumerate(tokens):
        word, at = token.text, token.source
        is_copy = at >= 0 and word == segment.words[at]
        if word == "(":
            has_bracket = True
        if at in missing and is_copy:
            missing.remove(at)
            output = OutputToken(visible[at].kind, "", at)
        elif at in term_positions and not (is_copy and visible[at].kind.role is Role.ATOM):
            output = _term_word(word, at, segment, term_positions)
            if not output.plain:  # The word had only control characters.
                continue
        elif at in term_positions:
            output = OutputToken(visible[at].kind, visible[at].text, at)
        elif is_copy and visible[at].kind.role is Role.WORD:
            output = _copied(visible[at], at, language)
        elif is_copy and _is_inner_entity(segment, at):
            output = OutputToken(kinds.PUNCTUATION, visible[at].text, at)
        elif translated := _translated(
            _with_apostrophe(word, outputs, segment, language), at, language
        ):
            output = translated
            if at >= 0 and visible[at].partner:
                output.source = -1
        else:
            continue
        output.origin = origin
        outputs.append(output)
    if has_bracket:
        outputs = _without_endings(outputs, segment)
    outputs += (OutputToken(visible[at].kind, "", at) for at in sorted(missing))
    # Atoms get their text last, so that a lone bracket is not dropped as a part of an ending.
    for output in outputs:
        if not output.plain:
            output.plain = branches.get(visible[output.source], visible[output.source].text)
    return outputs


def _with_apostrophe(
    word: str, before: Sequence[OutputToken], segment: Segment, language: Language
) -> str:
    """Mends the `s` of a detached `'s`, whose apostrophe tokeniser 2 stores as an atom."""
    is_ending = word in CLITICS and language.code == "en" and word not in segment.words
    follows_word = is_ending and bool(before) and before[-1].kind is kinds.WORD
    return f"'{word}" if follows_word and language.spacer.has_stray_apostrophes else word


def _is_inner_entity(segment: Segment, at: int) -> bool:
    """Whether the token is punctuation written as an entity, such as `&mdash;`.

    The punctuation that ends the sentence does not count, since `end_as_source` spells it.
    """
    token = segment.visible[at]
    is_ending = at + 1 == len(segment.visible) and token.plain in ".:?!…"
    return token.kind is kinds.PUNCTUATION and token.text != token.plain and not is_ending


def _without_endings(outputs: list[OutputToken], segment: Segment) -> list[OutputToken]:
    """Drops an optional ending, such as the "(n)" of "neue(n)", unless the source has one."""
    for at in reversed(range(1, len(outputs) - 2)):
        if [output.plain for output in outputs[at : at + 3 : 2]] == ["(", ")"]:
            ending = outputs[at + 1]
            is_own = ending.source > 0 and segment.visible[ending.source - 1].opens
            if ending.kind is kinds.WORD and len(ending.plain) <= _MAX_ENDING and not is_own:
                del outputs[at : at + 3]
    return outputs


def _term_word(
    word: str, at: int, segment: Segment, term_positions: Collection[int]
) -> OutputToken:
    text = word.replace(SPACE_STAND_IN, " ") if len(word) > 1 else word
    kind = word_kind(text) if any(map(str.isalnum, text)) else kinds.PUNCTUATION
    replaced = [segment.visible[position] for position in term_positions]
    return OutputToken(kind, fit_words(text, replaced, segment.syntax), at, is_fixed=True)


def _copied(token: Token, at: int, language: Language) -> OutputToken:
    """The output for a source word that the search left untranslated."""
    is_respelled = token.accelerator or len(token.text) < len(token.plain)
    if is_respelled or "'" in (token.plain[0], token.plain[-1]):
        return OutputToken(token.kind, token.plain.replace("'", language.apostrophe or "'"), at)
    text = token.text if token.text.isascii() else INVISIBLE.sub("", token.text)
    return OutputToken(token.kind, text, at, is_fixed="&" in text or token.is_escaped)


def _translated(word: str, at: int, language: Language) -> OutputToken | None:
    """The output for a word of the grammar, or None if the word could be markup."""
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
