// Joins the page's parts to the current text or file, and to the chosen languages.

import { Corrections } from "./corrections.js";
import { byId, element, notify, plural, reporting } from "./dom.js";
import { Glossary } from "./glossary.js";
import { splitSentences } from "./sentences.js";
import { listTexts, loadSettings, translateFile } from "./server.js";
import { Sheet } from "./sheet.js";

const TYPING_PAUSE_MS = 200;

class Page {
  #settings;
  #sheet;
  #file = null;
  #typing;

  constructor(settings) {
    this.#settings = settings;
    byId("pair").append(...settings.pairs.map((pair) => element("option", {}, label(pair, settings.pairs))));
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
    whileBusy(byId("download"), () => this.#download());
    acceptDrops(reporting((file) => this.#show(file)));
  }

  async start() {
    const { pairs, updates } = this.#settings;
    const pair = pairs[byId("pair").selectedIndex];
    const onChange = async (message, source, action) => {
      notify(message, action);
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

  /** Shows the texts of `file`, or the typed sentences if `file` is null. */
  async #show(file) {
    const most = this.#settings.max_file_bytes;
    if (file?.size > most) throw new Error(`a file may have at most ${most / 2 ** 20} MiB`);
    const sheet = this.#sheet;
    const segments = file ? await listTexts(sheet.pair, file) : splitSentences(byId("text").value);
    if (sheet !== this.#sheet) return;
    this.#file = file;
    byId("text").hidden = byId("copy").hidden = Boolean(file);
    byId("file").hidden = byId("download").hidden = !file;
    byId("file-name").textContent = file?.name;
    byId("file-size").textContent = `${segments.length ? plural(segments.length, "text") : "nothing"} to translate`;
    byId("clear").hidden = !file && !byId("text").value;
    byId("clear").textContent = file ? "Close" : "Clear";
    await sheet.show(segments);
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

  async #download() {
    notify("Translating the whole file…");
    const { pair, edits } = this.#sheet;
    const { file, withheld } = await translateFile(pair, this.#file, Object.fromEntries(edits));
    const href = URL.createObjectURL(file);
    element("a", { href, download: file.name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    const left = withheld ? `, except ${plural(withheld, "text")} below the minimum confidence` : "";
    notify(`Translated ${file.name}${left}.`);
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

reporting(async () => new Page(await loadSettings()).start())();
