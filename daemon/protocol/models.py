"""The models that one daemon serves."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from hiero.settings import DecodeOptions

if TYPE_CHECKING:
    from hiero.model.model import Model

Models = Mapping[Path, DecodeOptions]
"""Each model's folder, and the options to open it with."""


def model_names(paths: Sequence[Path]) -> tuple[str, ...]:
    """The name by which requests choose each model: its folder's, or its path if two clash."""
    names = [path.absolute().name for path in paths]
    return tuple(
        name if names.count(name) == 1 else str(path)
        for name, path in zip(names, paths, strict=True)
    )


@contextmanager
def open_models(models: Models) -> Iterator[list["Model"]]:
    """Projects over one base share it, and its caches."""
    # These imports are deferred, so that a front end does not load numpy.
    from hiero.model.bases import Bases
    from hiero.model.files.folder import ModelFolder
    from hiero.model.model import SharingModel

    bases = Bases()
    with ExitStack() as stack:
        # A base that is served itself opens first, since a project would open it only to read.
        opened = {
            path: stack.enter_context(SharingModel(path, models[path], bases))
            for path in sorted(models, key=lambda path: ModelFolder(path).is_project)
        }
        yield [opened[path] for path in models]
