"""The ways to align a corpus. Rules may be extracted from several at once."""

from collections.abc import Sequence

from hiero.alignment.stems import LANGUAGES
from hiero.alignment.views import View

AlignmentMethod = str
"""`eflomal` takes the sampler's links as they are. `hmm` aligns each pair again from all the other
pairs' sampled links. `prefix` does the same on the first letters of each word, and `stem-de-en` on
stems, so that a word's inflections pool their evidence. `punctuation` repeats the other methods
twice: without the source's punctuation, and without that of both sides."""

DEFAULT_METHODS: tuple[AlignmentMethod, ...] = ("eflomal",)
METHOD_NAMES = "eflomal, hmm, prefix, stem-XX-YY (with the two languages) and punctuation"
_WORDS = {"eflomal": "word", "hmm": "word", "prefix": "prefix"}


def plan_alignments(methods: Sequence[AlignmentMethod]) -> list[View | None]:
    """For each alignment to make, its view of the pairs, or None for the sampler's own links."""
    plain = [method for method in methods if method != "punctuation"] or list(DEFAULT_METHODS)
    words = [_WORDS.get(method, method) for method in plain]
    plan = [None if m == "eflomal" else View(w) for m, w in zip(plain, words, strict=True)]
    if "punctuation" in methods:
        plan += [View(one, bare) for one in dict.fromkeys(words) for bare in ("source", "both")]
    return plan


def problem_with(methods: Sequence[AlignmentMethod]) -> str:
    """The error message for an invalid method, or an empty string if all are valid."""
    for method in sorted(set(methods) - {*_WORDS, "punctuation"}):
        try:
            view = View.parse(method)
        except ValueError:
            view = View("word")
        if view.bare or not view.languages:
            return f"--align-with takes one or more of {METHOD_NAMES}"
        if not LANGUAGES.keys() & view.languages:
            return f"{method}: neither language has a stemmer; these do: {', '.join(LANGUAGES)}"
    return ""
