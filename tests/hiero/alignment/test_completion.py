from hiero.alignment.completion import Completion


def pair(source, target, *links):
    return source.split(), target.split(), links


def completed(corpus, *one):
    return Completion(corpus).complete(*pair(*one))


def test_a_verb_that_moved_far_is_linked():
    corpus = [pair(f"show n{n}", f"N{n} anzeigen", (1, 0)) for n in range(3)]
    assert completed(corpus, "show x", "X anzeigen", (1, 0)) == ((0, 1), (1, 0))


def test_words_that_met_once_stay_unlinked():
    corpus = [pair("show x", "X anzeigen", (1, 0))]
    assert completed(corpus, "show x", "X anzeigen", (1, 0)) == ((1, 0),)


def test_a_word_joins_the_one_that_nearly_always_brings_it():
    corpus = [pair(f"cannot v{n}", f"kann nicht V{n}", (0, 0), (1, 2)) for n in range(9)]
    assert completed(corpus, "cannot go", "kann nicht gehen", (0, 0), (1, 2)) == (
        ((0, 0), (0, 1), (1, 2))
    )
    assert completed(corpus, "cannot", "nicht kann nicht", (0, 1)) == ((0, 1),)
