"""Learns whether a target language makes compounds, which words are, and how it joins parts."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence

from hiero._native import HYPHEN, JOINT
from hiero.text.letters import Letters
from hiero.text.morphology.compounds import CompoundRules, Compounds, linked
from hiero.text.morphology.cooccurrence import Cooccurrence
from hiero.text.morphology.splitting import Part, Splitter
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.tokens.token import Token

_Forms = Mapping[str, Sequence[str]]
"""Maps a word in lower case to its spellings, commonest first."""

_ENDING_SIZES = (1, 2, 3, 4)
_MIN_ENDING_WORDS = 3
_CAPITAL_SHARE = 0.6
_MANY_COMPOUNDS = 8
_COMMON = 15
_MAX_LONER = 6
"""The most letters in a word that may be listed as one that makes no compounds."""


CompoundEvidence = tuple[list[str], list[str]]
"""A pair's target words as they are written, and its source words in lower case."""


def compound_evidence(source: Sequence[Token], target: Sequence[Token]) -> CompoundEvidence:
    forms = [one.plain for one in target if one.kind is kinds.WORD]
    return forms, [one.plain.lower() for one in source if one.kind.role is Role.WORD]


class CompoundCounts:
    def __init__(self, letters: Letters) -> None:
        self._letters = letters
        self._evidence = Cooccurrence()
        self._first_forms: dict[str, list[str]] = {}

    @property
    def is_full(self) -> bool:
        return self._evidence.is_full

    def add(self, forms: Sequence[str], others: Sequence[str]) -> None:
        """Takes a pair's `compound_evidence`."""
        if self.is_full:
            return
        words = []
        for form in forms:
            # A hyphenated word that was copied from the source is not a compound to split.
            if (word := self._letters.lower(form)) not in others or "-" not in word:
                self._first_forms.setdefault(word, [form])
                words.append(word)
        self._evidence.add(words, others)

    def learn(
        self, forms: _Forms, function_words: Collection[str]
    ) -> tuple[dict[str, list[str]], CompoundRules] | None:
        """The parts of each compound and the rules for joining them.

        Returns None if the language makes few compounds. `forms` are the spellings that were seen
        inside sentences.
        """
        forms = {**self._first_forms, **forms}
        splitter = Splitter(self._evidence, forms, set(function_words))
        closed = splitter.closed()
        if not closed:
            return None
        rules = _rules(closed, forms, self._evidence.counts)
        compounds = Compounds(None, rules, self._letters)
        table = {}
        for word in self._evidence.counts:
            for form in forms[word] if "-" not in word or splitter.is_hyphenated(word) else ():
                parts: list[str] = []
                for piece in form.split("-"):
                    reading = closed.get(self._letters.lower(piece), ())
                    parts += *self._spelled(piece, reading, forms, compounds), HYPHEN
                if len(parts) > 2:
                    table[form] = parts[:-1]
        return table, rules

    def _spelled(
        self, form: str, reading: Sequence[Part], forms: _Forms, compounds: Compounds
    ) -> list[str]:
        """The parts of `form` and their joints, or `form` whole if they would not spell it."""
        if not reading:
            return [form]
        in_case = self._letters.capitalized if form[0].isupper() else str
        joined = in_case(reading[-1].word)
        parts = [joined]
        for part in reversed(reading[:-1]):
            modifier = forms[part.word][0] if part.word in forms else in_case(part.word)
            joined, parts = compounds.join(modifier, joined), [modifier, JOINT, *parts]
        return parts if joined == form and not any(map(str.isupper, parts)) else [form]


def _rules(
    closed: Mapping[str, Sequence[Part]], forms: _Forms, counts: Counter[str]
) -> CompoundRules:
    readings = closed.values()
    modifiers = [part for reading in readings for part in reading[:-1]]
    heads = [reading[-1] for reading in readings]
    has_capitals = sum(forms[head.word][0].istitle() for head in heads) > _CAPITAL_SHARE * len(
        heads
    )

    def unusual(parts: Sequence[Part]) -> list[str]:
        uses = Counter(forms.get(part.word, [""])[0] for part in parts if has_capitals)
        return sorted(word for word in uses if word.islower() and uses[word] >= _MANY_COMPOUNDS)

    bound = {part.word for part in (*modifiers, *heads)} | closed.keys()
    common = (forms[word][0] for word in counts if counts[word] >= _COMMON and word not in bound)
    return CompoundRules(
        links=_links(modifiers),
        has_capitals=has_capitals,
        modifiers=unusual(modifiers),
        heads=[word for word in unusual(heads) if not any(map(str.istitle, forms[word]))],
        loners=sorted(word for word in common if word.istitle() and len(word) <= _MAX_LONER),
    )


def _links(modifiers: Sequence[Part]) -> dict[str, str]:
    """Maps endings to how they are written before another part.

    Short endings are learned first. A longer ending or a whole word is added only where the shorter
    ones get it wrong.
    """
    uses: dict[str, Counter[str]] = defaultdict(Counter)
    for written, word in modifiers:
        uses[word][written] += 1
    usual = {word: forms.most_common(1)[0][0] for word, forms in uses.items()}
    links: dict[str, str] = {}
    for size in _ENDING_SIZES:
        votes: dict[str, Counter[str]] = defaultdict(Counter)
        for word, written in usual.items():
            if len(word) > size and written.startswith(word[:-size]):
                votes[word[-size:]][written[len(word) - size :]] += 1
        for ending, forms in votes.items():
            form, count = forms.most_common(1)[0]
            if count >= _MIN_ENDING_WORDS and linked(ending, links) != form:
                links[ending] = form
    for word in sorted(usual, key=len):
        if linked(word, links) != usual[word]:
            links[word] = usual[word]
    return links
