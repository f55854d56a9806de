"""Verifying a model's files against their checksums, and recording those anew."""

from collections.abc import Callable

from hiero.errors import ModelError
from hiero.model.base import Base
from hiero.model.files.folder import ModelFolder
from hiero.model.files.integrity import Finding, Verdict, cut_weights, record_files, survey
from hiero.store.sqlite.log_damage import check_log


def check_files(folder: ModelFolder, report: Callable[[str], None], *, accepts: bool) -> None:
    """Needs no open model. With `accepts`, only certain damage is an error."""
    if folder.grammar.is_file():
        check_log(folder.grammar)
        _judge(survey(folder, folder.parts, None), report, accepts)


def check_weights(base: Base) -> None:
    if finding := cut_weights(base.folder, base.feature_names):
        raise ModelError(str(finding))


def record_checksums(base: Base) -> None:
    """Accepts edited and deleted files and lost rows, but no row that is damaged."""
    with base.store.writing():
        base.store.checksums.verify_rows()
        base.store.checksums.record_all()
        record_files(base.folder)


def _judge(findings: list[Finding], report: Callable[[str], None], accepts: bool) -> None:
    failing = (Verdict.DAMAGED,) if accepts else (Verdict.DAMAGED, Verdict.DOUBTFUL)
    if faults := [one for one in findings if one.verdict in failing]:
        others = ", ".join(str(one.path) for one in faults[1:])
        raise ModelError(f"{faults[0]}. Also damaged: {others}" if others else str(faults[0]))
    for finding in () if accepts else findings:
        report(f"Note: {finding}.")
