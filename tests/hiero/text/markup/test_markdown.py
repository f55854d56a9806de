import random

import pytest
from markdown_it import MarkdownIt

import hiero

SIGNS = [*"**__[]`~<>#|!\\-+\n\n  ", "](x)", "1.", "<b>", "</b>", "&amp;"]
WORDS = ["el gato", "un perro negro", " duerme ", " mi hermana ", "."]


@pytest.fixture(scope="module")
def translate(raw_example_model):
    with hiero.Model(raw_example_model) as model:
        yield lambda text: model.translate(text, format="markdown").text


@pytest.mark.parametrize(
    "frame",
    [
        "- [ ] @\n- [x] @",
        "> [!WARNING]\n> @",
        "[@][el perro] `gato[gato]` [el\nperro]\n\n[el perro]: /a\n[gato]: /b",
        "[@](a((b)) (el perro)) ![@](c)",
        "## @ {#el-gato}",
        "@ $el + gato$\n\n$$\nel gato\n- el perro\n$$",
        "---\n\ntitle: el gato\n---\n@",
        '!!! gato "@"\n    @\n\n::: gato @\n@\n:::\n\n:::gato[@]\n@\n:::',
        "import gato from './gato'\nexport const perro = 1\n\n@",
        "<Tab a={{b: 'el gato'}}>\n**@**\n</Tab>",
        "{{< gato >}}\n@\n{{< /gato >}}\n\n{% if gato %}@{% else %}[@]({{ el.gato }}/a){% endif %}",
        "# é\n\n@[^gato]\n\n[^gato]: @",
    ],
)
def test_only_prose_changes(translate, frame):
    assert translate(frame.replace("@", "el perro duerme")) == frame.replace("@", "the dog sleeps")


def test_any_text_keeps_its_structure_for_another_parser(translate):
    parser = MarkdownIt("commonmark")

    def structure(text):
        blocks = parser.parse(text)
        inline = [sorted(c.type for c in b.children or () if "text" not in c.type) for b in blocks]
        return [block.type for block in blocks], [
            [t for t in one if t != "softbreak"] for one in inline
        ]

    rng, changed = random.Random(1), 0
    for _ in range(400):
        text = "".join(rng.choice(rng.choice([SIGNS, WORDS])) for _ in range(rng.randint(2, 12)))
        written = translate(text)
        assert structure(written) == structure(text), (text, written)
        changed += written != text
    assert changed > 320
