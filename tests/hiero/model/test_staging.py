import os

import pytest

from hiero.errors import HieroError, InputError
from hiero.model.files.staging import staged_model


def build(model, text="new", force=False, temp_dir=None):
    with staged_model(model, force, temp_dir) as staging:
        (staging.scratch / "run").write_text("temporary")
        (staging.model / "grammar.sqlite").write_text(text)


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_text() for path in files}


@pytest.mark.parametrize("name", ["model", "my módel", "new/parents/model", "m" * 255])
def test_only_the_model_is_left(tmp_path, name):
    (tmp_path / "temp").mkdir()
    build(tmp_path / name, temp_dir=tmp_path / "temp")
    assert contents(tmp_path) == {f"{name}/grammar.sqlite": "new"}
    assert not list(tmp_path.rglob(".*")) and not list((tmp_path / "temp").iterdir())


def test_an_empty_folder_is_used_and_keeps_its_permissions(tmp_path):
    (tmp_path / "model").mkdir(0o700)
    build(tmp_path / "model")
    assert contents(tmp_path) == {"model/grammar.sqlite": "new"}
    assert (tmp_path / "model").stat().st_mode & 0o777 == 0o700


def test_force_replaces_the_whole_model_but_keeps_the_user_s_files(tmp_path):
    build(tmp_path / "model", "old")
    for name in ("reranker.npz", "grammar.sqlite-wal", "notes.txt"):
        (tmp_path / "model" / name).write_text("old")
    with pytest.raises(InputError, match="--force replaces it"):
        build(tmp_path / "model")
    build(tmp_path / "model", force=True)
    assert contents(tmp_path) == {"model/grammar.sqlite": "new", "model/notes.txt": "old"}


def test_force_follows_a_link_to_a_model(tmp_path):
    build(tmp_path / "real", "old")
    (tmp_path / "link").symlink_to("real")
    build(tmp_path / "link", force=True)
    assert (tmp_path / "link").is_symlink()
    assert contents(tmp_path / "real") == {"grammar.sqlite": "new"}


@pytest.mark.parametrize(
    ("name", "cause"),
    [("papers", "is not a model"), ("papers/weights.txt", "is a file"),
     ("papers/weights.txt/model", "cannot create")],
)  # fmt: skip
def test_force_never_replaces_what_is_no_model(tmp_path, name, cause):
    (tmp_path / "papers").mkdir()
    (tmp_path / "papers/weights.txt").write_text("mine")
    with pytest.raises(InputError, match=cause):
        build(tmp_path / name, force=True)
    assert contents(tmp_path) == {"papers/weights.txt": "mine"}


def test_the_working_folder_is_not_pulled_from_under_the_user(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match="name a folder inside it"):
        build(tmp_path)


def test_a_second_builder_is_refused_and_the_first_goes_on(tmp_path):
    with staged_model(tmp_path / "model", False, None) as staging:
        (staging.model / "grammar.sqlite").write_text("first")
        with pytest.raises(HieroError, match="another process"):
            build(tmp_path / "model")
    assert contents(tmp_path) == {"model/grammar.sqlite": "first"}


def test_a_model_that_appears_meanwhile_is_not_overwritten(tmp_path):
    with pytest.raises(HieroError, match="already"), staged_model(tmp_path / "model", False, None):
        (tmp_path / "model").mkdir()
        (tmp_path / "model/grammar.sqlite").write_text("theirs")
    assert contents(tmp_path) == {"model/grammar.sqlite": "theirs"}


def fail(model, error):
    with pytest.raises(type(error)), staged_model(model, False, None) as staging:
        (staging.kept / "stage").write_text("done")
        raise error


def test_bad_input_leaves_nothing_but_spares_an_earlier_run_s_work(tmp_path):
    fail(tmp_path / "new/model", InputError("bad"))
    assert not list(tmp_path.iterdir())
    fail(tmp_path / "model", KeyboardInterrupt())
    fail(tmp_path / "model", InputError("bad"))
    assert contents(tmp_path)[".model.unfinished/kept/stage"] == "done"
    assert not (tmp_path / "model").exists()


@pytest.mark.parametrize(("renames", "survivor"), [(0, "old"), (1, "old"), (2, "new")])
def test_a_kill_while_replacing_loses_nothing(tmp_path, renames, survivor):
    model, temp = tmp_path / "model", tmp_path / "temp"
    temp.mkdir()
    build(model, "old")
    (model / "notes.txt").write_text("mine")
    if (child := os.fork()) == 0:
        allowed = [os.rename] * renames
        os.rename = lambda *paths: allowed.pop()(*paths) if allowed else os._exit(9)
        try:
            build(model, force=True, temp_dir=temp)
        finally:
            os._exit(0)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 9
    with pytest.raises(InputError, match="already"):
        build(model)
    assert contents(tmp_path) == {"model/grammar.sqlite": survivor, "model/notes.txt": "mine"}
