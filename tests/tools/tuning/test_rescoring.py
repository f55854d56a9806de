import pytest
import sacrebleu

from hiero.context.rescorer_training import train_rescorer
from hiero.corpus.lines import read_lines
from hiero.corpus.reading import TextPair
from hiero.resources import Resources
from hiero.settings import DecodeOptions
from hiero.store.model import Model
from hiero.tools.tuning.decoding import DevDecoder
from hiero.tools.tuning.dev_set import prepare_dev_set
from hiero.tools.tuning.loop import TuneOptions, tune
from hiero.tools.tuning.rescoring import tune_rescoring


@pytest.fixture
def model(model_path):
    with Model(model_path) as model:
        train_rescorer(model.pairs(), model.folder.rescorer, Resources())
        yield model


def bleu(model, pairs):
    output = [model.translate(pair.source).text for pair in pairs]
    references = [pair.targets[0] for pair in pairs]
    return sacrebleu.corpus_bleu(output, [references], tokenize="none").score


def fit(model, pairs, search_bleu, **options):
    lines = []
    sentences = prepare_dev_set(pairs, model.frontend, lines.append)
    decoder = DevDecoder(model, DecodeOptions(), sentences, Resources())
    return tune_rescoring(model, decoder, TuneOptions(**options), search_bleu, lines.append)


def test_weights_are_kept_only_while_they_help(model, example):
    sources = list(read_lines(example.dev_source))
    echo = [TextPair(line, (model.translate(line).text,)) for line in sources]
    liked = []
    for line in sources:
        nbest = model.search(line, 10)
        favourite = model.rescorer.scores(nbest.source, nbest.words).argmax()
        liked.append(TextPair(line, (" ".join(nbest.words[favourite]),)))

    before = bleu(model, liked)
    after = fit(model, liked, before)
    assert after == pytest.approx(bleu(model, liked))
    assert after > before
    assert model.weights["rescorer"] > 0

    weights = dict(model.weights)
    untouched = tune(model.folder.path, echo, TuneOptions(rounds=0), Resources(), lambda _: None)
    assert untouched.dev_bleu == pytest.approx(bleu(model, echo))
    assert model.weights == weights

    assert fit(model, liked, before, zeroed=("rescorer",)) == before
    assert model.weights["rescorer"] == model.weights["rescorer_words"] == 0
    assert fit(model, echo, 100.001) == 100.001
    assert model.weights["rescorer"] == 0
