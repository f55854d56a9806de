"""The stages that turn a corpus into the parts of a model."""

import shutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain
from pathlib import Path

from hiero.alignment import files
from hiero.alignment.methods import DEFAULT_METHODS
from hiero.alignment.passes import Corpus
from hiero.alignment.pooling import build_aligner
from hiero.alignment.training import align_corpus
from hiero.corpus.inputs import CorpusFiles
from hiero.corpus.lines import read_lines
from hiero.lm.estimating.estimation import estimate
from hiero.lm.forms import Form
from hiero.lm.loading import install
from hiero.model.files.lm_source import read_text, record_source, write_text
from hiero.pipelines.intake.copy import CorpusCopy
from hiero.pipelines.polarity import renew_polarity
from hiero.pipelines.training.aligned import AlignedFiles
from hiero.pipelines.training.holdout import Holdout
from hiero.pipelines.training.job import DEFAULT_LM_ORDER, TrainingJob
from hiero.pipelines.training.reading import write_words
from hiero.pipelines.training.stages import Stage, Stages, file_digest
from hiero.resources import Resources
from hiero.text.sizes import is_far_too_long
from hiero.translation.frontend import Frontend
from hiero.work.cores import in_worker
from hiero.work.work import Work, open_work

_MOST_FOR_CONVENTIONS = 1_000_000
"""Case and spacing are learned from a sample of a larger corpus, since that step is not saved."""


@dataclass(frozen=True)
class Parts:
    """A model's parts. Each is built when first asked for, unless an interrupted run left it.

    A part that takes `resources` may be built in another thread.
    """

    job: TrainingJob
    files: CorpusFiles
    copy: CorpusCopy
    stages: Stages
    resources: Resources
    report: Callable[[str], None]

    @cached_property
    def tokenised(self) -> Stage:
        settings = self.job.settings
        # Compounds are not split for a given language model, which knows only whole words.
        splits = settings.grammar == "hierarchical" and self.job.lm is None

        def build(stage: Stage) -> None:
            with open_work(stage.resources, "words") as work:
                work.once("conventions", partial(self._learn_conventions, stage, work, splits))
                write_words(self.copy, self.files.alignments, settings, stage, work)

        languages = (
            settings.source_lang,
            settings.target_lang,
            splits and bool(settings.target_lang),
        )
        inputs = self.copy.digest, languages, settings.source_format, settings.head_final
        return self.stages.run("tokenised text", inputs, build, self.resources)

    def _learn_conventions(self, stage: Stage, work: Work, splits: bool) -> None:
        source_lang, target_lang = self.job.settings.source_lang, self.job.settings.target_lang
        if not (source_lang and target_lang):
            return
        from hiero.learning.plurals.entries import write_plurals
        from hiero.text.raw import RawText

        def texts() -> Iterator[tuple[str, str]]:
            total = min(self.copy.size, _MOST_FOR_CONVENTIONS)
            for done, pair in enumerate(self.copy.sample(total or 1)):
                self.resources.progress("Learning case and spacing", done, total)
                if not any(map(is_far_too_long, sides := (pair.source, pair.targets[0]))):
                    yield sides

        raw = RawText.train(
            stage.model.text,
            source_lang,
            target_lang,
            texts(),
            splits_compounds=splits,
            run=work.run,
        )
        write_plurals(stage.model.plurals, self.copy.pairs(), raw)
        stage.sync()

    @cached_property
    def corpus(self) -> Corpus:
        return Corpus(self.tokenised.folder / "words", int(self.tokenised.counts["pairs"]))

    def frontend(self) -> Frontend:
        return Frontend(self.job.settings, self.tokenised.model.text)

    @cached_property
    def links(self) -> Stage:
        """The stage that has the alignments to extract rules from."""
        return self.aligner(self.resources) if self.aligns_again else self._first_links

    @property
    def aligns_again(self) -> bool:
        """Whether making the aligner also makes those alignments."""
        return not self._has_given_links and self.job.align_with not in ((), DEFAULT_METHODS)

    def aligner(self, resources: Resources) -> Stage:
        first, methods = (
            self._first_links,
            self.job.align_with if self.aligns_again else DEFAULT_METHODS,
        )

        def build(stage: Stage) -> None:
            links, aligner = first.folder / "links-0", stage.model.aligner
            outputs = stage.folder if self.aligns_again else None
            build_aligner(self.corpus, links, methods, aligner, stage.resources, outputs)

        return self.stages.run("aligner", (first.key, methods), build, resources)

    @property
    def _has_given_links(self) -> bool:
        return bool(self.tokenised.counts["alignments"])

    @cached_property
    def _first_links(self) -> Stage:
        if self._has_given_links:
            return self.tokenised
        # The papers' systems take the aligner's links as they are.
        completes = self.job.settings.grammar == "hierarchical"

        def build(stage: Stage) -> None:
            align_corpus(
                self.corpus, stage.folder / "links-0", stage.resources, completes=completes
            )

        inputs = self.tokenised.key, completes
        return self.stages.run("word alignment", inputs, build, self.resources)

    def morphology(self, resources: Resources) -> Stage:
        """Learns how to read unknown words. The papers' systems skip it, and copy such words."""
        is_wanted = self.job.settings.grammar == "hierarchical"

        def build(stage: Stage) -> None:
            if is_wanted:
                resources.progress("Learning word forms", 0, 0)
                in_worker(
                    partial(_learn_morphology, self.corpus, stage.model.morphology), resources
                )

        return self.stages.run("morphology", (self.tokenised.key, is_wanted), build, resources)

    def polarity(self, resources: Resources) -> Stage:
        """Learns the negators and opposites, for a model that checks meaning."""
        settings, size = self.job.settings, self.corpus.pairs

        def build(stage: Stage) -> None:
            if settings.source_lang:
                resources.progress("Learning negators", 0, 0)
                pairs = self._aligned.__iter__
                in_worker(partial(renew_polarity, stage.model, settings, pairs, size), resources)

        return self.stages.run("negators", (self.links.key, settings), build, resources)

    def check_language_model(self) -> None:
        """Reads the user's files for the language model, to refuse them before the long stages."""
        _ = self._lm_text if self.job.lm is None else self._given_language_model

    def language_model(self, holdout: Holdout, resources: Resources) -> Stage:
        if self.job.lm is not None:
            return self._given_language_model
        order = self.job.lm_order or DEFAULT_LM_ORDER

        def build(stage: Stage) -> None:
            pairs = map(files.parse_pair_line, files.read_pair_lines(self.corpus.path))
            targets = (target for source, target in pairs if not holdout.holds(source))
            sentences = chain(targets, read_text(self._lm_text))
            summary = estimate(sentences, order, stage.model.lm, stage.resources)
            if self.job.lm_texts:
                shutil.copyfile(self._lm_text, stage.model.lm_text)
            record_source(stage.model, "estimated")
            if summary.used_fallback and not holdout.hashes:
                self.report("The text is small, so the language model uses fallback discounts.")
            if summary.form != Form() and not holdout.hashes:
                self.report(f"The language model is large, so it is shrunk ({summary.form}).")

        inputs = self.tokenised.key, order, file_digest(self._lm_text)
        name = "language model for tuning" if holdout.hashes else "language model"
        return self.stages.run(name, inputs, build, resources)

    @cached_property
    def _lm_text(self) -> Path:
        """A tokenised copy of the --lm-text files, which may be pipes and may be needed twice."""
        path = self.copy.path.with_name("lm-text")
        frontend, encoding = self.frontend(), self.files.encoding
        lines = chain.from_iterable(read_lines(text, encoding) for text in self.job.lm_texts)
        write_text(path, map(frontend.target, lines))
        return path

    @cached_property
    def _given_language_model(self) -> Stage:
        path = self.job.lm
        assert path is not None

        def build(stage: Stage) -> None:
            install(path, stage.model.lm, self.resources)
            record_source(stage.model, "given")

        return self.stages.run("language model", file_digest(path), build, self.resources)

    @cached_property
    def grammar(self) -> Stage:
        def build(stage: Stage) -> None:
            from hiero.pipelines.building.creation import create_store

            settings, cut = self.job.settings, self._aligned.cut
            stage.counts["rules"] = create_store(stage.model, settings, cut, stage.resources)

        inputs = self.links.key, self.job.settings
        return self.stages.run("grammar", inputs, build, self.resources)

    @property
    def _aligned(self) -> AlignedFiles:
        words, trees, pins = map(self.tokenised.folder.joinpath, ("words", "trees", "pins"))
        links = tuple(sorted(self.links.folder.glob("links-*")))
        return AlignedFiles(words, trees, pins, links, self._has_given_links)


def _learn_morphology(corpus: Corpus, path: Path) -> None:
    from hiero.text.training.morphology import learn_morphology

    learn_morphology(map(files.parse_pair_line, files.read_pair_lines(corpus.path)), path)
