"""The sentences that a model is tuned on."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice

from hiero.corpus.inputs import CorpusFiles, TextPair
from hiero.documents.reading import read_pairs
from hiero.errors import InputError
from hiero.pairs import MAX_PAIR_WORDS
from hiero.settings import ModelSettings
from hiero.translation.frontend import Frontend
from hiero.tuning.bleu import Words

MAX_SENTENCES = 20_000


@dataclass(frozen=True)
class DevSentence:
    source: str
    references: tuple[Words, ...]
    """Each has its compounds whole, or tuning would reach their length by inventing compounds."""
    targets: tuple[str, ...]
    """The references as they were written."""
    context: str | None = None


def read_dev_pairs(
    files: CorpusFiles, settings: ModelSettings, report: Callable[[str], None]
) -> list[TextPair]:
    """Stops one pair past the limit, which is enough for `prepare_dev_set` to refuse the set."""
    pairs = read_pairs(files, settings.source_lang, settings.target_lang, report)
    return list(islice(pairs, MAX_SENTENCES + 1))


def prepare_dev_set(
    pairs: Sequence[TextPair], frontend: Frontend, report: Callable[[str], None]
) -> list[DevSentence]:
    """Tokenises the references, and leaves out pairs that are empty or too long."""
    if len(pairs) > MAX_SENTENCES:
        raise InputError(
            f"{pairs[MAX_SENTENCES].where}: a dev set holds at most {MAX_SENTENCES:,} pairs;"
            " 500 to 2,000 are enough"
        )
    sentences = []
    for pair in pairs:
        try:
            source = frontend.source(pair.source).words
            references = tuple(filter(None, map(frontend.target, pair.targets)))
        except InputError as error:
            raise InputError(f"{pair.where}: {error}") from None
        if source and references and max(map(len, (source, *references))) <= MAX_PAIR_WORDS:
            whole = tuple(map(frontend.whole_words, references))
            sentences.append(
                DevSentence(
                    pair.source, whole, tuple(filter(str.strip, pair.targets)), pair.context
                )
            )
    if not sentences:
        where = f"{pairs[0].where}: " if pairs else ""
        raise InputError(f"{where}the dev set has no pair with 1 to {MAX_PAIR_WORDS} words a side")
    if skipped := len(pairs) - len(sentences):
        report(f"Skipped {skipped:,} dev pairs that are empty or over {MAX_PAIR_WORDS} words long.")
    return sentences
