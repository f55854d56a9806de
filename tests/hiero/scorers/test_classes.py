import math
import random
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest

from hiero.errors import InputError
from hiero.lm.loading import load
from hiero.resources import Resources, ignore_progress
from hiero.scorers.class_lm.classes import WordClasses, train_class_lm
from hiero.scorers.class_lm.exchange import cluster


def likelihood(text, classes):
    """A class bigram model's log likelihood, less the terms that no clustering changes."""
    bigrams = Counter(pairwise(classes[word] for word in text))
    unigrams = Counter(classes[word] for word in text[1:])
    return sum(n * math.log(n / unigrams[a] / unigrams[b]) for (a, b), n in bigrams.items())


@pytest.mark.parametrize("seed", range(5))
def test_no_single_move_improves_the_clustering(seed):
    text = [*range(12), *random.Random(seed).choices(range(12), k=150), 0]
    classes = cluster(np.array(text), 3, ignore_progress).tolist()
    assert [word for word, found in enumerate(classes) if found == 0] == [0]
    for word in range(1, 12):
        for other in (1, 2, 3):
            moved = [*classes[:word], other, *classes[word + 1 :]]
            assert likelihood(text, moved) <= likelihood(text, classes) + 1e-9


def test_separates_the_parts_of_speech_of_a_toy_language():
    rng = random.Random(0)
    parts = [[1, 2], [3, 4, 5, 6], [7, 8, 9]]
    text = [0]
    for _ in range(100):
        text += [*(rng.choice(parts[part]) for part in (0, 1, 2, 0, 1)), 0]
    classes = cluster(np.array(text), 5, ignore_progress)
    assert sorted(number for part in parts for number in set(classes[part])) == [1, 2, 3, 4, 5]


def train(text, folder):
    train_class_lm(lambda: text, folder / "classes.npz", folder / "lm.bin", Resources())
    return WordClasses(folder / "classes.npz"), load(folder / "lm.bin")


def test_the_class_lm_knows_every_class_and_prefers_the_order_it_saw(tmp_path):
    rng = random.Random(0)
    text = [("<s>", f"noun{rng.randrange(400)}", "le\u2028chat") for _ in range(1000)]
    classes, model = train(text, tmp_path)
    assert model.order == 6
    assert all(classes.name(word) in model for word in {"unseen"}.union(*text))
    in_order = [classes.name(word) for word in ("<s>", "unseen", "le\u2028chat")]
    assert len(set(in_order)) == 3
    assert model.score(" ".join(in_order)) > model.score(" ".join(reversed(in_order))) + 3

    files = {path: path.read_bytes() for path in tmp_path.iterdir()}
    train(text, tmp_path)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == files


@pytest.mark.parametrize("text", [[("once",)], [("twice", "twice"), ()]])
def test_the_smallest_texts_train(text, tmp_path):
    classes, model = train(text, tmp_path)
    assert classes.name("unseen") in model


def test_no_text_is_refused(tmp_path):
    with pytest.raises(InputError, match="no text"):
        train([()], tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_rare_or_unknown_word_takes_the_class_of_its_ending(tmp_path):
    stems = [first + second for first in "BDFGKL" for second in "aeiou"]
    text = [one for stem in stems for one in (("die", f"{stem}tung"), ("das", f"{stem}chen"))]
    classes, model = train(text, tmp_path)

    def score(line):
        return model.score(" ".join(map(classes.name, line.split())))

    assert score("die Zeitung") > score("das Zeitung") + 1
    assert score("das Mädchen") > score("die Mädchen") + 1
