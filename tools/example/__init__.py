"""A small Spanish-English corpus to try things on: tokenised, lower-cased and word-aligned.

The text and its alignments are model-written. Adjectives, possessives, pronouns and questions
change their order between the two languages, so a translation has to reorder. The training
pairs come as ordinary text too, in a gettext catalogue, with a template to pretranslate.
"""

from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).parent


@dataclass(frozen=True)
class Example:
    """The paths of the corpus's files. No dev or unseen sentence is in the training text."""

    source: Path = FOLDER / "train.es"
    target: Path = FOLDER / "train.en"
    alignments: Path = FOLDER / "train.align"
    dev_source: Path = FOLDER / "dev.es"
    dev_target: Path = FOLDER / "dev.en"
    unseen: Path = FOLDER / "unseen.es"
    unseen_target: Path = FOLDER / "unseen.en"
    catalogue: Path = FOLDER / "translated.po"
    template: Path = FOLDER / "new.pot"
