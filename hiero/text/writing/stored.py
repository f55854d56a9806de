"""Shows stored words as readable text, where there is no source text to follow."""

from collections.abc import Sequence

from hiero._native import ATOM_MARK, HYPHEN
from hiero.text.conventions.language import Language
from hiero.text.conventions.spacing import shape
from hiero.text.scanning.pairing import QUOTES
from hiero.text.tokens import kinds
from hiero.text.tokens.spelling import SPACE_STAND_IN, shown
from hiero.text.writing.output import BRACKETS_AND_QUOTES, word_kind


def as_prose(words: Sequence[str], language: Language) -> str:
    text, before, closers = "", "", [""]
    for word in language.compounds.whole(words) if language.compounds else words:
        plain, opens = shown(word).replace(SPACE_STAND_IN, " "), False
        kind = word_kind(plain) if any(map(str.isalnum, word)) else kinds.PUNCTUATION
        if word.startswith(ATOM_MARK):
            plain = f"⟨{word[1:]}⟩" if word[1:].isalpha() else word[1:]
        elif word in BRACKETS_AND_QUOTES and (plain in QUOTES or plain in closers[-1]):
            kind, opens = kinds.QUOTE, plain not in closers[-1]
            closers = [*closers, QUOTES[plain]] if opens else closers[:-1]
        own = shape(kind, plain.replace("’", "'"), opens=opens)
        if before and word != HYPHEN:
            text += language.spacer.between(before, own, None)
        text, before = text + plain, "" if word == HYPHEN else own
    is_sentence = text[:1].isalpha() and text[-1] in ".?!" and not language.truecaser.is_lower_cased
    return language.letters.capitalized(text) if is_sentence else text
