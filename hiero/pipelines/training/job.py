"""What to train, and what came of it."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import get_args

from hiero.alignment.methods import AlignmentMethod, problem_with
from hiero.corpus.inputs import Cleaning, CorpusFiles, ask_for_corpus
from hiero.errors import InputError
from hiero.scorers.effort import Effort
from hiero.settings import NEWEST_EXTRACTION, GrammarKind, ModelSettings, Reordering

DEFAULT_LM_ORDER = 5
LONGEST_PHRASE = 20


@dataclass(frozen=True)
class TrainingJob:
    files: CorpusFiles | None
    """Only a project may have none."""
    settings: ModelSettings = field(default_factory=ModelSettings)
    align_with: tuple[AlignmentMethod, ...] = ()
    """The alignment methods. Empty means the default methods."""
    lm: Path | None = None
    lm_order: int | None = None
    lm_texts: tuple[Path, ...] = ()
    """Text for the language model, besides the corpus's target side."""
    dev_files: CorpusFiles | None = None
    tune: bool = False
    """Whether to tune even without `dev_files`, on pairs held out of the corpus."""
    force: bool = False
    cleaning: Cleaning = field(default_factory=Cleaning)
    base: Path | None = None
    """The model over which to make a project."""
    name: str | None = None
    """The set that a project's pairs are to be."""
    effort: Effort | None = None
    """The size of the networks that tuning learns."""

    def __post_init__(self) -> None:
        for is_wrong, message in (*self._conflicts(), *_conflicts_in(self.settings)):
            if is_wrong:
                raise InputError(message)

    def _conflicts(self) -> list[tuple[bool, str]]:
        problem = problem_with(self.align_with)
        files = self.files or CorpusFiles()
        has_own_settings = (
            replace(self.settings, source_lang=None, target_lang=None) != ModelSettings()
        )
        return [
            (not (self.files or self.base), ask_for_corpus()),
            (
                bool(self.base)
                and any((has_own_settings, self.align_with, self.lm, self.lm_order, self.lm_texts)),
                "a project takes its grammar, aligner and language model from --base",
            ),
            (
                self.name is not None and not (self.base and self.files),
                "--name needs --base and pairs",
            ),
            (
                self.effort is not None and self.effort not in get_args(Effort),
                f"no effort is {self.effort!r}",
            ),
            (
                bool(self.effort) and bool(self.base or not (self.tune or self.dev_files)),
                "--effort needs --tune or a dev set, and no --base",
            ),
            (len(files.targets) > 1, "training takes one --target; only --dev-target repeats"),
            (bool(problem), problem),
            (
                bool(self.align_with and files.alignments),
                "--align-with has no use with --alignments",
            ),
            (
                self.lm is not None and (self.lm_order is not None or bool(self.lm_texts)),
                "--lm is used as it is, so --lm-order and --lm-text have no use with it",
            ),
        ]


def _conflicts_in(settings: ModelSettings) -> list[tuple[bool, str]]:
    """For each check on the settings, whether it fails, and its error message."""
    needing_trees = {
        "--grammar tree": settings.grammar == "tree",
        f"--reordering {settings.reordering}": settings.reordering in ("ist-itg", "subtree"),
        "--head-final": bool(settings.head_final),
    }
    has_trees = settings.source_format == "tree"
    return [
        (settings.grammar not in get_args(GrammarKind), f"no grammar is {settings.grammar!r}"),
        (
            settings.reordering not in get_args(Reordering),
            f"no reordering is {settings.reordering!r}",
        ),
        (settings.origin != "trained", "only an imported or shrunk model has another origin"),
        (
            settings.extraction != NEWEST_EXTRACTION,
            f"a new model takes the newest rule extraction, which is {NEWEST_EXTRACTION}",
        ),
        (
            not 1 <= settings.max_phrase_length <= LONGEST_PHRASE,
            f"--max-phrase-length is from 1 to {LONGEST_PHRASE}",
        ),
        (
            (settings.source_lang is None) != (settings.target_lang is None),
            "give both --source-lang and --target-lang, or neither",
        ),
        (
            has_trees and settings.source_lang is not None,
            "trees are tokenised already, so --source-format tree cannot go with --source-lang",
        ),
        (
            settings.reordering != "ibm" and settings.grammar != "phrase",
            "--reordering needs --grammar phrase",
        ),
        (settings.hf_feature and settings.grammar != "tree", "--hf-feature needs --grammar tree"),
        (
            settings.orientations and not settings.grammar.startswith("normalized"),
            "--orientations needs --grammar normalized-2 or normalized-3",
        ),
        *(
            (is_used and not has_trees, f"{flag} needs --source-format tree")
            for flag, is_used in needing_trees.items()
        ),
    ]


@dataclass(frozen=True)
class TrainingSummary:
    pairs: int
    """How many pairs the model was built from."""
    empty_pairs: int
    """How many pairs were skipped for having no words on a side."""
    long_pairs: int
    """How many pairs were skipped for having too many words on a side."""
    rules: int
    dev_bleu: float | None
    """The tuned model's BLEU on the dev set, or None if it was not tuned."""
    untranslated_pairs: int = 0
    """How many pairs were skipped because their target only repeats their source."""
