"""Where everything lies in a KenLM trie.

After the header: the words' sorted hashes; the tables of quantised values; the unigrams by id; a
level for each higher order; and the spellings. A level's n-grams are sorted by their last word,
then the one before, and so on. Each is a row of bits: its first word, its values, and a pointer to
where the n-grams that end with it start in the next level. One more row holds the last pointer.

Pointers only grow, so their high bits can be left out of the rows. An array before the rows then
gives, for each value of those bits, the first row that has it.
"""

from dataclasses import dataclass

from hiero.lm.layouts.binary import Header

QUANTIZER_VERSION = 2
_EXACT_PROB_BITS, _EXACT_BACKOFF_BITS = 31, 32  # A log probability needs no sign.


@dataclass(frozen=True)
class Level:
    """The layout of one order. `start`, `array` and `rows` are byte offsets in the file."""

    start: int
    array: int
    array_size: int
    rows: int
    word_bits: int
    prob_bits: int
    backoff_bits: int
    pointer_bits: int
    """The low bits of the pointer, which are stored in the row."""


@dataclass(frozen=True)
class TrieShape:
    """The byte offset of each part of the file."""

    tables: int
    unigrams: int
    levels: tuple[Level, ...]
    """One level for each order, from the bigrams up."""
    spellings: int


def tables_start(header: Header) -> int:
    return len(bytes(header)) + 8 * (1 + header.counts[0])


def trie_shape(
    header: Header, value_bits: tuple[int, int] | None, most_high_bits: int | None
) -> TrieShape:
    """Computes the layout of a trie.

    `value_bits` are the widths of a quantised probability and backoff, or None if they are exact.
    `most_high_bits` limits the bits moved from a pointer to the array, or is None if there is no
    array.
    """
    counts = header.counts
    place = tables = tables_start(header)
    prob_bits, backoff_bits = value_bits or (_EXACT_PROB_BITS, _EXACT_BACKOFF_BITS)
    if value_bits:
        place += 8 + (len(counts) - 1) * (4 << prob_bits) + (len(counts) - 2) * (4 << backoff_bits)
    unigrams = place
    place += 16 * (counts[0] + 2)

    levels = []
    for length, count in enumerate(counts[1:], 2):
        start, array, array_size, pointer_bits = place, 0, 0, 0
        is_longest = length == len(counts)
        if not is_longest:
            pointer_bits = counts[length].bit_length()
            if most_high_bits is not None:
                pointer_bits -= _high_bits(count + 1, counts[length], most_high_bits)
                array, array_size = start + -start % 8 + 8, (counts[length] >> pointer_bits) + 1
                place += 15 + 8 * array_size
        widths = counts[0].bit_length(), prob_bits, 0 if is_longest else backoff_bits, pointer_bits
        levels.append(Level(start, array, array_size, place, *widths))
        place += ((count + 1) * sum(widths) + 7) // 8 + 8
    return TrieShape(tables, unigrams, tuple(levels), place)


def _high_bits(rows: int, last_pointer: int, most: int) -> int:
    """How many bits to move from each pointer to make a level smallest, as kenlm computes it."""
    width = last_pointer.bit_length()
    return min(
        range(min(width, most) + 1),
        key=lambda bits: 64 * (last_pointer >> (width - bits)) - rows * bits,
    )
