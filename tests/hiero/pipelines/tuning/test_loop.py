import shutil
from dataclasses import replace

import numpy as np
import pytest
import sacrebleu
from projects import contents
from synthetic import compounding
from threadpoolctl import ThreadpoolController
from tiny_models import RELEASED

from hiero import Model, train
from hiero.corpus.inputs import CorpusFiles, TextPair
from hiero.documents.reading import read_pairs
from hiero.errors import InputError
from hiero.pipelines.tuning.loop import TuneOptions, tune
from hiero.resources import Resources
from hiero.scorers.effort import RECIPES
from hiero.scorers.format_2.scorers import ORDER_MODEL_FILE, RESCORER_FILE
from hiero.settings import ModelSettings

QUICK = TuneOptions(rounds=2, nbest=20, beam=20, context=False)


@pytest.fixture(scope="module")
def dev(example):
    return list(read_pairs(CorpusFiles(example.dev_source, (example.dev_target,))))


@pytest.fixture
def spoiled(model_path):
    """A model whose weights leave much to gain."""
    with Model(model_path) as model:
        weights = dict(model.project.weights) | {"words": -3.0, "lm": 0.0, "swaps": 3.0}
    text = "".join(f"{name} {weight}\n" for name, weight in weights.items())
    (model_path / "weights.txt").write_text(text, encoding="utf-8")
    return model_path


def run(path, pairs, workers=1, report=lambda line: None, **changes):
    return tune(path, pairs, replace(QUICK, **changes), Resources(workers=workers), report)


@pytest.mark.parametrize("method", ["risk", "mira", "mert", "simplex"])
def test_tuning_raises_bleu_and_reports_what_the_kept_weights_score(spoiled, dev, method):
    lines = []
    summary = run(spoiled, dev, report=lines.append, method=method, rounds=4, beam=TuneOptions.beam)
    assert summary.dev_bleu > summary.start_bleu + 3
    assert [line.split(":")[0] for line in lines] == [
        *(f"Round {n}" for n in range(summary.rounds + 1)),
        "Confidence",
    ]
    with Model(spoiled) as model:
        output = [model.translate(pair.source).text for pair in dev]
    scored = sacrebleu.corpus_bleu(output, [[pair.targets[0] for pair in dev]], tokenize="none")
    assert summary.dev_bleu == pytest.approx(scored.score)


def test_compounds_count_as_they_are_written(tmp_path):
    """The reference has four words and the translation three, but eight and five parts."""
    sides = tmp_path / "en", tmp_path / "de"
    for path, side in zip(sides, zip(*compounding.pairs(), strict=True), strict=True):
        path.write_text("\n".join(side), encoding="utf-8")
    train(tmp_path / "model", *sides, settings=ModelSettings(source_lang="en", target_lang="de"))
    pair = TextPair("show the file name", ("zeige die Dateiname Dateigröße",), "dev")
    lines = []
    run(tmp_path / "model", [pair], report=lines.append, rounds=0)
    assert "length ratio 0.750" in lines[0]


def test_any_worker_count_gives_the_same_weights(spoiled, dev, tmp_path):
    other = shutil.copytree(spoiled, tmp_path / "other")
    pairs = (dev * 60)[:60]
    assert run(spoiled, pairs, rounds=1) == run(other, pairs, workers=2, rounds=1)
    assert (spoiled / "weights.txt").read_bytes() == (other / "weights.txt").read_bytes()


def test_blas_has_one_thread_while_tuning_and_the_callers_number_after(model_path, dev):
    blas = ThreadpoolController().select(user_api="blas")

    def threads():
        return {library["num_threads"] for library in blas.info()}

    seen = []
    with blas.limit(limits=2):
        run(model_path, dev, report=lambda _: seen.append(threads()), rounds=0)
        assert (seen, threads()) == ([{1}, {1}], {2})


def test_an_interrupted_run_keeps_its_best_round(spoiled, dev):
    lines = []

    def interrupt(line):
        lines.append(line)
        if line.startswith("Round 1"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(spoiled, dev, report=interrupt)
    assert lines[-1].endswith("kept")
    assert f"BLEU {run(spoiled, dev, rounds=0).dev_bleu:.2f}" in lines[-1]


def test_weights_that_nothing_beats_stay_as_they_were(model_path, dev):
    before = (model_path / "weights.txt").read_bytes()
    with Model(model_path) as model:
        echo = [TextPair(pair.source, (model.translate(pair.source).text,)) for pair in dev]
    assert run(model_path, echo, beam=TuneOptions.beam).dev_bleu == pytest.approx(100)
    assert (model_path / "weights.txt").read_bytes() == before


def test_every_reference_counts(model_path, dev):
    """The model's own translation is the first and the second reference by turns."""
    with Model(model_path) as model:
        own = [(model.translate(pair.source).text, "nothing like it") for pair in dev]
    two = [replace(pair, targets=own[at][:: (-1) ** at]) for at, pair in enumerate(dev)]
    assert run(model_path, two, rounds=0, beam=TuneOptions.beam).dev_bleu == pytest.approx(100)


def test_context_models_are_learned_and_features_can_be_held_at_zero(spoiled, dev):
    run(spoiled, dev, context=True, rounds=1, zeroed=("lm",))
    with Model(spoiled) as model:
        assert model.project.weights["joint_words"] != 0
        assert model.project.weights["class_lm"] != 0
        assert model.project.weights["channel"] != 0
        assert model.project.weights["lm"] == 0


def test_the_seed_does_not_change_the_default_optimisers_weights(spoiled, dev, tmp_path):
    other = shutil.copytree(spoiled, tmp_path / "other")
    assert run(spoiled, dev, seed=1) == run(other, dev, seed=2)
    assert (spoiled / "weights.txt").read_bytes() == (other / "weights.txt").read_bytes()


def test_a_joint_model_takes_over_from_the_networks_of_release_0_1_0(spoiled, dev):
    shutil.copy(RELEASED.path / RESCORER_FILE, spoiled)
    shutil.copy(RELEASED.path / ORDER_MODEL_FILE, spoiled)
    with (spoiled / "weights.txt").open("a", encoding="utf-8") as file:
        file.write("rescorer 0.1\norder_near 0.1\n")
    lines = []
    run(spoiled, dev, report=lines.append, context=True, rounds=1)
    assert any(line.startswith("Stored weights") for line in lines)
    with Model(spoiled) as model:
        assert model.project.weights["rescorer"] == model.project.weights["order_near"] == 0
        assert model.project.weights["joint_words"] > 0


def test_progress_runs_over_all_rounds(spoiled, dev):
    seen = []
    resources = Resources(progress=lambda *step: seen.append(step))
    summary = tune(spoiled, dev, QUICK, resources, lambda _: None)
    total = (QUICK.rounds + 1) * len(dev)
    assert seen == [
        *(("Tuning", done + 1, total) for done in range((summary.rounds + 1) * len(dev))),
        *(("Fitting confidence", done + 1, len(dev)) for done in range(len(dev))),
    ]


def test_new_weights_retire_the_reranker(spoiled, dev):
    assert run(spoiled, dev, rounds=0, rerank=True).reranker_bleu is not None
    with Model(spoiled) as model:
        reranked = [model.translate(pair.source).text for pair in dev]
        plain = [" ".join(model.project.search(pair.source, 1).best.words) for pair in dev]
    assert reranked != plain
    lines = []
    run(spoiled, dev, report=lines.append, rounds=1)
    assert not (spoiled / "reranker.npz").exists()
    assert lines[-2].startswith("Removed the reranker")


def test_unusable_pairs_are_skipped_and_counted(model_path, dev):
    lines = []
    unusable = [TextPair("", ("a",), where="dev:1"), TextPair("a " * 101, ("a",))]
    run(model_path, unusable + dev, report=lines.append, rounds=0)
    assert lines[0].startswith("Skipped 2 dev pairs")
    with pytest.raises(InputError, match="dev:1: the dev set has no pair"):
        run(model_path, unusable)


def test_two_processes_learn_the_same_scorers_as_one(model_path, dev, tmp_path, monkeypatch):
    monkeypatch.setattr("hiero.pipelines.tuning.scorers._PAIRS_FOR_HELPERS", 0)
    other, lines = shutil.copytree(model_path, tmp_path / "other"), []
    run(model_path, dev[:5], context=True, rounds=1, effort="low")
    run(other, dev[:5], 2, lines.append, context=True, rounds=1, effort="low")
    assert "beside it" in lines[0]
    files = [contents(path) | {"grammar.sqlite": None} for path in (model_path, other)]
    assert files[0] == files[1]


def test_an_effort_learns_the_networks_again_at_its_size(short_model, dev, tmp_path):
    path, widths = shutil.copytree(short_model, tmp_path / "model"), []
    for effort in (None, "low", None):
        run(path, dev[:5], context=True, rounds=1, effort=effort)
        with np.load(path / "joint-model.npz") as arrays:
            widths.append(arrays["source"].shape[1])
    assert widths == [RECIPES[name].joint.width for name in ("medium", "low", "low")]


def test_a_length_that_is_far_off_is_corrected_before_optimising(spoiled, dev):
    (spoiled / "weights.txt").write_text("words -3\nlm 0.8\nunknown -100\n")
    lines = []
    run(spoiled, dev, report=lines.append, rounds=1)
    assert lines[1].startswith("Round 0, length corrected")
    before, after = (float(line.split("ratio ")[1][:5]) for line in lines[:2])
    assert before < after < 1.025


def test_a_sample_corrects_the_length_but_the_stored_weights_are_scored_whole(
    spoiled, dev, monkeypatch
):
    (spoiled / "weights.txt").write_text("words -3\nlm 0.8\nunknown -100\n")
    stored = run(spoiled, dev, rounds=0).dev_bleu
    monkeypatch.setattr("hiero.pipelines.tuning.passes._LEAST_SAMPLE", len(dev) // 3)
    lines = []
    summary = run(spoiled, dev, report=lines.append, rounds=1)
    labels = [line.split(":")[0] for line in lines]
    assert labels[:2] == ["Round 0", "Round 0, length corrected"]
    assert sum(label.startswith("Round 1") for label in labels) == 1
    assert summary.start_bleu == stored < summary.dev_bleu
    assert run(spoiled, dev, rounds=0).dev_bleu == summary.dev_bleu
