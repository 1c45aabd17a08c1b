// Review by pattern: words of one shape as a dense table. The exceptions are marked, and one key accepts the rest.

import { element, format, inLanguage, say } from "./dom.js";
import { Row } from "./row.js";
import { Screen } from "./screen.js";

// Every number has two digits, so none needs a key to end it.
const FIRST_NUMBER = 11;
const MOST_NAMED = 3;
const TIME_FOR_A_NUMBER = 3000;

export const tableKeys = [
  { keys: ["11"], label: "11–35", title: gettext("mark that line as an exception") },
  { keys: [" "], label: gettext("Space"), title: gettext("exception"), inFooter: true },
];

export class TableRow extends Row {
  isException = false;
  isUnexpected = true;

  get number() {
    return FIRST_NUMBER + this.group.rows.indexOf(this);
  }

  get isFirstOfShape() {
    return this.group.shapes?.some(({ first }) => first === this.data.id);
  }

  get mayGoInBulk() {
    return !this.isException && super.mayGoInBulk;
  }

  // An exception opens, with its alternatives, once the rest of its table is done.
  get isOpen() {
    if (!this.isCurrent) return false;
    return Boolean(this.editor || this.newer) || (this.isWaiting && !this.group.rows.some((row) => row.isDue && row.mayGoInBulk));
  }

  classes() {
    return [...super.classes(), !this.isOpen && "dense", this.isFirstOfShape && "first-of-shape", this.isException && this.isWaiting && "exception"];
  }

  mark() {
    return super.mark() || `${this.number}`;
  }

  main() {
    if (this.isOpen) return super.main();
    const { text, homograph, gloss } = this.data;
    const [first] = this.options;
    return [
      element("div.word", null, inLanguage(text), element("sub", null, homograph)),
      element("div.value", null, first ? this.show(first) : element("span.hint", null, gettext("no proposal"))),
      element("bdi.cell.hint", null, first?.choices[0].morph_gloss),
      element("bdi.cell", { title: gloss }, gloss),
    ];
  }

  clicked() {
    if (this.isOpen || !this.isWaiting) super.clicked();
    else this.toggle();
  }

  toggle() {
    if (!this.isWaiting || !this.screen.mayLeave()) return;
    const flip = () => {
      this.isException = !this.isException;
      this.draw();
      this.screen.current?.draw();
      this.screen.noteView();
    };
    flip();
    this.screen.actions.remember(this, flip);
  }

  handleKey(key, event) {
    if (event?.repeat || !/^[\d ]$/.test(key)) return false;
    if (key === " ") this.toggle();
    else if (this.isOpen) return false;
    else this.screen.typeDigit(key);
    return true;
  }
}

export class TableScreen extends Screen {
  #typed = null;

  typeDigit(digit) {
    const first = performance.now() - this.#typed?.time < TIME_FOR_A_NUMBER && this.#typed.digit;
    this.#typed = first ? null : { digit, time: performance.now() };
    if (!first) return say(format(gettext("Line %(digit)s…"), { digit }));
    const row = this.current.group.rows.find((each) => each.number === Number(first + digit));
    say(!row && format(gettext("There is no line %(number)s."), { number: first + digit }));
    row?.toggle();
  }

  heading({ shapes = [] }) {
    if (shapes.length > MOST_NAMED) return element("h2", null, format(gettext("%(count)s rare patterns"), { count: shapes.length }));
    const number = (count) => count.toLocaleString(document.documentElement.lang);
    return shapes.map(({ shape, shown, left }) => [
      element("h2", null, shape ? inLanguage(shape) : gettext("no proposal")),
      element("span.hint", null, format(gettext("%(shown)s of %(count)s"), { shown: number(shown), count: number(left) })),
    ]);
  }

  // The toolbar is in view whole, or not at all.
  enter(group) {
    group.element.scrollIntoView({ block: "nearest" });
    const toolbar = document.querySelector(".toolbar").getBoundingClientRect();
    if (toolbar.top < 0 && toolbar.bottom > 0) scrollBy(0, toolbar.bottom);
  }

  nextAfter(from) {
    const due = this.rows.filter((row) => row.isDue && row !== from);
    const inTable = due.filter((row) => row.group === from?.group);
    const rest = inTable.filter((row) => row.mayGoInBulk);
    return rest.find((row) => row.number > from.number) ?? rest[0] ?? inTable[0] ?? due[0];
  }

  // The next table waits for this one's corrections, which may change it.
  get isLow() {
    return !this.rows.some((row) => row.isDue);
  }

  async nextPage(question) {
    await this.outbox.send();
    return super.nextPage({ ...question, shape: this.rows.at(-1)?.group.shapes?.at(-1).shape ?? "" });
  }
}
