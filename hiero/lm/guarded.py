"""A language model whose damage raises an error. kenlm trusts its file, and would crash."""

from pathlib import Path
from typing import Any, NoReturn

import kenlm

from hiero._native import PagedModel, PagedState, guarded
from hiero.errors import RESTORE, ModelError


class NgramModel:
    """Has the methods of `kenlm.Model` that hiero uses, under their names there."""

    def __init__(self, model: kenlm.Model | PagedModel, path: Path) -> None:
        def fail() -> NoReturn:
            raise ModelError(f"{path}: the language model is damaged; {RESTORE}")

        self.order: int = model.order
        self.new_state: Any = PagedState if isinstance(model, PagedModel) else kenlm.State
        self._knows = guarded(model.__contains__, fail)
        self.NullContextWrite = guarded(model.NullContextWrite, fail)
        self.BeginSentenceWrite = guarded(model.BeginSentenceWrite, fail)
        self.BaseScore = guarded(model.BaseScore, fail)
        self.BaseFullScore = guarded(model.BaseFullScore, fail)

    def __contains__(self, word: str) -> bool:
        return bool(self._knows(word))
