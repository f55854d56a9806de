"""Tunes a project with no dev set. Each of its pairs is translated as if it had not been taught."""

import zlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from hiero.corpus.inputs import TextPair
from hiero.errors import InputError
from hiero.model.model import Model
from hiero.pipelines.tuning.loop import tune
from hiero.pipelines.tuning.options import TuneOptions, TuneSummary
from hiero.resources import Resources

FEWEST_PAIRS = 30
_MOST_WORDS, _LONGEST = 5000, 40
"""The most source words to tune on, in all and in one pair. They bound the time that it takes."""
_ROUNDS, _NBEST = 2, 50


def tune_on_own_pairs(
    path: Path, options: TuneOptions, resources: Resources, report: Callable[[str], None]
) -> TuneSummary:
    with Model(path) as model:
        project = model.project
        with project.reading():
            # The choice goes by a hash, so that it is spread over the project.
            chosen = sorted(
                (zlib.crc32(reply.source.encode()), -reply.id, reply.source.count(" ") + 1)
                for reply in project.store.controls.replies()
                if reply.target
            )
            pairs, words, last = [], 0, None
            for digest, number, length in chosen:
                if digest != last and length <= _LONGEST and words < _MOST_WORDS:
                    reply = project.store.controls.reply(-number)
                    pairs.append(TextPair(reply.line, (reply.text,)))
                    words, last = words + length, digest
    if not pairs:
        raise InputError(f"{path}: has no pairs to tune on; give a dev set")
    report(f"Tuning on {len(pairs):,} of the project's pairs, each left out in turn.")
    quick = replace(options, rounds=min(options.rounds, _ROUNDS), nbest=_NBEST)
    return tune(path, pairs, quick, resources, report)
