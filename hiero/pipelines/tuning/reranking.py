"""Keeps a model's reranker in step with its weights."""

from collections.abc import Callable

from hiero.checksums import remove_recorded
from hiero.model.model import Model
from hiero.pipelines.tuning.decoding import DevDecoder
from hiero.pipelines.tuning.dev_set import DevSentence
from hiero.scorers.reranking.reranker import Reranker
from hiero.scorers.reranking.training import FOLDS, LIST_SIZE, DevList, train_reranker


def store_reranker(
    model: Model, decoder: DevDecoder, report: Callable[[str], None]
) -> float | None:
    """Returns the reranker's cross-validated BLEU, or None if it was not worth storing."""
    if len(decoder.sentences) < FOLDS:
        report(f"No reranker was trained: that takes at least {FOLDS} dev pairs.")
        return None
    weights = {name: model.project.weights[name] for name in model.base.feature_names}
    trained = train_reranker(list(decoder.map(_dev_list, f"{LIST_SIZE:,}-best lists")))
    helps = trained.held_out_bleu >= trained.base_bleu
    if helps:
        reranker = Reranker(LIST_SIZE, trained.feature_sets, weights, trained.voters)
        reranker.save(model.project.folder.reranker)
    report(
        f"Reranker ({', '.join(trained.feature_sets)}): cross-validated dev BLEU"
        f" {trained.held_out_bleu:.2f} against {trained.base_bleu:.2f} without it,"
        f" {'kept' if helps else 'not kept'}"
    )
    return trained.held_out_bleu if helps else None


def remove_stale_reranker(model: Model, report: Callable[[str], None]) -> None:
    path = model.project.folder.reranker
    if path.exists() and not Reranker.load(path).fits(model.project.weights):
        remove_recorded(path)
        report("Removed the reranker, which was trained for other weights; --rerank trains one.")


def _dev_list(model: Model, sentence: DevSentence) -> DevList:
    base = model.base
    nbest = model.project.search(sentence.source, LIST_SIZE, derivations=True, rescore=True)
    whole_words = [base.frontend.whole_words(one.words) for one in nbest.hypotheses]
    return DevList.of(nbest, whole_words, sentence.references, base)
