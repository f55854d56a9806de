"""The statements that sql.py is compiled from, by `python -P -m hiero.tools.queries`."""

import textwrap
from typing import Any

from sqlalchemy import (
    ClauseElement,
    ColumnElement,
    bindparam,
    delete,
    func,
    literal_column,
    select,
    update,
)
from sqlalchemy.dialects.sqlite import dialect, insert
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.expression import TableClause

from hiero.store.queries import schema

Statements = dict[str, ClauseElement]
_SIDES = ("source", "target")


def compiled_module() -> str:
    """The text of sql.py."""
    lines = ['"""Compiled from statements.py: do not edit. Each comment lists the parameters."""\n']
    for name, statement in _statements().items():
        compiled = statement.compile(dialect=dialect())
        assert isinstance(compiled, SQLCompiler)
        # SQLAlchemy gives every LIMIT an OFFSET, as a parameter.
        sql = " ".join(str(compiled).split()).replace(" OFFSET ?", "")
        names = [one for one in compiled.positiontup or () if not one.startswith("param_")]
        text = "\n".join(textwrap.wrap(sql, 96))
        lines.append(f'\n{name} = """\n{text}\n"""' + (f"  # {', '.join(names)}" if names else ""))
    return "\n".join(lines).replace("\n\n\n", "\n\n") + "\n"


def _statements() -> Statements:
    return {
        **_state(),
        **_vocabulary("SOURCE", schema.source_words),
        **_vocabulary("TARGET", schema.target_words),
        **_blocks("BLOCK", schema.blocks),
        **_blocks("TIER_BLOCK", schema.tier_blocks),
        **_tiers(),
        **_subtrees(),
        **_corpus(),
        **_matches(),
        **_lessons(),
        **_controls(),
        **_teachings(),
        **_checksums(),
        **_format_2(),
    }


def _equal(table: TableClause, *names: str) -> list[ColumnElement[bool]]:
    return [table.c[name] == bindparam(name) for name in names]


def _delete(table: TableClause, *names: str) -> ClauseElement:
    return delete(table).where(*_equal(table, *names))


def _count(table: TableClause) -> ClauseElement:
    return select(func.count()).select_from(table)


def _limit() -> Any:
    return bindparam("limit")


def _state() -> Statements:
    row = schema.state.c
    counts = [column for column in row if column is not row.settings]
    return {
        "CREATE_STATE": insert(schema.state),
        "READ_WHOLE_STATE": select(schema.state),
        "READ_STATE": select(*counts),
        "ADD_TO_STATE": update(schema.state).values(
            {column: column + bindparam(f"more_{column.name}") for column in counts}
        ),
    }


def _vocabulary(side: str, table: TableClause) -> Statements:
    return {
        f"{side}_ID": select(table.c.id).where(*_equal(table, "text")),
        f"{side}_TEXT": select(table.c.text).where(*_equal(table, "id")),
        f"{side}_TEXTS": select(table.c.text)
        .where(table.c.id >= bindparam("id"))
        .order_by(table.c.id)
        .limit(_limit()),
        f"LAST_{side}_ID": select(func.max(table.c.id)),
        f"ADD_{side}_WORD": insert(table),
    }


def _blocks(name: str, table: TableClause) -> Statements:
    row = table.c
    # SQLite takes the other columns from the row that has the maximum.
    last = select(func.max(row.first_key), row.id, row.next_key, row.checksum, row.data)
    some = select(row.id).where(*_equal(table, "generation")).limit(_limit())
    return {
        f"FIND_{name}": last.where(
            *_equal(table, "generation", "kind"), row.first_key <= bindparam("key")
        ),
        f"ADD_{name}": insert(table),
        f"DELETE_{name}S": delete(table).where(row.id.in_(some)),
    }


def _tiers() -> Statements:
    tiers = schema.tiers
    changed: dict[Any, Any] = {
        column: bindparam(f"new_{column.name}") for column in list(tiers.c)[1:]
    }
    generation = schema.blocks.c.generation
    return {
        "TIERS": select(tiers).order_by(tiers.c.newest.desc(), tiers.c.id),
        "ADD_TIER": insert(tiers),
        "LAST_ROW_ID": select(func.last_insert_rowid()),
        "UPDATE_TIER": update(tiers).values(changed).where(*_equal(tiers, "id")),
        "DELETE_TIER": _delete(tiers, "id"),
        "NEXT_GENERATION": select(func.min(generation)).where(generation > bindparam("after")),
    }


def _subtrees() -> Statements:
    row, new = schema.subtrees.c, insert(schema.subtrees)
    totals = {name: row[name] + new.excluded[name] for name in ("monotone", "swap")}
    rare = row.monotone + row.swap < bindparam("below")
    return {
        "SUBTREE": select(row.monotone, row.swap).where(*_equal(schema.subtrees, "type")),
        "ALL_SUBTREES": select(schema.subtrees),
        "ADD_SUBTREE": new.on_conflict_do_update([literal_column("type")], set_=totals),
        "POOLED_SUBTREES": select(func.sum(row.monotone), func.sum(row.swap)).where(rare),
    }


def _corpus() -> Statements:
    rows, index = schema.corpus, schema.corpus_index
    later = select(rows).where(rows.c.id > bindparam("after")).order_by(rows.c.id)
    of_pair = select(rows).where(*_equal(index, "digest"), rows.c.id == index.c.block)
    earlier = of_pair.where(index.c.block <= bindparam("last"))
    return {
        "NEXT_CORPUS_ROW": later.limit(_limit()),
        "LAST_CORPUS_ROW": select(func.max(rows.c.id)),
        "SET_CORPUS_ROW": insert(rows).prefix_with("OR REPLACE"),
        "DELETE_CORPUS_ROW": _delete(rows, "id"),
        "ROWS_OF_PAIR": of_pair.order_by(index.c.block).limit(_limit()),
        "EARLIER_ROWS_OF_PAIR": earlier.order_by(index.c.block.desc()).limit(_limit()),
        "CORPUS_INDEX": select(index),
        "INDEX_PAIR": insert(index),
        "UNINDEX_PAIR": _delete(index, "digest", "block"),
    }


def _matches() -> Statements:
    index, complete = schema.match_index, schema.complete
    runs = select(index).where(index.c.last >= bindparam("posting")).order_by(index.c.last)
    return {
        "POSTINGS": runs.limit(_limit()),
        "SET_POSTINGS": insert(index).prefix_with("OR REPLACE"),
        "DELETE_POSTINGS": _delete(index, "last"),
        "IS_COMPLETE": select(complete).where(*_equal(complete, "name")),
        "MARK_COMPLETE": insert(complete).prefix_with("OR IGNORE"),
    }


def _lessons() -> Statements:
    lessons, index, terms = schema.lessons, schema.lesson_index, schema.lesson_terms
    latest = select(terms.c.first_word, terms.c.source, func.max(terms.c.lesson), terms.c.target)
    return {
        "ANY_LESSON": select(select(lessons).exists(), select(terms).exists()),
        "LESSON_TERMS": latest.where(*_equal(terms, "first_word")).group_by(terms.c.source),
        "ADD_LESSON_TERM": insert(terms).prefix_with("OR REPLACE"),
        "DELETE_LESSON_TERMS": _delete(terms, "first_word", "lesson"),
        "LESSON": select(lessons).where(*_equal(lessons, "id")),
        "ADD_LESSON": insert(lessons),
        "DELETE_LESSON": _delete(lessons, "id"),
        "LATEST_LESSONS": select(index.c.lesson)
        .where(*_equal(index, "key"))
        .order_by(index.c.lesson.desc())
        .limit(_limit()),
        "ALL_LESSONS": select(lessons),
        "ALL_LESSON_TERMS": select(terms),
        "LESSON_IDS": select(lessons.c.id),
        "LESSON_INDEX": select(index),
        "INDEX_LESSON": insert(index),
        "UNINDEX_LESSON": _delete(index, "key", "lesson"),
    }


def _controls() -> Statements:
    taught, glossary, bans = schema.taught, schema.glossary, schema.bans
    latest = select(taught).order_by(taught.c.id.desc()).limit(_limit())
    terms = select(glossary).order_by(glossary.c.folded)
    in_range = glossary.c.folded.between(bindparam("least"), bindparam("most"))
    return {
        "ANY_CONTROLS": select(select(taught).exists(), select(glossary).exists()),
        "COUNT_TAUGHT": _count(taught),
        "COUNT_TERMS": _count(glossary),
        "COUNT_BANS": _count(bans),
        "TAUGHT_LINE": latest.where(*_equal(taught, "line")),
        "TAUGHT_SENTENCE": latest.where(*_equal(taught, "source")),
        "TAUGHT_BY_PAIR": select(taught).order_by(
            taught.c.source, taught.c.target, taught.c.id.desc()
        ),
        "ALL_TAUGHT": select(taught),
        "ALL_TERMS": select(glossary),
        "TEACH": insert(taught),
        "UNTEACH": _delete(taught, "id"),
        "TERMS": terms,
        "TERMS_STARTING": terms.where(*_equal(glossary, "first_word"), in_range).limit(_limit()),
        "SET_TERM": insert(glossary).prefix_with("OR REPLACE"),
        "DELETE_TERM": _delete(glossary, "first_word", "folded"),
        "BANS": select(bans).order_by(bans.c.source, bans.c.target),
        "BAN": insert(bans).prefix_with("OR REPLACE"),
        "UNBAN": _delete(bans, "key"),
    }


def _teachings() -> Statements:
    teachings, taught = schema.teachings, schema.taught
    row, of_reply = teachings.c, teachings.c.taught == taught.c.id
    parts = select(row.taught, row.lesson, row.corpus_row).limit(_limit())
    of_text = parts.where(of_reply, *_equal(taught, "line", "reply"))
    in_row = select(func.count()).where(of_reply, *_equal(teachings, "corpus_row"))
    # SQLite would otherwise start from the index of sources, which many replies may share.
    is_of_pair = (taught.c[name].concat(literal_column("''")) == bindparam(name) for name in _SIDES)
    return {
        "ADD_TEACHING": insert(teachings),
        "DELETE_TEACHING": _delete(teachings, "taught"),
        "TEACHING_OF_TEXT": of_text.order_by(taught.c.id.desc()),
        "TEACHING_OF_DIGEST": parts.where(*_equal(teachings, "text_digest")).order_by(
            row.taught.desc()
        ),
        "COUNT_TEACHINGS_IN_ROW": in_row.where(*is_of_pair),
    }


def _checksums() -> Statements:
    checksums, kinds = schema.checksums, schema.temporary_schema.c.type
    return {
        "HAS_CHECKSUM": select(checksums).where(*_equal(checksums, "checksum")),
        "ADD_CHECKSUM": insert(checksums).prefix_with("OR IGNORE"),
        "COUNT_CHECKSUMS": _count(checksums),
        "DELETE_CHECKSUMS": delete(checksums),
        "ANY_TEMPORARY_TRIGGER": select(kinds)
        .where(kinds == literal_column("'trigger'"))
        .distinct(),
    }


def _format_2() -> Statements:
    rules, counts, taught = schema.changed_rules, schema.changed_counts, schema.taught
    later = rules.c.source > bindparam("after")
    sources = select(rules.c.source).where(later).distinct().order_by(rules.c.source)
    return {
        "CHANGED_SOURCES": sources.limit(_limit()),
        "CHANGED_RULES": select(rules.c.rule).where(*_equal(rules, "source")),
        "CHANGED_COUNTS": select(counts.c.key, counts.c.amount).where(*_equal(counts, "kind")),
        "TAUGHT_PAIRS": select(taught.c.source, taught.c.target).order_by(taught.c.id),
    }
