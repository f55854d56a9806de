// Shows how far to trust a translation: its confidence, and the words that its warnings are about.

import { element, writtenIn } from "./dom.js";

const REASONS = {
  negation: "a negation may be lost or invented",
  dropped: "this has no translation",
  added: "this has no source",
  unknown: "the model does not know this word",
  doubtful: "the model is unsure of this",
};

const reason = (code) => REASONS[code] ?? code;

/** The server counts code points, but a JavaScript string counts UTF-16 units. */
function inUnits(text, span) {
  const characters = [...text];
  return span.map((at) => characters.slice(0, at).join("").length);
}

function textNodes(parent) {
  const walker = document.createTreeWalker(parent, NodeFilter.SHOW_TEXT);
  const nodes = [];
  while (walker.nextNode()) nodes.push(walker.currentNode);
  return nodes;
}

/** Marks the words of `warnings` in `parent`, which holds their `side`: "source" or "target". */
export function markDoubts(parent, warnings, side) {
  const doubts = warnings.filter((warning) => warning[side]).map((warning) => {
    const [start, end] = inUnits(parent.textContent, warning[side]);
    return { start, end, code: warning.code };
  });
  const edges = [...new Set(doubts.flatMap(({ start, end }) => [start, end]))].sort((a, b) => a - b);
  let offset = 0;
  for (const node of textNodes(parent)) {
    const [text, first, last] = [node.data, offset, offset + node.length];
    const cuts = [first, ...edges.filter((at) => first < at && at < last), last];
    node.replaceWith(...cuts.slice(1).map((to, number) => {
      const from = cuts[number];
      const piece = text.slice(from - first, to - first);
      const codes = doubts.filter(({ start, end }) => start <= from && to <= end).map(({ code }) => code);
      if (!codes.length) return piece;
      const mark = element("span", { className: "doubt" }, piece);
      mark.dataset.codes = codes.join(" ");
      return mark;
    }));
    offset = last;
  }
}

/** The reasons for the marks in these elements, which may be marks themselves. */
export function reasonsIn(...parents) {
  const marks = parents.filter(Boolean).flatMap((parent) => [parent, ...parent.querySelectorAll(".doubt")]);
  return [...new Set(marks.flatMap((mark) => mark.dataset.codes?.split(" ") ?? []))].map(reason);
}

export function confidenceGauge({ confidence }) {
  const title = "Confidence: how close to your own translation this is likely to be, from 0 to 1";
  const meter = element("meter", { value: confidence, ariaLabel: "Confidence" });
  return element("span", { title }, meter, confidence.toFixed(2));
}

/** The warnings in words, which is how the keyboard reaches one that has no word in the target. */
export function warningList({ pair, reply, text, isEdited }) {
  if (isEdited || !reply.warnings.length) return [];
  const items = reply.warnings.map(({ code, source, target }) => {
    const [whole, span, language] = source ? [text, source, pair.source] : [reply.text, target, pair.target];
    const words = span && element("bdi", writtenIn(language), whole.slice(...inUnits(whole, span)));
    return element("li", {}, words, words && ": ", reason(code));
  });
  return [element("h3", {}, "To check"), element("ul", { className: "warnings" }, ...items)];
}
