"""Each numbered tokeniser gives the words that it gave when it was released."""

import pytest
from golden_words import GOLDEN, read_cases, recorded, tokenizer_of

from hiero.text.tokenizers.registry import TOKENIZERS, tokenizer_class
from hiero.text.tokens import kinds

ADVICE = (
    "Stored models depend on these words: with others, `forget` would subtract the wrong counts. "
    "To change them, add a new tokeniser number with golden files of its own, and never edit a "
    "golden file. docs/internals/text.md says how."
)
FOLDERS = sorted(path.parent for path in GOLDEN.glob("*/*/cases.jsonl"))


def test_the_registered_numbers_are_those_that_have_golden_files():
    frozen = {int(folder.parent.name) for folder in FOLDERS if read_cases(folder)}
    assert frozen == set(TOKENIZERS), f"Each number needs a folder in {GOLDEN}. {ADVICE}"


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda path: f"{path.parent.name}-{path.name}")
def test_a_tokenizer_gives_its_golden_words(folder):
    if "ja" in folder.name.split("-"):
        pytest.importorskip("fugashi")
    tokenizer = tokenizer_of(folder)
    assert type(tokenizer) is tokenizer_class(int(folder.parent.name))
    for case in read_cases(folder):
        assert recorded(tokenizer, case["source"], case["target"]) == case, ADVICE


def test_the_golden_cases_reach_every_kind_of_token():
    folder = GOLDEN / str(max(TOKENIZERS)) / "en-de"
    tokenizer = tokenizer_of(folder)
    texts = [case["source"] for case in read_cases(folder)]
    seen = {token.kind for text in texts for token in tokenizer.scan(text, None, tokenizer.source)}
    unseen = {
        name for name, kind in vars(kinds).items() if type(kind) is kinds.Kind and kind not in seen
    }
    # The scanner gives what it finds under these kinds another kind.
    assert unseen == {"STAND_IN", "ODD_WORD", "ELIDED", "ACCELERATED"}
