// One sentence and its translation.

import { choices, editor, nearest } from "./details.js";
import { element, reporting, writtenIn } from "./dom.js";
import { confidenceGauge, markDoubts } from "./doubts.js";
import { hideTrace, linksOf, showTrace, writeWords } from "./words.js";

export class Row {
  reply = null;
  /** The reply from before the model's last update, if the update changed the translation. */
  former = null;
  failure = null;
  /** The sheet's revision that `reply` or `failure` belongs to. */
  revision = -1;
  sourceSpans = [];
  targetSpans = [];
  #editor = null;
  /** The target word that the arrow keys have reached, or -1. */
  #position = -1;

  /** `placeholder` shows until the first reply, so that typing does not make the row flicker. */
  constructor(sheet, { text, format }, placeholder = "") {
    Object.assign(this, { sheet, text, format, pair: sheet.pair, canTeach: sheet.canTeach });
    this.source = element("p", { className: "source", ...writtenIn(this.pair.source) }, text);
    this.target = element("p", { className: "target", tabIndex: 0, ...writtenIn(this.pair.target) }, placeholder);
    this.note = element("p", { className: "note" });
    this.details = element("div", { className: "details" });
    this.confidence = element("p", { className: "confidence" });
    const translation = element("div", { className: "translation" }, element("div", {}, this.target, this.note), this.confidence);
    this.element = element("li", { className: "row waiting" }, this.source, translation, this.details);
    this.element.classList.toggle("flowing", format === "html");
    this.element.onclick = () => sheet.activate(this);
    // Only keyboard focus opens the row. On mouse-down, the page would move under the pointer.
    this.target.onfocus = () => this.target.matches(":focus-visible") && sheet.activate(this);
    this.target.onkeydown = (event) => this.#onKey(event);
    this.target.ondblclick = () => this.edit();
    for (const side of [this.source, this.target]) {
      side.onpointerover = side.onclick = (event) => requestAnimationFrame(() => this.#pointAt(event.target));
      side.onpointerleave = side.onblur = () => requestAnimationFrame(hideTrace);
    }
  }

  get translation() { return this.sheet.edits.get(this.text) ?? this.reply?.text ?? ""; }
  get alternatives() { return (this.reply?.nbest ?? []).map((entry) => entry.text); }
  get isEdited() { return this.translation !== (this.reply?.text ?? ""); }
  get isEditing() { return this.#editor !== null; }

  receive(reply, failure) {
    const changed = this.reply && reply && this.reply.text !== reply.text;
    Object.assign(this, { former: changed ? this.reply : null, reply, failure });
    this.element.classList.remove("waiting");
    this.draw();
  }

  draw() {
    this.element.classList.toggle("failure", Boolean(this.failure));
    if (this.failure) this.target.replaceChildren(`Not translated: ${this.failure}. Click to try again.`);
    else if (this.reply) this.#drawWords();
    this.confidence.replaceChildren(this.reply && !this.isEdited ? confidenceGauge(this.reply) : "");
    this.#drawNote();
    this.drawDetails();
  }

  drawDetails() {
    const isActive = this.sheet.active === this;
    const hadFocus = this.details.contains(document.activeElement);
    this.element.classList.toggle("active", isActive);
    this.details.replaceChildren(...(isActive && this.reply ? [choices(this), nearest(this)] : []));
    if (hadFocus && isActive) this.target.focus();
  }

  choose(text) {
    this.sheet.setEdit(this.text, text === this.reply.text ? null : text);
    this.stopEditing();
  }

  edit() {
    if (!this.reply || this.isEditing) return;
    this.#editor = editor(this);
    this.target.hidden = true;
    this.target.before(this.#editor);
    this.drawDetails();
    this.#editor.firstChild.focus();
  }

  stopEditing() {
    this.#editor?.remove();
    this.#editor = null;
    this.target.hidden = false;
    this.drawDetails();
    this.target.focus();
  }

  save = reporting(async (text) => {
    if (!this.canTeach) return this.choose(text);
    await this.sheet.teach(this.text, text);
    this.stopEditing();
  });

  #drawWords() {
    const { reply, former } = this;
    const words = this.isEdited || reply.withheld ? [] : reply.target_words;
    this.sourceSpans = writeWords(this.source, this.text, reply.source_words);
    this.targetSpans = writeWords(this.target, this.translation, words);
    this.#position = -1;
    // A taught sentence's words keep their capitals, while the search's are truecased.
    const before = new Set((former?.target_words ?? words).map((word) => word.toLowerCase()));
    words.forEach((word, at) => this.targetSpans[at]?.classList.toggle("changed", !before.has(word.toLowerCase())));
    if (this.isEdited) return; // The warnings are about the model's own translation.
    markDoubts(this.source, reply.warnings, "source");
    markDoubts(this.target, reply.warnings, "target");
  }

  #drawNote() {
    const yours = this.isEdited ? "Your choice" : this.sheet.wasTaught(this) && "✓ Taught";
    const former = this.former && element("del", writtenIn(this.pair.target), this.former.text);
    const withheld = this.reply?.withheld && "Not translated: below the server's minimum confidence";
    this.note.classList.toggle("yours", Boolean(yours));
    this.note.replaceChildren(yours || withheld || former || "");
  }

  #pointAt(node) {
    const span = node?.closest(".word") ?? node?.closest(".doubt");
    if (!span?.isConnected || this.isEditing) return hideTrace();
    let position = this.targetSpans.indexOf(span);
    if (position < 0 && this.targetSpans.length) {
      position = linksOf(this.reply).find(([source]) => this.sourceSpans[source] === span)?.[1] ?? -1;
    }
    showTrace(this, span, position);
  }

  #onKey(event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const forward = getComputedStyle(this.target).direction === "rtl" ? -1 : 1;
    const alternative = this.alternatives[Number(event.key) - 1];
    const action = {
      ArrowRight: () => this.#stepWord(forward),
      ArrowLeft: () => this.#stepWord(-forward),
      ArrowDown: () => this.element.nextElementSibling?.querySelector(".target").focus(),
      ArrowUp: () => this.element.previousElementSibling?.querySelector(".target").focus(),
      Enter: () => this.edit(),
      Escape: hideTrace,
    }[event.key] ?? (alternative && (() => this.choose(alternative)));
    if (action) {
      event.preventDefault();
      action();
    }
  }

  #stepWord(step) {
    const spans = this.targetSpans.filter(Boolean);
    this.#position = Math.max(0, Math.min(this.#position + step, spans.length - 1));
    this.#pointAt(spans[this.#position]);
  }
}
