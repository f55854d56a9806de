"""Judges a corpus block by block, so that memory does not grow with it."""

import math
from collections.abc import Iterable, Sequence
from statistics import median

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
    """Blocks are judged apart, so that any process can take any block."""

    def __init__(
        self,
        source_lang: str | None,
        target_lang: str | None,
        trusted: Iterable[Sides] = (),
        sample: Sequence[Sides] = (),
    ) -> None:
        """`trusted` are up to `MOST_TRUSTED` pairs of the model that the corpus is for.

        A side whose language is not given is expected to be in its commonest one: that of
        `trusted`, or else of a `sample` of the corpus, or else of each block.
        """
        self._trusted = list(trusted)
        self._languages = [detectable(source_lang), detectable(target_lang)]
        self._are_variants = bool(
            source_lang and target_lang and base_language(source_lang) == base_language(target_lang)
        )
        for pairs in filter(None, (self._trusted[::8], _cut(sample))):
            self._languages = self._expected([Side(side) for side in zip(*pairs, strict=True)])

    def flaws(self, block: Iterable[Sides]) -> list[Flaw | None]:
        """Each pair's gravest flaw, or None, for up to `PAIRS_A_BLOCK`. No side may be empty."""
        pairs = _cut(block)
        return self._judge(pairs) if pairs else []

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
        source_lang, target_lang = self._expected(sides)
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

    def _expected(self, sides: Sequence[Side]) -> list[str | None]:
        pairs = zip(self._languages, sides, strict=True)
        return [known or side.commonest() for known, side in pairs]


def _cut(pairs: Iterable[Sides]) -> list[Sides]:
    return [(source[:MOST_CHARACTERS], target[:MOST_CHARACTERS]) for source, target in pairs]


def _has_wild_length(source: str, target: str, usual: float | None) -> bool:
    """Without the `usual` ratio, bytes are compared, which differ less between scripts."""
    if usual is None:
        lengths: Sequence[float] = len(source.encode()), len(target.encode())
    else:
        lengths = len(source) * max(usual, 1), len(target) / min(usual, 1)
    return abs(math.log((lengths[0] + _SHORT) / (lengths[1] + _SHORT))) > math.log(_WILD_RATIO)
