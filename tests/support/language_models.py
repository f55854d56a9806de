"""Plain Python language models to check the real ones against."""

import math
import random
from collections import Counter, defaultdict

import kenlm


def random_text(seed, sentences, vocabulary=40):
    """Words with Zipf's frequencies, in sentences that may be empty."""
    rng = random.Random(seed)
    words = [f"wörd{'-' * (rank % 17)}{rank}" for rank in range(vocabulary)]
    weights = [1 / (rank + 1) for rank in range(vocabulary)]
    return [rng.choices(words, weights, k=rng.randrange(9)) for _ in range(sentences)]


def parse_arpa(text):
    """Maps each n-gram to its log10 probability and its log10 backoff."""
    rows = (line.split("\t") for line in text.split("\n") if "\t" in line)
    return {
        tuple(words.split(" ")): (float(prob), float(backoff[0]) if backoff else 0.0)
        for prob, words, *backoff in rows
    }


def format_arpa(table, order):
    sections = [[ngram for ngram in table if len(ngram) == n] for n in range(1, order + 1)]
    lines = ["\\data\\"] + [f"ngram {n}={len(ngrams)}" for n, ngrams in enumerate(sections, 1)]
    for n, ngrams in enumerate(sections, 1):
        lines += ["", f"\\{n}-grams:"]
        for ngram in ngrams:
            prob, backoff = table[ngram]
            lines.append(f"{prob}\t{' '.join(ngram)}" + (f"\t{backoff}" if backoff else ""))
    return "\n".join([*lines, "", "\\end\\", ""])


def backoff_score(table, ngram):
    """The log10 probability of the last word, as the ARPA format defines it."""
    if ngram in table:
        return table[ngram][0]
    return table.get(ngram[:-1], (0, 0))[1] + backoff_score(table, ngram[1:])


def kneser_ney(sentences, order, prune=(0,)):
    """The table that `parse_arpa` should give for a model of `sentences`."""
    occurrences = Counter()
    for sentence in sentences:
        words = ("<s>", *sentence, "</s>")
        for end in range(2, len(words) + 1):
            occurrences.update(words[start:end] for start in range(max(end - order, 0), end))
    counts = Counter(ngram[1:] for ngram in occurrences if len(ngram) > 1)
    counts.update({g: n for g, n in occurrences.items() if len(g) == order or g[0] == "<s>"})
    counts["<unk>",] = 0

    probs, backoffs = {(): 1 / sum(len(ngram) == 1 for ngram in counts)}, {}
    for length in range(1, order + 1):
        ngrams = {ngram: count for ngram, count in counts.items() if len(ngram) == length}
        discounts = _discounts(Counter(ngrams.values()))
        totals, taken = Counter(), defaultdict(float)
        pruned = {g for g in ngrams if length > 1 and occurrences[g] <= prune[:length][-1]}
        for ngram, count in ngrams.items():
            totals[ngram[:-1]] += count
            taken[ngram[:-1]] += count if ngram in pruned else discounts[min(count, 3)]
        for ngram in ngrams.keys() - pruned:
            context, count = ngram[:-1], ngrams[ngram]
            backoffs[context] = taken[context] / totals[context]
            share = (count - discounts[min(count, 3)]) / totals[context]
            probs[ngram] = share + backoffs[context] * probs[ngram[1:]]
    probs["<s>",] = 1
    return {g: (math.log10(p), math.log10(backoffs.get(g, 1))) for g, p in probs.items() if g}


def _discounts(seen):
    if seen[1] and seen[2] and seen[3]:
        y = seen[1] / (seen[1] + 2 * seen[2])
        discounts = [k - (k + 1) * y * seen[k + 1] / seen[k] for k in (1, 2, 3)]
        if min(discounts) > 0:
            return [0, *discounts]
    return [0, 0.5, 1, 1.5]


def walk(model, words):
    """What kenlm says of each word, and the state that follows it."""
    new_state = getattr(model, "new_state", kenlm.State)
    state = new_state()
    model.BeginSentenceWrite(state)
    steps = []
    for word in [*words, "</s>"]:
        previous, state = state, new_state()
        score = model.BaseFullScore(previous, word, state)
        steps.append((score.log_prob, score.ngram_length, score.oov, state))
    return steps
