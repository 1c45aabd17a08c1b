// The forms that open inside a row: an analysis with its live check, and a note.

import { chips } from "./chips.js";
import { direction, element, fill, format, isComposing } from "./dom.js";
import { Completions, Senses } from "./offers.js";
import { Refused } from "./outbox.js";
import { ask, setup } from "./server.js";

const BOUNDARIES = ["-", "~", "="];
const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
const LETTER = [...[...setup.digraphs].sort((one, other) => other.length - one.length).map(literal), "."].join("|");
// An infix, an escaped sign, or a letter or digraph with its accents. An Indic vowel sign stands alone.
const PIECE = new RegExp(`<[^<>]*>|\\\\.|(?:${LETTER})[\\u0300-\\u036f]*`, "giu");

export function form(editor, hint, ...children) {
  const onkeydown = (event) => {
    if (isComposing(event)) return;
    if (event.key === "Escape") editor.row.screen.closeEditor();
    else if (event.key === "Enter" && !event.shiftKey && event.target.tagName !== "BUTTON") editor.submit();
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  const buttons = element(
    "div.actions",
    null,
    element("button.primary.small", { type: "button", onclick: () => editor.submit() }, gettext("Save"), " ", element("kbd", null, "Enter")),
    element("button.small", { type: "button", onclick: () => editor.row.screen.closeEditor() }, gettext("Cancel"), " ", element("kbd", null, "Esc")),
    element("span.hint", null, hint),
  );
  return element("div.editor", { onkeydown, onclick: (event) => event.stopPropagation() }, children, buttons);
}

export class AnalysisEditor {
  #checks = 0;
  #timer;
  #checked = null;
  #edited = new Set();
  #picked = []; // the senses that were chosen from the offers
  #areOffersFresh = false;
  #browsing = Promise.resolve();

  constructor(row, start, save, hint = gettext("- affix, <n> infix, ~ reduplicant, = clitic. ↓ completes a morph, or gives a gloss its next sense. Tab goes on.")) {
    Object.assign(this, { row, start, save });
    const input = (name) => {
      const oninput = () => {
        this.#changed(name);
        if (name === "analysis") this.completions.askSoon();
      };
      const plain = { type: "text", dir: "auto", autocomplete: "off", autocapitalize: "off", spellcheck: "false" };
      return element("input.language", { name, value: start[name] ?? "", oninput, ...plain });
    };
    this.inputs = { analysis: input("analysis"), root: input("root"), morph_gloss: input("morph_gloss") };
    const titles = { analysis: gettext("Analysis"), root: gettext("Root"), morph_gloss: gettext("Glosses") };
    const labels = Object.entries(this.inputs).map(([name, field]) => element("label", null, element("span", null, titles[name]), field));
    this.letters = element("div.letters", { "aria-hidden": "true" });
    this.verdict = element("div.verdict", { role: "status" });
    this.completions = new Completions(this.inputs.analysis, row.subject, (...taken) => this.#pick("analysis", ...taken));
    this.senses = new Senses(this.inputs.morph_gloss, (...taken) => this.#pick("morph_gloss", ...taken));
    for (const name of ["analysis", "morph_gloss"]) this.inputs[name].addEventListener("keydown", (event) => this.#onKey(event, name));
    this.inputs.morph_gloss.addEventListener("focus", () => this.completions.clear());
    this.element = form(this, hint, element("div.filters", null, labels), this.completions.element, this.letters, this.verdict, this.senses.element);
    this.#drawLetters();
    this.#check();
  }

  get isChanged() {
    return this.#edited.size > 0;
  }

  focus(name = "analysis") {
    const input = this.inputs[name];
    input.focus();
    if (name === "analysis") input.setSelectionRange(input.value.length, input.value.length);
    else this.#select(input);
  }

  #select(input) {
    input.select();
    if (input === this.inputs.morph_gloss) this.senses.selectUnknown();
  }

  // Root and glosses follow the analysis, and the analysis follows the root, until they are typed in.
  #question() {
    const { analysis, root, morph_gloss: gloss } = this.inputs;
    const find = this.#edited.has("root") && !this.#edited.has("analysis") && root.value.trim() !== "";
    const unchanged = !find && analysis.value === this.start.analysis;
    // The root may hold an infix, as in c<m>ebu, or follow one, as in p<n>adis.
    const forms = [...analysis.value.replace(/<[^<>]*>/g, "").split(/[-~=]/), ...analysis.value.split(/[-~=>]/)];
    const keepsRoot = this.#edited.has("root") || unchanged || forms.includes(root.value);
    const given = { analysis: analysis.value, root: keepsRoot ? root.value : "" };
    const keepsGlosses = this.#edited.has("morph_gloss") || (unchanged && !this.#picked.length);
    return { ...given, morph_gloss: keepsGlosses ? gloss.value : "", find, senses: this.#picked };
  }

  #changed(name) {
    this.#edited.add(name);
    this.#checks += 1;
    this.#checked = null;
    this.#areOffersFresh &&= name === "morph_gloss";
    this.#drawLetters();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#check(), 100);
  }

  // Keys are carried out in their order, though an arrow may have to wait for the server's offers.
  #onKey(event, name) {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (isComposing(event)) return;
    if (by) this.#browsing = this.#browsing.then(() => this.#browse(name, by));
    else if (!(name === "morph_gloss" && event.key === "Tab" && !event.shiftKey && this.senses.selectNext())) return;
    event.preventDefault();
  }

  async #browse(name, by) {
    if (name === "analysis") return this.completions.browse(by);
    if (!this.#areOffersFresh) await this.#check();
    this.senses.browse(by);
  }

  #pick(name, { id }, offers) {
    this.#picked = [id, ...this.#picked.filter((other) => offers.every((offer) => offer.id !== other))].filter(Boolean);
    this.#changed(name);
  }

  #drawLetters() {
    const input = this.inputs.analysis;
    const pieces = input.value.match(PIECE) ?? [];
    const gap = (index, sign) => {
      const onclick = () => {
        input.value = [...pieces.slice(0, index), sign ? "" : "-", ...pieces.slice(sign ? index + 1 : index)].join("");
        this.#changed("analysis");
        this.completions.clear();
        input.focus();
      };
      return element("button", { type: "button", onclick, tabindex: -1, title: gettext("Click to cut or join here") }, sign);
    };
    const drawn = pieces.map((piece, index) => {
      if (BOUNDARIES.includes(piece)) return gap(index, piece);
      return [index > 0 && !BOUNDARIES.includes(pieces[index - 1]) && gap(index, ""), element("span", null, piece)];
    });
    fill(this.letters, drawn).dir = direction(input.value);
  }

  // Gives the choice to save, or nothing if the notation is faulty. With no server, the text is saved as typed.
  async #check() {
    const [question, number] = [this.#question(), ++this.#checks];
    let answer;
    try {
      answer = await ask(setup.urls.check, { ...this.row.subject, ...question }, { signal: AbortSignal.timeout(8000) });
    } catch (error) {
      if (number === this.#checks) fill(this.verdict, element("span.bad", null, error.message));
      return error instanceof Refused ? null : question;
    }
    if (number === this.#checks) this.#show(answer, question);
    return answer.choice;
  }

  #show(answer, question) {
    const { choice, spells, new_morphs: unknown, new_labels: labels } = answer;
    this.#checked = choice;
    for (const [name, input] of Object.entries(this.inputs)) {
      const follows = name === "analysis" ? question.find : !this.#edited.has(name);
      if (follows && input.value !== choice[name]) {
        input.value = choice[name];
        if (input === document.activeElement) this.#select(input);
      }
    }
    this.#drawLetters();
    this.senses.show(answer);
    this.#areOffersFresh = true;
    const glossesFit = !choice.morph_gloss || choice.chips.every((chip) => chip.gloss);
    fill(
      this.verdict,
      chips(choice, "person"),
      spells && element("span.good", null, "✓ ", gettext("spells the word")),
      spells === false && element("span.warn", null, gettext("does not spell the word by the known rules; you can still save it")),
      unknown.length > 0 && element("span.warn", null, format(gettext("new: %(morphs)s"), { morphs: unknown.join(", ") })),
      labels.length > 0 && element("span.warn", null, format(gettext("new label: %(labels)s"), { labels: labels.join(", ") })),
      answer.drops && element("span.warn", null, format(gettext("drops %(values)s"), { values: answer.drops })),
      !glossesFit && element("span.warn", null, gettext("the glosses do not match the morphs in number")),
    );
    if (!this.isChanged) this.element.scrollIntoView({ block: "nearest" }); // The offers have made it taller.
  }

  async submit() {
    if (this.isSubmitting) return;
    this.isSubmitting = true;
    await this.#browsing;
    clearTimeout(this.#timer);
    const choice = this.#checked ?? (await this.#check());
    this.isSubmitting = false;
    if (choice && this.row.editor === this) this.save(choice);
  }
}

export class NoteEditor {
  constructor(row, save) {
    Object.assign(this, { row, save });
    this.input = element("textarea", { rows: 2, dir: "auto", maxlength: 10000, "aria-label": gettext("Note") });
    this.element = form(this, gettext("A note on this entry"), this.input);
  }

  get isChanged() {
    return this.input.value.trim() !== "";
  }

  focus() {
    this.input.focus();
  }

  submit() {
    if (this.isChanged) this.save(this.input.value);
    else this.row.screen.closeEditor();
  }
}
