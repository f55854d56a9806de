"""Finds keyboard shortcuts and the names of keys, which are localised whole or not at all."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import accumulate

import regex

from hiero._native import ATOM_MARK
from hiero.text.conventions.language import Language
from hiero.text.structure.segments import Segment
from hiero.text.structure.verbatim import Stretch
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.written import Span
from hiero.translation.keeping.evidence import Evidence
from hiero.translation.keeping.patterns import compiled

_PLUS = ATOM_MARK + "+"
_MODIFIER = (
    r"(?i:ctrl|control|ctl|altgr|alt|shift|cmd|command|meta|super|hyper|windows|win|option|opt|fn"
    r"|primary|strg|umschalt|maj|mayús|maiusc)\b"
)
_NAMED = (
    r"(?i:(?:page|pg) ?(?:up|down|dn)|(?:left|right|up|down) arrow|arrow (?:left|right|up|down)"
    r"|(?:caps|num|scroll) ?lock|print ?screen|space ?bar|backspace|escape|esc|return|enter|tab"
    r"|space|home|end|delete|del|insert|ins|left|right|up|down|plus|minus|f\d\d?)\b"
)
_CHARACTER = r"(?:\w\b|[^\w\s](?!\w))"
_KEY = rf"(?:{_NAMED}|\p{{Lu}}\w*+|{_CHARACTER})"
_SHORTCUT = (
    r"(?<![\w\-])(?:"
    # In `Shift+drag`, only the modifier is a key.
    rf"{_MODIFIER}(?: ?\+ ?{_MODIFIER}){{0,5}}"
    rf"(?:(?: ?\+ ?{_KEY}){{1,4}}|(?=\+\w|(?<=\p{{Lu}}\w+) \+ ))"
    rf"|(?=\p{{Lu}}|ctrl|alt){_MODIFIER}(?:-{_MODIFIER}){{0,5}}-(?:{_NAMED}|{_MODIFIER}|\w\b)"
    # The modifiers may have any language's names, if the shortcut ends in a letter or an F key.
    r"|(?:\p{Lu}\p{Ll}{1,15}\+){1,5}(?:\p{Lu}|F\d\d?)\b"
    rf")|(?P<coded>(?:(?:<|&lt;){_MODIFIER}(?:>|&gt;)){{1,6}}(?:\w++|[^\w\s.,])|[⌘⌥⇧⌃]{{1,5}}\w++)"
)
_SHORTCUT_SIGN = re.compile(r"[+<⌘⌥⇧⌃]|&lt;|(?:[A-Z]\w{1,6}|ctrl|alt)-\w")
_LONE_KEYS = (
    r"\b(?=\p{Lu})(?:"
    rf"(?<=\b(?:the|[Pp]ress) )(?P<key>{_MODIFIER}|{_NAMED})(?= key\b)"
    r"|(?<=\b(?i:press|pressing|hit|hold|holding|hold down) )"
    r"(?:Shift|Control|Ctrl|Alt|Escape|Tab|Space|Enter|Return|Home|End|Backspace)\b(?! \p{Lu}|-))"
)
"""A word that the English around it shows to be the name of a key, and not of a button."""
_LONE_KEY_SIGN = re.compile(r"\bkey\b|(?i:press|pressing|hit|hold|holding|down) [A-Z]")
_ABBREVIATED = regex.compile("(?i)ctrl|alt|altgr|cmd|fn|esc|strg")
"""The keys whose names are never ordinary words in a shortcut's language."""
_KEY_NAME = regex.compile(r"(\p{L}{2,}+)(?!\d)")


def shortcuts(segment: Segment, language: Language, evidence: Evidence) -> Iterator[Stretch]:
    may_have_shortcut = _SHORTCUT_SIGN.search(segment.text)
    may_have_key = language.code == "en" and _LONE_KEY_SIGN.search(segment.text)
    if not (may_have_shortcut or may_have_key):
        return
    visible = segment.visible
    pieces = [
        " " * space + token.plain for space, token in zip(segment.spaced(), visible, strict=False)
    ]
    text, ends = "".join(pieces), list(accumulate(map(len, pieces)))

    def tokens_of(match: regex.Match[str]) -> Span:
        return bisect_right(ends, match.start()), bisect_left(ends, match.end()) + 1

    for match in compiled(_SHORTCUT).finditer(text) if may_have_shortcut else ():
        begin, end = tokens_of(match)
        if any(token.kind.role is Role.WORD for token in visible[begin:end]):
            changes = {} if match["coded"] else _localised(segment, begin, end, language, evidence)
            yield Stretch(begin, end, changes)
    for match in compiled(_LONE_KEYS).finditer(text) if may_have_key else ():
        begin, end = tokens_of(match)
        # A phrase such as `press Enter` shows the grammar which sense is meant.
        phrase = segment.words[begin : end + 1] if match["key"] else segment.words[begin - 1 : end]
        if end - begin == 1 and not evidence.translation(phrase):
            yield Stretch(begin, end, _localised(segment, begin, end, language, evidence))


def _localised(
    segment: Segment, begin: int, end: int, language: Language, evidence: Evidence
) -> dict[Span, str]:
    """The corpus's names for a shortcut's keys, or none unless it has one for each of them."""
    changes = {}
    for at, token in enumerate(segment.visible[begin:end], begin):
        pieces = _KEY_NAME.split(token.text)
        names = [_name_of(key, language, evidence) for key in pieces[1::2]]
        has_two_words = at > begin and token.kind is segment.visible[at - 1].kind is kinds.WORD
        if has_two_words or not all(names):
            return {}
        if names != pieces[1::2]:
            pieces[1::2] = names
            changes[at, at + 1] = "".join(pieces)
    return changes


def _name_of(key: str, language: Language, evidence: Evidence) -> str:
    """A key's translation beside a plus sign, where it cannot have been an ordinary word."""
    word = language.truecaser.commonest(key)
    for phrase, place in (((word, _PLUS), 0), ((_PLUS, word), 1)):
        found = evidence.translation(phrase)
        if len(found) == 2 and found[1 - place] == _PLUS:
            name = found[place]
            if name.casefold() == key.casefold():
                return key
            if name.isalpha() and not name.islower():
                return name
    if not _ABBREVIATED.fullmatch(key):
        return ""
    found = evidence.translation([word])
    return found[0] if len(found) == 1 and found[0].istitle() else key
