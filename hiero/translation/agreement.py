"""Makes a sentence's translations agree with the plural category that was asked for."""

from dataclasses import replace

from hiero.learning.plurals.counting import counting_atom
from hiero.learning.plurals.forms import PluralForms
from hiero.search.results import Hypothesis, NBest
from hiero.translation.keeping.evidence import Evidence
from hiero.translation.raw_passages import RawPassage


def agreeing(
    nbest: NBest, passage: RawPassage, category: str, forms: PluralForms, evidence: Evidence
) -> NBest:
    """Only endings change, so each token keeps its links. A user's term keeps its spelling.

    In a language with one plural, the source's singular or plural says all there is to say.
    """
    segment = passage.segment
    number = counting_atom(segment.visible, forms.raw.source.function_words)
    if number is None or not forms.rule.has_many_forms:
        return nbest
    inflector = forms.inflector(segment.words, evidence.target_counts)
    fixed = {at for term in passage.terms if term.exclusive for at in range(term.begin, term.end)}

    def inflected(hypothesis: Hypothesis) -> Hypothesis:
        tokens = hypothesis.tokens
        copies = (at for at, one in enumerate(tokens) if one.source == number)
        place = next((at for at in copies if tokens[at].text == segment.words[number]), None)
        if place is None:
            return hypothesis
        words = inflector.inflect(hypothesis.words, place, category)
        changed = (
            one if one.source in fixed else one._replace(text=word)
            for one, word in zip(tokens, words, strict=True)
        )
        return replace(hypothesis, tokens=tuple(changed))

    return nbest.holding(map(inflected, nbest.hypotheses))
