// Finds a model's words in running text, and shows where each one came from.

import { byId, element, writtenIn } from "./dom.js";
import { reasonsIn } from "./doubts.js";

const escaped = (word) => word.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");

const TAG = /<\/?[a-z][^<>]*>/gi;
const CODE = new RegExp(`(${TAG.source}|%(?:\\d+\\$|\\(\\w+\\))?[-#0-9.]*l{0,2}[a-z]|\\$?\\{\\w*\\})`, "i");

/** Nodes for `text`, in which tags and placeholders are styled as code and run left to right. */
export const withCodes = (text, writeRest = (rest) => [rest]) =>
  text.split(CODE).flatMap((part, at) =>
    at % 2 ? element("bdi", { className: "code", dir: "ltr" }, part) : writeRest(part));

/** Writes `text` into `parent`. Returns a span for each of `words`, or null if the text lacks it. */
export function writeWords(parent, text, words) {
  const outsideTags = text.replace(TAG, (tag) => " ".repeat(tag.length));
  const nodes = [];
  let at = 0;
  const spans = words.map((word) => {
    const found = new RegExp(escaped(word), "iu").exec(outsideTags.slice(at));
    if (!found) return null;
    const span = element("span", { className: "word" }, ...withCodes(found[0]));
    nodes.push(...withCodes(text.slice(at, at + found.index)), span);
    at += found.index + found[0].length;
    return span;
  });
  parent.replaceChildren(...[...nodes, ...withCodes(text.slice(at))].filter(Boolean));
  return spans;
}

const cut = (text) => text.split(/([\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|[^\p{L}\p{M}\p{N}])/u);

/** Nodes for `text`, with the words that `other` lacks marked. */
export function markDifferences(text, other) {
  const known = new Set(cut(other.toLowerCase()));
  const marked = (word) => (known.has(word.toLowerCase()) || !word.trim() ? word : element("mark", {}, word));
  return withCodes(text, (rest) => cut(rest).map(marked));
}

function ruleSide(symbols, language) {
  const parts = symbols.map((symbol) =>
    typeof symbol === "number" ? element("span", { className: "gap" }, `${symbol + 1}`) : symbol);
  return element("bdi", writtenIn(language), ...parts.flatMap((part) => [" ", part]).slice(1));
}

const line = (label, ...content) =>
  element("p", {}, element("span", { className: "label" }, label), element("span", {}, ...content));

export function hideTrace() {
  byId("trace").replaceChildren();
  for (const word of document.querySelectorAll(".linked, .in-rule")) {
    word.classList.remove("linked", "in-rule");
  }
}

export const linksOf = (reply) =>
  reply.alignment.split(" ").filter(Boolean).map((link) => link.split("-").map(Number));

/**
 * Shows a tooltip for `span`, a word or a mark: why it is doubtful, and where the target word at
 * `position` came from. The position is -1 if the span has no target word.
 */
export function showTrace(row, span, position) {
  hideTrace();
  const target = row.targetSpans[position];
  byId("trace").append(
    ...(position < 0 ? [] : traceWord(row, position)),
    ...reasonsIn(span, target).map((reason) => line("Check", reason)),
  );
  placeOver(target ?? span);
}

/** Highlights the target word at `position`, its source words and its rule, and describes them. */
function traceWord({ reply, pair, sourceSpans, targetSpans }, position) {
  const number = reply.target_rules[position];
  const rule = reply.derivation[number];
  const links = linksOf(reply);
  const sources = links.filter(([, target]) => target === position).map(([source]) => source);
  for (const span of [targetSpans[position], ...sources.map((at) => sourceSpans[at])]) {
    span?.classList.add("linked");
  }
  if (!rule) return [];
  const within = (at, [start, end]) => start <= at && at < end;
  const ruleSpans = [
    ...sourceSpans.filter((_, at) => within(at, rule.span) && !rule.gaps.some((gap) => within(at, gap))),
    ...targetSpans.filter((_, at) => reply.target_rules[at] === number),
  ];
  for (const span of ruleSpans) span?.classList.add("in-rule");

  const words = sources.map((at) => reply.source_words[at]);
  const isUnknown = words.length === 1 && reply.unknown.includes(words[0]);
  return [
    line("From", words.length ? ruleSide(words, pair.source) : "no one word"),
    isUnknown
      ? line("Rule", "none")
      : line("Rule", ruleSide(rule.source, pair.source), " → ", ruleSide(rule.target, pair.target)),
  ];
}

function placeOver(span) {
  const [trace, margin] = [byId("trace"), 8];
  trace.style.left = "0";
  const word = span.getBoundingClientRect();
  // The tooltip goes above the source text, so that it hides neither the source nor the target.
  const { top } = span.closest(".row").querySelector(".source").getBoundingClientRect();
  const left = word.left + word.width / 2 - trace.offsetWidth / 2;
  const rightmost = document.documentElement.clientWidth - trace.offsetWidth - margin;
  const above = top - trace.offsetHeight - margin;
  trace.style.left = `${scrollX + Math.max(margin, Math.min(left, rightmost))}px`;
  trace.style.top = `${scrollY + (above >= 0 ? above : word.bottom + margin)}px`;
}
