"""Planning a model that scores as it did in Moses, cdec or Joshua."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from hiero._native import Dialect
from hiero.errors import InputError
from hiero.interop.conventions import names_feature_function
from hiero.interop.glue import Glue
from hiero.interop.recipe import Recipe
from hiero.interop.tables import reordering_format
from hiero.pipelines.importing.plan import Plan
from hiero.pipelines.importing.reading import TableReader
from hiero.resources import Resources
from hiero.settings import ModelSettings

_NAMES_SHOWN = 5


def plan_foreign(recipe: Recipe, scratch: Path, resources: Resources) -> Plan:
    glue = Glue() if recipe.hierarchical else None
    reader = TableReader(scratch, resources, weights=recipe.weights)
    tables = [table for table in recipe.tables if reader.read(table.path, table.format, glue)]
    place = ", ".join(str(table.path) for table in recipe.tables)
    try:
        if not tables:
            raise InputError("there are no rules")
        if len({table.reordering_limit for table in tables}) > 1:
            raise InputError("tables with different [max-chart-span] limits are not supported")
        aliases = (*recipe.aliases, *(glue.aliases() if glue else recipe.default_glue))
    except InputError as error:
        raise InputError(f"{place}: {error}") from error
    limits = [table.table_limit for table in tables]
    settings = ModelSettings(
        grammar="hierarchical" if recipe.hierarchical else "phrase",
        max_phrase_length=reader.longest_source,
        reordering_limit=tables[0].reordering_limit,
        table_limit=sum(limits) if all(limits) else 0,
        origin="foreign",
        rule_features=reader.features,
        feature_aliases=aliases,
        # The language model was made from the same text as the tables, so it is escaped alike.
        lm_escapes=reader.escapes if tables[0].format.dialect is Dialect.MOSES else (),
    )
    names = (*settings.rule_features, *(theirs for _, theirs, _ in aliases))
    weights = {name: recipe.weights.get(name, 0.0) for name in names}
    notes = (*recipe.notes, *_check_weights(recipe, names, place))
    if not names:
        raise InputError(f"{place}: the rules have no features, and nothing else has a weight")
    if recipe.reordering:
        reader.read(recipe.reordering.path, reordering_format(recipe.reordering.type))
    return Plan(settings, reader.finish(), weights, recipe.lm, notes)


def _check_weights(recipe: Recipe, names: Sequence[str], place: str) -> Iterator[str]:
    """Yields notes on weights and features that lack each other.

    Raises `InputError` for the weight of a feature function that hiero does not compute.
    """
    known = dict.fromkeys(names)
    unused = [name for name, weight in recipe.weights.items() if weight and name not in known]
    for name in unused:
        if names_feature_function(name):
            raise InputError(
                f"{place}: the weights have {name}, which is not in the rules and which hiero "
                "does not compute; remove it to import the rest"
            )
    if unused:
        yield f"no rule has these features, so their weights are not kept: {_some(unused)}"
    if unweighted := [name for name in known if name not in recipe.weights]:
        yield f"these features have no weight, and get 0: {_some(unweighted)}"


def _some(names: Sequence[str]) -> str:
    more = f" and {len(names) - _NAMES_SHOWN:,} more" if len(names) > _NAMES_SHOWN else ""
    return ", ".join(names[:_NAMES_SHOWN]) + more
