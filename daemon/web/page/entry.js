// One entry of a catalogue, and its row in the review.

import { button, element, reporting, writtenIn } from "./dom.js";
import { confidenceGauge, markDoubts, reasonsIn } from "./doubts.js";

const STATES = { empty: "Suggested", draft: "Needs review", done: "Translated" };

export class Entry {
  /** The reviewer's texts, once there are any. */
  typed = null;
  /** The texts that were accepted, and the ones of those that the model was taught. */
  accepted = null;
  taught = null;
  /** The model's revision that its draft is from. */
  revision = -1;
  isEditing = false;
  isUpdated = false;
  failure = null;
  #review;
  #element = null;

  constructor(review, described, number) {
    Object.assign(this, described, { number });
    this.#review = review;
    this.isModels = this.state === "empty" || this.confidence !== null;
    if (this.state === "draft") this.revision = 0;
  }

  get texts() {
    return this.typed ?? this.accepted ?? this.forms.map((form) => form.target);
  }

  get isOpen() {
    return !this.accepted && this.state !== "done";
  }

  /** Whether the model may replace its draft: a person's text is never replaced. */
  get takesDrafts() {
    return this.isModels && this.isOpen && !this.typed && !this.isEditing;
  }

  /** Lower comes first. A guess that the model did not make has no confidence to speak of. */
  get rank() {
    if (!this.isOpen) return 3;
    return this.confidence ?? (this.state === "draft" ? 0 : 2);
  }

  get element() {
    if (!this.#element) {
      this.#element = element("li", { className: "row entry", tabIndex: 0 });
      this.#element.onkeydown = reporting((event) => this.#onKey(event));
      this.#element.addEventListener("focusin", () => this.#review.activate(this));
      this.draw();
    }
    return this.#element;
  }

  receive(replies) {
    const before = this.texts.join();
    this.forms = this.forms.map((form, at) => ({ ...form, target: replies[at].text, warnings: replies[at].warnings }));
    this.isUpdated ||= this.confidence !== null && before !== this.texts.join();
    this.confidence = Math.min(...replies.map((reply) => reply.confidence));
    this.draw();
  }

  edit(form = 0) {
    this.isEditing = true;
    this.draw();
    this.element.querySelectorAll("textarea")[form].focus();
  }

  draw() {
    if (!this.#element) return;
    const hadFocus = this.#element.contains(document.activeElement);
    const forms = this.forms.map((form, at) => this.#form(form, at));
    const reasons = reasonsIn(...forms);
    const remarks = [...this.comments, ...reasons].map((text) => element("p", { className: "note", dir: "auto" }, text));
    const failure = this.failure && element("p", { className: "problem", role: "alert" }, this.failure);
    this.#element.replaceChildren(...[this.#heading(), ...forms, ...remarks, failure].filter(Boolean));
    this.#element.classList.toggle("accepted", Boolean(this.accepted));
    this.#element.classList.toggle("waiting", this.rank === 2 && !this.typed);
    if (hadFocus) this.#element.focus({ preventScroll: true });
  }

  #heading() {
    const state = this.accepted ? "Accepted" : this.isUpdated ? "Updated" : STATES[this.state];
    const act = (label, action) => Object.assign(button(label, reporting(action), "quiet"), { tabIndex: -1 });
    return element(
      "div",
      { className: "bar" },
      element("span", { className: "note state" }, state),
      this.context && element("bdi", { className: "code context" }, this.context),
      element("span", { className: "confidence" }, this.isOpen && this.confidence !== null && confidenceGauge(this)),
      !this.isEditing && act("Correct", () => this.edit()),
      this.accepted && !this.isEditing ? act("Undo", () => this.#review.undo(this)) : act("Accept", () => this.#review.accept(this)),
    );
  }

  #form(form, at) {
    const { source, target } = this.#review.pair;
    const text = this.texts[at];
    const left = element("p", { className: "source", ...writtenIn(source) }, form.source);
    let right = element("p", { className: "target", ...writtenIn(target) }, text);
    if (this.isOpen) markDoubts(left, form.warnings, "source");
    if (this.isEditing) {
      const ariaLabel = form.plural ? `Translation for ${form.plural}` : "Translation";
      right = element("textarea", { value: text, ariaLabel, ...writtenIn(target) });
      right.oninput = reporting(() => this.#review.type(this, this.texts.with(at, right.value)));
    } else if (this.isOpen && text === form.target) {
      markDoubts(right, form.warnings, "target");
    }
    const label = form.plural && element("span", { className: "category" }, form.plural);
    return element("div", { className: "form" }, left, element("div", {}, label, right));
  }

  async #onKey(event) {
    if (event.isComposing || event.altKey) return;
    const review = this.#review;
    const isCommand = event.ctrlKey || event.metaKey;
    const actions = this.isEditing && event.target !== this.#element ? {
      Enter: !event.shiftKey && (() => review.accept(this)),
      Escape: () => review.cancel(this),
    } : {
      Enter: () => (isCommand ? review.accept(this) : this.edit()),
      a: !isCommand && (() => review.accept(this)),
      u: !isCommand && (() => review.undo(this)),
      ArrowDown: () => review.move(this, 1),
      ArrowUp: () => review.move(this, -1),
    };
    if (!actions[event.key]) return;
    event.preventDefault();
    await actions[event.key]();
  }
}
