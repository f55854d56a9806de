"""The stages that turn a corpus into the parts of a model."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from pathlib import Path

from hiero.alignment import files
from hiero.alignment.methods import DEFAULT_METHODS
from hiero.alignment.passes import Corpus
from hiero.alignment.training import align_again, align_corpus, build_aligner
from hiero.corpus.lines import read_lines
from hiero.corpus.pairs import AlignedPair
from hiero.frontend import Frontend
from hiero.lm.estimation import estimate
from hiero.lm.loading import install
from hiero.resources import Resources
from hiero.tools.training.holdout import Holdout
from hiero.tools.training.job import DEFAULT_LM_ORDER, TrainingJob
from hiero.tools.training.reading import CorpusCopy, write_words
from hiero.tools.training.stages import Stage, Stages, file_digest


@dataclass(frozen=True)
class Parts:
    """Each part is built when it is first asked for, unless an earlier run left it."""

    job: TrainingJob
    copy: CorpusCopy
    stages: Stages
    resources: Resources
    report: Callable[[str], None]

    @cached_property
    def tokenised(self) -> Stage:
        settings, progress = self.job.settings, self.resources.progress

        def build(stage: Stage) -> None:
            if settings.source_lang and settings.target_lang:
                from hiero.text.raw import RawText

                pairs = self.copy.pairs("Learning case and spacing", progress)
                texts = ((pair.source, pair.targets[0]) for pair in pairs)
                RawText.train(stage.model.text, settings.source_lang, settings.target_lang, texts)
            frontend = Frontend(settings, stage.model.text)
            write_words(self.copy, self.job.files.alignments, frontend, stage, progress)

        languages = settings.source_lang, settings.target_lang
        inputs = self.copy.digest, languages, settings.source_format, settings.head_final
        return self.stages.run("tokenised text", inputs, build)

    @cached_property
    def corpus(self) -> Corpus:
        return Corpus(self.tokenised.folder / "words", int(self.tokenised.counts["pairs"]))

    def frontend(self) -> Frontend:
        return Frontend(self.job.settings, self.tokenised.model.text)

    @cached_property
    def aligner(self) -> Stage:
        """Also writes the alignments that rules come from, unless they were given."""
        is_given = bool(self.tokenised.counts["alignments"])
        first = self.tokenised if is_given else self._first_alignment()
        methods = ("eflomal",) if is_given else self.job.align_with or DEFAULT_METHODS

        def build(stage: Stage) -> None:
            links, aligner = first.folder / "links-0", stage.model.aligner
            build_aligner(self.corpus, links, methods, aligner, self.resources)
            for index, method in enumerate(() if is_given else methods):
                output = stage.folder / f"links-{index}"
                align_again(self.corpus, links, method, aligner, output, self.resources)

        return self.stages.run("aligner", (first.key, methods), build)

    def _first_alignment(self) -> Stage:
        def build(stage: Stage) -> None:
            sampled = align_corpus(self.corpus, stage.folder / "links-0", self.resources)
            if sampled < self.corpus.pairs:
                self.report(f"Aligned {self.corpus.pairs:,} pairs from a sample of {sampled:,}.")

        return self.stages.run("word alignment", self.tokenised.key, build)

    def language_model(self, holdout: Holdout) -> Stage:
        if self.job.lm is not None:
            return self._given_language_model
        order = self.job.lm_order or DEFAULT_LM_ORDER

        def build(stage: Stage) -> None:
            pairs = map(files.parse_pair_line, files.read_pair_lines(self.corpus.path))
            targets = (target for source, target in pairs if not holdout.holds(source))
            with self._lm_text.open(encoding="utf-8", newline="\n") as more:
                sentences = chain(targets, (line[:-1].split(" ") for line in more))
                summary = estimate(sentences, order, stage.model.lm, self.resources)
            if summary.used_fallback and not holdout.ranks:
                self.report("The text is small, so the language model uses fallback discounts.")

        inputs = self.tokenised.key, order, file_digest(self._lm_text)
        return self.stages.run(_named("language model", holdout), inputs, build)

    @cached_property
    def _lm_text(self) -> Path:
        """The extra text, tokenised. It may come through a pipe, and be needed twice."""
        path = self.copy.path.with_name("lm-text")
        frontend, encoding = self.frontend(), self.job.files.encoding
        lines = chain.from_iterable(read_lines(text, encoding) for text in self.job.lm_texts)
        with path.open("w", encoding="utf-8", newline="\n") as file:
            file.writelines(
                f"{' '.join(words)}\n" for words in map(frontend.target, lines) if words
            )
        return path

    @cached_property
    def _given_language_model(self) -> Stage:
        path = self.job.lm
        assert path is not None
        return self.stages.run(
            "language model",
            file_digest(path),
            lambda stage: install(path, stage.model.lm, self.resources),
        )

    def grammar(self, holdout: Holdout) -> Stage:
        def build(stage: Stage) -> None:
            from hiero.store.creation import create_store

            pairs = (pair for pair in self._aligned_pairs() if not holdout.holds(pair.source))
            rules = create_store(stage.model, self.job.settings, pairs, self.resources)
            stage.counts["rules"] = rules

        inputs = self.aligner.key, self.job.settings
        return self.stages.run(_named("grammar", holdout), inputs, build)

    def _aligned_pairs(self) -> Iterator[AlignedPair]:
        paths = _link_files(self.tokenised) or _link_files(self.aligner)
        columns = map(files.read_links_records, paths)
        lines = files.read_pair_lines(self.corpus.path)
        with (self.tokenised.folder / "trees").open("rb") as trees:
            for line, tree, *records in zip(lines, trees, *columns, strict=True):
                source, target = files.parse_pair_line(line)
                alignments = tuple(map(files.parse_links_record, records))
                yield AlignedPair(source, target, alignments, tree[:-1].decode() or None)


def _link_files(stage: Stage) -> Sequence[Path]:
    return sorted(stage.folder.glob("links-*"))


def _named(part: str, holdout: Holdout) -> str:
    return f"{part} for tuning" if holdout.ranks else part
