// The corrections made in this tab, each of which can be undone.

import { button, byId, element, reporting, writtenIn } from "./dom.js";
import { update } from "./server.js";

export class Corrections {
  #pair;
  #onChange;
  #lessons;

  /** `onChange(message, source, undoButton)` is called once the model has changed. */
  constructor(pair, onChange) {
    this.#pair = pair;
    this.#onChange = onChange;
    this.#lessons = JSON.parse(sessionStorage.getItem(this.#key) ?? "[]");
    this.#draw();
  }

  async teach(source, target) {
    const lesson = { source, target };
    await update(this.#pair, { op: "learn", ...lesson });
    this.#keep([lesson, ...this.#lessons]);
    this.#onChange("Learned.", source, this.#undoButton(lesson));
  }

  has(source) {
    return this.#lessons.some((lesson) => lesson.source === source);
  }

  get #key() {
    return `corrections of ${this.#pair.model}`;
  }

  #undoButton(lesson, className) {
    return button("Undo", reporting(async () => {
      // Forgetting twice would take out a copy of the pair that the user did not put in.
      if (!this.#lessons.includes(lesson)) return;
      const before = this.#lessons;
      this.#keep(before.filter((other) => other !== lesson));
      try {
        await update(this.#pair, { op: "forget", ...lesson });
      } catch (error) {
        if (error.code !== "not_found") {
          this.#keep(before);
          throw error;
        }
      }
      this.#onChange("Undone.", lesson.source);
    }), className);
  }

  #keep(lessons) {
    this.#lessons = lessons;
    sessionStorage.setItem(this.#key, JSON.stringify(lessons));
    this.#draw();
  }

  #draw() {
    const { source, target } = this.#pair;
    byId("lessons").replaceChildren(...this.#lessons.map((lesson) => {
      const texts = element(
        "div",
        {},
        element("p", { className: "muted", ...writtenIn(source) }, lesson.source),
        element("p", writtenIn(target), lesson.target),
      );
      return element("li", {}, texts, this.#undoButton(lesson, "quiet"));
    }));
  }
}
