"""Verifying a model's files against their checksums, and recording those anew."""

from collections.abc import Callable

from hiero.errors import ModelError
from hiero.model.files.folder import ModelFolder
from hiero.model.files.integrity import Finding, Verdict, cut_weights, record_files, survey
from hiero.model.project import Project
from hiero.store.sqlite.log_damage import check_log


def check_files(folder: ModelFolder, report: Callable[[str], None], *, accepts: bool) -> None:
    """Needs no open model. With `accepts`, only certain damage is an error."""
    if folder.grammar.is_file():
        check_log(folder.grammar)
        _judge(survey(folder, folder.parts, None), report, accepts)


def check_weights(project: Project) -> None:
    if finding := cut_weights(project.folder, project.base.feature_names):
        raise ModelError(str(finding))


def record_checksums(project: Project) -> None:
    """Accepts edited and deleted files and lost rows, but no row that is damaged."""
    with (store := project.store).writing():
        store.checksums.verify_rows()
        store.checksums.record_all()
        record_files(project.folder)


def _judge(findings: list[Finding], report: Callable[[str], None], accepts: bool) -> None:
    failing = (Verdict.DAMAGED,) if accepts else (Verdict.DAMAGED, Verdict.DOUBTFUL)
    if faults := [one for one in findings if one.verdict in failing]:
        others = ", ".join(str(one.path) for one in faults[1:])
        raise ModelError(f"{faults[0]}. Also damaged: {others}" if others else str(faults[0]))
    for finding in () if accepts else findings:
        report(f"Note: {finding}.")
