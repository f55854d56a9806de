import re
import subprocess
import sys
from pathlib import Path

import pytest

from hiero import DecodeOptions, Model
from hiero.errors import ModelError
from hiero.model.files import memory
from hiero.model.files.folder import ModelFolder

MB = 1 << 20


def grow(path, size):
    """kenlm ignores bytes after the word list that ends its file, so a file can be padded."""
    with path.open("ab") as file:
        file.truncate(size)


def least(*models, **layout):
    with pytest.raises(ModelError, match="needs --memory") as refusal:
        memory.share(0, models, **layout)
    return int(re.search(r"--memory (\d+)M", str(refusal.value))[1]) * MB


def test_the_budget_that_a_refusal_names_is_the_least_that_opens(example_model):
    needed = least(example_model)
    Model(example_model, DecodeOptions(memory=needed)).close()
    with pytest.raises(ModelError, match=f"needs --memory {needed // MB}M"):
        Model(example_model, DecodeOptions(memory=needed - MB))
    (lenient,) = memory.share(1, [example_model], strict=False)
    assert needed - MB < lenient <= needed


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_language_model_too_large_to_map_gives_the_same_translations(model_path, example):
    grow(model_path / "lm.bin", 500 * MB)
    lines = example.dev_source.read_text(encoding="utf-8").splitlines()[:20]
    found = []
    for budget, is_mapped in ((least(model_path), False), (1000 * MB, True), (None, False)):
        with Model(model_path, DecodeOptions(memory=budget)) as model:
            found.append([model.translate(line, nbest=5) for line in lines])
            maps = Path("/proc/self/maps").read_text(encoding="utf-8")
            assert (str(model_path / "lm.bin") in maps) == is_mapped
            has_whole_cache = model.stats()["cache_budget"] == DecodeOptions.cache_bytes
            assert has_whole_cache == (is_mapped or budget is None)
    assert found[0] == found[1] == found[2]


@pytest.mark.parametrize("workers", [1, 2, 5])
def test_the_workers_caches_and_pages_never_outgrow_what_is_spare(model_path, workers):
    grow(model_path / "lm.bin", 100 * MB)
    floor = least(model_path, workers=workers)
    kinds = set()
    for spare in range(0, 400 * MB, 7 * MB):
        (budget,) = memory.share(floor + spare, [model_path], workers=workers)
        plan = memory.plan(ModelFolder(model_path), DecodeOptions(memory=budget))
        pages = workers * plan.lm_cache_bytes if plan.lm_cache_bytes else 100 * MB
        assert workers * plan.cache_bytes + pages <= spare + (workers * 5 + 1) * MB
        kinds.add(plan.lm_cache_bytes is None)
    assert kinds == {False, True}


def test_code_counts_once_and_the_interpreter_once_a_process(example_model, model_path):
    alone = least(example_model)
    assert alone < least(example_model, model_path) < least(example_model, workers=2) < 2 * alone
    assert least(example_model, updater=True) == least(example_model, workers=2)
    assert least(example_model, front_end=30 * MB) == alone + 30 * MB


def test_a_process_with_no_model_can_ask_cheaply():
    program = "import sys, hiero.model.files.memory; print({'numpy', 'kenlm'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"
