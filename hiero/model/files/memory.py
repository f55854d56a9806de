"""How much memory an open model needs, and how a budget is shared out.

Memory is the peak resident size, mapped pages included. Every estimate comes from the sizes of
files, so that a process can refuse a budget without opening a model. The `footprint` benchmark
checks the constants.
"""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from hiero.errors import ModelError, TooLargeError
from hiero.files import stamp
from hiero.model.files.base_link import base_folder
from hiero.model.files.folder import ModelFolder
from hiero.model.files.neural_link import read_attachment
from hiero.scorers.neural.attachment import Attachment
from hiero.scorers.registry import SCORERS
from hiero.settings import DecodeOptions

_MB = 1 << 20
_CODE = 25 * _MB
"""The mapped libraries, which all processes share."""
_INTERPRETER = _CODE + 22 * _MB
_MIGRATION = 32 * _MB
"""The libraries that stay loaded in a process that has migrated a model."""
_STORE = 6 * _MB
_SEARCH = 20 * _MB
"""The chart and rules of one long sentence, before the beam's own needs."""
_REQUEST = 14 * _MB
"""The part of that which a long text's tokens may take, since it is searched in short pieces."""
_SEARCH_PER_BEAM = 100_000
_GROWTH_OF_TEXT, _GROWTH_OF_NETWORKS = 8, 2
"""How many times its size a text file, or a network's file, takes in memory."""
_CACHE_OVERHEAD = 1.25
"""The memory that a cache takes for each byte that it counts."""
_WORDS_A_BATCH, _BYTES_A_WORD = 10_000, 16_000
"""The most words whose rules an update holds at once, and the memory that a word's may take."""
_PROJECT = _MB
"""What a project adds to its base: a connection, its small cache and its weights."""
_LEAST_CACHE = 2 * _MB
_LEAST_LM_CACHE = 2 * _MB
_MOST_MAPPED_UNASKED, _LM_CACHE_UNASKED = 100 * _MB, 32 * _MB
"""Without a budget, larger language models are paged, since mapping makes them wholly resident."""
_CACHE_WORTH_PAGING_FOR = 8 * _MB
"""Language models are paged if mapping them would leave less than this for the decoder's caches."""


@dataclass(frozen=True)
class Plan:
    """How one open model uses its budget."""

    cache_bytes: int
    lm_cache_bytes: int | None = None
    """The page cache of each language model, or None if the language models are mapped."""
    request_bytes: int | None = None
    """What one request's tokens and markup may take beside the caches. None without a budget."""

    @property
    def words_a_batch(self) -> int:
        """How many words of pairs an update counts at a time, in the room of a search."""
        if self.request_bytes is None:
            return _WORDS_A_BATCH
        return min((self.request_bytes + _SEARCH - _REQUEST) // _BYTES_A_WORD, _WORDS_A_BATCH)

    def cache_bytes_beside(self, request_bytes: int) -> int:
        """What the caches may hold during a request of that size. Too large a one is refused."""
        if self.request_bytes is None or request_bytes <= self.request_bytes:
            return self.cache_bytes
        left = self.cache_bytes - int((request_bytes - self.request_bytes) / _CACHE_OVERHEAD)
        if (least := min(self.cache_bytes, _LEAST_CACHE)) > left:
            missing = int((least - left) * _CACHE_OVERHEAD) // _MB + 1
            raise TooLargeError(
                f"this request may need {missing}M more than --memory leaves for it; "
                "send it in parts, or without an explanation or a long n-best list"
            )
        return left


@dataclass(frozen=True)
class _Needs:
    fixed: int
    """Bytes for all but the interpreter, the caches and the language models."""
    language_models: int

    @property
    def least(self) -> int:
        """The smallest budget that works, with the language models paged."""
        pages = min(self.language_models, _LEAST_LM_CACHE)
        return self.fixed + pages + int(_LEAST_CACHE * _CACHE_OVERHEAD)

    @property
    def mapped(self) -> int:
        """The smallest budget at which the language models are mapped."""
        return self.fixed + self.language_models + int(_CACHE_WORTH_PAGING_FOR * _CACHE_OVERHEAD)


def check(folder: ModelFolder, options: DecodeOptions, attachment: Attachment | None) -> None:
    """Refuses a budget that the model cannot keep to, with a project's `attachment` if given."""
    if options.memory is not None:
        least = _INTERPRETER + _needs(folder, options.beam, attachment).least
        if options.memory < least:
            raise _too_little([folder.path], options.memory, least, 1)


def plan(folder: ModelFolder, options: DecodeOptions, attachment: Attachment | None = None) -> Plan:
    """Divides the budget. A model that has since outgrown it gets the least that it needs."""
    if options.memory is None:
        is_large = _size(*folder.language_models) > _MOST_MAPPED_UNASKED
        return Plan(options.cache_bytes, _LM_CACHE_UNASKED if is_large else None)
    needs = _needs(folder, options.beam, attachment)
    budget = max(options.memory - _INTERPRETER, needs.least)
    room = budget - needs.fixed
    pages = max(room // 4, _LEAST_LM_CACHE)
    is_mapped = budget >= needs.mapped or needs.language_models <= pages
    room -= needs.language_models if is_mapped else pages
    room -= _MIGRATION * ("sqlalchemy" in sys.modules)
    cache_bytes = min(options.cache_bytes, max(int(room / _CACHE_OVERHEAD), _LEAST_CACHE))
    language_models = max(sum(map(Path.exists, folder.language_models)), 1)
    request_bytes = _REQUEST + max(room - int(cache_bytes * _CACHE_OVERHEAD), 0)
    return Plan(cache_bytes, None if is_mapped else pages // language_models, request_bytes)


def share(
    total: int,
    models: Sequence[Path],
    *,
    workers: int = 1,
    updater: bool = False,
    front_end: int = 0,
    beam: int = DecodeOptions.beam,
    strict: bool = True,
) -> list[int]:
    """Each model's `DecodeOptions.memory`, when each of `workers` processes opens them all.

    Projects share their base's. With `updater`, one more process opens them. `front_end` is the
    bytes of a process that opens none. Too small a `total` is refused if `strict`; otherwise each
    model gets the least that it needs.
    """
    processes = workers + updater
    folders, bases = list(map(ModelFolder, models)), distinct_bases(models)
    needs = [_needs(ModelFolder(base), beam, attached) for base, attached in dict.fromkeys(bases)]
    projects = _PROJECT * sum(folder.is_project for folder in folders)
    overhead = front_end + _CODE + processes * (_INTERPRETER - _CODE + projects)
    least = overhead + processes * sum(one.least for one in needs)
    if strict and total < least:
        raise _too_little(models, total, least, processes)
    # A mapped page counts once, however many processes read it.
    spare = total - overhead - processes * sum(one.mapped for one in needs)
    spare += (processes - 1) * sum(one.language_models for one in needs)
    floors = [one.mapped if spare >= 0 else one.least for one in needs]
    extra = (spare if spare >= 0 else max(total - least, 0)) // processes // len(needs)
    floor_of = dict(zip(dict.fromkeys(bases), floors, strict=True))
    return [_INTERPRETER + floor_of[base] + extra for base in bases]


def distinct_bases(models: Sequence[Path]) -> list[tuple[Path, Attachment | None]]:
    """Each model's base and any neural model of its own, which are equal if models share a base."""
    return [
        (base_folder(one).path.resolve(), read_attachment(one) if one.is_project else None)
        for one in map(ModelFolder, models)
    ]


def _too_little(models: Sequence[Path], total: int, least: int, processes: int) -> ModelError:
    names = ", ".join(map(str, models))
    count = f" in {processes} processes" if processes > 1 else ""
    return ModelError(
        f"{names}: cannot run in {total // _MB}M{count}; it needs --memory {-(-least // _MB)}M"
    )


def _needs(folder: ModelFolder, beam: int, attachment: Attachment | None) -> _Needs:
    networks = [folder.path / name for one in SCORERS for name in one.files]
    per_beam = _SEARCH_PER_BEAM + sum(
        one.bytes_per_beam for one in SCORERS if one.is_in(folder.path)
    )
    fixed = _STORE + _SEARCH + per_beam * beam + _size(*folder.aligner.glob("*"))
    fixed += _GROWTH_OF_TEXT * _size(*folder.text.glob("*"))
    fixed += int(_GROWTH_OF_NETWORKS * _size(*networks, folder.reranker))
    if attachment := attachment or read_attachment(folder):
        fixed += attachment.memory
    return _Needs(fixed, _size(*folder.language_models))


def _size(*paths: Path) -> int:
    return sum(found[1] for path in paths if (found := stamp(path)))
