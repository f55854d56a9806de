"""Running a CTranslate2 model, with either kind of tokeniser."""

import math
import sys

import pytest
from neural_models import write_tiny_model

from hiero.errors import ModelError
from hiero.scorers.neural.attachment import Attachment
from hiero.scorers.neural.model import NeuralModel

LINES = ["a b c"]
TOTAL = math.log(math.exp(3) + math.exp(2) + 4)
"""The log normaliser: b, the end, and the unknown token, the start, a and c."""


@pytest.mark.parametrize("tokeniser", ["sentencepiece", "tokenizer.json"])
def test_a_score_is_the_log_probability_of_the_tokens_and_the_end(tmp_path, tokeniser):
    model = NeuralModel(Attachment(write_tiny_model(tmp_path / "m", LINES, ["b"], tokeniser)))
    expected = [(3 + 2 - 3 * TOTAL, 3), (2 - TOTAL, 1), (2 - 2 * TOTAL, 2)]
    assert model.score("a", ["a b", "", "c"]) == [pytest.approx(one) for one in expected]
    assert set(model.translate("a").split()) == {"b"}


def test_a_language_token_is_neither_scored_nor_written(tmp_path):
    folder = write_tiny_model(tmp_path / "m", LINES, ["b"], tokens=["xx", "yy"])
    model = NeuralModel(Attachment(folder, source_token="xx", target_token="yy"))
    total = math.log(math.exp(TOTAL) + 2)
    assert model.score("a", ["b"]) == [pytest.approx((3 + 2 - 2 * total, 2))]
    assert set(model.translate("a").split()) == {"b"}


def test_a_long_text_is_cut_short(tmp_path):
    model = NeuralModel(Attachment(write_tiny_model(tmp_path / "m", LINES, ["b"])))
    assert model.score("a " * 2000, ["b " * 2000])[0][1] == 257


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("model.bin", None, "no model.bin"),
        ("model.bin", b"\x06\0\0\0", "cannot be loaded"),
        ("config.json", b"[", "cannot be loaded"),
        ("shared_vocabulary.json", None, "cannot be loaded"),
        ("target.spm", None, "has no tokeniser"),
        ("source.spm", b"text", "source.spm: is not a SentencePiece model"),
    ],
)
def test_a_broken_folder_is_named_with_the_cause(tmp_path, name, content, message):
    folder = write_tiny_model(tmp_path / "m", LINES)
    (folder / name).write_bytes(content) if content else (folder / name).unlink()
    with pytest.raises(ModelError, match=f"^{folder}.*{message}"):
        NeuralModel(Attachment(folder))


def test_without_the_extra_it_says_what_to_install(tmp_path, monkeypatch):
    folder = write_tiny_model(tmp_path / "m", LINES)
    monkeypatch.setitem(sys.modules, "ctranslate2", None)
    with pytest.raises(ModelError, match=r"pip install 'hiero-mt\[neural\]'"):
        NeuralModel(Attachment(folder))
