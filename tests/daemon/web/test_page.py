"""The web page, in Chromium."""

import shutil
import time

import pytest
from commands import PATIENCE
from web import hosting

webdriver = pytest.importorskip("selenium.webdriver")
Keys = webdriver.Keys


class Page:
    def __init__(self, driver):
        self.driver = driver

    def find(self, selector):
        return self.driver.find_element("css selector", selector)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)"
        return self.driver.execute_script(script, selector)

    def expect(self, selector, *texts):
        self.wait(lambda: self.texts(selector) == list(texts))
        assert self.texts(selector) == list(texts)

    def wait(self, condition):
        deadline = time.monotonic() + PATIENCE / 3
        while not condition() and time.monotonic() < deadline:
            time.sleep(0.1)

    def download(self, path, button="#download"):
        self.find(button).click()
        self.wait(lambda: path.exists() and path.stat().st_size)
        return path.read_text("utf-8")

    def press(self, *keys):
        webdriver.ActionChains(self.driver).send_keys(*keys).perform()

    def type(self, *sentences):
        self.find("#text").send_keys("\n".join(sentences))
        self.expect(".row:not(.waiting) .source", *sentences)


@pytest.fixture(scope="module")
def downloads(tmp_path_factory):
    return tmp_path_factory.mktemp("downloads")


@pytest.fixture(scope="module")
def driver(downloads):
    browser, program = shutil.which("chromium"), shutil.which("chromedriver")
    if not (browser and program):
        pytest.skip("chromium and chromium-driver are not installed")
    options = webdriver.ChromeOptions()
    options.binary_location = browser  # With both paths given, Selenium downloads nothing.
    for flag in (
        "headless",
        "no-sandbox",
        "disable-gpu",
        "disable-dev-shm-usage",
        "no-proxy-server",
    ):
        options.add_argument(f"--{flag}")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    options.add_experimental_option("prefs", {"download.default_directory": str(downloads)})
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("no_proxy", "*")
        with webdriver.Chrome(options, webdriver.ChromeService(program)) as started:
            started.set_page_load_timeout(PATIENCE)
            started.set_window_size(1200, 900)
            yield started


@pytest.fixture
def page(driver, site):
    driver.get(site.url)
    opened = Page(driver)
    opened.expect("#source-name", "Spanish")
    yield opened
    assert driver.get_log("browser") == []


def test_words_and_alternatives_by_keyboard(page):
    page.type("el perro", "el gato negro")
    page.expect(".target", "the dog", "the black cat")
    page.find(".target").send_keys(Keys.DOWN)
    page.press(Keys.RIGHT, Keys.RIGHT)
    page.expect(".linked", "negro", "black")
    origin, rule = page.texts("#trace p")
    assert origin == "Fromnegro" and "negro" in rule.split("→")[0] and "black" in rule.split("→")[1]
    second = page.texts(".choice span")[1]
    page.press("2")
    page.expect(".target", "the dog", second)


def test_a_correction_changes_other_sentences_until_it_is_undone(page):
    page.type("un minino", "el minino duerme")
    before = page.texts(".target")
    page.find(".target").send_keys(Keys.ENTER)
    page.find(".editor textarea").clear()
    page.find(".editor textarea").send_keys("a kitty", Keys.ENTER)
    page.expect("#notice span", "Learned. 1 other sentence changed.")
    assert page.texts(".target") == ["a kitty", "the kitty sleeps"]
    assert "kitty" in page.texts(".row + .row .changed")
    page.expect(".nearest p", "un minino", "a kitty")
    page.find("#lessons button").click()
    page.expect(".target", *before)


def test_the_glossary_and_text_that_looks_like_markup(page):
    markup = "<img src=x onerror=alert(1)>"
    page.type("el gato", markup)
    page.find("#term-source").send_keys("gato", Keys.TAB, "tomcat", Keys.ENTER)
    page.expect("#terms span", "gato", "tomcat")
    page.expect(".row:first-child .target", "the tomcat")
    page.find("#terms button").click()
    page.expect(".row:first-child .target", "the cat")
    assert page.texts("main img") == []
    assert page.texts(".row + .row .target") == [markup]


CATALOGUE = """msgid ""
msgstr "Language: en\\nContent-Type: text/plain; charset=UTF-8\\n"
"Plural-Forms: nplurals=2; plural=n!=1;\\n"

msgid "el perro"
msgstr "the hound"

msgid "el minino duerme en el parque"
msgstr ""

#. A remark.
#, fuzzy, c-format
msgctxt "pets"
msgid "un minino %s"
msgstr "guess %s"

msgid "%d gato"
msgid_plural "%d gatos"
msgstr[0] ""
msgstr[1] ""
"""


def test_a_catalogue_is_reviewed_from_the_keyboard(page, site, tmp_path, downloads):
    (tmp_path / "año.po").write_text(CATALOGUE)
    page.find("#picker").send_keys(str(tmp_path / "año.po"))
    page.expect("#progress", "3 to review, 0 accepted")
    page.expect(".entry:first-child :is(.context, p.note)", "pets", "A remark.")
    confidences = list(map(float, filter(None, page.texts(".entry .confidence"))))
    assert len(confidences) == 2 and confidences == sorted(confidences)
    assert page.texts(".category") == ["one", "other"]
    assert page.texts(".entry:last-child .target") == ["the hound"]
    assert "minino" in page.texts(".entry .source .doubt")

    page.find(".entry").send_keys(Keys.ENTER)
    page.find(".entry textarea").clear()
    page.find(".entry textarea").send_keys("a kitty", Keys.ENTER)
    page.expect(".problem", "Not accepted: its placeholders or tags differ from the source's.")
    page.press(Keys.END, " %s", Keys.ENTER)
    page.expect("#progress", "2 to review, 1 accepted")
    page.wait(lambda: "Updated" in page.texts(".state"))
    assert "the kitty sleeps in the park" in page.texts(".entry .target")

    page.press(Keys.ENTER, Keys.END, " unfinished")
    page.driver.refresh()
    page.expect("#progress", "2 to review, 1 accepted")
    assert any(text.endswith(" unfinished") for text in page.texts(".entry .target"))
    reviewed = CATALOGUE.replace("fuzzy, ", "").replace("guess", "a kitty")
    assert page.download(downloads / "año.po", "#download-reviewed") == reviewed

    page.find(".accepted").send_keys("u")
    page.expect("#progress", "3 to review, 0 accepted")
    assert "kitty" not in site.translate("un minino")
    page.find("#clear").click()
    page.expect(".entry")


def test_a_large_catalogue_shows_a_page_of_rows_at_a_time(page, tmp_path):
    entries = (
        f"# hiero: confidence {1 - number / 5000:.3f}\n#, fuzzy\n"
        f'msgid "gato {number}"\nmsgstr "cat"\n\n'
        for number in range(5000)
    )
    (tmp_path / "large.po").write_text("".join(entries))
    page.find("#picker").send_keys(str(tmp_path / "large.po"))
    page.expect("#progress", "5,000 to review, 0 accepted")
    sources = page.texts(".entry .source")
    assert len(sources) == 50 and int(sources[0].split()[1]) > 4990
    page.find(".entry:last-child").send_keys(Keys.DOWN)
    assert len(page.texts(".entry")) == 100
    page.find("#clear").click()
    page.expect(".entry")


def test_a_document_is_shown_by_sentences_and_keeps_its_shape(page, tmp_path, downloads):
    (tmp_path / "notes.md").write_text("# el gato negro\n\n- el perro\n\n```\ngato\n```\n")
    page.find("#picker").send_keys(str(tmp_path / "notes.md"))
    page.expect(".target", "the black cat", "the dog")
    page.find(".target").send_keys("2")
    chosen = page.texts(".target")[0]
    assert chosen != "the black cat"
    assert page.download(downloads / "notes.md") == f"# {chosen}\n\n- the dog\n\n```\ngato\n```\n"


def test_right_to_left_on_a_phone(page):
    screen = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False}
    page.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    page.find("#pair").send_keys(Keys.DOWN)
    page.expect("#target-name", "Hebrew")
    page.type("el gato duerme", "w" * 80)
    assert page.find(".target").value_of_css_property("direction") == "rtl"
    page.find(".target").send_keys(Keys.LEFT, Keys.LEFT)
    page.expect(".linked", "gato", "גאר")
    assert page.driver.execute_script("return document.documentElement.scrollWidth") <= 360
    page.driver.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def test_sentences_are_cut_where_it_is_safe(page):
    script = "return import('./page/sentences.js').then(m => m.splitSentences(arguments[0]))"
    text = "Dr. Ruiz came. He said (no. Never.) twice!\n\n  <b>One. Two.</b> 猫だ。犬だ。"
    pieces = page.driver.execute_script(script, text)
    assert "".join(p["before"] + p["text"] + p["after"] for p in pieces) == text
    assert [piece["text"] for piece in pieces] == [
        *("Dr. Ruiz came.", "He said (no. Never.) twice!"),
        *("<b>One. Two.</b> 猫だ。", "犬だ。"),
    ]


def test_doubtful_words_are_marked_and_explained(page, site):
    text = "🎉🎉 el gato ve <b>zzz</b>"
    # ChromeDriver cannot type characters that take two UTF-16 units.
    script = "const box = arguments[0]; box.value = arguments[1]; box.oninput()"
    page.driver.execute_script(script, page.find("#text"), text)
    page.expect(".source [data-codes~=unknown]", "zzz")
    page.expect(".target [data-codes~=unknown]", "zzz")
    shown = float(page.texts(".confidence")[0])
    assert shown == pytest.approx(site.post("/api", text=text).json["confidence"], abs=0.006)
    assert page.find(".doubt").value_of_css_property("text-decoration-line") == "underline"

    reason = "the model does not know this word"
    mark = page.find(".source [data-codes~=unknown]")
    webdriver.ActionChains(page.driver).move_to_element(mark).perform()
    page.wait(lambda: page.texts("#trace p"))
    assert f"Check{reason}" in page.texts("#trace p")
    page.find(".target").send_keys(Keys.RIGHT)
    assert f"zzz: {reason}" in page.texts(".warnings li")
    page.press("2")
    page.expect(".doubt")
    page.expect(".confidence", "")


def test_warnings_may_overlap_or_lack_a_side(page):
    script = """return import('./page/doubts.js').then(({ markDoubts }) => {
        const line = document.createElement('p');
        line.append('𝐚 no ', document.createElement('b'), ' z');
        line.children[0].append('way');
        markDoubts(line, arguments[0], 'source');
        const marks = [...line.querySelectorAll('.doubt')];
        return marks.map((mark) => [mark.textContent, mark.dataset.codes]);
    })"""
    warnings = [
        {"code": "doubtful", "source": [2, 7]},
        {"code": "negation", "source": [2, 4]},
        {"code": "added", "source": None},
    ]
    marks = [["no", "doubtful negation"], [" ", "doubtful"], ["wa", "doubtful"]]
    assert page.driver.execute_script(script, warnings) == marks


def test_the_servers_minimum_is_told(page, models, tmp_path, downloads):
    (tmp_path / "weak.txt").write_text("el zzz negro\n")
    with hosting(models[0], "--min-confidence", 1) as strict:
        page.driver.get(strict.url)
        page.expect("#source-name", "Spanish")
        page.find("#picker").send_keys(str(tmp_path / "weak.txt"))
        page.expect(".note", "Not translated: below the server's minimum confidence")
        assert page.texts(".target") == ["el zzz negro"] and not page.texts(".target .doubt")
        assert page.download(downloads / "weak.txt") == "el zzz negro\n"
        notice = "Translated weak.txt, except 1 text below the minimum confidence."
        page.expect("#notice span", notice)
