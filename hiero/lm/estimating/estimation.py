"""From sentences to a language model file."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from hiero.checksums import replace_recorded
from hiero.errors import InputError
from hiero.lm.arpa import write_arpa
from hiero.lm.estimating.counting import count_ngrams, number_words
from hiero.lm.estimating.smoothing import smooth
from hiero.lm.forms import Form, form_by_size
from hiero.lm.layouts.writing import write_binary
from hiero.lm.orders import ORDER_LIMIT, ORDERS
from hiero.lm.workspace import open_workspace
from hiero.resources import Resources


@dataclass(frozen=True)
class LmSummary:
    counts: tuple[int, ...]
    """How many n-grams of each length, unigrams first."""
    used_fallback: bool
    """Whether the text was too small or too regular to estimate some order's discounts."""
    form: Form


def check_order(order: int) -> None:
    if order not in ORDERS:
        raise InputError(f"cannot make a language model of order {order}: {ORDER_LIMIT}")


def estimate(
    sentences: Iterable[Sequence[str]],
    order: int,
    output: Path,
    resources: Resources,
    form: Form | Callable[[Sequence[int], Sequence[int]], Form] = form_by_size,
) -> LmSummary:
    """Writes a modified Kneser-Ney model: ARPA if `output` ends in .arpa, else a KenLM binary.

    Words are given as they stand in the text, and the model stores their `lm_word` spellings.
    `form` is a `Form`, or a function that chooses one as `form_by_size` does.
    """
    check_order(order)
    with replace_recorded(output) as unfinished, open_workspace(resources) as workspace:
        text = number_words(sentences, workspace)
        if not text.tokens:
            raise InputError("there is no text to estimate a language model from")
        counts = count_ngrams(text, order, workspace)
        if not isinstance(form, Form):
            form = form(counts.sizes, counts.singletons)
        model, discounts = smooth(counts, form, workspace)
        if output.suffix == ".arpa":
            write_arpa(model, unfinished, resources.progress)
        else:
            write_binary(model, unfinished, form, workspace, resources.progress)
    return LmSummary(
        counts=tuple(section.count for section in model.sections),
        used_fallback=any(each.is_fallback for each in discounts),
        form=form,
    )
