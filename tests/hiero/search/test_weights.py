import pytest

from hiero.errors import InputError
from hiero.search.weights import format_weights, read_weights


def read(tmp_path, text):
    path = tmp_path / "weights.txt"
    path.write_text(text, encoding="utf-8", newline="")
    return read_weights(path, ["lm", "words"])


def test_weights_round_trip_to_the_last_digit(tmp_path):
    weights = {"lm": 0.1 + 0.2, "words": -1e-9}
    assert read(tmp_path, format_weights(weights)) == weights


def test_an_edited_file_may_have_comments_a_mark_and_missing_names(tmp_path):
    assert read(tmp_path, "\ufeff# mine\r\n\r\n lm\t2 \r\n") == {"lm": 2}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("lm 1\nspeed 2\n", "weights.txt:2: the model has no feature 'speed'"),
        ("lm nan\n", "weights.txt:1: .*not a finite number"),
        ("lm 0,5\n", "weights.txt:1: .*not a finite number"),
        ("lm 1e300\n", "weights.txt:1: .*beyond the limit"),
        ("lm\n", "weights.txt:1: expected a feature name and a number"),
        ("lm 1\nlm 2\n", "weights.txt:2: lm has a weight already"),
        ("", "weights.txt: there are no weights"),
    ],
)
def test_a_bad_line_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
