// The review of a catalogue: its entries, the least confident first, and what accepting one does.

import { byId, notify, plural, reporting } from "./dom.js";
import { Entry } from "./entry.js";
import { brokenForms, drafts, update } from "./server.js";

const PAGE_ROWS = 50;
const ENTRIES_AT_ONCE = 25;

export class Review {
  #entries;
  #order;
  #active = null;
  #shown = PAGE_ROWS;
  /** Rises at each update of the model, which makes the drafts in view stale. */
  #revision = 0;
  #isAsking = false;
  #isClosed = false;
  #busy = new Set();
  #canTeach;
  #keep;

  /** `work` is what was saved of this review before, and `keep(work)` saves an entry's. */
  constructor(pair, canTeach, described, work, keep) {
    this.pair = pair;
    this.#canTeach = canTeach;
    this.#keep = keep;
    this.#entries = described.map((one, number) => new Entry(this, one, number));
    for (const own of work) Object.assign(this.#entries[own.number], own);
    this.#order = [...this.#entries];
    // A model that has been taught since the file was filled has better drafts.
    this.#revision = Number(work.some((own) => own.taught));
    byId("more-entries").onclick = () => this.#showMore();
    byId("entries").replaceChildren();
    byId("review").hidden = false;
    this.#draw();
    this.#catchUp();
  }

  close() {
    this.#isClosed = true;
    byId("review").hidden = true;
    byId("entries").replaceChildren();
  }

  /** The accepted texts, by the numbers of their entries. */
  get reviewed() {
    return Object.fromEntries(this.#entries.filter((one) => one.accepted).map((one) => [one.number, one.accepted]));
  }

  refresh() {
    this.#revision += 1;
    this.#catchUp();
  }

  activate(entry) {
    this.#active?.element.classList.remove("active");
    this.#active = entry;
    entry.element.classList.add("active");
  }

  move(entry, step) {
    const at = this.#order.indexOf(entry) + step;
    if (at >= this.#shown) this.#showMore();
    this.#order[at]?.element.focus();
  }

  type(entry, texts) {
    entry.typed = texts;
    return this.#save(entry);
  }

  cancel(entry) {
    Object.assign(entry, { typed: null, isEditing: false, failure: null });
    entry.draw();
    return this.#save(entry);
  }

  accept(entry) {
    return this.#once(entry, async () => {
      const { texts } = entry;
      const forms = entry.forms.map(({ source, plural }, at) => ({ source, plural, target: texts[at] }));
      const empty = texts.findIndex((text) => !text.trim());
      const [broken] = empty < 0 ? await brokenForms(forms, entry.formats) : [empty];
      if (broken !== undefined) {
        entry.failure = empty < 0 ? "Not accepted: its placeholders or tags differ from the source's." : "Not accepted: it is empty.";
        entry.edit(broken);
        return;
      }
      if (JSON.stringify(texts) !== JSON.stringify(entry.taught)) await this.#teach(entry, texts);
      Object.assign(entry, { accepted: texts, typed: null, isEditing: false, failure: null });
      await this.#save(entry);
      const hasFocus = this.#active === entry;
      entry.draw();
      this.#draw();
      if (hasFocus) this.move(entry, 1);
    });
  }

  undo(entry) {
    return this.#once(entry, async () => {
      await this.#teach(entry, null);
      entry.accepted = null;
      await this.#save(entry);
      entry.draw();
      this.#draw();
    });
  }

  /** A key that is held down must not teach one entry twice. */
  async #once(entry, action) {
    if (this.#busy.has(entry)) return;
    this.#busy.add(entry);
    try {
      await action();
    } finally {
      this.#busy.delete(entry);
    }
  }

  /** Teaches `texts` in the place of what the entry taught before. */
  async #teach(entry, texts) {
    if (!this.#canTeach) return;
    const send = async (op, targets, pardoned) => {
      for (const [at, target] of (targets ?? []).entries()) {
        const { source, plural } = entry.forms[at];
        await update(this.pair, { op, source, target, plural, context: entry.context }).catch((error) => {
          if (error.code !== pardoned) throw error;
          if (op === "learn") notify(`Accepted, but not learned: ${error.message}.`);
        });
      }
    };
    await send("forget", entry.taught, "not_found");
    entry.taught = null;
    await send("learn", texts, "bad_input");
    entry.taught = texts;
    this.refresh();
  }

  #save({ number, typed, accepted, taught, confidence }) {
    return this.#keep({ number, typed, accepted, taught, confidence });
  }

  #showMore() {
    this.#shown += PAGE_ROWS;
    this.#draw();
    this.#catchUp();
  }

  /** Only the rows below the active one are sorted again, so that none moves under the reviewer. */
  #draw() {
    if (this.#isClosed) return;
    const fixed = this.#order.indexOf(this.#active) + 1;
    const rest = this.#order.slice(fixed).sort((a, b) => a.rank - b.rank || a.number - b.number);
    this.#order = [...this.#order.slice(0, fixed), ...rest];
    const list = byId("entries");
    const rows = this.#order.slice(0, this.#shown).map((entry) => entry.element);
    const first = rows.findIndex((row, at) => list.children[at] !== row);
    if (first >= 0) {
      while (list.children.length > first) list.lastChild.remove();
      list.append(...rows.slice(first));
    }
    const count = (test) => this.#entries.filter(test).length.toLocaleString("en");
    const waiting = this.#entries.filter((one) => one.rank === 2 && one.takesDrafts).length;
    const counts = `${count((one) => one.isOpen)} to review, ${count((one) => one.accepted)} accepted`;
    byId("progress").textContent = waiting ? `${counts}; translating ${plural(waiting, "more string")}` : counts;
    byId("more-entries").hidden = rest.length + fixed <= this.#shown;
    byId("more-entries").textContent = `Show more (${(this.#order.length - this.#shown).toLocaleString("en")} left)`;
  }

  /** Translates the stale rows in view first, and then the entries that have no draft yet. */
  #catchUp = reporting(async () => {
    if (this.#isAsking) return;
    this.#isAsking = true;
    try {
      while (!this.#isClosed) {
        const revision = this.#revision;
        const due = this.#order.filter((one, at) =>
          one.takesDrafts && one.revision < (at < this.#shown ? revision : 0)).slice(0, ENTRIES_AT_ONCE);
        if (!due.length) return;
        const requests = due.flatMap(({ forms, context }) => forms.map(({ source, plural }) => ({ text: source, plural, context })));
        const replies = await drafts(this.pair, requests);
        for (const entry of due) {
          const own = replies.splice(0, entry.forms.length);
          entry.revision = revision;
          if (entry.takesDrafts && !this.#busy.has(entry)) entry.receive(own);
        }
        this.#draw();
      }
    } finally {
      this.#isAsking = false;
    }
  });
}
