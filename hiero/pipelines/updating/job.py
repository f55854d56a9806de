"""What an update is to do."""

from dataclasses import dataclass, field
from pathlib import Path

from hiero.corpus.inputs import Cleaning, CorpusFiles
from hiero.errors import InputError

DEFAULT_TOLERANCE = 0.5
"""A sound update may cost a dev set of a few hundred pairs this much BLEU by chance."""


@dataclass(frozen=True)
class UpdateJob:
    files: CorpusFiles | None = None
    name: str | None = None
    """The set that is to equal `files`, or that is to be removed."""
    learn: bool = False
    remove: bool = False
    weight: int | None = None
    former_reading: bool = False
    cleaning: Cleaning = field(default_factory=Cleaning)
    check: Path | None = None
    """A dev set, whose BLEU may fall by at most `tolerance`."""
    tolerance: float = DEFAULT_TOLERANCE
    dry_run: bool = False
    keep_lm: bool = False
    memory: int | None = None

    def __post_init__(self) -> None:
        files, removes_set = self.files, self.remove and self.name is not None
        for is_wrong, message in (
            (
                not (files or removes_set),
                "give the pairs with --source and --target, or with --corpus",
            ),
            (files and len(files.targets) > 1, "give --target once"),
            (self.remove and self.learn, "give --learn or --remove, not both"),
            (
                self.remove and self.weight,
                "--remove takes a pair out with the weight that it was added with",
            ),
            (self.former_reading and not self.remove, "--former-reading needs --remove"),
            (files and removes_set, "--name with --remove takes out the whole set; give no file"),
            (
                self.remove and self.cleaning != Cleaning(),
                "--clean and --rejects have no use with --remove; `hiero revert` undoes an update",
            ),
            (not self.tolerance >= 0, "--tolerance must be a number, 0 or more"),
        ):
            if is_wrong:
                raise InputError(message)
