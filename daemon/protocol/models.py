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
    from hiero.model.model import Model  # Deferred, so that a front end does not load numpy.

    with ExitStack() as stack:
        yield [stack.enter_context(Model(path, options)) for path, options in models.items()]
