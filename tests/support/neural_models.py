"""CTranslate2 models for tests: a tiny one with random weights, and T5 from its published weights.

Run as a script with a folder, it downloads `google-t5/t5-small` and converts it into that folder.
The library's own converter would need PyTorch.
"""

import io
import json
import shutil
import sys
from pathlib import Path

import numpy as np
from ctranslate2 import specs

T5_PREFIX = "translate English to German:"


def _save(spec, folder, vocabulary, quantization=None):
    spec.register_source_vocabulary(vocabulary)
    spec.register_target_vocabulary(vocabulary)
    spec.validate()
    spec.optimize(quantization)
    folder.mkdir(parents=True, exist_ok=True)
    spec.save(str(folder))
    return folder


def write_tiny_model(folder, lines, likely=(), tokeniser="sentencepiece", tokens=()):
    """Its vocabulary is the words of `lines`. Whatever the source, each word in `likely` has a
    logit of 3, the end has 2, and every other token 0."""
    folder.mkdir(parents=True)
    write = _write_sentencepiece if tokeniser == "sentencepiece" else _write_tokenizer_json
    vocabulary = [*write(folder, lines), *tokens]
    spec, width = specs.TransformerSpec.from_config(1, 1), 8

    def linear(part, outputs):
        part.weight = np.zeros((outputs, width), np.float32)

    def norm(part):
        part.gamma, part.beta = np.zeros((2, width), np.float32)

    for side in (spec.encoder, spec.decoder):
        [layer] = side.layer
        embeddings = side.embeddings[0] if side is spec.encoder else side.embeddings
        linear(embeddings, len(vocabulary))
        for part in (side, layer.self_attention, layer.ffn):
            norm(part.layer_norm)
        for part, parts in zip(layer.self_attention.linear, (3, 1), strict=True):
            linear(part, parts * width)
        for part in (layer.ffn.linear_0, layer.ffn.linear_1):
            linear(part, width)
    norm((attention := spec.decoder.layer[0].attention).layer_norm)
    for part, parts in zip(attention.linear, (1, 2, 1), strict=True):
        linear(part, parts * width)
    linear(spec.decoder.projection, len(vocabulary))
    logits = {"</s>": 2} | {f"▁{word}": 3 for word in likely}
    spec.decoder.projection.bias = np.array([logits.get(t, 0) for t in vocabulary], np.float32)
    return _save(spec, folder, vocabulary)


def _write_sentencepiece(folder, lines):
    from sentencepiece import SentencePieceProcessor, SentencePieceTrainer

    SentencePieceTrainer.train(
        sentence_iterator=iter(lines),
        model_writer=(model := io.BytesIO()),
        model_type="word",
        hard_vocab_limit=False,
        minloglevel=2,
        num_threads=1,
    )
    for side in ("source", "target"):
        (folder / f"{side}.spm").write_bytes(model.getvalue())
    pieces = SentencePieceProcessor(model_proto=model.getvalue())
    return [pieces.id_to_piece(number) for number in range(pieces.get_piece_size())]


def _write_tokenizer_json(folder, lines):
    words = sorted({f"▁{word}" for line in lines for word in line.split()})
    vocabulary = ["<unk>", "<s>", "</s>", *words]
    spaces = {"type": "Metaspace", "replacement": "▁", "prepend_scheme": "always", "split": True}
    model = {"type": "Unigram", "unk_id": 0, "vocab": [[token, -1.0] for token in vocabulary]}
    content = {"version": "1.0", "pre_tokenizer": spaces, "decoder": spaces, "model": model}
    (folder / "tokenizer.json").write_text(json.dumps(content | {"added_tokens": []}))
    return vocabulary


def convert_t5_small(folder):
    from huggingface_hub import hf_hub_download
    from safetensors.numpy import load_file
    from sentencepiece import SentencePieceProcessor

    weights = load_file(hf_hub_download("google-t5/t5-small", "model.safetensors"))
    pieces_file = hf_hub_download("google-t5/t5-small", "spiece.model")
    spec = specs.TransformerSpec.from_config(6, 8, relative_attention_bias=True, rms_norm=True)
    shared = weights["shared.weight"]

    def fill_attention(part, name, groups):
        part.layer_norm.gamma = weights[f"{name.rpartition('.')[0]}.layer_norm.weight"]
        part.queries_scale = 1.0
        for linear, group in zip(part.linear, groups, strict=True):
            linear.weight = np.concatenate([weights[f"{name}.{one}.weight"] for one in group])

    for name, side in (("encoder", spec.encoder), ("decoder", spec.decoder)):
        (side.embeddings[0] if name == "encoder" else side.embeddings).weight = shared
        side.scale_embeddings = False
        side.layer_norm.gamma = weights[f"{name}.final_layer_norm.weight"]
        biases = weights[f"{name}.block.0.layer.0.SelfAttention.relative_attention_bias.weight"]
        for number, layer in enumerate(side.layer):
            block = f"{name}.block.{number}.layer"
            fill_attention(layer.self_attention, f"{block}.0.SelfAttention", ("qkv", "o"))
            layer.self_attention.relative_attention_bias = biases
            layer.self_attention.relative_attention_max_distance = np.int32(128)
            if name == "decoder":
                fill_attention(layer.attention, f"{block}.1.EncDecAttention", ("q", "kv", "o"))
            last = f"{block}.{1 if name == 'encoder' else 2}"
            layer.ffn.layer_norm.gamma = weights[f"{last}.layer_norm.weight"]
            layer.ffn.linear_0.weight = weights[f"{last}.DenseReluDense.wi.weight"]
            layer.ffn.linear_1.weight = weights[f"{last}.DenseReluDense.wo.weight"]
    spec.decoder.projection.weight = shared
    spec.decoder.scale_outputs = np.float32(shared.shape[1] ** -0.5)
    spec.config.bos_token = spec.config.decoder_start_token = "<pad>"
    pieces = SentencePieceProcessor(model_file=pieces_file)
    vocabulary = [pieces.id_to_piece(number) for number in range(pieces.get_piece_size())]
    vocabulary += [f"<spare_{number}>" for number in range(len(shared) - len(vocabulary))]
    _save(spec, folder, vocabulary, "int8")
    shutil.copyfile(pieces_file, folder / "spiece.model")


if __name__ == "__main__":
    convert_t5_small(Path(sys.argv[1]))
