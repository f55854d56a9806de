"""Models so small that their features can be worked out on paper. Each is built by `f(folder)`.

A word's usual translation is its capital, so that a translation shows its order.
"""

from pathlib import Path

import numpy as np
from grammars import model_of_rules, pair, rule, trained_model
from language_models import format_arpa
from tree_models import tree_pair

from hiero import Model
from hiero.arrays import pack_words, write_arrays
from hiero.lm.loading import install
from hiero.meaning.polarity import Negators, Polarity
from hiero.model.files.folder import ModelFolder
from hiero.resources import Resources
from hiero.scorers.channel import CHANNEL_MODEL_FILE
from hiero.scorers.class_lm.scorer import CLASS_LM_FILE, WORD_CLASSES_FILE
from hiero.scorers.format_2.scorers import ORDER_MODEL_FILE, RESCORER_FILE
from hiero.scorers.joint import network
from hiero.scorers.joint.model import write_joint_model
from hiero.scorers.joint.scorer import JOINT_MODEL_FILE
from hiero.scorers.joint.words import SOURCE_PARTS, TARGET_PARTS, WordRows
from hiero.scorers.reverse import REVERSE_MODEL_FILE
from hiero.scorers.word_forms.scorer import WORD_FORMS_FILE
from hiero.text.raw import RawText
from hiero.text.sorted_table import write_table

WORDS = [pair(word, word.upper(), "0-0") for word in "abcde"]


def counted(path, grammar="phrase", **settings):
    """a b -> A B is 2 of its source's 3 and its target's 5. Links: a-A is 2 of a's 3 and A's 5,
    and b-B is 6 of b's 7 and B's 8."""
    pairs = [pair("a b", "A B", "0-0 1-1")] * 2 + [pair("a b", "X B", "0-0 1-1")]
    pairs += [pair("c b", "A B", "0-0 1-1")] * 3
    pairs += [pair("b", "Y", "0-0")] + [pair("d", "B", "0-0")] * 2
    return trained_model(path, pairs, grammar=grammar, **settings)


def counted_with_gaps(path):
    """Each pair of two words now shares its count with a X and X b."""
    return counted(path, "hierarchical", extraction=1)


def linked(path):
    """The links, with a dash for the null word. The first pair has those marked.

        U   V   W   X   -
    a   1*  3
    b   1*  1*
    c           1       1*
    d                   2
    -           1*  1*
    """
    pairs = [pair("a b c", "U V W X", "0-0 1-0 1-1"), pair("c d d", "W", "0-0")]
    return trained_model(path, pairs + [pair("a", "V", "0-0")] * 3, grammar="phrase")


def unlikely(path, **settings):
    """p(X | a), p(Y | a), p(x | A) and p(y | A) are 1/101, and the same for b and B are 1/99."""
    pairs = []
    for word, times in (("a", 99), ("b", 97)):
        pairs += [pair(word, word.upper(), "0-0")] * times
        pairs += [pair(word, "X Y", "0-0 0-1"), pair("x y", word.upper(), "0-0 1-0")]
    return trained_model(path, pairs, grammar="phrase", **settings)


def unlikely_in_the_sentence(path):
    return unlikely(path, sentence_lexicon=True)


def compounds(path):
    pairs = [pair("a", "A @+@ B @+@ C @-@ D", "0-0 0-6")]
    folder = ModelFolder(trained_model(path, pairs, source_lang="en", target_lang="de"))
    RawText.train(folder.text, "en", "de", [("a", "A")])
    return path


def unfaithful(path):
    """The negators are not and NOT, and NONE is weak. Two pairs drop cccc or add CCCC."""
    pairs = [pair(word, word.upper(), "0-0") for word in ("a", "b", "not", "cccc")] * 9
    pairs += [pair("not a", "A", "1-0"), pair("not b", "NONE", "0-0 1-0")]
    pairs += [pair("cccc a", "A", "1-0"), pair("b", "B CCCC", "0-0")]
    folder = ModelFolder(trained_model(path, pairs, source_lang="en", target_lang="de"))
    RawText.train(folder.text, "en", "de", [("a", "A")])
    sides = Negators(["not"], [], []), Negators(["not"], ["none"], [])
    Polarity(*sides, []).save(folder.polarity)
    return path


def gapped(path):
    """Each of these words is linked round a gap, so that only a rule with that gap has it."""
    pairs = [
        pair("ne a pas", "A NOT", "0-1 1-0 2-1"),
        pair("a ka", "( A )", "0-1 1-0 1-2"),
        pair("a to b", "< A & B >", "0-1 1-0 1-2 1-4 2-3"),
        pair("a de b", "< B OF A >", "0-3 1-0 1-2 1-4 2-1"),
    ]
    return trained_model(path, pairs + WORDS)


def phrases(path, grammar="phrase", **settings):
    """One word to a phrase. a b c was seen as A B C 4 times, as B A C twice and as C A B once."""
    pairs = [pair("a b c", "A B C", "0-0 1-1 2-2")] * 4
    pairs += [pair("a b c", "B A C", "0-1 1-0 2-2")] * 2 + [pair("a b c", "C A B", "0-1 1-2 2-0")]
    return trained_model(path, pairs, grammar=grammar, max_phrase_length=1, **settings)


def blocks(path):
    return phrases(path, "hierarchical")


def oriented(path):
    return phrases(path, "normalized-2", orientations=True)


def inflected(path):
    """The word a was seen only as CAT, whose other form is CATS."""
    trained_model(path, [pair("a", "CAT", "0-0"), pair("b", "CATS", "0-0")])
    write_table(path / WORD_FORMS_FILE, {"CAT": ["CATS"]})
    return path


def normalized(path):
    """No stored rule has a gap, and f g is one phrase."""
    pairs = [*WORDS, pair("f g", "F G", "0-0 0-1 1-0 1-1")]
    return trained_model(path, pairs, grammar="normalized-2")


def subtrees(path):
    """S kept its order 8 times in 10, NP 4 times and VP always."""
    pairs = []
    for tree, kept in (("(S (NP a) (VP b))", 8), ("(NP (X a) (X b))", 4), ("(VP (X a) (X b))", 10)):
        pairs += [tree_pair(tree, "A B", [(0, 0), (1, 1)])] * kept
        pairs += [tree_pair(tree, "B A", [(0, 1), (1, 0)])] * (10 - kept)
    return trained_model(path, pairs, source_format="tree", grammar="phrase", reordering="subtree")


def trees(path, **settings):
    """The verb a goes after its object, as a head would in Japanese. The verb c stays."""
    pairs = [
        tree_pair("(VP (VB a) (NP b))", "B A", [(0, 1), (1, 0)]),
        tree_pair("(VP (VB c) (NP d))", "C D", [(0, 0), (1, 1)]),
    ]
    return trained_model(
        path, pairs, source_format="tree", grammar="tree", hf_feature=True, **settings
    )


def labelled_trees(path):
    """The same pairs under extraction 1, where every rule with a gap has labels."""
    return trees(path, extraction=1)


def foreign(path):
    rules = [rule(word, word.upper(), cost=0.0) for word in "abc"]
    aliases = tuple((name, name, 1.0) for name in ("glue", "sentence"))
    return model_of_rules(path, rules, {"cost": 1}, origin="foreign", feature_aliases=aliases)


def one_pair(path):
    return _with_flat_lm(trained_model(path, [pair("a b c", "A B C", "0-0 1-1 2-2")]))


def one_lesson(path):
    with Model(_with_flat_lm(trained_model(path, WORDS[4:]))) as model:
        model.learn("a b c", "A B C", alignment="0-0 1-1 2-2")
    return path


def two_lessons(path):
    with Model(trained_model(path, WORDS)) as model:
        for target in "12":
            model.learn("a b", f"{target} B", alignment="0-0 1-1")
    return path


def _with_flat_lm(path):
    table = {(word,): (-1, 0) for word in ("<s>", "</s>", "<unk>")} | {("<s>", "</s>"): (-1, 0)}
    (arpa := path / "flat.arpa").write_text(format_arpa(table, 2), encoding="utf-8")
    install(arpa, ModelFolder(path).lm, Resources())
    return path


def with_context(path, grammar="phrase"):
    folder = ModelFolder(trained_model(path, WORDS, grammar=grammar))
    _write_language_models(folder)
    _write_order_model(folder)
    _write_rescorer(folder)
    _write_joint_network(folder.path / JOINT_MODEL_FILE, "AB")
    _write_joint_network(folder.path / CHANNEL_MODEL_FILE, "ab")
    _write_joint_network(folder.path / REVERSE_MODEL_FILE, "BA")
    return path


def blocks_with_context(path):
    return with_context(path, "hierarchical")


def normalized_with_context(path):
    return with_context(path, "normalized-2")


def _write_language_models(folder):
    """(log10 probability, backoff). A and B are of class 1, and all other words of class 2."""
    ends = {"<s>": (-99, -0.5), "</s>": (-1, 0), "<unk>": (-3, 0)}
    words = {"A": (-2, -0.75), "B": (-1.5, -0.125), "<s> A": (-0.25, 0), "A B": (-0.375, 0)}
    classes = {"1": (-0.5, -0.25), "2": (-2, 0), "<s> 1": (-0.125, 0), "1 2": (-0.75, 0)}
    for path, rows in ((folder.lm, words), (folder.path / CLASS_LM_FILE, classes)):
        table = {tuple(ngram.split(" ")): row for ngram, row in (ends | rows).items()}
        arpa = path.with_suffix(".arpa")
        arpa.write_text(format_arpa(table, 2), encoding="utf-8")
        install(arpa, path, Resources())
    write_arrays(
        folder.path / WORD_CLASSES_FILE,
        {"words": pack_words("AB"), "classes": [1, 1], "rare_class": 2},
    )


RELEASED = ModelFolder(Path(__file__).parents[1] / "stored_models" / "format-2")


def _zero_network(path):
    with np.load(path) as arrays:
        weights = {name: np.zeros_like(arrays[name]) for name in arrays if name != "version"}
    return weights | {"words": pack_words([]), "endings": pack_words([])}


def _write_joint_network(path, words):
    """In any context, the two words score -1 and -2, and others -3. A word has no link with
    odds of 1 to 4, and a source word with odds of 1 to 9. Pointing at the next place counts three
    times as much as at any other."""
    width = 32
    weights = network.initial_weights(width, np.random.default_rng(0))
    weights = {name: np.zeros_like(array) for name, array in weights.items()}
    # Open gates and a candidate of 0.5, with nothing kept, make the first number of the state a
    # constant. The source's table gives the memory one.
    weights["decoder"][-1] = np.repeat([20, -20, 20, np.arctanh(0.5)], width)
    weights["from_state"][0, width + network.FARTHEST + 1] = np.log(3) / np.tanh(0.5)
    weights["from_state"][0, -1] = np.log(1 / 4) / np.tanh(0.5)
    weights["from_memory"][0, -1] = np.log(1 / 9)
    weights["word_bias"] = np.array([-3, -3, -3, -1, -2], np.float32)
    source = np.zeros((3, width), np.float32)
    source[:, 0] = 1 / 3
    write_joint_model(
        path,
        (WordRows(SOURCE_PARTS, [pack_words([])] * 3), source),
        (
            WordRows(TARGET_PARTS, [pack_words(words), pack_words([])]),
            np.zeros((5, width), np.float32),
        ),
        weights,
    )


def _write_order_model(folder):
    """The log odds that two words keep their order: 1.5, -0.25 and 0.625 at distances 1, 2, 3."""
    arrays = _zero_network(RELEASED.path / ORDER_MODEL_FILE)
    arrays["distance"][:3, 0, :3] = np.eye(3)
    arrays["output"][:3] = 1.5, -0.25, 0.625
    arrays["embeddings"] = np.zeros(arrays["embeddings"].shape[1])
    write_arrays(folder.path / ORDER_MODEL_FILE, arrays)


def _write_rescorer(folder):
    """In any context, it gives an unknown word 0.1, the end 0.2, A 0.3 and B 0.4."""
    width = 128
    output = np.zeros((4, width + 1))
    output[:, -1] = np.log([1, 2, 3, 4])
    tables = {"source": np.zeros(width), "target": np.zeros((4, width)), "output": output}
    words = {"target_words": pack_words("AB"), "translations": [0], "links": np.zeros(0, np.uint32)}
    write_arrays(
        folder.path / RESCORER_FILE, _zero_network(RELEASED.path / RESCORER_FILE) | tables | words
    )
