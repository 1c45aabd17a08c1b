// What the editor offers from the inventory: morphemes to complete the one being typed, and each morph's senses.

import { element, fill, inLanguage } from "./dom.js";
import { completed, morphAt, nextPlace, piecesOf } from "./notation.js";
import { ask, setup } from "./server.js";

function offerButton(offer, isChosen, onclick, label) {
  const { gloss, pos, definition, uses } = offer;
  // The field keeps the focus, and its caret.
  const attributes = { type: "button", tabindex: -1, "aria-pressed": `${isChosen}`, title: definition, onclick, onmousedown: (event) => event.preventDefault() };
  return element(
    "button.small",
    attributes,
    label,
    element("bdi.short", null, gloss),
    pos && element("i.hint", null, pos),
    definition && element("bdi.hint.definition", null, definition),
    uses > 0 && element("span.hint", null, `×${uses}`),
  );
}

// The arrows put each in turn into the field. `taken(offer, offers)` hears of it.
export class Completions {
  element = element("div.completions");
  #offers = [];
  #chosen = -1;
  #typed = null; // the field's `value` and `caret` when they were asked for
  #asking = null;
  #timer;

  constructor(input, subject, taken) {
    Object.assign(this, { input, subject, taken });
  }

  // Once the typing pauses.
  askSoon() {
    this.#typed = null;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#ask(), 80);
  }

  #ask() {
    clearTimeout(this.#timer);
    const typed = (this.#typed = { value: this.input.value, caret: this.input.selectionEnd });
    const question = { ...this.subject, complete: morphAt(typed.value, typed.caret) };
    const answered = ({ completions = [] }) => {
      if (this.#typed !== typed) return;
      [this.#offers, this.#chosen] = [completions, -1];
      this.#draw();
    };
    this.#asking = ask(setup.urls.check, question, { signal: AbortSignal.timeout(8000) }).then(answered, () => answered({}));
  }

  clear() {
    clearTimeout(this.#timer);
    [this.#offers, this.#typed] = [[], null];
    this.#draw();
  }

  async browse(by) {
    const { value, selectionEnd: caret } = this.input;
    if (this.#typed?.caret !== caret && this.#put(this.#chosen)?.caret !== caret) this.#ask();
    await this.#asking;
    if (this.#offers.length && this.input.value === value) this.#take(nextPlace(this.#chosen, by, this.#offers.length));
  }

  #put(index) {
    return this.#typed && this.#offers[index] && completed(this.#typed.value, this.#typed.caret, this.#offers[index]);
  }

  #take(index) {
    if (!this.#typed) return; // The offers are for what was typed before.
    const { analysis, caret } = this.#put(index);
    this.#chosen = index;
    this.input.value = analysis;
    this.input.setSelectionRange(caret, caret);
    this.#draw();
    this.taken(this.#offers[index], this.#offers);
  }

  #draw() {
    const buttons = this.#offers.map((offer, index) =>
      offerButton(offer, index === this.#chosen, () => this.#take(index), element(`bdi.language.chip.${offer.kind}`, null, offer.cited)),
    );
    fill(this.element, buttons.length > 0 && [element("span.hint", null, element("kbd", null, "↓"), " ", gettext("complete")), element("div.offers", null, buttons)]);
  }
}

// A line for each morph, in the order of the gloss line. The one whose gloss has the caret is in hand.
export class Senses {
  element = element("div.senses");
  #morphs = [];
  #fullLine = "";
  isWanted = null; // `(cited, gloss)` tells which morph is to be in hand at first

  constructor(input, taken) {
    Object.assign(this, { input, taken });
    for (const name of ["focus", "blur", "keyup", "click"]) input.addEventListener(name, () => this.#markInHand());
  }

  show({ morphs, full_line: fullLine }) {
    [this.#morphs, this.#fullLine] = [morphs, fullLine];
    this.#draw();
    const { selectionStart, selectionEnd, value } = this.input;
    const isUntouched = this.isWanted && document.activeElement === this.input && selectionEnd - selectionStart === value.length;
    if (isUntouched) this.#select(this.#pieces.find(({ text }, place) => morphs[place] && this.isWanted(morphs[place].cited, text)));
    this.isWanted = null;
  }

  get #pieces() {
    return piecesOf(this.input.value);
  }

  // With the whole line selected, it is the first morph that there is anything to choose for.
  get #inHand() {
    const { selectionStart, selectionEnd } = this.input;
    const place = this.#pieces.findIndex(({ start, end }) => start <= selectionStart && selectionEnd <= end);
    return place >= 0 ? place : this.#morphs.findIndex((_morph, index) => this.#hasOthers(index));
  }

  #chosenAt(place) {
    const { offers, sense } = this.#morphs[place];
    const alike = offers.filter(({ written }) => written === this.#pieces[place]?.text);
    return offers.indexOf(alike.find(({ id }) => id === sense) ?? alike[0]);
  }

  #hasOthers(place) {
    return this.#morphs[place]?.offers.length > (this.#morphs[place] && this.#chosenAt(place) >= 0 ? 1 : 0);
  }

  // In `?-PL`, what is typed then takes the place of the `?` alone. Both answer whether there was one.
  selectUnknown() {
    return this.#select(this.#pieces.find(({ text }) => text === "?"));
  }

  selectNext() {
    const { selectionStart, selectionEnd, value } = this.input;
    const isWhole = selectionStart === 0 && selectionEnd === value.length;
    const pieces = this.#pieces;
    const isLater = ({ start }) => (isWhole ? pieces.length > 1 : start >= selectionEnd);
    const unknown = pieces.find((piece) => isLater(piece) && piece.text === "?");
    return this.#select(unknown ?? pieces.find((piece, place) => isLater(piece) && this.#hasOthers(place)));
  }

  #select(piece) {
    if (piece) this.input.setSelectionRange(piece.start, piece.end);
    this.#markInHand();
    return Boolean(piece);
  }

  browse(by) {
    const place = this.#inHand;
    if (this.#hasOthers(place)) this.#take(place, nextPlace(this.#chosenAt(place), by, this.#morphs[place].offers.length));
  }

  // The gloss is left selected, so that typing gives a sense with a long definition its short gloss.
  #take(place, index) {
    const morph = this.#morphs[place];
    const offer = morph.offers[index];
    const line = this.#pieces.length === this.#morphs.length ? this.input.value : this.#fullLine;
    const { start, end } = piecesOf(line)[place];
    this.input.value = line.slice(0, start) + offer.written + line.slice(end);
    Object.assign(morph, { sense: offer.id, is_new_sense: false, names: null });
    this.input.focus();
    this.input.setSelectionRange(start, start + offer.written.length);
    this.#draw();
    this.taken(offer, morph.offers);
  }

  #draw() {
    const lines = this.#morphs.map((morph, place) => {
      const homographs = [...new Set(morph.offers.map(({ morpheme }) => morpheme))].sort((one, other) => one - other);
      const buttons = morph.offers.map((offer, index) => {
        const isChosen = morph.names ? offer.id === morph.names : index === this.#chosenAt(place);
        // A number would be taken for a key, or for the dictionary's own.
        const letter = (10 + homographs.indexOf(offer.morpheme)).toString(36);
        const homograph = homographs.length > 1 && element("span.homograph", { title: gettext("homograph") }, inLanguage(morph.cited), element("sub", null, letter));
        return offerButton(offer, isChosen, () => this.#take(place, index), homograph);
      });
      const fate = morph.names ? gettext("short gloss for the marked sense") : gettext("new sense");
      const news = morph.is_new_sense && element("span.badge.pending", null, element("bdi", null, this.#pieces[place]?.text), ": ", fate);
      const cited = element("span.person", null, element(`span.chip.${morph.kind}`, null, inLanguage(morph.cited)));
      return element("div", { hidden: !news && !buttons.length }, cited, element("div.offers", null, news, buttons));
    });
    fill(this.element, lines);
    this.#markInHand();
  }

  #markInHand() {
    const place = document.activeElement === this.input ? this.#inHand : -1;
    [...this.element.children].forEach((line, index) => line.classList.toggle("in-hand", index === place));
  }
}
