"""What is fixed when a model is made, and what may be chosen each time it is opened."""

from dataclasses import dataclass
from typing import Literal

from hiero.errors import InputError

GrammarKind = Literal["normalized-2", "normalized-3", "hierarchical", "phrase", "tree"]
Reordering = Literal["ibm", "itg", "itg-window", "ist-itg", "subtree"]
HeadFinalStep = Literal["reorder", "lexical"]
TextFormat = Literal["text", "html", "markdown"]
XmlInput = Literal["exclusive", "inclusive", "constraint", "ignore", "pass-through"]
Origin = Literal["trained", "shrunk", "exported", "foreign"]

MAX_BEAM = 100_000
NEWEST_EXTRACTION = 1
"""The number of the rule extraction that new models take. A model with a higher one is refused."""


@dataclass(frozen=True, kw_only=True)
class ModelSettings:
    """Stored in the model, so that updates extract exactly as training did."""

    grammar: GrammarKind = "hierarchical"
    max_phrase_length: int = 7
    """Longest side of a rule without gaps."""
    source_format: Literal["text", "tree"] = "text"
    source_lang: str | None = None
    """With `target_lang`, the model takes and gives raw text."""
    target_lang: str | None = None
    reordering: Reordering = "ibm"
    """The constraint on a `phrase` model's word order."""
    reordering_limit: int = 20
    """The longest jump between phrases, or the widest span of a rule; negative is no limit."""
    head_final: tuple[HeadFinalStep, ...] = ()
    hf_feature: bool = False
    sentence_lexicon: bool = False
    """Insertions and deletions are also judged against the whole sentence."""
    min_count: int = 1
    """Rules with gaps that were seen fewer times than this are pruned."""
    max_rules_per_source: int = 0
    """Only this many of a source side's commonest rules are kept; zero keeps all."""
    table_limit: int = 20
    """How many of a source side's best rules enter the chart; zero is all."""
    origin: Origin = "trained"
    """Imported rules carry fixed features. `exported` ones came from hiero and are searched as
    they were there; `foreign` ones are searched as Moses, cdec and Joshua do. A `shrunk` model has
    some of a trained one's rules, with their counts, and no corpus."""
    rule_features: tuple[str, ...] = ()
    """The names of imported rules' features."""
    feature_aliases: tuple[tuple[str, str, float], ...] = ()
    """For a `foreign` model, (our name, its name, scale) of each search feature that it uses."""
    lm_escapes: tuple[tuple[str, str], ...] = ()
    """How an imported language model spells characters that Moses escapes."""

    extraction: int = NEWEST_EXTRACTION
    """The number of the rule extraction that counts this model's pairs. It never changes."""

    @property
    def is_imported(self) -> bool:
        """Whether its rules carry features in place of counts."""
        return self.origin in ("exported", "foreign")


@dataclass(frozen=True, kw_only=True)
class DecodeOptions:
    """None of these but `beam` changes a translation."""

    beam: int = 30
    """Hypotheses kept for each number of source words covered."""
    cache_bytes: int = 64 << 20
    """One budget for every cache."""
    memory: int | None = None
    """What a process with this model may hold, mapped pages included. Caches shrink to fit."""

    def __post_init__(self) -> None:
        if not 1 <= self.beam <= MAX_BEAM:
            raise InputError(f"the beam must be from 1 to {MAX_BEAM:,}")
        if self.cache_bytes < 0:
            raise InputError("the cache cannot have a negative size")
