"""The golden files that freeze each numbered tokeniser.

A number's folder has a folder for each language pair, with the files of a model's text folder
and `cases.jsonl`. A case is a model-written `source` and `target`, and the words that they give.
The expected words of tokenisers 1 and 2 were recorded by the code that was released with them.

Run as a script, this records the words of the cases that have none. It changes no other case.
"""

import json
from pathlib import Path

from hiero.text.raw import RawText

GOLDEN = Path(__file__).parents[1] / "hiero/text/tokenizers/golden"


def tokenizer_of(folder):
    return RawText(folder, *folder.name.split("-")).tokenizer


def read_cases(folder):
    with (folder / "cases.jsonl").open(encoding="utf-8") as lines:
        return [json.loads(line) for line in lines]


def recorded(tokenizer, source, target):
    """A case, with everything that a model would store for this pair or this term."""
    source_words, target_words, links = tokenizer.pair(source, target)
    assert source_words == tokenizer.source_words(source)
    assert target_words == tokenizer.target_words(target)
    term_source, term_target = tokenizer.term_words(source, target)
    found = {
        "source_words": source_words,
        "target_words": target_words,
        "links": [f"{i}-{j}" for i, j in links],
        "term_source": term_source,
        "term_target": term_target,
        "glossary_keys": [tokenizer.fold(word) for word in term_source],
    }
    assert not any(" " in word for words in found.values() for word in words)
    return {"source": source, "target": target} | {key: " ".join(found[key]) for key in found}


def _line(case):
    """A line of JSON in which only the characters that cannot be seen are escaped."""
    text = json.dumps(case, ensure_ascii=False)
    return "".join(one if one.isprintable() else json.dumps(one)[1:-1] for one in text) + "\n"


def _record_new_cases(folder):
    tokenizer = tokenizer_of(folder)
    cases = [
        case if "source_words" in case else recorded(tokenizer, case["source"], case["target"])
        for case in read_cases(folder)
    ]
    (folder / "cases.jsonl").write_text("".join(map(_line, cases)), encoding="utf-8")


if __name__ == "__main__":
    for pair_folder in GOLDEN.glob("*/*"):
        _record_new_cases(pair_folder)
