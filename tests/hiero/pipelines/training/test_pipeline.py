import os
import shutil
from dataclasses import replace

import pytest
from training import PETS, example_texts, run, stored_pairs, stored_rules, write_files

from hiero import Model
from hiero.corpus.inputs import CorpusFiles
from hiero.errors import HieroError, InputError
from hiero.lm.estimating.estimation import estimate
from hiero.lm.loading import load
from hiero.pipelines.checking import check
from hiero.pipelines.training import pipeline
from hiero.pipelines.training.api import train
from hiero.resources import Resources, ignore_progress
from hiero.settings import ModelSettings


def translate(model, text):
    with Model(model) as opened:
        return opened.translate(text).text


def test_three_lines_train_from_python_in_silence(tmp_path, capfd):
    write_files(tmp_path, *PETS)
    summary = train(str(tmp_path / "model"), tmp_path / "f", str(tmp_path / "e"))
    assert (summary.pairs, summary.dev_bleu) == (3, None)
    assert summary.rules == len(stored_rules(tmp_path / "model"))
    assert translate(tmp_path / "model", "un chien") == "a dog"
    assert capfd.readouterr() == ("", "")


def test_empty_and_long_pairs_are_skipped_with_their_alignments(tmp_path):
    source = f"\nchat\n{'mot ' * 101}\nle chien\nnoir\n"
    files = write_files(tmp_path, source, "cat\n \t\nword\nthe dog\nblack\n", "0-0\n\n0-0\n0-1\n\n")
    summary, _ = run(tmp_path / "model", files)
    assert (summary.pairs, summary.empty_pairs, summary.long_pairs) == (2, 2, 1)
    assert {pair.source: pair.alignments for pair in stored_pairs(tmp_path / "model")} == {
        ("le", "chien"): (((0, 1),),),
        ("noir",): ((),),
    }


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (("a\nb\n", "x\n"), r"2 lines.* 1"),
        (("a\nb\n", "x\ny\n", "0-0\n0-0\n0-0\n"), r"2 lines.* 3"),
        (("\nchat\n", "x\ncat\n", "\n0-1\n"), r"a0:2: alignment point 0-1 is out of range"),
        (("chat\n", "cat\n", "0-0\n", "-1-0\n"), r"a1:1: alignment point '-1-0'"),
        (("a\n\n", "\nb\n"), r"f: there is no pair to train on: 2 have an empty side"),
        (("", ""), r"f: there is no pair to train on"),
    ],
)
def test_a_bad_corpus_is_named_and_leaves_nothing(tmp_path, texts, message):
    files = write_files(tmp_path, *texts)
    before = set(tmp_path.iterdir())
    with pytest.raises(InputError, match=message):
        run(tmp_path / "model", files)
    assert set(tmp_path.iterdir()) == before


def test_alignments_in_one_file_must_be_on_every_pair(tmp_path):
    (tmp_path / "both").write_text("chat ||| cat |||\nchien ||| dog\n")
    with pytest.raises(InputError, match="both:2: "):
        run(tmp_path / "model", CorpusFiles(corpora=(tmp_path / "both",)))


@pytest.mark.parametrize("part", ["lm", "lm_texts", "dev_files"])
def test_other_bad_files_are_refused_before_aligning(tmp_path, part):
    files, bad, stages = write_files(tmp_path, *PETS), tmp_path / "bad", []
    bad.write_bytes(b"caf\xe9\n")
    value = {"lm": bad, "lm_texts": (bad,), "dev_files": CorpusFiles(bad, (bad,))}[part]
    resources = Resources(progress=lambda stage, *_: stages.append(stage))
    with pytest.raises(InputError, match=r"/bad\b"):
        run(tmp_path / "model", files, resources, **{part: value})
    assert not any(stage.startswith("Align") for stage in stages)
    assert {path.name for path in tmp_path.iterdir()} == {"f", "e", "bad"}


def test_a_malformed_tree_is_named(tmp_path):
    files = write_files(tmp_path, "(S (N cat))\n(S (N dog)\n", "chat\nchien\n")
    with pytest.raises(InputError, match="f:2: "):
        run(tmp_path / "model", files, settings=ModelSettings(source_format="tree"))


def test_a_full_disk_is_found_early(tmp_path, monkeypatch):
    usage = shutil.disk_usage(tmp_path)._replace(free=10)
    monkeypatch.setattr(shutil, "disk_usage", lambda path: usage)
    stages = []
    resources = Resources(progress=lambda stage, *_: stages.append(stage))
    with pytest.raises(HieroError, match=r"needs at least .* disk space"):
        run(tmp_path / "model", write_files(tmp_path, *PETS), resources)
    assert not any(stage.startswith("Align") for stage in stages)


def test_a_disk_that_may_be_too_small_gets_a_warning_first(tmp_path, monkeypatch):
    files, usage = write_files(tmp_path, *example_texts(40)), shutil.disk_usage(tmp_path)
    assert not any("disk" in message for message in run(tmp_path / "roomy", files)[1])
    words = len(" ".join(example_texts(40)[:2]).split())
    monkeypatch.setattr(shutil, "disk_usage", lambda path: usage._replace(free=90 * words))
    warning = run(tmp_path / "tight", files)[1][0]
    assert warning.startswith("Warning: training needs about") and "--temp-dir" in warning


def test_a_corpus_past_the_limit_is_refused_before_it_is_read(tmp_path):
    files, stages = write_files(tmp_path, *PETS), []
    os.truncate(files.source, (64 << 30) + 1)
    with pytest.raises(InputError, match="f: a corpus may have at most 64 GiB"):
        run(tmp_path / "model", files, Resources(progress=lambda *step: stages.append(step)))
    assert not stages and not list(tmp_path.glob(".*"))


def test_a_corpus_of_unknown_size_is_refused_as_it_passes_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr("hiero.pipelines.intake.limits.MOST_PAIRS", 1500)
    with pytest.raises(InputError, match="at most 64 GiB of text and 1,500 pairs"):
        run(tmp_path / "model", write_files(tmp_path, "a\n" * 2000, "b\n" * 2000))


def test_alignments_that_stop_between_two_blocks_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("hiero.pipelines.training.reading._PAIRS_A_BLOCK", 1)
    (tmp_path / "one").write_text("chat ||| cat ||| 0-0\n")
    (tmp_path / "two").write_text("chien ||| dog\n")
    with pytest.raises(InputError, match="two:1: some pairs have an alignment"):
        run(tmp_path / "model", CorpusFiles(corpora=(tmp_path / "one", tmp_path / "two")))


def test_the_language_model_takes_an_order_and_more_text_or_is_given(tmp_path):
    files = write_files(tmp_path, *PETS)
    (tmp_path / "more").write_text("a zebra\n\n")
    run(tmp_path / "own", files, lm_order=2, lm_texts=(tmp_path / "more",))
    lm = load(tmp_path / "own/lm.bin")
    assert (lm.order, "zebra" in lm, "dog" in lm) == (2, True, True)
    estimate([["an", "okapi"]], 3, tmp_path / "given.arpa", Resources())
    run(tmp_path / "given", files, lm=tmp_path / "given.arpa")
    lm = load(tmp_path / "given/lm.bin")
    assert (lm.order, "okapi" in lm, "dog" in lm) == (3, True, False)


def test_each_method_gives_every_pair_an_alignment(tmp_path):
    run(tmp_path / "model", write_files(tmp_path, *PETS), align_with=("eflomal", "hmm", "prefix"))
    assert [pair.alignments for pair in stored_pairs(tmp_path / "model")] == [
        (((0, 0), (1, 1)),) * 3
    ] * 3


def test_raw_text_goes_in_and_comes_out(tmp_path):
    source = "El gato duerme.\nEl perro come.\nVeo el gato.\nVeo el perro.\n"
    target = "The cat sleeps.\nThe dog eats.\nSee the cat.\nSee the dog.\n"
    settings = ModelSettings(source_lang="es", target_lang="en")
    run(tmp_path / "model", write_files(tmp_path, source, target), settings=settings)
    assert translate(tmp_path / "model", "El perro duerme.") == "The dog sleeps."


def interrupt(tmp_path, monkeypatch, files, **job):
    """Stops a training run after every stage has finished, but before the model is assembled."""

    def stop(*arguments):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(pipeline, "assemble", stop)
        run(tmp_path / "model", files, **job)
    assert not (tmp_path / "model").exists()


def reused(messages):
    prefix, suffix = "Reusing the ", " of an interrupted run."
    return {m.removeprefix(prefix).removesuffix(suffix) for m in messages if m.startswith(prefix)}


STAGES = {
    *("tokenised text", "language model", "word alignment", "aligner"),
    *("morphology", "negators", "grammar"),
}


@pytest.mark.parametrize(
    ("change", "redone"),
    [
        ({}, set()),
        ({"lm_order": 3}, {"language model"}),
        ({"settings": ModelSettings(max_phrase_length=1)}, {"negators", "grammar"}),
        ({"align_with": ("prefix",)}, {"aligner", "negators", "grammar"}),
    ],
)
def test_resuming_redoes_only_what_a_change_touches(tmp_path, monkeypatch, change, redone):
    files = write_files(tmp_path, *PETS)
    interrupt(tmp_path, monkeypatch, files)
    summary, messages = run(tmp_path / "model", files, **change)
    assert reused(messages) == STAGES - redone
    assert summary == run(tmp_path / "fresh", files, **change)[0]
    assert stored_rules(tmp_path / "model") == stored_rules(tmp_path / "fresh")
    assert not list(tmp_path.glob(".*"))


def test_a_changed_corpus_of_the_same_size_is_not_resumed(tmp_path, monkeypatch):
    interrupt(tmp_path, monkeypatch, write_files(tmp_path, *PETS))
    _, messages = run(tmp_path / "model", write_files(tmp_path, PETS[0], PETS[1].upper()))
    assert not reused(messages)
    assert translate(tmp_path / "model", "un chien") == "A DOG"


def test_a_stage_that_has_lost_a_file_is_redone(tmp_path, monkeypatch):
    files = write_files(tmp_path, *PETS)
    interrupt(tmp_path, monkeypatch, files)
    next(tmp_path.rglob("lm.bin")).write_bytes(b"")
    assert reused(run(tmp_path / "model", files)[1]) == STAGES - {"language model"}


@pytest.mark.parametrize("pruning", [{}, {"min_count": 3, "max_rules_per_source": 2}])
def test_tuning_holds_pairs_out_and_then_adds_them(tmp_path, monkeypatch, pruning):
    from hiero.pipelines.tuning import loop

    files = write_files(tmp_path, *(text * 2 for text in example_texts(20)))
    sources = {}

    def watched_tune(model, pairs, options, *others, tune=loop.tune):
        sources["dev"] = [pair.source for pair in pairs]
        sources["trained"] = [" ".join(pair.source) for pair in stored_pairs(model)]
        sources["lm"] = (model / "lm.bin").read_bytes()
        with Model(model) as opened:
            check(opened.project, ignore_progress)
            held = [dev.split(" ") for dev in sources["dev"]]
            with opened.base.store.reading():
                found = [
                    one for words in held for one in opened.base.store.matches.candidates(words)
                ]
                assert all(map(opened.base.store.corpus.with_digest, found))
        return tune(model, pairs, replace(options, rounds=1), *others)

    monkeypatch.setattr(loop, "tune", watched_tune)
    summary, _ = run(tmp_path / "tuned", files, tune=True, settings=ModelSettings(**pruning))
    run(tmp_path / "plain", files, settings=ModelSettings(**pruning))
    assert len(set(sources["dev"])) == len(sources["dev"]) == 2
    assert not set(sources["dev"]) & set(sources["trained"])
    assert sources["lm"] != (tmp_path / "plain/lm.bin").read_bytes()
    assert summary.pairs == 40 and summary.dev_bleu > 0
    assert stored_rules(tmp_path / "tuned") == stored_rules(tmp_path / "plain")
    assert (tmp_path / "tuned/lm.bin").read_bytes() == (tmp_path / "plain/lm.bin").read_bytes()


def test_too_few_pairs_to_hold_out_still_train(tmp_path):
    summary, messages = run(tmp_path / "model", write_files(tmp_path, *PETS), tune=True)
    assert (summary.pairs, summary.dev_bleu) == (3, None)
    assert any(message.startswith("Not tuning") for message in messages)
