"""The metrics by name."""

from collections.abc import Mapping

from hiero.metrics.error_rates import PositionIndependentErrorRate, WordErrorRate
from hiero.metrics.meteor import Meteor
from hiero.metrics.metric import Metric
from hiero.metrics.nist import Nist
from hiero.metrics.ribes import Ribes
from hiero.metrics.sacre import Bleu, Chrf, Ter

METRICS: Mapping[str, type[Metric]] = {
    "bleu": Bleu,
    "chrf": Chrf,
    "ter": Ter,
    "nist": Nist,
    "ribes": Ribes,
    "meteor": Meteor,
    "mwer": WordErrorRate,
    "mper": PositionIndependentErrorRate,
}
