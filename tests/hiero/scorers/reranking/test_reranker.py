from itertools import combinations

import numpy as np
import pytest
from nbest_lists import words_of
from synthetic.noisy_lists import FEATURES, MISLED, make_nbest, noisy_lists

from hiero.errors import ModelError
from hiero.grammar.rule import Rule
from hiero.scorers.reranking.features import extract_features
from hiero.scorers.reranking.perceptron import Preferences
from hiero.scorers.reranking.reranker import Reranker, Voters
from hiero.scorers.reranking.training import DevList, train_reranker
from hiero.search.results import Derivation, Step

WEIGHTS = dict(zip(FEATURES, MISLED.tolist(), strict=True))


class FlatScorers:
    lm = None

    def lexical_probabilities(self, source, target):
        table = np.full((len(source) + 1, len(target) + 1), 0.1)
        return table, table


def choices(seed, by_rule):
    """Lists in which only a word, or only a rule, marks the right candidate."""
    random = np.random.default_rng(seed)
    marks = ["yes", "no", "never", "hardly"]
    for _ in range(45):
        frame = [f"w{number}" for number in random.integers(10**6, size=5)]
        words = [np.roll(frame, at).tolist() if by_rule else [*frame, marks[at]] for at in range(4)]
        rules = [Rule(("s",), (mark if by_rule else "t",)) for mark in marks]
        derivations = [Derivation((Step(rule, (0, 1), ()),), (), ()) for rule in rules]
        features = np.zeros((4, 4))
        features[:, 1] = random.normal(size=4)
        yield make_nbest(words, features, MISLED, derivations=derivations), tuple(words[0])


def trained_on(lists):
    trained = train_reranker(
        [DevList.of(nbest, words_of(nbest), [right], FlatScorers()) for nbest, right in lists]
    )
    return Reranker(1000, trained.feature_sets, WEIGHTS, trained.voters), trained


@pytest.mark.parametrize("seed", range(10))
def test_corrections_add_up_the_papers_updates_over_all_pairs(seed):
    random = np.random.default_rng(seed)
    bleu, errors, scores = random.integers(5, size=(3, 30)).astype(float)
    expected = np.zeros(30)
    for upper, lower in combinations(np.argsort(-scores, kind="stable"), 2):
        if bleu[lower] > bleu[upper] and errors[lower] <= errors[upper]:
            expected[[lower, upper]] += np.array([1, -1]) * (bleu[lower] - bleu[upper])
    assert Preferences.of(bleu, errors).corrections(scores) == pytest.approx(expected)


def test_the_most_votes_win():
    nbest, _ = noisy_lists(2, sentences=1)[0]
    features = extract_features(nbest, FlatScorers(), ["SC"], nbest.feature_names)
    dense = np.zeros((features.dense.shape[1], 3))
    dense[0, 1:] = -1000
    voters = Voters(dense, np.zeros(0, np.uint64), np.zeros((0, 3)))
    winner, votes = Reranker(10, ("SC",), WEIGHTS, voters).rerank(nbest, FlatScorers())
    assert winner == nbest.feature_matrix()[:, 0].argmin() != 0
    assert (votes[0], votes[winner], votes.sum()) == (1, 2, 3)


@pytest.mark.parametrize(("by_rule", "last_set"), [(False, "AL"), (True, "RU")])
def test_sparse_features_are_learned_stored_and_used(tmp_path, by_rule, last_set):
    reranker, trained = trained_on(choices(1, by_rule))
    assert trained.feature_sets[-1] == last_set
    assert trained.held_out_bleu > trained.base_bleu
    reranker.save(tmp_path / "reranker")
    loaded = Reranker.load(tmp_path / "reranker")
    assert loaded.needs_derivations == by_rule
    assert loaded.fits(WEIGHTS)
    assert not loaded.fits(WEIGHTS | {"noise": 0.5})
    unseen = list(choices(2, by_rule))
    before = sum(nbest.best.words == right for nbest, right in unseen)
    after = sum(words_of(nbest)[loaded.rerank(nbest, FlatScorers())[0]] == r for nbest, r in unseen)
    assert after >= before + 5


def test_a_damaged_file_is_named(tmp_path):
    path = tmp_path / "reranker.npz"
    trained_on(list(choices(1, by_rule=True))[:3])[0].save(path)
    whole = path.read_bytes()
    for damaged in (b"", b"not an archive", whole[:-40], whole[:80] + b"\xff" * 20 + whole[100:]):
        path.write_bytes(damaged)
        with pytest.raises(ModelError, match=r"reranker\.npz: damaged; delete it, or run"):
            Reranker.load(path)
