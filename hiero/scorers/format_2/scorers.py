"""The registrations of the two networks that only models of format 2 have.

Neither is learned any more. When tuning gives such a model today's scorers, these get zero weights.
"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from hiero.scorers.scorer import Scorer

if TYPE_CHECKING:
    from hiero.scorers.scorer import OpenLm
    from hiero.search.rescoring import SentenceScorer
    from hiero.search.scorers import SearchScorer

ORDER_MODEL_FILE, RESCORER_FILE = "order-model.npz", "rescorer.npz"


def _open_order_model(folder: Path, open_lm: OpenLm) -> SearchScorer:
    from hiero.scorers.format_2.order import OrderModel

    return OrderModel(folder / ORDER_MODEL_FILE)


def _open_rescorer(folder: Path) -> SentenceScorer:
    from hiero.scorers.format_2.rescorer import Rescorer

    return Rescorer(folder / RESCORER_FILE)


ORDER_MODEL = Scorer(
    name="the order model",
    weights={"order_near": 0.0, "order_far": 0.0},
    files=(ORDER_MODEL_FILE,),
    open_for_search=_open_order_model,
)
RESCORER = Scorer(
    name="the rescorer",
    weights={"rescorer": 0.0, "rescorer_words": 0.0},
    files=(RESCORER_FILE,),
    open_for_rescoring=_open_rescorer,
)
