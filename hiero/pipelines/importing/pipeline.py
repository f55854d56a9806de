"""From the files that the user names to a finished model."""

import shutil
from dataclasses import dataclass, replace
from pathlib import Path

from hiero.corpus.lines import open_binary
from hiero.errors import InputError
from hiero.interop.conventions import foreign_recipe
from hiero.interop.joshua_config import read_joshua_config
from hiero.interop.moses_ini import read_moses_ini
from hiero.interop.weights import content_lines, parse_weights
from hiero.lm.loading import install
from hiero.model.files.folder import ModelFolder
from hiero.model.files.integrity import record_files
from hiero.model.files.staging import staged_model
from hiero.pipelines.building.creation import create_imported_store
from hiero.pipelines.importing.exported import (
    are_hiero_weights,
    plan_from_original,
    plan_from_weights,
)
from hiero.pipelines.importing.foreign import plan_foreign
from hiero.pipelines.importing.plan import Plan
from hiero.pipelines.importing.reading import first_rule
from hiero.resources import Resources
from hiero.search.weights import format_weights

_STANDARD_INPUT = Path("-")


@dataclass(frozen=True)
class RuleFiles:
    rules: Path
    format_name: str
    weights: Path


@dataclass(frozen=True)
class JoshuaConfig:
    path: Path


@dataclass(frozen=True)
class ImportJob:
    source: RuleFiles | JoshuaConfig | Path
    """A table with its weights, a joshua.config or a moses.ini."""
    lm: Path | None = None
    reordering_limit: int | None = None
    force: bool = False


@dataclass(frozen=True)
class ImportSummary:
    rules: int
    grammar: str
    notes: tuple[str, ...]


def import_model(model: Path, job: ImportJob, resources: Resources) -> ImportSummary:
    with staged_model(model, job.force, resources.temp_dir) as staging:
        resources = replace(resources, temp_dir=staging.scratch)
        if isinstance(job.source, Path):
            plan = plan_foreign(read_moses_ini(job.source, job.lm), staging.scratch, resources)
        elif isinstance(job.source, JoshuaConfig):
            recipe = read_joshua_config(job.source.path, job.lm)
            plan = plan_foreign(recipe, staging.scratch, resources)
        else:
            files = replace(job.source, rules=_rereadable(job.source.rules, staging.scratch))
            plan = _plan_rules(files, job.lm, staging.scratch, resources)
        settings = plan.settings
        if job.reordering_limit is not None:
            settings = replace(settings, reordering_limit=job.reordering_limit)
        folder = ModelFolder(staging.model)
        if plan.lm:
            install(plan.lm, folder.lm, resources)
        for path in plan.copies:
            (shutil.copytree if path.is_dir() else shutil.copyfile)(path, folder.path / path.name)
        folder.weights.write_text(format_weights(plan.weights), encoding="utf-8")
        rules = create_imported_store(folder, settings, plan.rules, resources)
        record_files(folder)
    return ImportSummary(rules, settings.grammar, plan.notes)


def _plan_rules(files: RuleFiles, lm: Path | None, scratch: Path, resources: Resources) -> Plan:
    original = ModelFolder(files.weights.parent)
    if files.weights == original.weights and original.grammar.exists():
        return plan_from_original(files.rules, files.format_name, original, lm, scratch, resources)
    lines = list(content_lines(files.weights))
    if any(line.replace(" ", "").startswith("tm=") for _, line in lines):
        raise InputError(f"{files.weights}: is a configuration; give it as --joshua-config")
    weights = parse_weights(lines, files.weights)
    if not weights:
        raise InputError(f"{files.weights}: there are no weights")
    if are_hiero_weights(weights):
        return plan_from_weights(files.rules, files.format_name, weights, lm, scratch, resources)
    recipe = foreign_recipe(files.format_name, files.rules, first_rule(files.rules), weights, lm)
    return plan_foreign(recipe, scratch, resources)


def _rereadable(path: Path, scratch: Path) -> Path:
    """The table's path, or a copy of it if it is a pipe, since its first line is read twice."""
    if path != _STANDARD_INPUT and path.is_file():
        return path
    copy = scratch / "piped-rules"
    with open_binary(path) as pipe, copy.open("wb") as file:
        shutil.copyfileobj(pipe, file)
    return copy
