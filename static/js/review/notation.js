// Where the morphs of an analysis, or the glosses of a gloss line, stand in a field. The server does the real parsing.

const PIECE = /(?:\\.|[^-~=<>\\])+/gu;
const SIGN_BEFORE = { suffix: "-", enclitic: "=" };
const SIGN_AFTER = { prefix: "-", proclitic: "=", reduplicant: "~" };

// `CAUS<PFV>-go` has three pieces, each with its `text`, `start` and `end`.
export function piecesOf(line) {
  return [...line.matchAll(PIECE)].map(({ 0: text, index }) => ({ text, start: index, end: index + text.length }));
}

// Just after a sign, it is an empty piece.
function pieceAt(line, caret) {
  return piecesOf(line).find(({ start, end }) => start <= caret && caret <= end) ?? { text: "", start: caret, end: caret };
}

// What the server needs to complete the morph at the caret.
export function morphAt(analysis, caret) {
  const { text, start } = pieceAt(analysis, caret);
  const head = analysis.slice(0, start);
  const before = piecesOf(head).map((piece) => piece.text).join("");
  return { letters: text.replace(/\\(.)/gu, "$1"), before: before.replace(/\\(.)/gu, "$1"), is_infix: head.endsWith("<") };
}

// The analysis with this morpheme at the caret, and the sign that its kind calls for: `dog-k` becomes `dog=ku`.
export function completed(analysis, caret, { form, kind }) {
  const { start, end } = pieceAt(analysis, caret);
  let [head, tail] = [analysis.slice(0, start), analysis.slice(end)];
  if (SIGN_BEFORE[kind]) head = head.replace(/[-~=]$/, SIGN_BEFORE[kind]);
  if (SIGN_AFTER[kind]) tail = tail.replace(/^[-~=]/, SIGN_AFTER[kind]);
  const closing = kind === "infix" && !tail.startsWith(">") ? ">" : "";
  return { analysis: head + form + closing + tail, caret: (head + form + closing).length };
}

// The next of `count` places, round and round. From none (-1), down gives the first and up the last.
export function nextPlace(place, by, count) {
  return place < 0 && by < 0 ? count - 1 : (place + by + count) % count;
}
