import json
import shutil
import subprocess
import sys

import pytest
from golden_words import GOLDEN

from hiero.errors import ModelError
from hiero.text.tokenizers.registry import LATEST, load_tokenizer


@pytest.mark.parametrize(
    ("number", "cause"),
    [
        (LATEST + 1, r"source\.json: was made by a newer hiero"),
        (0, "there is no tokeniser 0"),
        ("2", r"source\.json: is damaged"),
        (1, "its two sides name different tokenisers"),
    ],
)
def test_a_wrong_number_is_refused(tmp_path, number, cause):
    folder = shutil.copytree(GOLDEN / "2/en-de", tmp_path / "text")
    path = folder / "source.json"
    path.write_text(json.dumps(json.loads(path.read_bytes()) | {"version": number}))
    with pytest.raises(ModelError, match=cause):
        load_tokenizer(folder, "en", "de")


@pytest.mark.parametrize("number", [1, 2])
def test_tokenizer_1_is_imported_only_for_a_model_that_has_it(number):
    program = (
        "import pathlib, sys, hiero.translation.raw_passages, hiero.text.raw as raw\n"
        "raw.RawText(pathlib.Path(sys.argv[1]), 'en', 'de').read('The cat.', None)\n"
        "print(any('version1' in name for name in sys.modules))"
    )
    command = [sys.executable, "-c", program, GOLDEN / f"{number}/en-de"]
    assert subprocess.check_output(command, text=True).strip() == str(number == 1)
