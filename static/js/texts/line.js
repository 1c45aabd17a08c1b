// One sentence on the screen: its words in columns, its translation, and the panel of the word in hand.

import { direction, element, fill } from "../review/dom.js";
import { flagMark, underSentence } from "./further.js";
import { Word, wording } from "./word.js";

// Each word with its punctuation. Opening marks go to the word that they touch, and all others to the word before.
function clusters(tokens) {
  const found = [];
  let opening = [];
  tokens.forEach((token, index) => {
    const opens = !found.length || opening.length || (tokens[index - 1].space_after && !token.space_after);
    if (token.entry || token.no_word) found.push([token, [...opening.splice(0), token]]);
    else (opens ? opening : found.at(-1)[1]).push(token);
  });
  found.at(-1)?.[1].push(...opening);
  return found;
}

function clock(milliseconds) {
  const seconds = Math.floor(milliseconds / 1000);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
}

export class Line {
  words = [];
  changes = 0; // made here; an answer that was asked for before the last one is out of date
  freshAt = 0; // how much the model had learned when the proposals were made

  constructor(screen) {
    this.screen = screen;
    this.ordinal = element("span.ordinal");
    this.columns = element("div.words");
    this.translation = element("div.translation");
    this.panel = element("div.panel");
    this.element = element("div.line", null, this.ordinal, this.columns, this.translation, this.panel);
  }

  get isCurrent() {
    return this.screen.current?.line === this;
  }

  get text() {
    return wording(this.data.tokens).trim();
  }

  update(data) {
    this.data = data;
    const known = new Map(this.words.map((word) => [word.data.id, word]));
    const words = clusters(data.tokens).map(([token, tokens]) => {
      const word = known.get(token.id) ?? new Word(this);
      word.update(token, tokens);
      return word;
    });
    // Putting a word back into the page would take the focus from it.
    const areSame = words.length > 0 && words.length === this.words.length && words.every((word, index) => word === this.words[index]);
    this.words = words;
    if (!areSame) fill(this.columns, words.length ? words.map((word) => word.element) : element("span.form", null, this.text));
    this.element.dir = direction(this.text);
    this.element.dataset.number = data.number;
    this.draw();
  }

  draw() {
    const { number, speaker, start, lines, starts_paragraph: startsParagraph } = this.data;
    const isDone = !this.words.some((word) => word.isWaiting);
    this.element.className = ["line", this.isCurrent && "current", isDone && "done", startsParagraph && "paragraph"].filter(Boolean).join(" ");
    fill(this.ordinal, `${number}`, isDone && element("span.mark", null, "✓"), flagMark(lines));
    for (const word of this.words) word.draw();
    const spoken = [speaker, start !== null && clock(start)].filter(Boolean).join(" · ");
    fill(this.translation, element("div", null, underSentence(this.data)), spoken && element("bdi.hint", null, spoken));
    const { current } = this.screen;
    if (!this.isCurrent) fill(this.panel);
    else if (!current.editor?.element.isConnected) fill(this.panel, current.panel());
  }
}
