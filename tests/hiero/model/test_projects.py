"""Small projects over a base that is only read."""

import json
import shutil
from pathlib import Path

import pytest
import training
from commands import call_hiero
from projects import contents, log, make_project, said, succeed, translated, update, write_pairs
from synthetic import negating

import hiero
from hiero import DecodeOptions, Model, ModelError, ModelSettings
from hiero.daemon.protocol.models import open_models
from hiero.model.files.folder import ModelFolder
from hiero.model.files.integrity import record_files
from hiero.model.files.memory import share
from hiero.pipelines.updating import moving

CAPYBARA = "Mi hermana compra un capibara.", "My sister buys a capybara."
MOGGY = [
    ("El gato duerme.", "The moggy sleeps."),
    ("Mi gato juega en la casa.", "My moggy plays in the house."),
    ("El gato está feliz.", "The moggy is happy."),
]
STORED = Path(__file__).parents[2] / "stored_models"


@pytest.fixture
def project(tmp_path, raw_path):
    return make_project(tmp_path / "project", raw_path, [CAPYBARA, *MOGGY])


@pytest.fixture(scope="module")
def retrained(tmp_path_factory):
    """A base of other pairs, whose text folder and word ids differ from those of `raw_path`."""
    folder = tmp_path_factory.mktemp("retrained")
    texts = ("".join(text.splitlines(True)[:20:-1]) for text in training.example_texts(260))
    settings = ModelSettings(source_lang="es", target_lang="en")
    training.run(folder / "model", training.write_files(folder, *texts), settings=settings)
    return folder / "model"


def test_it_has_its_own_words_and_wording_and_the_base_is_untouched(tmp_path, raw_path):
    before = contents(raw_path)
    project = make_project(tmp_path / "project", raw_path, [CAPYBARA, *MOGGY])
    with Model(project) as model:
        found = model.translate("El capibara duerme.")
        assert (
            found.text.replace(" .", "."),
            [one.code for one in found.warnings if one.code != "doubtful"],
        ) == (
            "The capybara sleeps.",
            [],
        )
        assert said(model, "Mi gato duerme.") == "My moggy sleeps."
        assert model.translate(CAPYBARA[0]).confidence == 1
        model.learn("El perro duerme.", "The hound sleeps.")
    for command in (
        ("glossary", project, "coche", "motor"),
        ("compact", project, "--lm", "--full"),
    ):
        succeed(*command)
    assert translated(raw_path, "Mi gato duerme.") == "My cat sleeps."
    assert contents(raw_path) == before


def test_an_empty_project_translates_as_its_base(tmp_path, raw_path, example):
    lines = example.source.read_text("utf-8").splitlines()[200:230]
    with Model(make_project(tmp_path / "empty", raw_path)) as empty, Model(raw_path) as base:
        assert list(map(empty.translate, lines)) == list(map(base.translate, lines))


def test_it_writes_its_own_quotation_marks(tmp_path, raw_path):
    pairs = [
        (f"el {noun} “ve”", f"the {word} ‚sees‘")
        for noun, word in (("gato", "cat"), ("perro", "dog"))
    ]
    project = make_project(tmp_path / "project", raw_path, pairs)
    assert translated(project, "mi “casa”") == "my ‚house‘"
    assert translated(project, 'mi "casa"') == translated(raw_path, 'mi "casa"')


def test_its_own_words_keep_their_negations_and_are_found_in_either_case(tmp_path):
    pairs = [
        ("Unsorted list", "nicht sortierte Liste"),
        ("the file is not erasable", "die Datei ist unlöschbar"),
    ]
    base = negating.trained(tmp_path)
    polarity = json.loads((base / "polarity.json").read_text("utf-8"))
    polarity["source"]["prefixes"] = polarity["target"]["prefixes"] = ["un"]
    (base / "polarity.json").write_text(json.dumps(polarity))
    record_files(ModelFolder(base))
    with Model(make_project(tmp_path / "project", base, pairs)) as model:
        for text, wanted in (
            ("unsorted page", "nicht sortierte Seite"),
            ("the page is not erasable", "die Seite ist unlöschbar"),
        ):
            found = model.translate(text)
            assert (found.text, {one.code for one in found.warnings} - {"doubtful"}) == (
                wanted,
                set(),
            )
        assert "unlöschbar" not in said(model, "the page is erasable")


def test_every_command_takes_it(project, tmp_path):
    assert "ok: 4 pairs" in succeed("check", project).stdout
    assert str(tmp_path / "raw") in succeed("info", project).stdout
    assert "moggy" in succeed("explain", project, "Mi gato duerme.").stdout
    succeed("ban", project, "perro", "dog")
    assert "banned" in succeed("rules", project, "perro").stdout
    assert "dog" not in translated(project, "perro")
    assert translated(tmp_path / "raw", "perro") == "dog"
    rules = [succeed("export", path).stdout.count("\n") for path in (project, tmp_path / "raw")]
    assert rules[0] == rules[1] - 1
    succeed("backup", project, tmp_path / "elsewhere" / "copy")
    assert translated(tmp_path / "elsewhere" / "copy", "capibara") == "capybara"
    assert "shrink its base" in call_hiero("shrink", project, tmp_path / "s", "--size", "1M").stderr


def test_it_outranks_and_inherits_what_its_base_was_taught(project, raw_path):
    with Model(raw_path) as base:
        base.learn("El gato duerme.", "The puss sleeps.")
        base.learn("Hola.", "Hi.")
    for model, term in ((raw_path, "coche motor"), (raw_path, "casa hut"), (project, "casa home")):
        succeed("glossary", model, *term.split())
    with Model(project) as model:
        texts = "El gato duerme.", "Hola.", "coche", "casa"
        assert [said(model, t) for t in texts] == [MOGGY[0][1], "Hi.", "motor", "home"]


def test_projects_share_one_base_and_nothing_else(tmp_path, raw_path, project):
    other = make_project(tmp_path / "other", raw_path)
    (other / "weights.txt").write_text((raw_path / "weights.txt").read_text().replace("1.7", "0.3"))
    succeed("ban", other, "perro", "dog")
    paths, texts = (
        (project, raw_path, other),
        ("Mi gato duerme.", "El perro ve un capibara.", "perro"),
    )
    alone = []
    for path in paths:
        with Model(path) as model:
            alone.append([model.translate(text, nbest=3) for text in texts])
    with open_models(dict.fromkeys(paths, DecodeOptions())) as models:
        assert len({id(model.base) for model in models}) == 1
        in_turns = [[model.translate(text, nbest=3) for model in models] for text in texts]
    assert list(map(list, zip(*in_turns, strict=True))) == alone
    budget = 200 << 20
    assert share(budget, [raw_path])[0] - share(budget, paths)[0] == 2 << 20


def test_it_follows_a_base_that_is_updated_or_moved_with_it(tmp_path, project, raw_path):
    with Model(project) as model:
        update(raw_path, [("el lince", "the lynx")])
        assert said(model, "lince") == "lynx"
    (tmp_path / "new").mkdir()
    for folder in (project, raw_path):
        folder.rename(tmp_path / "new" / folder.name)
    assert translated(tmp_path / "new" / "project", "capibara") == "capybara"


def test_a_missing_or_retrained_base_is_an_error_until_the_project_moves(
    project, raw_path, retrained
):
    with Model(project) as running:
        shutil.rmtree(raw_path)
        assert "raw is missing; `hiero update" in call_hiero("info", project).stderr
        shutil.copytree(retrained, raw_path)
        for attempt in (lambda: running.translate("gato"), lambda: running.learn("a", "b")) * 2:
            with pytest.raises(ModelError, match="has changed, and reads text as other words"):
                attempt()
        assert "has changed" in call_hiero("info", project).stderr
        succeed("update", project, "--base", raw_path)
        assert said(running, "El capibara duerme.") == "The capybara sleeps."


@pytest.mark.parametrize("kind", ["retrained", "shrunk"])
def test_moving_loses_nothing(tmp_path, project, raw_path, retrained, kind):
    update(project, [("La casa es vieja.", "The dwelling is old.")], "--name", "night", "--learn")
    succeed("glossary", project, "coche", "motor")
    succeed("ban", project, "perro", "dog")
    with Model(project) as model:
        model.learn("Abrir", "Open it", context="button")
        model.learn("Abrir", "Opening", context="title")
        model.forget(*CAPYBARA)
    pairs, changes = succeed("export", project, "--pairs", "--format", "tmx").stdout, log(project)
    if kind == "shrunk":
        succeed("shrink", raw_path, retrained := tmp_path / "small", "--size", "2M")
    shutil.rmtree(raw_path)
    succeed("update", project, "--base", retrained)
    succeed("check", project)
    assert succeed("export", project, "--pairs", "--format", "tmx").stdout == pairs
    assert log(project) == changes
    assert translated(project, "Abrir", context="button") == "Open it"
    assert translated(project, "Mi gato compra el coche.") == "My moggy buys the motor."
    assert "dog" not in translated(project, "perro")
    succeed("revert", project, changes[-1]["number"])
    assert translated(project, "capibara") == "capybara"
    succeed("update", project, "--name", "night", "--remove")
    assert "dwelling" not in translated(project, "La casa es vieja.")


@pytest.mark.parametrize("step", ["_read_again", "_set_aside_unfit_weights"])
def test_a_move_that_stops_halfway_leaves_a_project_that_works(
    project, raw_path, retrained, monkeypatch, step
):
    do_step = getattr(moving, step)

    def stop(*arguments):
        do_step(*arguments)
        raise hiero.HieroError("stopped")

    monkeypatch.setattr(moving, step, stop)
    assert call_hiero("update", project, "--base", retrained).returncode == 1
    with Model(project) as model:
        assert model.base.folder.path == (raw_path if step == "_read_again" else retrained)
        assert said(model, "El capibara duerme.") == "The capybara sleeps."


def test_weights_for_other_features_are_set_aside_by_a_move(project, raw_path):
    (project / "weights.txt").write_text("lm 1\nchannel 2\n")
    assert "no feature 'channel'" in call_hiero("info", project).stderr
    assert "weights-before-move.txt" in succeed("update", project, "--base", raw_path).stderr
    assert (project / "weights-before-move.txt").read_text() == "lm 1\nchannel 2\n"
    assert translated(project, "capibara") == "capybara"


@pytest.mark.parametrize("how", ["backup", "cp", "rename"])
def test_a_copy_is_taken_up_by_a_machine_that_is_running(tmp_path, project, raw_path, how):
    machine = tmp_path / "machine"
    shutil.copytree(raw_path, machine / "raw")
    with Model(shutil.copytree(project, machine / "project")) as running:
        assert running.base.folder.path == machine / "raw"
        update(project, [("El lince duerme.", "The lynx sleeps.")])
        if how == "backup":
            succeed("backup", project, machine / "project", "--force")
        elif how == "cp":
            shutil.copytree(project, machine / "project", dirs_exist_ok=True)
        else:
            (machine / "project").rename(machine / "old")
            shutil.copytree(project, machine / "project")
        assert said(running, "Mi lince duerme.") == "My lynx sleeps."


def test_tuning_leaves_each_pair_out_and_writes_only_to_the_project(tmp_path, raw_path, example):
    sides = (
        path.read_text("utf-8").splitlines()[300:360] for path in (example.source, example.target)
    )
    pairs = [*zip(*sides, strict=True), ("El zorro. Mi zorro.", "The fox. My fox.")]
    before = contents(raw_path)
    project = make_project(tmp_path / "project", raw_path, pairs, "--tune")
    assert (project / "confidence.json").exists()
    assert "each left out in turn" in succeed("tune", project).stderr
    assert contents(raw_path) == before
    with Model(project) as model:
        assert "fox" not in model.project.search(pairs[-1][0], 1).hypotheses[0].words
        assert "fox" in model.project.search("Mi zorro.", 1).hypotheses[0].words


@pytest.mark.parametrize("name", ["format-2", "format-3"])
def test_a_released_model_is_a_base_as_it_is(tmp_path, name):
    base = shutil.copytree(STORED / name, tmp_path / "base")
    project = make_project(tmp_path / "project", base, [CAPYBARA])
    assert translated(project, "El capibara duerme.") == "The capybara sleeps."
    assert translated(project, "El matou duerme.") == "The  tomcat sleeps!"
    assert contents(base) == contents(STORED / name)


def test_python_makes_one_over_tokenised_text(tmp_path, example_model):
    files = training.write_files(tmp_path, "el lince duerme .\n", "the lynx sleeps .\n")
    hiero.train(tmp_path / "project", files.source, files.targets[0], base=example_model)
    assert translated(tmp_path / "project", "mi lince duerme .") == "my lynx sleeps."


@pytest.mark.parametrize(
    "options",
    [
        ("--grammar", "tree"),
        ("--grammar", "tree", "--head-final", "reorder", "--hf-feature"),
        ("--grammar", "phrase", "--reordering", "subtree"),
        ("--grammar", "normalized-2", "--sentence-lexicon"),
    ],
    ids=" ".join,
)
def test_the_papers_systems_are_bases_too(tmp_path, options):
    def tree(article, noun):
        return f"(NP (DT {article}) (NN {noun}))"

    pairs = [(tree("the", "cat"), "le chat"), (tree("a", "dog"), "un chien")]
    corpus = "--corpus", write_pairs(tmp_path / "trees.txt", pairs), "--source-format", "tree"
    succeed("train", tmp_path / "base", *corpus, *options)
    project = make_project(tmp_path / "p", tmp_path / "base", [(tree("the", "lynx"), "le loup")])
    assert translated(project, tree("a", "lynx")) == "un loup"


def test_what_cannot_be_is_refused(tmp_path, project, raw_path, example_model):
    new = tmp_path / "new"
    for status, cause, *arguments in (
        (1, "is a project itself", "train", new, "--base", project),
        (1, "apart from its base", "train", raw_path, "--base", raw_path, "--force"),
        (1, "no such folder", "train", new, "--base", tmp_path / "none"),
        (
            1,
            "translates es to en",
            "train",
            new,
            "--base",
            raw_path,
            "--source-lang=fr",
            "--target-lang=en",
        ),
        (2, "from --base", "train", new, "--base", raw_path, "--grammar", "phrase"),
        (1, "takes tokenised text", "update", project, "--base", example_model),
        (1, "is not a project", "update", raw_path, "--base", example_model),
        (2, "no other option", "update", project, "--base", raw_path, "--dry-run"),
    ):
        done = call_hiero(*arguments)
        assert (done.returncode, cause in done.stderr) == (status, True), done.stderr
    assert not new.exists()
    assert translated(project, "capibara") == "capybara"


@pytest.mark.parametrize("damage", [b"", b"{", b'{"places": [3]}', None])
def test_a_damaged_link_is_named_and_a_move_mends_it(project, raw_path, damage):
    link = project / "base.json"
    link.unlink() if damage is None else link.write_bytes(damage)
    done = call_hiero("info", project)
    assert (done.returncode, "base.json: is" in done.stderr) == (1, True)
    succeed("update", project, "--base", raw_path)
    succeed("check", project)
