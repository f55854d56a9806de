// The panel that lists and edits the model's glossary.

import { button, byId, element, plural, reporting, writtenIn } from "./dom.js";
import { ask, update } from "./server.js";

const SHOWN_TERMS = 30;
const TERMS_WORTH_A_FILTER = 8;

export class Glossary {
  #pair;
  #canEdit;
  #onChange;
  #terms = [];

  /** `onChange(message)` is called once the model has changed. */
  constructor(pair, canEdit, onChange) {
    this.#pair = pair;
    this.#canEdit = canEdit;
    this.#onChange = onChange;
    const [source, target] = [byId("term-source"), byId("term-target")];
    source.lang = pair.source.code;
    target.lang = pair.target.code;
    source.dir = target.dir = "auto";
    byId("term-form").hidden = !canEdit;
    byId("term-form").onsubmit = reporting(async (event) => {
      event.preventDefault();
      await this.#change({ op: "add_term", source: source.value, target: target.value }, "Term added.");
      source.value = target.value = "";
      source.focus();
    });
    byId("term-filter").oninput = () => this.#draw();
  }

  async load() {
    this.#terms = (await ask(this.#pair, { op: "glossary" })).terms;
    this.#draw();
  }

  async #change(request, message) {
    await update(this.#pair, request);
    await this.load();
    this.#onChange(message);
  }

  #draw() {
    const filter = byId("term-filter");
    const wanted = filter.value.toLowerCase();
    const found = this.#terms.filter((term) => `${term.source}\n${term.target}`.toLowerCase().includes(wanted));
    filter.hidden = !wanted && this.#terms.length < TERMS_WORTH_A_FILTER;
    byId("terms").replaceChildren(...found.slice(0, SHOWN_TERMS).map((term) => this.#entry(term)));
    byId("terms-left").hidden = found.length <= SHOWN_TERMS;
    byId("terms-left").textContent = `and ${plural(found.length - SHOWN_TERMS, "more term")}`;
  }

  #entry({ source, target }) {
    const remove = reporting(() => this.#change({ op: "remove_term", source }, "Term removed."));
    return element(
      "li",
      {},
      element("span", writtenIn(this.#pair.source), source),
      element("span", writtenIn(this.#pair.target), target),
      this.#canEdit && Object.assign(button("✕", remove, "quiet"), { ariaLabel: `Remove ${source}` }),
    );
  }
}
