"""What `hiero train` says at the end."""

import shlex
from collections.abc import Iterator
from pathlib import Path

from hiero.pairs import MAX_PAIR_WORDS
from hiero.pipelines.training.job import TrainingJob, TrainingSummary


def describe(model: Path, job: TrainingJob, summary: TrainingSummary) -> Iterator[str]:
    size = sum(path.stat().st_size for path in model.rglob("*") if path.is_file())
    rules = _counted(summary.rules, f"{job.settings.grammar} rule")
    made = f"a project over {job.base}, with" if job.base else f"{rules} from"
    yield f"Built {model}: {made} {_counted(summary.pairs, 'pair')}, {size / 1e6:,.1f} MB."
    if summary.empty_pairs:
        yield f"Skipped {_counted(summary.empty_pairs, 'pair')} with an empty side."
    if summary.long_pairs:
        pairs = _counted(summary.long_pairs, "pair")
        yield f"Skipped {pairs} as too long: over {MAX_PAIR_WORDS} words on a side."
    if summary.untranslated_pairs:
        pairs = _counted(summary.untranslated_pairs, "pair")
        yield f"Skipped {pairs} whose target only repeats the source."
    name = shlex.quote(str(model))
    if summary.dev_bleu is None:
        dev = "" if job.base else " --source F --target E"
        yield f"Not tuned. For better output: hiero tune {name}{dev}"
    else:
        yield f"Tuned: dev BLEU {summary.dev_bleu:.2f}."
    yield f"Next: hiero translate {name} < FILE"


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
