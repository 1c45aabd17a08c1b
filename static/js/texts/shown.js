// Which further lines this person sees, and the menu that chooses them. The choice stays in the browser.

import { byId, element, fill, format } from "../review/dom.js";
import { setup } from "../review/server.js";

const KEY = `morphapp-lines:${setup.urls.save}`;
const SHOWN_AT_FIRST = ["translation", "literal", "note"];

export const kindOf = (line) => line.split(":")[0];
const labelOf = (line) => line.slice(kindOf(line).length + 1);

// A word's own gloss and part of speech are chosen apart from its morphs'.
export const ofWord = (line) => (line === "gloss" || line === "pos" ? `word-${line}` : line);

export function titleOf(line) {
  const title = {
    pos: gettext("Part of speech"),
    "word-gloss": gettext("The word's gloss"),
    "word-pos": gettext("The word's part of speech"),
    gloss: gettext("Glosses"),
    translation: gettext("Translation"),
    literal: gettext("Literal translation"),
    note: gettext("Note"),
  }[kindOf(line)];
  return title && labelOf(line) ? format(gettext("%(title)s (%(label)s)"), { title, label: labelOf(line) }) : (title ?? labelOf(line));
}

class ShownLines {
  // Those that every text can have, and then those that the sentences so far have had.
  known = new Set(["pos", "word-gloss", "word-pos", "literal", "note", ...setup.added_languages.flatMap((tag) => [`gloss:${tag}`, `translation:${tag}`])]);
  #chosen = JSON.parse(localStorage.getItem(KEY) ?? "{}");
  #redraw = () => {};

  start(redraw) {
    this.#redraw = redraw;
    this.#drawMenu();
  }

  has(line) {
    const name = kindOf(line) === "note" ? "note" : line;
    if (!this.known.has(name)) {
      this.known.add(name);
      this.#drawMenu();
    }
    return this.#chosen[name] ?? SHOWN_AT_FIRST.includes(kindOf(name));
  }

  set(lines, isShown) {
    for (const line of lines) this.#chosen[kindOf(line) === "note" ? "note" : line] = isShown;
    localStorage.setItem(KEY, JSON.stringify(this.#chosen));
    for (const box of byId("shown-lines").querySelectorAll("input")) box.checked = this.has(box.value);
    this.#redraw();
  }

  #drawMenu() {
    const box = (line) => element("input", { type: "checkbox", value: line, checked: this.has(line), onchange: ({ target }) => this.set([line], target.checked) });
    fill(byId("shown-lines"), [...this.known].map((line) => element("label.check", null, box(line), " ", element("bdi", null, titleOf(line)))));
  }
}

export const shownLines = new ShownLines();
