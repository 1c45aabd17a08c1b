// A row of marked text. It is mended in place, syllable by syllable.

import { element, inLanguage } from "./dom.js";
import { Row } from "./row.js";
import { ask, setup } from "./server.js";

const { legend } = setup;
const SURE = 0.9;
const SVG = "http://www.w3.org/2000/svg";

const read = (choice) => choice.detail.pieces.map((values) => Object.fromEntries(values.map((value, index) => [legend.fields[index], value])));
const isSyllable = (piece) => "tone" in piece;
const escaped = (text) => text.replace(/[#@%$&~^*\\]/g, "\\$&");

// Chao's pitch levels, from 1 (low) to 5 (high), as a line.
function pitch(contour) {
  const levels = [...contour].map(Number).filter(Boolean);
  const points = (levels.length === 1 ? [levels[0], levels[0]] : levels).map(
    (level, index, all) => `${2 + (index * (levels.length === 1 ? 7 : 16)) / (all.length - 1)},${17 - 3 * level}`,
  );
  const [picture, line] = ["svg", "polyline"].map((name) => document.createElementNS(SVG, name));
  picture.setAttribute("viewBox", "0 0 20 16");
  picture.setAttribute("aria-hidden", "true");
  line.setAttribute("points", points.join(" "));
  picture.append(line);
  return picture;
}

// Han characters, as the machine would read them. This is only a help: it cannot be edited, and is not saved.
function readings(letters, mark) {
  const cells = letters.map(([letter, reading, base, spoken], index) =>
    element(
      "span.han",
      { title: reading ? gettext("the machine's reading: a help, and never gold") : gettext("not in the dictionary") },
      element("span.written", null, letter, index === letters.length - 1 && mark),
      element("i.tones", null, reading ?? "?"),
      reading && element("i.tones", null, `${base}→${spoken ?? "?"}`),
    ),
  );
  return element("span.syllables", null, cells);
}

export const sentenceKeys = [
  { keys: ["←"], label: "← →", title: gettext("move among the syllables") },
  { keys: [" "], label: gettext("Space"), title: gettext("base or sandhi tone"), inFooter: true },
  { keys: ["Tab"], title: gettext("next unsure syllable"), inFooter: true },
  { keys: ["#"], label: Object.keys(legend?.marks ?? {}).join(" "), title: gettext("set that mark") },
  { keys: ["Escape"], label: "Esc", title: gettext("drop the changes to this sentence") },
];

export class SentenceRow extends Row {
  get options() {
    const options = super.options;
    if (this.draft) return [{ choices: [this.draft] }];
    if (this.isDisputed) return options;
    if (this.data.offers.length) return options.filter((option, index) => !index || !option.proposal);
    return options.length ? options.slice(0, 1) : [{ choices: [this.data.unmarked], isBlank: true }];
  }

  get hasUnsavedEdit() {
    return Boolean(this.draft) || super.hasUnsavedEdit;
  }

  dropEdit() {
    super.dropEdit();
    this.draft = null;
  }

  get pieces() {
    return read(this.options[0].choices[0]);
  }

  get position() {
    const { pieces } = this;
    this.cursor ??= [pieces.findIndex((piece) => piece.confidence < SURE), pieces.findIndex(isSyllable)].find((index) => index >= 0);
    return this.cursor;
  }

  main() {
    const [first] = this.options;
    const value = this.isDisputed && !this.draft ? this.rivals() : this.show(first);
    return element("div.value.sentence", null, value, this.data.gloss && element("bdi.hint", null, this.data.gloss));
  }

  show(option, rivals = []) {
    const pieces = read(option.choices[0]);
    const others = rivals.map(read);
    const words = [];
    let group = 0;
    pieces.forEach((piece, index) => {
      // A hyphen belongs to the word around it.
      const inside = !("word" in piece) && pieces[index - 1]?.word !== undefined && pieces[index - 1].word === pieces[index + 1]?.word;
      const continues = inside || ("word" in piece && words.at(-1)?.word === piece.word);
      if (!continues) words.push({ word: piece.word, pos: piece.pos, cells: [] });
      const differs = others.some((other) => other[index].mark !== piece.mark);
      const han = option.choices[0].detail.han?.[index];
      words.at(-1).cells.push(han ? readings(han, piece.mark) : this.#cell(piece, index, group, differs, !rivals.length));
      group += piece.ends_group ?? 0;
    });
    const drawn = words.map(({ pos, cells }) => element("span.unit", null, element("span.syllables", null, cells), element("span.pos", null, pos)));
    return element(`span.marked.${option.proposal ? "machine" : "person"}`, null, drawn);
  }

  #cell(piece, index, group, differs, isEditable) {
    if (!("word" in piece)) return element("span.between", null, piece.text.trim());
    if (!isSyllable(piece)) return element("span.foreign", { title: gettext("not a romanised syllable: left as it is") }, piece.text, piece.mark);
    const states = [
      group % 2 && "odd",
      piece.ends_group && "ends",
      piece.confidence < SURE && "unsure",
      differs && "differs",
      isEditable && this.isCurrent && index === this.position && "cursor",
    ];
    const onclick = () => {
      if (!isEditable || !(this.isCurrent || this.screen.moveTo(this))) return;
      if (this.cursor === index && this.wasClicked) this.#toggle();
      Object.assign(this, { cursor: index, wasClicked: true }).draw();
    };
    return element(
      `span.syllable.${states.filter(Boolean).join(".")}`,
      { onclick },
      element("span.written", null, piece.text, element("b", null, piece.mark)),
      element("span.tones", null, `${parseInt(piece.tone)}→${piece.spoken ?? "?"}`, pitch(piece.contour)),
    );
  }

  more() {
    const piece = this.pieces[this.position];
    if (!piece || (this.isDisputed && !this.draft)) return super.more();
    const marks = Object.entries(legend.marks).map(([mark, name]) =>
      element(
        "button.small",
        { tabindex: -1, "aria-pressed": `${mark === piece.mark}`, onclick: () => this.#set(mark) },
        element("kbd", null, mark || gettext("Space")),
        name,
      ),
    );
    const rule = legend.rules[piece.rule];
    const why = [
      piece.reading && [gettext("read as"), " ", inLanguage(piece.reading), ". "],
      rule && [/^\d/.test(piece.rule) && `${gettext("rule")} ${piece.rule}: `, rule, ` (${piece.confidence.toFixed(2)})`],
    ];
    return [
      element("p.why", { "aria-live": "polite" }, inLanguage(piece.text), ` ${legend.marks[piece.mark]}. `, why),
      element("div.options", null, marks),
      super.more(),
    ];
  }

  handleKey(key, event) {
    const { pieces, position } = this;
    if (position === undefined) return false;
    const places = (test) => pieces.flatMap((piece, index) => (test(piece) ? [index] : []));
    const unsure = places((piece) => piece.confidence < SURE);
    if (key === "ArrowRight") this.cursor = places(isSyllable).find((index) => index > position) ?? position;
    else if (key === "ArrowLeft") this.cursor = places(isSyllable).findLast((index) => index < position) ?? position;
    else if (key === "Tab" && !event?.shiftKey) this.cursor = unsure.find((index) => index > position) ?? unsure[0] ?? position;
    else if (key === " ") this.#toggle();
    else if (key in legend.marks) this.#set(key);
    else if (key === "Escape") this.#dropMarks();
    else return false;
    this.draw();
    return true;
  }

  #dropMarks() {
    if (this.draft) this.#setDraft(null);
    this.screen.closeEditor();
  }

  #setDraft(draft) {
    const before = { draft: this.draft, cursor: this.position };
    this.screen.actions.remember(this, () => Object.assign(this, before));
    this.draft = draft;
  }

  #toggle() {
    this.#set(this.pieces[this.position].mark === "" ? "#" : "");
  }

  #set(mark) {
    const { pieces, position } = this;
    const [spoken, contour] = legend.tones[pieces[position].tone]?.[mark] ?? [null, ""];
    Object.assign(pieces[position], { mark, spoken, contour, rule: "person", confidence: 1, ends_group: Number(mark === "#") });
    const analysis = pieces.map((piece) => escaped(piece.text) + (piece.mark ?? "")).join("");
    const { han } = this.options[0].choices[0].detail;
    const draft = { analysis, root: "", morph_gloss: "", detail: { han, pieces: pieces.map(Object.values) } };
    this.#setDraft(draft);
    this.draw();
    // A mark also bears on its neighbours' tones and groups, which the server works out.
    ask(setup.urls.check, { entry: this.data.id, analysis }).then(
      ({ choice }) => {
        const opinion = (piece, index) => isSyllable(piece) && { rule: pieces[index].rule, confidence: pieces[index].confidence };
        draft.detail.han = choice.detail.han;
        draft.detail.pieces = read(choice).map((piece, index) => Object.values({ ...piece, ...opinion(piece, index) }));
        if (this.draft === draft) this.draw();
      },
      () => {},
    );
  }
}
