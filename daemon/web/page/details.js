// The panel under the selected sentence: its actions, warnings, alternatives and nearest pair.

import { button, element, writtenIn } from "./dom.js";
import { warningList } from "./doubts.js";
import { markDifferences, withCodes } from "./words.js";

export function choices(row) {
  const { pair, reply } = row;
  const alternatives = row.alternatives.map((text, rank) => {
    const label = element("span", {}, ...markDifferences(text, reply.text));
    const choice = button(element("kbd", { ariaHidden: "true" }, `${rank + 1}`), () => row.choose(text), "choice");
    choice.append(label);
    return Object.assign(choice, writtenIn(pair.target), { ariaPressed: `${text === row.translation}` });
  });
  const actions = element(
    "div",
    { className: "bar" },
    button(row.canTeach ? "Correct" : "Edit", () => row.edit(), "correct"),
    row.canTeach && row.isEdited && button("Teach this", () => row.save(row.translation), "primary"),
  );
  const list = alternatives.length > 1 ? [element("h3", {}, "Alternatives"), ...alternatives] : [];
  return element("div", { className: "choices" }, !row.isEditing && actions, ...warningList(row), ...list);
}

export function nearest({ pair, reply, text }) {
  if (!reply.nearest) return "";
  const { source, target, similarity } = reply.nearest;
  return element(
    "div",
    { className: "nearest" },
    element("h3", {}, `Nearest stored pair · ${Math.round(100 * similarity)}% alike`),
    element(
      "div",
      {},
      element("p", writtenIn(pair.source), ...markDifferences(source, text)),
      element("p", writtenIn(pair.target), ...withCodes(target)),
    ),
  );
}

export function editor(row) {
  const box = element("textarea", { ...writtenIn(row.pair.target), ariaLabel: "Your translation" });
  box.value = row.translation;
  const save = button(row.canTeach ? "Teach" : "Keep", async () => {
    if (!box.value.trim()) return;
    save.disabled = true;
    await row.save(box.value);
    save.disabled = false;
  }, "primary");
  box.onkeydown = (event) => {
    if (event.isComposing) return; // Enter and Escape then belong to the input method.
    if (event.key === "Escape") row.stopEditing();
    if (event.key === "Enter" && !event.shiftKey) {
      event.preventDefault();
      save.click();
    }
  };
  const actions = element("div", { className: "bar" }, save, button("Cancel", () => row.stopEditing(), "quiet"));
  return element("div", { className: "editor" }, box, actions);
}
