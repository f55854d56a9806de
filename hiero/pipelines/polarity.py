"""Gives a model the negators and opposites of its corpus."""

from collections.abc import Callable, Iterable

from hiero.corpus.languages import base_language
from hiero.meaning.learning import learn_polarity
from hiero.model.base import Base
from hiero.model.files.folder import ModelFolder
from hiero.pairs import AlignedPair
from hiero.settings import ModelSettings


def renew_polarity(
    folder: ModelFolder,
    settings: ModelSettings,
    pairs: Callable[[], Iterable[AlignedPair]],
    size: int,
) -> None:
    """Learns `polarity.json` from the `size` pairs. If they show no negator, any old file stays."""
    source, target = settings.source_lang, settings.target_lang
    if not (settings.checks_meaning and source and target):
        return
    if polarity := learn_polarity(pairs, size, base_language(source), base_language(target)):
        polarity.save(folder.polarity)


def renew_polarity_of(base: Base) -> None:
    """Learns the negators of a stored model from the pairs that it now holds."""
    with base.store.reading():
        size = base.store.state.pairs
    renew_polarity(base.folder, base.settings, base.pairs, size)
