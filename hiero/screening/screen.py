"""Judges a corpus block by block, so that memory does not grow with it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from statistics import median

from hiero.batches import batches
from hiero.corpus.languages import base_language
from hiero.screening.flaws import Flaw
from hiero.screening.languages import Side, detectable
from hiero.screening.pairing import FEWEST_PAIRS, judge_pairing
from hiero.screening.surface import MOST_CHARACTERS, is_copy, placeholders_differ

Sides = tuple[str, str]

PAIRS_A_BLOCK = 8000
MOST_TRUSTED = 4000
"""How many sound pairs a short block is compared with, besides its own."""
_WILD_RATIO, _SHORT = 3.2, 8
"""A side is far too long at this multiple of the usual, once the second is added to each length."""


class Screen:
    def __init__(
        self, source_lang: str | None, target_lang: str | None, trusted: Iterable[Sides] = ()
    ) -> None:
        """`trusted` are up to `MOST_TRUSTED` pairs of the model that the corpus is for."""
        self._trusted = list(trusted)
        self._languages = [detectable(source_lang), detectable(target_lang)]
        self._are_variants = bool(
            source_lang and target_lang and base_language(source_lang) == base_language(target_lang)
        )
        if self._trusted:
            self._learn_languages([Side(side) for side in zip(*self._trusted[::8], strict=True)])

    def flaws(self, pairs: Iterable[Sides]) -> Iterator[Flaw | None]:
        """Each pair's gravest flaw, or None. No side may be empty."""
        cut = ((source[:MOST_CHARACTERS], target[:MOST_CHARACTERS]) for source, target in pairs)
        for block in batches(cut, PAIRS_A_BLOCK):
            found = self._judge(block)
            sound = (pair for pair, flaw in zip(block, found, strict=True) if flaw is None)
            self._trusted = [*self._trusted, *sound][-MOST_TRUSTED:]
            yield from found

    def _judge(self, block: Sequence[Sides]) -> list[Flaw | None]:
        found = self._of_language(block)
        left = [at for at, flaw in enumerate(found) if flaw is None]
        trusted = self._trusted[: PAIRS_A_BLOCK - len(left)]
        pairs = [*trusted, *(block[at] for at in left)]
        sources, targets = [one for one, _ in pairs], [one for _, one in pairs]
        is_shifted, is_mismatched = judge_pairing(sources, targets, len(trusted))
        usual = None
        if len(pairs) >= FEWEST_PAIRS:
            usual = median(len(target) / len(source) for source, target in pairs)
        for place, at in enumerate(left):
            if is_shifted[place]:
                found[at] = Flaw.SHIFTED
            elif _has_wild_length(*block[at], usual):
                found[at] = Flaw.LENGTH
            elif is_mismatched[place]:
                found[at] = Flaw.MISMATCHED
            elif placeholders_differ(*block[at]):
                found[at] = Flaw.PLACEHOLDERS
        return found

    def _of_language(self, block: Sequence[Sides]) -> list[Flaw | None]:
        sides = [Side(side) for side in zip(*block, strict=True)]
        self._learn_languages(sides)
        source_lang, target_lang = self._languages
        in_source, in_target = sides[0].foreign(source_lang), sides[1].foreign(target_lang)
        foreign = in_source | in_target
        swapped = in_source & sides[0].has(target_lang) & sides[1].has(source_lang)
        # Without languages, as in tokenised text, a copy may be meant unless the sides' differ.
        may_copy = self._are_variants or source_lang == target_lang
        found: list[Flaw | None] = []
        for at, (source, target) in enumerate(block):
            if not may_copy and is_copy(source, target):
                found.append(Flaw.COPY)
            elif foreign[at]:
                found.append(Flaw.SWAPPED if swapped[at] else Flaw.LANGUAGE)
            else:
                found.append(None)
        return found

    def _learn_languages(self, sides: Sequence[Side]) -> None:
        """A side whose language is not given is expected to be in its commonest one."""
        self._languages = [
            known or side.commonest() for known, side in zip(self._languages, sides, strict=True)
        ]


def _has_wild_length(source: str, target: str, usual: float | None) -> bool:
    """Without the `usual` ratio, bytes are compared, which differ less between scripts."""
    if usual is None:
        lengths: Sequence[float] = len(source.encode()), len(target.encode())
    else:
        lengths = len(source) * max(usual, 1), len(target) / min(usual, 1)
    return abs(math.log((lengths[0] + _SHORT) / (lengths[1] + _SHORT))) > math.log(_WILD_RATIO)
