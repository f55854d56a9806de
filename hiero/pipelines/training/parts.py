"""The stages that turn a corpus into the parts of a model."""

import shutil
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from pathlib import Path

from hiero.alignment import files
from hiero.alignment.completion import complete_links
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
from hiero.pairs import AlignedPair, with_fixed_links
from hiero.pipelines.intake.copy import CorpusCopy
from hiero.pipelines.polarity import renew_polarity
from hiero.pipelines.training.holdout import Holdout
from hiero.pipelines.training.job import DEFAULT_LM_ORDER, TrainingJob
from hiero.pipelines.training.reading import write_words
from hiero.pipelines.training.stages import Stage, Stages, file_digest
from hiero.resources import Resources
from hiero.text.sizes import is_far_too_long
from hiero.translation.frontend import Frontend


@dataclass(frozen=True)
class Parts:
    """A model's parts. Each is built when first asked for, unless an interrupted run left it."""

    job: TrainingJob
    files: CorpusFiles
    copy: CorpusCopy
    stages: Stages
    resources: Resources
    report: Callable[[str], None]

    @cached_property
    def tokenised(self) -> Stage:
        settings, progress = self.job.settings, self.resources.progress
        # Compounds are not split for a given language model, which knows only whole words.
        splits = settings.grammar == "hierarchical" and self.job.lm is None

        def build(stage: Stage) -> None:
            if settings.source_lang and settings.target_lang:
                from hiero.learning.plurals.entries import write_plurals
                from hiero.text.raw import RawText

                pairs = self.copy.pairs("Learning case and spacing", progress)
                texts = ((pair.source, pair.targets[0]) for pair in pairs)
                texts = (sides for sides in texts if not any(map(is_far_too_long, sides)))
                raw = RawText.train(
                    stage.model.text,
                    settings.source_lang,
                    settings.target_lang,
                    texts,
                    splits_compounds=splits,
                )
                write_plurals(stage.model.plurals, self.copy.pairs(), raw)
            frontend = Frontend(settings, stage.model.text)
            write_words(self.copy, self.files.alignments, frontend, stage, progress)

        languages = (
            settings.source_lang,
            settings.target_lang,
            splits and bool(settings.target_lang),
        )
        inputs = self.copy.digest, languages, settings.source_format, settings.head_final
        return self.stages.run("tokenised text", inputs, build)

    @cached_property
    def corpus(self) -> Corpus:
        return Corpus(self.tokenised.folder / "words", int(self.tokenised.counts["pairs"]))

    def frontend(self) -> Frontend:
        return Frontend(self.job.settings, self.tokenised.model.text)

    @cached_property
    def aligner(self) -> Stage:
        """Builds the aligner, and the alignments to extract rules from unless they were given."""
        is_given = bool(self.tokenised.counts["alignments"])
        first = self.tokenised if is_given else self._first_alignment()
        methods = ("eflomal",) if is_given else self.job.align_with or DEFAULT_METHODS

        def build(stage: Stage) -> None:
            links, aligner = first.folder / "links-0", stage.model.aligner
            outputs = None if is_given else stage.folder
            build_aligner(self.corpus, links, methods, aligner, self.resources, outputs)

        return self.stages.run("aligner", (first.key, methods), build)

    def _first_alignment(self) -> Stage:
        # The papers' systems take the aligner's links as they are.
        completes = self.job.settings.grammar == "hierarchical"

        def build(stage: Stage) -> None:
            links = stage.folder / "links-0"
            align_corpus(self.corpus, links, self.resources)
            if completes:
                complete_links(self.corpus.path, links, stage.folder / "completed")
                (stage.folder / "completed").replace(links)

        return self.stages.run("word alignment", (self.tokenised.key, completes), build)

    @cached_property
    def morphology(self) -> Stage:
        """Learns how to read unknown words. The papers' systems skip it, and copy such words."""
        is_wanted = self.job.settings.grammar == "hierarchical"

        def build(stage: Stage) -> None:
            from hiero.text.training.morphology import learn_morphology

            if is_wanted:
                pairs = map(files.parse_pair_line, files.read_pair_lines(self.corpus.path))
                learn_morphology(pairs, stage.model.morphology)

        return self.stages.run("morphology", (self.tokenised.key, is_wanted), build)

    @cached_property
    def polarity(self) -> Stage:
        """Learns the negators and opposites, for a model that checks meaning."""

        def build(stage: Stage) -> None:
            renew_polarity(stage.model, self.job.settings, self._aligned_pairs, self.corpus.pairs)

        return self.stages.run("negators", (self.aligner.key, self.job.settings), build)

    def language_model(self, holdout: Holdout) -> Stage:
        if self.job.lm is not None:
            return self._given_language_model
        order = self.job.lm_order or DEFAULT_LM_ORDER

        def build(stage: Stage) -> None:
            pairs = map(files.parse_pair_line, files.read_pair_lines(self.corpus.path))
            targets = (target for source, target in pairs if not holdout.holds(source))
            sentences = chain(targets, read_text(self._lm_text))
            summary = estimate(sentences, order, stage.model.lm, self.resources)
            if self.job.lm_texts:
                shutil.copyfile(self._lm_text, stage.model.lm_text)
            record_source(stage.model, "estimated")
            if summary.used_fallback and not holdout.hashes:
                self.report("The text is small, so the language model uses fallback discounts.")
            if summary.form != Form() and not holdout.hashes:
                self.report(f"The language model is large, so it is shrunk ({summary.form}).")

        inputs = self.tokenised.key, order, file_digest(self._lm_text)
        name = "language model for tuning" if holdout.hashes else "language model"
        return self.stages.run(name, inputs, build)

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

        return self.stages.run("language model", file_digest(path), build)

    @cached_property
    def grammar(self) -> Stage:
        def build(stage: Stage) -> None:
            from hiero.pipelines.building.creation import create_store

            pairs = self._aligned_pairs()
            rules = create_store(stage.model, self.job.settings, pairs, self.resources)
            stage.counts["rules"] = rules

        inputs = self.aligner.key, self.job.settings
        return self.stages.run("grammar", inputs, build)

    def _aligned_pairs(self) -> Iterator[AlignedPair]:
        given = _link_files(self.tokenised)
        paths = [self.tokenised.folder / "pins", *(given or _link_files(self.aligner))]
        columns = map(files.read_links_records, paths)
        lines = files.read_pair_lines(self.corpus.path)
        with (self.tokenised.folder / "trees").open("rb") as trees:
            for line, tree, *records in zip(lines, trees, *columns, strict=True):
                source, target = files.parse_pair_line(line)
                fixed_links, *found = map(files.parse_links_record, records)
                alignments = tuple(
                    links if given else with_fixed_links(links, fixed_links) for links in found
                )
                yield AlignedPair(source, target, alignments, tree[:-1].decode() or None)


def _link_files(stage: Stage) -> Sequence[Path]:
    return sorted(stage.folder.glob("links-*"))
