"""Runs a CTranslate2 translation model on plain text, in one thread."""

import json
from collections.abc import Sequence

from hiero.errors import ModelError
from hiero.scorers.neural.attachment import Attachment
from hiero.scorers.neural.subwords import open_subwords

_BEAM = 2
_MOST_TOKENS = 256
"""Longer texts are cut short, since many models have no positions beyond 512."""
_TOKENS_A_BATCH = 400
"""Bounds the memory of the scores, which hold the whole vocabulary for each token."""
_EXTRA = "a neural model needs the extra neural: pip install 'hiero-mt[neural]'"
_REMEDY = "`hiero attach` attaches another, or removes it"


class NeuralModel:
    def __init__(self, attachment: Attachment) -> None:
        self._attachment, folder = attachment, attachment.folder
        if not attachment.weights_file.is_file():
            raise ModelError(f"{folder}: is not a CTranslate2 model: no model.bin; {_REMEDY}")
        try:
            from ctranslate2 import Translator

            self._source, self._target = (open_subwords(folder, s) for s in ("source", "target"))
            config = json.loads((folder / "config.json").read_bytes())
            # Some converters leave it to the caller to end the source.
            self._end = [] if config.get("add_source_eos") else [config.get("eos_token", "</s>")]
            self._translator = Translator(str(folder), compute_type="auto", intra_threads=1)
        except ImportError:
            raise ModelError(f"{folder}: {_EXTRA}") from None
        except (OSError, RuntimeError, ValueError, AttributeError, MemoryError) as error:
            cause = " ".join(str(error).split())
            raise ModelError(f"{folder}: cannot be loaded: {cause}; {_REMEDY}") from None
        self._start = [attachment.target_token] if attachment.target_token else []

    def translate(self, source: str) -> str:
        tokens = self._source_tokens(source)
        [result] = self._translator.translate_batch(
            [tokens],
            [self._start] if self._start else None,
            beam_size=_BEAM,
            max_decoding_length=min(2 * len(tokens) + 10, _MOST_TOKENS),
            disable_unk=True,
        )
        return self._target.join(result.hypotheses[0][len(self._start) :]).strip()

    def score(self, source: str, targets: Sequence[str]) -> list[tuple[float, int]]:
        """Each target's natural log probability, with its number of tokens."""
        results = self._translator.score_batch(
            [self._source_tokens(source)] * len(targets),
            [self._start + self._target.split(target)[:_MOST_TOKENS] for target in targets],
            max_batch_size=_TOKENS_A_BATCH,
            batch_type="tokens",
        )
        scores = (result.log_probs[len(self._start) :] for result in results)
        return [(sum(one), len(one)) for one in scores]

    def _source_tokens(self, text: str) -> list[str]:
        prefix, token = self._attachment.prefix, self._attachment.source_token
        tokens = self._source.split(f"{prefix.strip()} {text}".strip())[:_MOST_TOKENS]
        return [*([token] if token else []), *tokens, *self._end]
