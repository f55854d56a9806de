"""Compiled from statements.py: do not edit. Each comment lists the parameters."""

CREATE_STATE = """
INSERT INTO state (settings, generation, revision, rules, pairs, changed_pairs) VALUES (?, ?, ?,
?, ?, ?)
"""  # settings, generation, revision, rules, pairs, changed_pairs

READ_WHOLE_STATE = """
SELECT state.settings, state.generation, state.revision, state.rules, state.pairs,
state.changed_pairs FROM state
"""

READ_STATE = """
SELECT state.generation, state.revision, state.rules, state.pairs, state.changed_pairs FROM
state
"""

ADD_TO_STATE = """
UPDATE state SET generation=(state.generation + ?), revision=(state.revision + ?),
rules=(state.rules + ?), pairs=(state.pairs + ?), changed_pairs=(state.changed_pairs + ?)
"""  # more_generation, more_revision, more_rules, more_pairs, more_changed_pairs

SOURCE_ID = """
SELECT source_words.id FROM source_words WHERE source_words.text = ?
"""  # text

SOURCE_TEXT = """
SELECT source_words.text FROM source_words WHERE source_words.id = ?
"""  # id

SOURCE_TEXTS = """
SELECT source_words.text FROM source_words WHERE source_words.id >= ? ORDER BY source_words.id
LIMIT ?
"""  # id, limit

SOURCE_TEXTS_BETWEEN = """
SELECT source_words.text FROM source_words WHERE source_words.text BETWEEN ? AND ? AND
length(source_words.text) <= ? LIMIT ?
"""  # least, most, length, limit

LAST_SOURCE_ID = """
SELECT max(source_words.id) AS max_1 FROM source_words
"""

ADD_SOURCE_WORD = """
INSERT INTO source_words (id, text) VALUES (?, ?)
"""  # id, text

TARGET_ID = """
SELECT target_words.id FROM target_words WHERE target_words.text = ?
"""  # text

TARGET_TEXT = """
SELECT target_words.text FROM target_words WHERE target_words.id = ?
"""  # id

TARGET_TEXTS = """
SELECT target_words.text FROM target_words WHERE target_words.id >= ? ORDER BY target_words.id
LIMIT ?
"""  # id, limit

TARGET_TEXTS_BETWEEN = """
SELECT target_words.text FROM target_words WHERE target_words.text BETWEEN ? AND ? AND
length(target_words.text) <= ? LIMIT ?
"""  # least, most, length, limit

LAST_TARGET_ID = """
SELECT max(target_words.id) AS max_1 FROM target_words
"""

ADD_TARGET_WORD = """
INSERT INTO target_words (id, text) VALUES (?, ?)
"""  # id, text

FIND_BLOCK = """
SELECT max(blocks.first_key) AS max_1, blocks.id, blocks.next_key, blocks.checksum, blocks.data
FROM blocks WHERE blocks.generation = ? AND blocks.kind = ? AND blocks.first_key <= ?
"""  # generation, kind, key

ADD_BLOCK = """
INSERT INTO blocks (id, generation, kind, first_key, next_key, checksum, data) VALUES (?, ?, ?,
?, ?, ?, ?)
"""  # id, generation, kind, first_key, next_key, checksum, data

DELETE_BLOCKS = """
DELETE FROM blocks WHERE blocks.id IN (SELECT blocks.id FROM blocks WHERE blocks.generation = ?
LIMIT ?)
"""  # generation, limit

FIND_TIER_BLOCK = """
SELECT max(tier_blocks.first_key) AS max_1, tier_blocks.id, tier_blocks.next_key,
tier_blocks.checksum, tier_blocks.data FROM tier_blocks WHERE tier_blocks.generation = ? AND
tier_blocks.kind = ? AND tier_blocks.first_key <= ?
"""  # generation, kind, key

ADD_TIER_BLOCK = """
INSERT INTO tier_blocks (id, generation, kind, first_key, next_key, checksum, data) VALUES (?,
?, ?, ?, ?, ?, ?)
"""  # id, generation, kind, first_key, next_key, checksum, data

DELETE_TIER_BLOCKS = """
DELETE FROM tier_blocks WHERE tier_blocks.id IN (SELECT tier_blocks.id FROM tier_blocks WHERE
tier_blocks.generation = ? LIMIT ?)
"""  # generation, limit

DELETE_BLOCKS_FROM = """
DELETE FROM blocks WHERE blocks.generation = ? AND blocks.kind = ? AND blocks.first_key >= ?
"""  # generation, kind, key

TIERS = """
SELECT tiers.id, tiers.status, tiers.oldest, tiers.newest, tiers.size, tiers.pairs, tiers.kind,
tiers.next_key FROM tiers ORDER BY tiers.newest DESC, tiers.id
"""

ADD_TIER = """
INSERT INTO tiers (id, status, oldest, newest, size, pairs, kind, next_key) VALUES (?, ?, ?, ?,
?, ?, ?, ?)
"""  # id, status, oldest, newest, size, pairs, kind, next_key

LAST_ROW_ID = """
SELECT last_insert_rowid() AS last_insert_rowid_1
"""

UPDATE_TIER = """
UPDATE tiers SET status=?, oldest=?, newest=?, size=?, pairs=?, kind=?, next_key=? WHERE
tiers.id = ?
"""  # new_status, new_oldest, new_newest, new_size, new_pairs, new_kind, new_next_key, id

DELETE_TIER = """
DELETE FROM tiers WHERE tiers.id = ?
"""  # id

NEXT_GENERATION = """
SELECT min(blocks.generation) AS min_1 FROM blocks WHERE blocks.generation > ?
"""  # after

SUBTREE = """
SELECT subtrees.monotone, subtrees.swap FROM subtrees WHERE subtrees.type = ?
"""  # type

ALL_SUBTREES = """
SELECT subtrees.type, subtrees.monotone, subtrees.swap FROM subtrees
"""

ADD_SUBTREE = """
INSERT INTO subtrees (type, monotone, swap) VALUES (?, ?, ?) ON CONFLICT (type) DO UPDATE SET
monotone = (subtrees.monotone + excluded.monotone), swap = (subtrees.swap + excluded.swap)
"""  # type, monotone, swap

POOLED_SUBTREES = """
SELECT sum(subtrees.monotone) AS sum_1, sum(subtrees.swap) AS sum_2 FROM subtrees WHERE
subtrees.monotone + subtrees.swap < ?
"""  # below

NEXT_CORPUS_ROW = """
SELECT corpus.id, corpus.data FROM corpus WHERE corpus.id > ? ORDER BY corpus.id LIMIT ?
"""  # after, limit

LAST_CORPUS_ROW = """
SELECT max(corpus.id) AS max_1 FROM corpus
"""

SET_CORPUS_ROW = """
INSERT OR REPLACE INTO corpus (id, data) VALUES (?, ?)
"""  # id, data

DELETE_CORPUS_ROW = """
DELETE FROM corpus WHERE corpus.id = ?
"""  # id

ROWS_OF_PAIR = """
SELECT corpus.id, corpus.data FROM corpus, corpus_index WHERE corpus_index.digest = ? AND
corpus.id = corpus_index.block ORDER BY corpus_index.block LIMIT ?
"""  # digest, limit

EARLIER_ROWS_OF_PAIR = """
SELECT corpus.id, corpus.data FROM corpus, corpus_index WHERE corpus_index.digest = ? AND
corpus.id = corpus_index.block AND corpus_index.block <= ? ORDER BY corpus_index.block DESC
LIMIT ?
"""  # digest, last, limit

CORPUS_INDEX = """
SELECT corpus_index.digest, corpus_index.block FROM corpus_index
"""

INDEX_PAIR = """
INSERT OR IGNORE INTO corpus_index (digest, block) VALUES (?, ?)
"""  # digest, block

UNINDEX_PAIR = """
DELETE FROM corpus_index WHERE corpus_index.digest = ? AND corpus_index.block = ?
"""  # digest, block

POSTINGS = """
SELECT match_index.last, match_index.postings FROM match_index WHERE match_index.last >= ? ORDER
BY match_index.last LIMIT ?
"""  # posting, limit

SET_POSTINGS = """
INSERT OR REPLACE INTO match_index (last, postings) VALUES (?, ?)
"""  # last, postings

DELETE_POSTINGS = """
DELETE FROM match_index WHERE match_index.last = ?
"""  # last

IS_COMPLETE = """
SELECT complete.name FROM complete WHERE complete.name = ?
"""  # name

MARK_COMPLETE = """
INSERT OR IGNORE INTO complete (name) VALUES (?)
"""  # name

ANY_LESSON = """
SELECT EXISTS (SELECT lessons.id FROM lessons) AS anon_1, EXISTS (SELECT
lesson_terms.first_word, lesson_terms.source, lesson_terms.lesson, lesson_terms.target FROM
lesson_terms) AS anon_2
"""

LESSON_TERMS = """
SELECT lesson_terms.first_word, lesson_terms.source, max(lesson_terms.lesson) AS max_1,
lesson_terms.target FROM lesson_terms WHERE lesson_terms.first_word = ? GROUP BY
lesson_terms.source
"""  # first_word

TERMS_OF_LESSON = """
SELECT lesson_terms.first_word, lesson_terms.source, lesson_terms.lesson, lesson_terms.target
FROM lesson_terms WHERE lesson_terms.first_word = ? AND lesson_terms.lesson = ?
"""  # first_word, lesson

ADD_LESSON_TERM = """
INSERT OR REPLACE INTO lesson_terms (first_word, source, lesson, target) VALUES (?, ?, ?, ?)
"""  # first_word, source, lesson, target

DELETE_LESSON_TERMS = """
DELETE FROM lesson_terms WHERE lesson_terms.first_word = ? AND lesson_terms.lesson = ?
"""  # first_word, lesson

LESSON = """
SELECT * FROM lessons WHERE lessons.id = ?
"""  # id

ADD_LESSON = """
INSERT INTO lessons (id, source, target, links, batch) VALUES (?, ?, ?, ?, ?)
"""  # id, source, target, links, batch

ADD_UNBATCHED_LESSON = """
INSERT INTO lessons (id, source, target, links) VALUES (?, ?, ?, ?)
"""  # id, source, target, links

DELETE_LESSON = """
DELETE FROM lessons WHERE lessons.id = ?
"""  # id

LATEST_LESSONS = """
SELECT lesson_index.lesson FROM lesson_index WHERE lesson_index."key" = ? ORDER BY
lesson_index.lesson DESC LIMIT ?
"""  # key, limit

ALL_LESSONS = """
SELECT * FROM lessons
"""

ALL_LESSON_TERMS = """
SELECT lesson_terms.first_word, lesson_terms.source, lesson_terms.lesson, lesson_terms.target
FROM lesson_terms
"""

LESSON_IDS = """
SELECT lessons.id FROM lessons
"""

LESSON_INDEX = """
SELECT lesson_index."key", lesson_index.lesson FROM lesson_index
"""

INDEX_LESSON = """
INSERT INTO lesson_index ("key", lesson) VALUES (?, ?)
"""  # key, lesson

UNINDEX_LESSON = """
DELETE FROM lesson_index WHERE lesson_index."key" = ? AND lesson_index.lesson = ?
"""  # key, lesson

ANY_CONTROLS = """
SELECT EXISTS (SELECT taught.id FROM taught) AS anon_1, EXISTS (SELECT glossary.first_word,
glossary.folded, glossary.source, glossary.target FROM glossary) AS anon_2
"""

COUNT_TAUGHT = """
SELECT count(*) AS count_1 FROM taught
"""

COUNT_TERMS = """
SELECT count(*) AS count_1 FROM glossary
"""

COUNT_BANS = """
SELECT count(*) AS count_1 FROM bans
"""

UNDATED_REPLY_OF_LINE = """
SELECT * FROM taught WHERE taught.line = ? ORDER BY taught.id DESC LIMIT ?
"""  # line, limit

UNDATED_REPLY_OF_SOURCE = """
SELECT * FROM taught WHERE taught.source = ? ORDER BY taught.id DESC LIMIT ?
"""  # source, limit

REPLY_OF_LINE = """
SELECT taught.id, taught.line, taught.source, taught.target, taught.reply, taught.context,
taught.date FROM taught WHERE taught.line = ? ORDER BY taught.date DESC, taught.id DESC LIMIT ?
"""  # line, limit

REPLY_OF_SOURCE = """
SELECT taught.id, taught.line, taught.source, taught.target, taught.reply, taught.context,
taught.date FROM taught WHERE taught.source = ? ORDER BY taught.date DESC, taught.id DESC LIMIT
?
"""  # source, limit

CONTEXT_REPLY_OF_LINE = """
SELECT taught.id, taught.line, taught.source, taught.target, taught.reply, taught.context,
taught.date FROM taught WHERE taught.line = ? AND taught.context = ? ORDER BY taught.date DESC,
taught.id DESC LIMIT ?
"""  # line, context, limit

CONTEXT_REPLY_OF_SOURCE = """
SELECT taught.id, taught.line, taught.source, taught.target, taught.reply, taught.context,
taught.date FROM taught WHERE taught.source = ? AND taught.context = ? ORDER BY taught.date
DESC, taught.id DESC LIMIT ?
"""  # source, context, limit

REPLY = """
SELECT taught.id, taught.line, taught.source, taught.target, taught.reply, taught.context,
taught.date FROM taught WHERE taught.id = ?
"""  # id

TAUGHT_BY_PAIR = """
SELECT * FROM taught ORDER BY taught.source, taught.target, taught.id DESC
"""

ALL_TAUGHT = """
SELECT * FROM taught ORDER BY taught.id
"""

LATEST_TAUGHT = """
SELECT * FROM taught ORDER BY taught.id DESC LIMIT ?
"""  # limit

ALL_TERMS = """
SELECT glossary.first_word, glossary.folded, glossary.source, glossary.target FROM glossary
"""

TEACH = """
INSERT INTO taught (id, line, source, target, reply, context, date) VALUES (?, ?, ?, ?, ?, ?, ?)
"""  # id, line, source, target, reply, context, date

UNTEACH = """
DELETE FROM taught WHERE taught.id = ?
"""  # id

TERMS = """
SELECT glossary.first_word, glossary.folded, glossary.source, glossary.target FROM glossary
ORDER BY glossary.folded
"""

TERMS_STARTING = """
SELECT glossary.first_word, glossary.folded, glossary.source, glossary.target FROM glossary
WHERE glossary.first_word = ? AND glossary.folded BETWEEN ? AND ? ORDER BY glossary.folded LIMIT
?
"""  # first_word, least, most, limit

NEXT_FIRST_WORD = """
SELECT glossary.first_word FROM glossary WHERE glossary.first_word >= ? ORDER BY
glossary.first_word LIMIT ?
"""  # least, limit

TERM = """
SELECT glossary.first_word, glossary.folded, glossary.source, glossary.target FROM glossary
WHERE glossary.first_word = ? AND glossary.folded = ?
"""  # first_word, folded

SET_TERM = """
INSERT OR REPLACE INTO glossary (first_word, folded, source, target) VALUES (?, ?, ?, ?)
"""  # first_word, folded, source, target

DELETE_TERM = """
DELETE FROM glossary WHERE glossary.first_word = ? AND glossary.folded = ?
"""  # first_word, folded

BANS = """
SELECT bans."key", bans.source, bans.target FROM bans ORDER BY bans.source, bans.target
"""

IS_BANNED = """
SELECT bans."key", bans.source, bans.target FROM bans WHERE bans."key" = ?
"""  # key

BAN = """
INSERT OR REPLACE INTO bans ("key", source, target) VALUES (?, ?, ?)
"""  # key, source, target

UNBAN = """
DELETE FROM bans WHERE bans."key" = ?
"""  # key

ADD_TEACHING = """
INSERT INTO teachings (taught, text_digest, lesson, corpus_row) VALUES (?, ?, ?, ?)
"""  # taught, text_digest, lesson, corpus_row

DELETE_TEACHING = """
DELETE FROM teachings WHERE teachings.taught = ?
"""  # taught

TEACHING = """
SELECT teachings.taught, teachings.lesson, teachings.corpus_row FROM teachings WHERE
teachings.taught = ?
"""  # taught

TEACHING_OF_TEXT = """
SELECT teachings.taught, teachings.lesson, teachings.corpus_row FROM teachings, taught WHERE
teachings.taught = taught.id AND taught.context = coalesce(?, taught.context) AND
teachings.text_digest = ? AND (taught.line || '') = ? AND (taught.reply || '') = ? ORDER BY
teachings.taught DESC LIMIT ?
"""  # context, text_digest, line, reply, limit

TEACHING_OF_DIGEST = """
SELECT teachings.taught, teachings.lesson, teachings.corpus_row FROM teachings, taught WHERE
teachings.taught = taught.id AND taught.context = coalesce(?, taught.context) AND
teachings.text_digest = ? ORDER BY teachings.taught DESC LIMIT ?
"""  # context, text_digest, limit

COUNT_TEACHINGS_IN_ROW = """
SELECT count(*) AS count_1 FROM teachings, taught WHERE teachings.taught = taught.id AND
teachings.corpus_row = ? AND (taught.source || '') = ? AND (taught.target || '') = ?
"""  # corpus_row, source, target

CHANGES = """
SELECT changes.number, changes.time, changes.action, changes.name, changes.added,
changes.removed, changes.reverts FROM changes ORDER BY changes.number
"""

CHANGE_UP_TO = """
SELECT changes.number, changes.time, changes.action, changes.name, changes.added,
changes.removed, changes.reverts FROM changes WHERE changes.number <= ? ORDER BY changes.number
DESC LIMIT ?
"""  # number, limit

ADD_CHANGE = """
INSERT INTO changes (number, time, action, name, added, removed, reverts) VALUES (?, ?, ?, ?, ?,
?, ?)
"""  # number, time, action, name, added, removed, reverts

STEP = """
SELECT steps.change, steps.place, steps.entry, steps.sign FROM steps WHERE steps.change = ? AND
steps.place = ?
"""  # change, place

ADD_STEP = """
INSERT INTO steps (change, place, entry, sign) VALUES (?, ?, ?, ?)
"""  # change, place, entry, sign

DELETE_STEPS = """
DELETE FROM steps
"""

LAST_IDS = """
SELECT (SELECT max(entries.id) AS max_1 FROM entries) AS anon_1, (SELECT max(taught.id) AS max_2
FROM taught) AS anon_2, (SELECT max(lessons.id) AS max_3 FROM lessons) AS anon_3
"""

SET_ENTRY = """
INSERT OR REPLACE INTO entries (id, kind, name, source, target, context, date, weight, digest,
since, corpus_row, details) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
"""  # id, kind, name, source, target, context, date, weight, digest, since, corpus_row, details

ENTRY = """
SELECT entries.id, entries.kind, entries.name, entries.source, entries.target, entries.context,
entries.date, entries.weight, entries.digest, entries.since, entries.corpus_row, entries.details
FROM entries WHERE entries.id = ?
"""  # id

ENTRY_IN_ROW = """
SELECT entries.id, entries.kind, entries.name, entries.source, entries.target, entries.context,
entries.date, entries.weight, entries.digest, entries.since, entries.corpus_row, entries.details
FROM entries WHERE entries.corpus_row = ?
"""  # corpus_row

ENTRY_OF_DIGEST = """
SELECT entries.id, entries.kind, entries.name, entries.source, entries.target, entries.context,
entries.date, entries.weight, entries.digest, entries.since, entries.corpus_row, entries.details
FROM entries WHERE entries.since > 0 AND entries.name = ? AND entries.digest = ? LIMIT ?
"""  # name, digest, limit

LATER_ENTRIES = """
SELECT entries.id, entries.kind, entries.name, entries.source, entries.target, entries.context,
entries.date, entries.weight, entries.digest, entries.since, entries.corpus_row, entries.details
FROM entries WHERE entries.since > 0 AND entries.id > ? ORDER BY entries.id LIMIT ?
"""  # after, limit

MEMBERS = """
SELECT entries.id FROM entries WHERE entries.name = ? AND entries.since > 0 ORDER BY entries.id
DESC
"""  # name

NEXT_MEMBER = """
SELECT entries.id FROM entries WHERE entries.name = ? AND entries.since > 0 AND entries.digest =
? AND entries.id > ? ORDER BY entries.id LIMIT ?
"""  # name, digest, after, limit

SET_SIZES = """
SELECT entries.name, count(*) AS count_1 FROM entries WHERE entries.name > '' AND entries.since
> 0 GROUP BY entries.name
"""

DELETE_REMOVED_ENTRIES = """
DELETE FROM entries WHERE entries.since = 0
"""

MARK = """
SELECT marks.name, marks.value FROM marks WHERE marks.name = ?
"""  # name

SET_MARK = """
INSERT OR REPLACE INTO marks (name, value) VALUES (?, ?)
"""  # name, value

HAS_CHECKSUM = """
SELECT checksums.checksum FROM checksums WHERE checksums.checksum = ?
"""  # checksum

ADD_CHECKSUM = """
INSERT OR IGNORE INTO checksums (checksum) VALUES (?)
"""  # checksum

COUNT_CHECKSUMS = """
SELECT count(*) AS count_1 FROM checksums
"""

DELETE_CHECKSUMS = """
DELETE FROM checksums
"""

ANY_TEMPORARY_TRIGGER = """
SELECT DISTINCT sqlite_temp_master.type FROM sqlite_temp_master WHERE sqlite_temp_master.type =
'trigger'
"""

CHANGED_SOURCES = """
SELECT DISTINCT changed_rules.source FROM changed_rules WHERE changed_rules.source > ? ORDER BY
changed_rules.source LIMIT ?
"""  # after, limit

CHANGED_RULES = """
SELECT changed_rules.rule FROM changed_rules WHERE changed_rules.source = ?
"""  # source

CHANGED_COUNTS = """
SELECT changed_counts."key", changed_counts.amount FROM changed_counts WHERE changed_counts.kind
= ?
"""  # kind

TAUGHT_PAIRS = """
SELECT taught.source, taught.target FROM taught ORDER BY taught.id
"""
