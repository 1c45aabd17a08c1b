// One word of a sentence, with the punctuation around it: what it shows, and what each number key would take.

import { chips } from "../review/chips.js";
import { element, fill } from "../review/dom.js";
import { setup } from "../review/server.js";
import { Sight } from "../review/sight.js";
import { concordanceLinks } from "./concordance.js";
import { addToMorphs, dropsNotice, flagMark, underWord } from "./further.js";
import { morphColumns } from "./morphs.js";

const SURE = 0.9;
const LIKELY = 0.7;
const LEAST_SHOWN = 0.005; // An analysis with an unknown gloss has no confidence to speak of.
const MOST_OPTIONS = 5;

const NO_WORD = { status: "no-word", gold: null, opinions: [], proposals: [], meanings: [] };

const keyOf = (choice) => `${choice.analysis.toLowerCase()}\n${choice.morph_gloss}`;
const hasGlosses = (choice) => /[^-~=<>?]/.test(choice.morph_gloss);
const meaning = ({ pos, gloss }, index) => [index > 0 && " · ", pos && [element("bdi.hint", null, pos), " "], element("bdi", null, gloss)];
export const wording = (tokens) => tokens.map((token) => token.form + (token.space_after ? " " : "")).join("");

// Alternatives often differ in one small gloss only.
function markOwnGlosses(shown, choices) {
  for (const gloss of shown.querySelectorAll(".gloss")) {
    gloss.classList.toggle("telling", choices.some(({ chips: morphs }) => morphs?.every((each) => each.gloss !== gloss.textContent)));
  }
}

export class Word {
  editor = null;
  failed = false;
  retyped = null; // the wording that waits to be saved in its place
  sights = []; // by its place, of each option that came while the person was at this sentence

  constructor(line) {
    Object.assign(this, { line, screen: line.screen });
    this.element = element("div.token", { tabindex: -1, onclick: () => this.screen.moveTo(this) });
  }

  update(data, tokens) {
    const before = this.data && this.options.map(({ choice }) => keyOf(choice));
    Object.assign(this, { data: data.no_word ? { ...NO_WORD, ...data } : data, tokens, retyped: null });
    this.element.dataset.token = data.id;
    if (!before || !this.isWaiting || !this.line.isCurrent) return;
    this.options.forEach(({ choice }, index) => {
      if (keyOf(choice) === before[index]) return;
      this.sights[index] = new Sight();
      this.sights[index].begin();
    });
  }

  get subject() {
    return { token: this.data.id };
  }

  // What this person holds of the word: the gold, or their own opinion.
  get held() {
    return this.data.gold ?? this.data.opinions.find((each) => each.own)?.choice;
  }

  get isDisputed() {
    return this.data.status === "disputed";
  }

  get isForCurator() {
    return this.isDisputed && this.data.blind_dispute && !setup.curator;
  }

  // A file may give morphs and no glosses. Then the glosses are proposed, and wait like any proposal.
  get isWaiting() {
    if (this.retyped !== null || this.isForCurator || this.data.no_word) return false;
    return this.isDisputed || !this.held || (!this.held.morph_gloss && this.#glossings.length > 0);
  }

  get #glossings() {
    return this.data.proposals.filter((each) => each.analysis === this.held.analysis && hasGlosses(each));
  }

  get isUnsure() {
    const [first] = this.options;
    return this.isWaiting && (this.isDisputed || !first || !(first.choice.confidence >= SURE));
  }

  isUnseen(index) {
    return this.sights[index]?.wasLongEnough === false;
  }

  // The first is what Enter takes.
  get options() {
    const { held, data } = this;
    const proposed = (choices) => choices.map((choice) => ({ choice, isProposal: true }));
    if (this.retyped !== null) return [];
    if (this.isDisputed) return data.opinions;
    const people = held ? [{ choice: held }] : data.opinions;
    const first = held && this.isWaiting ? proposed(this.#glossings) : people;
    const all = [...first, ...proposed(data.proposals.filter((each) => each.analysis))];
    const keys = all.map(({ choice }) => keyOf(choice));
    return all.filter((option, index) => keys.indexOf(keys[index]) === index).slice(0, MOST_OPTIONS);
  }

  draw() {
    const [first] = this.options;
    const isCurrent = this === this.screen.current;
    const states = { current: isCurrent, unsure: this.isUnsure, likely: first?.choice.confidence >= LIKELY, waiting: this.isWaiting, failed: this.failed, changed: this.sights[0] && this.isWaiting };
    this.element.className = ["token", this.data.status, ...Object.keys(states).filter((name) => states[name])].join(" ");
    this.element.tabIndex = isCurrent ? 0 : -1;
    // What was typed with no server has not been cut into morphs yet.
    const draw = first?.choice.chips ? morphColumns : chips;
    const shown = first && !this.isDisputed ? draw(first.choice, first.isProposal ? "machine" : "person") : element("span.absent", null, this.#absence());
    const state = this.isUnsure ? gettext("unsure") : this.isWaiting && gettext("proposed");
    if (first?.choice.morphs) addToMorphs(shown, first.choice);
    const form = element("span.form", null, this.retyped ?? wording(this.tokens).trim(), flagMark(this.data.lines));
    fill(this.element, form, shown, underWord(this.data.lines), state && element("span.unseen", null, state));
  }

  #absence() {
    if (this.retyped !== null) return "…";
    if (this.data.no_word) return gettext("no word");
    return this.isDisputed ? gettext("disputed") : "?";
  }

  // What stands under the sentence while this word is in hand.
  panel() {
    if (this.editor) return this.editor.element;
    const { data, options } = this;
    if (data.no_word) return element("span.hint", null, gettext("This is marked as no word. Press x to make it one."));
    const rivals = this.isDisputed ? options.map(({ choice }) => choice) : [];
    const buttons = options.map(({ choice, isProposal, by }, index) => {
      const source = isProposal ? this.isWaiting && choice.confidence >= LEAST_SHOWN && choice.confidence.toFixed(2) : this.#source(by);
      const attributes = { onclick: () => this.screen.actions.take(index), tabindex: -1 };
      const shown = chips(choice, isProposal ? "machine" : "person", rivals);
      markOwnGlosses(shown, options.map((each) => each.choice));
      return element("button", attributes, element("kbd", null, `${index + 1}`), shown, element("bdi.hint", null, source), dropsNotice(choice.drops));
    });
    const absence = data.blind ? gettext("Blind work: press e and give your own analysis.") : gettext("No proposal: press e to type one.");
    return [
      element("div.options", null, buttons.length || this.retyped !== null ? buttons : element("span.hint", null, absence)),
      element("p.why", null, element("span", null, data.meanings.map(meaning)), concordanceLinks(data.form, options[0]?.choice)),
    ];
  }

  #source(by) {
    if (by !== undefined) return by || gettext("imported");
    return this.data.gold ? gettext("gold") : gettext("pending");
  }

  handleKey(key, event) {
    if (key !== "Tab" || !event?.shiftKey) return false;
    this.screen.previousUnsure();
    return true;
  }
}
