// Cuts typed text into the sentences that a translator corrects one at a time.

const ABBREVIATION = /(^|[\s(.])(\p{L}|\p{Lu}\p{Ll}{1,2}|\d{1,2})\.\s*$/u;
/** Patterns for the opening and the closing of brackets, and of tags. */
const PAIRS = [[/[([{]/g, /[)\]}]/g], [/<[a-z](?![^>]*\/>)/gi, /<\/[a-z]/gi]];

const count = (text, pattern) => text.match(pattern)?.length ?? 0;

/**
 * Whether the sentence may continue after `text`. In doubt it does: a wrong cut spoils two
 * sentences, while the server makes any cut that is missed here.
 */
const goesOn = (text) =>
  ABBREVIATION.test(text.slice(-20)) ||
  count(text, /["“”„«»]/g) % 2 === 1 ||
  PAIRS.some(([opening, closing]) => count(text, opening) > count(text, closing));

/** Gives each sentence's `text`, and the white space `before` and `after` it. */
export function splitSentences(text) {
  const segmenter = Intl.Segmenter && new Intl.Segmenter("en", { granularity: "sentence" });
  const pieces = [];
  for (const line of text.split(/(?<=\n)/)) {
    let open = false;
    for (const { segment } of segmenter?.segment(line) ?? [{ segment: line }]) {
      const joins = open || (pieces.length && !segment.trim());
      pieces.push(joins ? pieces.pop() + segment : segment);
      open = goesOn(pieces.at(-1));
    }
  }
  return pieces.filter((piece) => piece.trim()).map((piece) => ({
    before: piece.slice(0, piece.length - piece.trimStart().length),
    text: piece.trim(),
    after: piece.slice(piece.trimEnd().length),
  }));
}
