"""Scores a model on a dev set as its users would see it, taught replies and glossary included."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from hiero.corpus.inputs import CorpusFiles
from hiero.model.project import Project
from hiero.pipelines.tuning.dev_set import prepare_dev_set, read_dev_pairs
from hiero.resources import Progress
from hiero.translation.request import Request
from hiero.tuning.bleu import bleu, bleu_statistics


class DevCheck:
    def __init__(
        self,
        project: Project,
        path: Path,
        corpus: CorpusFiles | None,
        progress: Progress,
        report: Callable[[str], None],
    ) -> None:
        """The dev set is read with the `--encoding` of the `corpus`."""
        files = CorpusFiles(corpora=(path,), encoding=corpus.encoding if corpus else None)
        pairs = read_dev_pairs(files, project.base.settings, report)
        self._sentences = prepare_dev_set(pairs, project.base.frontend, report)
        self._project, self._progress = project, progress

    def score(self) -> float:
        """BLEU on the model's own tokens, as tuning measures it."""
        frontend, statistics = self._project.base.frontend, []
        for done, sentence in enumerate(self._sentences):
            self._progress("Checking", done, len(self._sentences))
            text = self._project.translate(Request(sentence.source, context=sentence.context)).text
            words = frontend.whole_words(frontend.target(text))
            statistics.append(bleu_statistics([words], sentence.references)[0])
        return float(bleu(np.sum(statistics, axis=0)))
