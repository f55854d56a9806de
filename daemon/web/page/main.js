// Joins the page's parts to the current text or file, and to the chosen languages.

import { Corrections } from "./corrections.js";
import { byId, element, notify, plural, reporting } from "./dom.js";
import { Glossary } from "./glossary.js";
import { Review } from "./review.js";
import { Saved } from "./saved.js";
import { splitSentences } from "./sentences.js";
import { listEntries, listTexts, loadSettings, translateFile } from "./server.js";
import { Sheet } from "./sheet.js";

const TYPING_PAUSE_MS = 200;

class Page {
  #settings;
  #sheet;
  #review = null;
  #saved;
  #file = null;
  #typing;

  /** `open` is the file that was under review before a reload, with the name of its model. */
  constructor(settings, saved, open) {
    this.#settings = settings;
    this.#saved = saved;
    byId("pair").append(...settings.pairs.map((pair) => element("option", {}, label(pair, settings.pairs))));
    const model = settings.pairs.findIndex((pair) => pair.model === open?.model);
    if (model >= 0) [byId("pair").selectedIndex, this.#file] = [model, open.file];
    byId("pair").disabled = settings.pairs.length === 1;
    byId("read-only").hidden = settings.updates;
    byId("corrections").hidden = !settings.updates;
    byId("token-box").hidden = !(settings.updates && settings.needs_token);
    byId("suffixes").textContent = settings.formats;
    byId("picker").accept = settings.suffixes.join(",");

    byId("pair").onchange = reporting(() => this.start());
    byId("text").oninput = () => {
      clearTimeout(this.#typing);
      this.#typing = setTimeout(() => this.#file || this.#show(null), TYPING_PAUSE_MS);
    };
    byId("clear").onclick = () => {
      if (!this.#file) byId("text").value = "";
      this.#show(null);
      byId("text").focus();
    };
    byId("open").onclick = () => byId("picker").click();
    byId("picker").onchange = reporting(async ({ target }) => {
      const [file] = target.files;
      target.value = ""; // Otherwise choosing the same file again would fire no event.
      if (file) await this.#show(file);
    });
    whileBusy(byId("copy"), () => this.#copy());
    whileBusy(byId("download"), () => this.#download({ chosen: Object.fromEntries(this.#sheet.edits) }));
    whileBusy(byId("download-reviewed"), () => this.#download({ reviewed: this.#review.reviewed, fill: false }));
    whileBusy(byId("download-drafts"), () => this.#download({ reviewed: this.#review.reviewed }));
    acceptDrops(reporting((file) => this.#show(file)));
  }

  async start() {
    const { pairs, updates } = this.#settings;
    const pair = pairs[byId("pair").selectedIndex];
    const onChange = async (message, source, action) => {
      notify(message, action);
      this.#review?.refresh();
      const others = (await sheet.refresh()).filter((row) => row.text !== source).length;
      if (source) sheet.setEdit(source, null);
      if (others) notify(`${message} ${plural(others, source ? "other sentence" : "sentence")} changed.`, action);
    };
    const corrections = new Corrections(pair, onChange);
    const teach = async (source, target) => {
      await corrections.teach(source, target);
      sheet.setEdit(source, target); // Shows at once what the model will now say.
    };
    const sheet = new Sheet(pair, updates, teach, (row) => corrections.has(row.text));
    this.#sheet = sheet;
    const isKnown = pair.source.code !== "und";
    byId("source-name").textContent = isKnown ? pair.source.name : "Source";
    byId("target-name").textContent = isKnown ? pair.target.name : "Translation";
    Object.assign(byId("text"), { lang: pair.source.code, dir: pair.source.direction });
    sheet.show([]);
    await Promise.all([new Glossary(pair, updates, onChange).load(), this.#show(this.#file)]);
  }

  /** Shows the entries or the texts of `file`, or the typed sentences if `file` is null. */
  async #show(file) {
    const most = this.#settings.max_file_bytes;
    if (file?.size > most) throw new Error(`a file may have at most ${most / 2 ** 20} MiB`);
    const sheet = this.#sheet;
    const entries = file && await listEntries(sheet.pair, file);
    let segments = file ? [] : splitSentences(byId("text").value);
    if (file && !entries) segments = await listTexts(sheet.pair, file);
    if (sheet !== this.#sheet) return;
    this.#file = file;
    await this.#startReview(entries);
    byId("text").hidden = byId("copy").hidden = Boolean(file);
    byId("file").hidden = byId("download").hidden = !file;
    byId("file-name").textContent = file?.name;
    const texts = `${segments.length ? plural(segments.length, "text") : "nothing"} to translate`;
    byId("file-size").textContent = entries ? plural(entries.length, "string") : texts;
    byId("clear").hidden = !file && !byId("text").value;
    byId("clear").textContent = file ? "Close" : "Clear";
    await sheet.show(segments);
  }

  /** Ends any review, and starts one of the open file if it has `entries`. */
  async #startReview(entries) {
    const [saved, { pair }, former] = [this.#saved, this.#sheet, this.#review];
    this.#review = null;
    former?.close();
    if (entries) {
      const key = await saved.keepOpen(pair.model, this.#file);
      const work = await saved.work(key);
      this.#review = new Review(pair, this.#settings.updates, entries, work, (own) => saved.keep(key, own));
    } else if (former) {
      await saved.close();
    }
  }

  async #copy() {
    const text = await this.#sheet.text();
    if (navigator.clipboard) {
      await navigator.clipboard.writeText(text);
    } else { // Browsers offer navigator.clipboard only over HTTPS and loopback.
      document.addEventListener("copy", (event) => {
        event.clipboardData.setData("text/plain", text);
        event.preventDefault();
      }, { once: true });
      document.execCommand("copy");
    }
    notify("Copied.");
  }

  async #download(choices) {
    const fills = choices.fill !== false;
    if (fills) notify("Translating the whole file…");
    const { file, withheld } = await translateFile(this.#sheet.pair, this.#file, choices);
    const href = URL.createObjectURL(file);
    element("a", { href, download: file.name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    const left = withheld ? `, except ${plural(withheld, "text")} below the minimum confidence` : "";
    notify(`${fills ? "Translated" : "Saved"} ${file.name}${left}.`);
  }
}

function label(pair, pairs) {
  const languages = ({ source, target }) => `${source.name} → ${target.name}`;
  if (pair.source.code === "und") return pair.model;
  const isShared = pairs.some((other) => other !== pair && languages(other) === languages(pair));
  return isShared ? `${languages(pair)} (${pair.model})` : languages(pair);
}

/** Runs `action` when the button is clicked, and disables the button meanwhile. */
function whileBusy(button, action) {
  button.onclick = async () => {
    button.disabled = true;
    await reporting(action)();
    button.disabled = false;
    button.focus();
  };
}

function acceptDrops(onFile) {
  const hasFile = (event) => event.dataTransfer.types.includes("Files");
  document.ondragleave = () => document.body.classList.remove("dropping");
  document.ondragover = (event) => {
    if (!hasFile(event)) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  };
  document.ondrop = (event) => {
    if (!hasFile(event)) return;
    event.preventDefault();
    document.body.classList.remove("dropping");
    onFile(event.dataTransfer.files[0]);
  };
}

reporting(async () => {
  const [settings, saved] = await Promise.all([loadSettings(), Saved.open()]);
  await new Page(settings, saved, await saved.openFile()).start();
})();
