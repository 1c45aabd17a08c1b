// The sentences that are loaded, the word in hand, and moving among them.

import { addNews, byId, element, format, say } from "../review/dom.js";
import { ask, setup } from "../review/server.js";
import { showProgress } from "../review/status.js";
import { Line } from "./line.js";

const LOADED_AHEAD = 5;
const FRESH_AHEAD = 2;
const MOST_FRESHENED = 12;

const isWaiting = (word) => word.isWaiting;
const isUnsure = (word) => word.isUnsure;

export class TextScreen {
  lines = [];
  current = null;
  #learned = 0; // rises with every save and every new model
  #awaited = null; // a token that an undo is bringing back, and that is to be in hand
  #loading = new Map();
  #watching = null;
  #atEnd = new IntersectionObserver(([seen]) => seen.isIntersecting && seen.target.click(), { rootMargin: "400px" });

  start({ first, start }) {
    this.#add(first, 0);
    const line = this.lines.find((each) => each.data.number >= start.number && each.words.length);
    this.moveTo(line?.words.find((word) => word.data.id === start.token) ?? this.#firstStop(line) ?? this.words[0]);
  }

  get words() {
    return this.lines.flatMap((line) => line.words);
  }

  lineWith(id) {
    return this.lines.find((line) => line.data.id === id);
  }

  wordWith(id) {
    return this.words.find((word) => word.data.id === id);
  }

  #firstStop(line) {
    return line?.words.find(isUnsure) ?? line?.words.find(isWaiting) ?? line?.words[0];
  }

  moveTo(word) {
    if (!word || (word !== this.current && !this.mayLeave())) return false;
    const left = this.current?.line;
    if (word !== this.current) this.#awaited = null;
    this.current = word;
    if (left !== word.line) left?.draw();
    word.line.draw();
    if (!word.editor) word.element.focus({ preventScroll: true });
    // The word comes last, since a long sentence may not fit in the window.
    for (const part of [word.line.element, word.element]) part.scrollIntoView({ block: "nearest" });
    if (left !== word.line) this.#prepare(word.line);
    return true;
  }

  // To the word that a step was made at. After a mend, it is there only once the server has answered.
  returnTo(line, token) {
    const word = line?.words.find(({ tokens }) => tokens.some(({ id }) => id === token));
    this.moveTo(word ?? (line?.isCurrent ? this.current : line?.words[0]));
    this.#awaited = word ? null : token;
  }

  mayLeave() {
    const editor = this.current?.editor;
    if (editor?.isChanged) {
      say(gettext("Save your edit with Enter, or cancel it with Esc."));
      editor.focus();
      return false;
    }
    if (editor) this.closeEditor();
    return true;
  }

  openEditor(editor, field) {
    this.current.editor = editor;
    this.current.line.draw();
    editor.element.scrollIntoView({ block: "nearest" });
    editor.focus(field);
  }

  closeEditor() {
    this.current.editor = null;
    this.moveTo(this.current);
    this.freshen();
  }

  // The keys for left and right follow the script.
  stepAside(step) {
    const forward = this.current.line.element.dir === "rtl" ? -step : step;
    const { words } = this;
    this.moveTo(words[words.indexOf(this.current) + forward]);
  }

  async stepLine(step) {
    const from = this.current;
    for (let number = from.line.data.number + step; number >= 1 && number <= this.progress.sentences; number += step) {
      const find = () => this.lines.find((line) => line.data.number === number);
      if (!find()) await this.load(step > 0 ? number : Math.max(1, number - setup.page + 1));
      if (this.current !== from || !find()) return;
      if (find().words.length) return this.moveTo(this.#firstStop(find()));
    }
  }

  async nextUnsure() {
    const found = await this.#seek(this.current, isUnsure);
    if (found === null) say(gettext("No word after this one is unsure. Esc leaves the text."));
    else this.moveTo(found);
  }

  previousUnsure() {
    const { words } = this;
    if (!this.moveTo(words.slice(0, words.indexOf(this.current)).findLast(isUnsure))) say(gettext("No word above is unsure. Esc leaves the text."));
  }

  // It may be far off, so the page is opened there.
  async nextDisputed() {
    await this.outbox.send();
    await this.#fetch("");
    if (this.progress.disputed) location.search = `?disputed&sentence=${this.current.line.data.number + 1}`;
    else say(gettext("No word of this text is disputed."));
  }

  // After a choice: to the sentence's next unsure word. With none, Enter is all that is left to press.
  nextInLine() {
    const { words } = this.current.line;
    const at = words.indexOf(this.current);
    this.moveTo([...words.slice(at + 1), ...words.slice(0, at)].find(isUnsure) ?? this.current);
  }

  async nextWaitingLine() {
    const found = await this.#seek(this.current.line.words.at(-1), isWaiting);
    if (found === null) say(gettext("No sentence after this one waits for you."));
    else this.moveTo(this.#firstStop(found?.line));
  }

  // The first word after `from` that passes; null if there is none; nothing if the person has gone elsewhere meanwhile.
  async #seek(from, passes) {
    const inHand = this.current;
    let { line } = from;
    let found = line.words.slice(line.words.indexOf(from) + 1).find(passes);
    while (!found) {
      const wanted = line.data.number + 1;
      const next = () => this.lines.find((each) => each.data.number >= wanted);
      if (wanted <= this.progress.sentences && next()?.data.number !== wanted && !(await this.load(wanted, true))) return;
      if (this.current !== inHand) return;
      line = next();
      if (!line) return null;
      found = line.words.find(passes);
    }
    return found;
  }

  // Answers whether the server did.
  load(from, onlyWaiting = false) {
    const query = `from=${from}${onlyWaiting ? "&waiting" : ""}`;
    if (!this.#loading.has(query)) this.#loading.set(query, this.#fetch(query).finally(() => this.#loading.delete(query)));
    return this.#loading.get(query);
  }

  async #fetch(query) {
    const learned = this.#learned;
    try {
      this.#add(await ask(`${setup.urls.sentences}?${query}`), learned);
      return true;
    } catch (error) {
      addNews("fault", error.message);
      return false;
    }
  }

  #add({ sentences, progress }, learned) {
    for (const data of sentences.filter(({ id }) => !this.lineWith(id))) {
      const line = Object.assign(new Line(this), { freshAt: this.outbox.touches(data.id) ? -1 : learned });
      line.update(data);
      const below = this.lines.findIndex((each) => each.data.number > data.number);
      byId("list").insertBefore(line.element, this.lines[below]?.element ?? null);
      this.lines.splice(below < 0 ? this.lines.length : below, 0, line);
    }
    this.#follow(progress);
    this.#drawGaps();
  }

  #drawGaps() {
    this.#atEnd.disconnect();
    for (const gap of byId("list").querySelectorAll(".gap")) gap.remove();
    let first = 1;
    for (const line of [...this.lines, null]) {
      const [from, last] = [first, line ? line.data.number - 1 : this.progress.sentences];
      first = last + 2;
      if (from > last) continue;
      const onclick = () => this.load(from === 1 ? Math.max(1, last - setup.page + 1) : from);
      const gap = element("button.gap", { onclick }, format(gettext("Sentences %(from)s to %(last)s"), { from, last }));
      byId("list").insertBefore(gap, line?.element ?? null);
      if (!line) this.#atEnd.observe(gap);
    }
  }

  #prepare(line) {
    const numbers = new Set(this.lines.map((each) => each.data.number));
    const ahead = Array.from({ length: LOADED_AHEAD }, (_, step) => line.data.number + step + 1);
    const missing = ahead.find((number) => number <= this.progress.sentences && !numbers.has(number));
    if (missing) this.load(missing);
    this.freshen();
  }

  #follow(progress) {
    const isNewModel = this.progress && (this.progress.model !== progress.model || (this.progress.busy && !progress.busy));
    this.progress = progress;
    showProgress({ ...progress, entries: progress.words, accuracy: null });
    clearTimeout(this.#watching);
    if (progress.busy) this.#watching = setTimeout(() => this.#fetch(""), 1500);
    if (isNewModel) this.hasLearned();
  }

  hasLearned() {
    this.#learned += 1;
    return this.freshen(true);
  }

  // Ask again for the sentences in and near sight, since every decision may change their proposals.
  async freshen(evenIfNone = false) {
    const learned = this.#learned;
    const at = Math.max(0, this.lines.indexOf(this.current?.line));
    const inSight = ({ element: shown }) => shown.getBoundingClientRect().bottom > 0 && shown.getBoundingClientRect().top < innerHeight;
    const near = new Set([...this.lines.slice(at, at + 1 + FRESH_AHEAD), ...this.lines.filter(inSight)]);
    const stale = [...near].filter((line) => line.freshAt < learned && !this.#isInUse(line)).slice(0, MOST_FRESHENED);
    if (!stale.length && !evenIfNone) return;
    const changes = new Map(stale.map((line) => [line, line.changes]));
    for (const line of stale) line.freshAt = learned;
    const answer = await ask(`${setup.urls.sentences}?${stale.map((line) => `id=${line.data.id}`).join("&")}`).catch(() => null);
    for (const line of stale) {
      const data = answer?.sentences.find(({ id }) => id === line.data.id);
      if (line.freshAt > learned) continue;
      if (!data || line.changes !== changes.get(line) || this.#isInUse(line)) line.freshAt = -1;
      else this.#update(line, data);
    }
    if (answer) this.#follow(answer.progress);
  }

  #isInUse(line) {
    return this.outbox.touches(line.data.id) || (line.isCurrent && Boolean(this.current.editor));
  }

  #update(line, data) {
    const at = line.words.indexOf(this.current);
    const hadFocus = line.element.contains(document.activeElement);
    line.update(data);
    if (at < 0) return;
    const awaited = this.wordWith(this.#awaited);
    if (awaited) [this.current, this.#awaited] = [awaited, null];
    if (!line.words.includes(this.current)) this.current = line.words[Math.min(at, line.words.length - 1)] ?? this.words[0];
    this.current?.line.draw();
    if (hadFocus) this.current?.element.focus({ preventScroll: true });
  }
}
