from hiero.documents.paragraphs import paragraphs


def test_a_paragraph_alone_keeps_what_makes_its_markup_markup():
    text = "- a\n- b [c]\n\n> d\n> e\n\n[c]: /x\n"
    found = paragraphs(text, "markdown")
    assert [one.alone for one in found] == ["a", "b [c]\n\n[c]: /", "> d\n> e"]
    assert "".join(one.text for one in found) == text


def test_markup_alone_has_no_paragraphs():
    assert paragraphs("<div>\n<pre>a</pre></div>", "html") == []
