"""Finds the names of people and products among a sentence's runs of capitalised words.

In software, most such runs are labels, as in `Click Print Preview`. So a name needs a sign: words
around it that credit a person, or a word in it that the corpus copies or hardly knows. In a title,
where every word has a capital, only the strongest signs count.
"""

import unicodedata
from collections.abc import Iterator
from enum import Enum, auto
from functools import cached_property

import regex

from hiero.text.conventions.language import Language
from hiero.text.structure.segments import Segment
from hiero.text.structure.verbatim import Stretch
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.tokens.token import Token
from hiero.translation.keeping.evidence import Evidence
from hiero.translation.keeping.name_cues import NameCues

_CAPITALISED = regex.compile(r"(?:\p{Lu}['.\-]?)?\p{Lu}\p{Ll}[\p{L}\p{M}\-]*+|(?:\p{Lu}\.){1,3}")
_PARTICLES = frozenset(("van", "von", "der", "den", "de", "da", "di", "del", "la", "le", "bin"))
_PERSON_WORDS, _MAX_WORDS = 3, 5
_STEM_SIZES = range(5, 20)
_LONGEST_SURNAME = 8
"""A longer noun is likelier to be a compound."""
_SETTLED_SHARE = 0.6
_SHORT_WORD = 4
"""A title may leave a word of up to this many letters in lower case."""


class _Word(Enum):
    COMMON = auto()
    RARE = auto()
    UNKNOWN = auto()
    COPIED = auto()
    """A word that mostly has a capital, and that the corpus copies."""
    RESPELLED = auto()
    """A proper name that the corpus translates or transliterates."""


_SELDOM_SEEN = (_Word.UNKNOWN, _Word.RARE)


class NameFinder:
    def __init__(self, segment: Segment, language: Language, evidence: Evidence) -> None:
        self._segment, self._language, self._evidence = segment, language, evidence
        self._visible = segment.visible
        self._cues = NameCues(segment.visible, language.code)
        self._words: dict[int, _Word] = {}

    def names(self) -> Iterator[Stretch]:
        for run in self._runs():
            name = self._person(run) or self._uncredited(run)
            if name and len(name) <= _MAX_WORDS and not self._is_translated(name):
                # The search is left the words that the corpus has its own spelling for.
                respelled = [at + 1 for at in name if self._word(at) is _Word.RESPELLED]
                if (begin := max([name.start, *respelled])) < name.stop:
                    yield Stretch(begin, name.stop)

    def _runs(self) -> Iterator[range]:
        run: list[int] = []
        for at, token in enumerate(self._visible):
            if not _is_capitalised(token) or self._cues.is_title(at):
                continue
            if run and not (
                token.plain_space and all(map(self._is_particle, range(run[-1] + 1, at)))
            ):
                yield range(run[0], run[-1] + 1)
                run = []
            run.append(at)
        if run:
            yield range(run[0], run[-1] + 1)

    def _person(self, run: range) -> range | None:
        if not self._cues.is_person(run) or (len(run) > _PERSON_WORDS and self._is_described(run)):
            return None
        return run[1:] if len(run) > 2 and self._starts_before_name(run) else run

    def _is_described(self, run: range) -> bool:
        """Whether it reads as a description, as the name before a role's address does."""
        return self._has_label_word(run) and not self._cues.is_credited(run)

    def _uncredited(self, run: range) -> range | None:
        """The part of a run that its own words show to be a name."""
        if len(run) < 2:
            return None
        cues = self._cues
        if self._language.capitalises_nouns:
            return next(filter(self._is_name_among_nouns, (run[-3:], run[-2:])), None)
        if self._is_sentence_case or cues.follows_preposition(run):
            name = run[1:] if self._starts_before_name(run) else run
            if len(name) > 1 and not cues.is_label(name) and self._has_sign(name):
                return name
        last_two = run[-2:]
        is_product = self._is_brand(last_two[0]) and not self._has_label_word(last_two)
        return last_two if is_product or cues.is_only_given_name(last_two[0]) else None

    def _is_name_among_nouns(self, name: range) -> bool:
        """Whether a proper name leads short words, in a language where a capital says nothing."""
        words, cues = self._segment.words[name.start : name.stop], self._cues
        if cues.is_only_given_name(name[0]):
            return True
        are_nouns = all(word[0].isupper() for word in words)
        is_short = all(len(word) <= _LONGEST_SURNAME for word in words[1:])
        is_inflected = cues.is_derived(name[0]) or cues.is_introduced_as_label(name)
        is_unknown = self._word(name[0]) is _Word.UNKNOWN and len(words[0]) <= _LONGEST_SURNAME
        is_proper = self._word(name[0]) is _Word.COPIED or (is_unknown and not is_inflected)
        return are_nouns and is_short and is_proper

    def _has_sign(self, name: range) -> bool:
        """Whether a run that its capitals set apart from the sentence is a name."""
        text = " ".join(self._visible[at].plain for at in name)
        if self._cues.is_only_given_name(name[0]) or self._evidence.taught_line(text) == text:
            return True
        if self._has_label_word(name):
            return False
        cues, words = self._cues, set(map(self._word, name))
        if _Word.COPIED in words or cues.is_given_name(name[0]):
            return True
        if self._word(name[0]) is _Word.UNKNOWN and self._is_word(name.start - 1):
            return True
        # A label has rare words too, so these count only where a sentence often has a name.
        is_object = cues.starts_sentence(range(name.start - 1, name.stop)) and self._is_word(
            name.stop
        )
        is_placed = is_object or cues.is_subject(name) or cues.follows_preposition(name)
        return is_placed and self._is_sentence_case and not words.isdisjoint(_SELDOM_SEEN)

    def _has_label_word(self, name: range) -> bool:
        """Whether a word is derived or inflected, as the words of names seldom are."""
        singular = self._visible[name[-1]].plain[:-1].lower()
        is_common = self._evidence.source_counts([singular])[0] > self._evidence.rare
        is_plural = is_common and self._cues.is_plural(name[-1])
        derived = (at for at in name if self._cues.is_derived(at))
        return is_plural or any(self._word(at) is not _Word.COPIED for at in derived)

    def _starts_before_name(self, run: range) -> bool:
        """Whether the run's first word has its capital only because it starts the sentence."""
        cues = self._cues
        if not cues.starts_sentence(run):
            return False
        if cues.is_introduced_as_label(run[1:]):
            return True
        if cues.is_subject(run) or (cues.is_given_name(run[0]) and not self._is_word(run.stop)):
            return False
        if self._word(run[0]) is _Word.UNKNOWN:
            return self._word(run[1]) is _Word.COPIED and not cues.is_given_name(run[0])
        return self._word(run[0]) in (_Word.COMMON, _Word.RARE)

    def _is_translated(self, name: range) -> bool:
        """Whether the grammar knows the whole phrase, and does not copy it."""
        phrase = self._segment.words[name.start : name.stop]
        known = self._evidence.translation(phrase) if len(name) > 1 else ()
        return bool(known) and known != tuple(self._visible[at].plain for at in name)

    @cached_property
    def _is_sentence_case(self) -> bool:
        lower = [t.plain for t in self._visible if t.kind.role is Role.WORD and t.plain.islower()]
        is_sentence = self._visible[-1].plain in (".", "!") or len(lower) > 1
        return is_sentence or any(len(word) > _SHORT_WORD for word in lower)

    def _is_word(self, at: int) -> bool:
        return 0 <= at < len(self._visible) and self._visible[at].kind.role is Role.WORD

    def _is_particle(self, at: int) -> bool:
        """Whether it is a word such as `van`, and no common word of the source language."""
        return self._visible[at].plain in _PARTICLES and self._count(at) <= self._evidence.rare

    def _is_brand(self, at: int) -> bool:
        is_word = self._visible[at].kind is kinds.WORD and not self._has_lower_case(at)
        return is_word and self._word(at) is _Word.COPIED

    def _has_lower_case(self, at: int) -> bool:
        lower = self._language.letters.lower(self._visible[at].plain)
        return lower in self._language.truecaser.forms(lower)

    def _word(self, at: int) -> _Word:
        if at not in self._words:
            self._words[at] = self._classify(at)
        return self._words[at]

    def _classify(self, at: int) -> _Word:
        if self._visible[at].kind is kinds.NAME:
            return _Word.COPIED
        word, count = self._segment.words[at], self._count(at)
        if not count:
            return _Word.RARE if self._has_known_stem(word) else _Word.UNKNOWN
        translation = self._evidence.translation([word]) if word[0].isupper() else ()
        if translation == (word,):
            return _Word.COPIED
        is_proper = not (self._language.capitalises_nouns or self._has_lower_case(at))
        if is_proper and translation and not translation[0].islower():
            # In another script, a name's endings may leave no one spelling settled.
            is_transliterated = _script(word) != _script(translation[0])
            if is_transliterated or self._evidence.translation([word], _SETTLED_SHARE):
                return _Word.RESPELLED
        return _Word.RARE if count <= self._evidence.rare else _Word.COMMON

    def _has_known_stem(self, word: str) -> bool:
        """Whether an unknown word looks like a form or a compound of ordinary words."""
        parts = [part for size in _STEM_SIZES[: len(word)] for part in (word[:size], word[-size:])]
        parts += [word[:-1]] if len(word) in _STEM_SIZES else []
        return any(map(self._language.truecaser.knows, parts))

    def _count(self, at: int) -> float:
        return self._evidence.source_counts([self._segment.words[at]])[0]


def _script(word: str) -> str:
    return unicodedata.name(word[0], "").partition(" ")[0]


def _is_capitalised(token: Token) -> bool:
    if not token.plain[0].isupper() or token.accelerator:
        return False
    return token.kind in (kinds.WORD, kinds.NAME) and bool(_CAPITALISED.fullmatch(token.plain))
