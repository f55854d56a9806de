// The list of sentences, whose translations are kept up to date with the text and the model.

import { byId } from "./dom.js";
import { Row } from "./row.js";
import { ask } from "./server.js";
import { hideTrace } from "./words.js";

const PAGE_ROWS = 50;
const ALTERNATIVES = 5;
const REQUESTS_AT_ONCE = 3;

export class Sheet {
  rows = [];
  active = null;
  /** Translations that the user has chosen or typed but not taught, keyed by source text. */
  edits = new Map();
  #segments = [];
  #shown = PAGE_ROWS;
  /** Rises at each update of the model, which makes every row stale. */
  #revision = 0;
  #asking = new Map();

  /** `teach(source, target)` teaches a correction, and `wasTaught(row)` tells if a row has one. */
  constructor(pair, canTeach, teach, wasTaught) {
    Object.assign(this, { pair, canTeach, teach, wasTaught });
    byId("more").onclick = () => this.#showUpTo(this.#shown + PAGE_ROWS);
  }

  /** Each segment has a `text`, and perhaps a `format` and white space `before` and `after`. */
  show(segments) {
    this.#segments = segments;
    return this.#showUpTo(segments.length > this.#shown ? this.#shown : PAGE_ROWS);
  }

  /** Translates again after an update, and gives the rows that came out differently. */
  async refresh() {
    this.#revision += 1;
    await this.#catchUp();
    return this.rows.filter((row) => row.former);
  }

  /** The translation of the whole text. Sentences that are not shown yet are translated here. */
  async text() {
    await this.#catchUp();
    let whole = "";
    for (const [at, { before, text, after }] of this.#segments.entries()) {
      const known = this.edits.get(text) ?? this.rows[at]?.reply?.text;
      // Scripts without spaces put none between their sentences either.
      whole += before + (known ?? (await ask(this.pair, { text })).text) + after;
      if (!after && /[.!?]$/.test(whole) && at + 1 < this.#segments.length) whole += " ";
    }
    return whole;
  }

  activate(row) {
    if (row.failure) {
      row.revision = -1;
      this.#catchUp();
    }
    const former = this.active;
    if (former === row) return;
    this.active = row;
    former?.drawDetails();
    row.drawDetails();
  }

  setEdit(source, target) {
    if (target === null) this.edits.delete(source);
    else this.edits.set(source, target);
    for (const row of this.rows) if (row.text === source) row.draw();
  }

  #showUpTo(count) {
    const spare = [...this.rows];
    this.#shown = count;
    const kept = this.#segments.slice(0, count).map(({ text, format }) => {
      const at = spare.findIndex((row) => row?.text === text && row.format === format);
      return at < 0 ? null : spare.splice(at, 1, null)[0];
    });
    this.rows = kept.map((row, at) =>
      row ?? new Row(this, this.#segments[at], spare[at]?.target.textContent));
    hideTrace();
    byId("rows").replaceChildren(...this.rows.map((row) => row.element));
    byId("sheet").hidden = !this.rows.length;
    byId("more").hidden = this.#segments.length <= count;
    byId("more").textContent = `Show more (${(this.#segments.length - count).toLocaleString("en")} left)`;
    return this.#catchUp();
  }

  /** Translates the stale rows a few at a time, so that little is wasted if the text changes. */
  async #catchUp() {
    for (;;) {
      const stale = this.rows.filter((row) => row.revision !== this.#revision);
      if (!stale.length) return;
      for (const row of stale) {
        if (this.#asking.size < REQUESTS_AT_ONCE && !this.#asking.has(row)) {
          this.#asking.set(row, this.#translate(row));
        }
      }
      await Promise.race(this.#asking.values());
    }
  }

  async #translate(row) {
    const revision = this.#revision;
    const request = { text: row.text, format: row.format, nbest: ALTERNATIVES, explain: true };
    const [reply, failure] = await ask(this.pair, request).then(
      (answer) => [answer, null],
      (error) => [null, error.message],
    );
    this.#asking.delete(row);
    if (revision !== this.#revision) return;
    row.revision = revision;
    row.receive(reply, failure);
  }
}
