// The list of groups and rows. It only ever grows at the end, so nothing on screen jumps.

import { addNews, byId, element, fill, format, inLanguage, say } from "./dom.js";
import { ask, setup } from "./server.js";
import { Sight } from "./sight.js";

const AHEAD = 5;
const MOST_ROWS = 400;

export class Screen {
  rows = [];
  current = null;
  isFinished = false;
  #after = 0;
  #withheld = []; // why other entries that pass the filters are not here
  #loading = null;
  #wantsNext = true;

  constructor(RowKind) {
    this.RowKind = RowKind;
    addEventListener("scroll", () => this.noteView(), { passive: true });
    addEventListener("resize", () => this.noteView());
    // A message makes the foot of the screen taller, which may cover a row.
    new ResizeObserver(() => this.noteView()).observe(byId("keys"));
  }

  find(entry) {
    return this.rows.find((row) => row.data.id === entry);
  }

  get onScreen() {
    return this.rows.filter((row) => row.isWaiting || this.outbox.touches(row.data.id)).map((row) => row.data.id);
  }

  moveTo(row) {
    if (row === this.current) return true;
    if (!this.mayLeave()) return false;
    const previous = this.current;
    this.current = row;
    this.#wantsNext = false;
    previous?.putDown();
    if (row) row.isCurrent = true;
    for (const each of [previous, row].filter(Boolean)) {
      each.dropEdit();
      each.draw();
    }
    previous?.group.button.toggleAttribute("hidden", true);
    if (row) this.focus();
    this.loadIfLow();
    return true;
  }

  mayLeave() {
    if (!this.current?.hasUnsavedEdit) return true;
    say(gettext("Your edit is not saved yet: Enter saves it, Esc drops it."));
    (this.current.editor ?? this.current.element).focus();
    return false;
  }

  focus() {
    const { element: row, group } = this.current;
    if (!document.activeElement.closest("#filters")) row.focus({ preventScroll: true });
    if (group !== this.lastGroup) this.enter(group);
    this.lastGroup = group;
    row.scrollIntoView({ block: "nearest" });
    this.noteView();
  }

  enter(group) {
    if (this.lastGroup && group.rows.indexOf(this.current) < 3) group.element.scrollIntoView({ block: "nearest" });
  }

  // After a bulk key, the next row would stand at the very foot, and the next press would accept it alone.
  showRestOfGroup() {
    const due = this.current?.group.rows.filter((row) => row.isDue && row.mayGoInBulk) ?? [];
    if (this.shown.length === due.length) return;
    this.current.element.scrollIntoView({ block: "start" });
    this.noteView();
  }

  // `rows` are those of the `changed` entries that were on screen when the correction was sent. More may have come since.
  async followLesson(rows, changed) {
    this.#proposeAgain(rows);
    const others = new Set(changed.filter((entry) => !rows.some((data) => data.id === entry)));
    if (!others.size) return;
    await this.#loading;
    const entries = this.onScreen.filter((entry) => others.has(entry));
    if (entries.length) this.#proposeAgain((await ask(setup.urls.proposals, { entries }).catch(() => ({ rows: [] }))).rows);
  }

  #proposeAgain(rows) {
    for (const data of rows) this.find(data.id)?.proposeAgain(data);
    this.noteView();
  }

  step(by) {
    const next = this.rows[this.current ? this.rows.indexOf(this.current) + by : this.rows.length - 1];
    if (next) this.moveTo(next);
  }

  // To the next row that waits; in a list of decided rows, simply to the next.
  advance(from) {
    this.moveTo(this.nextAfter(from) ?? (this.isFinished ? this.rows.find((row) => row !== from && row.isDue) : null) ?? null);
    this.#wantsNext = !this.current;
    this.#showEnd();
    this.loadIfLow();
  }

  nextAfter(from) {
    const later = this.rows.slice(this.rows.indexOf(from) + 1);
    return later.find((row) => row.isDue) ?? (this.isBrowsing ? later[0] : undefined);
  }

  get isBrowsing() {
    return !["undecided", "assigned", "skipped", null].includes(new URLSearchParams(location.search).get("status"));
  }

  openEditor(editor, field) {
    this.current.editor = editor;
    this.current.draw();
    this.current.element.scrollIntoView({ block: "nearest" });
    editor.focus(field);
  }

  closeEditor() {
    this.current.editor = null;
    this.current.draw();
    this.current.element.focus({ preventScroll: true });
    say();
  }

  // Those whose analysis can be seen without scrolling.
  #inView(rows) {
    const top = Math.max(0, document.querySelector(".toolbar").getBoundingClientRect().bottom);
    const bottom = byId("keys").getBoundingClientRect().top;
    return rows.filter((row) => {
      const box = row.element.querySelector(".value").getBoundingClientRect();
      return box.top >= top - 1 && box.bottom <= bottom + 1;
    });
  }

  get shown() {
    return this.#inView((this.current?.group.rows ?? []).filter((row) => row.isDue && row.mayGoInBulk));
  }

  noteView() {
    const unread = this.rows.filter((row) => row.isWaiting && row.sight && !row.sight.wasLongEnough);
    // The row in hand counts as seen even if it is too tall for the window, as a long sentence may be.
    const inView = new Set([this.current, ...this.#inView(unread)]);
    for (const row of unread) {
      if (inView.has(row)) row.sight.begin();
      else row.sight.interrupt();
    }
    this.current?.newer?.sight.begin();
    const button = this.current?.group.button;
    if (!button) return;
    const count = this.shown.length;
    fill(button, format(gettext("Accept the %(count)s shown"), { count }), " ", element("kbd", null, "Shift+A"));
    button.hidden = count < 2 || Boolean(setup.spot_check);
  }

  get isLow() {
    const later = this.current ? this.rows.slice(this.rows.indexOf(this.current) + 1) : [];
    return later.filter((row) => this.isBrowsing || row.isDue).length < AHEAD;
  }

  loadIfLow() {
    if (this.isLow && !this.isFinished) this.#loading ??= this.#load();
  }

  nextPage(question) {
    return ask(setup.urls.next + location.search, { on_screen: this.onScreen, ...question });
  }

  async #load() {
    let pause = 0;
    try {
      const page = await this.nextPage({ after: this.#after });
      this.#after = page.after;
      this.#withheld = page.withheld ?? [];
      this.isFinished = !page.groups.length && !page.coming;
      byId("coming").hidden = !page.coming;
      const before = this.rows.length;
      for (const group of page.groups) this.addGroup(group);
      const added = this.rows.slice(before);
      if (this.#wantsNext && added.length) this.#startOn(added, !before);
      if (this.#wantsNext && this.isFinished) this.advance(this.rows.at(-1));
      this.#trim();
      this.noteView();
      if (!added.length) pause = 400;
    } catch (error) {
      addNews("fault", error.message);
      pause = 3000;
    }
    this.#showEnd();
    await new Promise((wake) => setTimeout(wake, pause));
    this.#loading = null;
    this.loadIfLow();
  }

  // Somebody who has outrun the server may still be pressing Enter when the next page comes.
  #startOn(rows, isFirstPage) {
    const first = rows.find((row) => row.isDue) ?? rows[0];
    first.isUnexpected ||= !isFirstPage;
    this.moveTo(first);
    for (const row of isFirstPage ? this.#inView(rows) : []) if (!row.isUnexpected) row.sight = null;
  }

  heading({ root, gloss, note, title }) {
    return [
      root && element("h2", null, inLanguage(root)),
      !root && element(title ? "h2" : "h2.hint", null, title ?? gettext("Entries")),
      gloss && element("bdi", null, gloss),
      note?.map(([fact, value]) => element("span.why.hint", null, fact, value && [": ", inLanguage(value)])),
    ];
  }

  addGroup({ rows, ...about }, below) {
    const fresh = rows.filter((data) => !this.find(data.id));
    if (!fresh.length) return null;
    const button = element("button.small", { hidden: true, tabindex: -1, onclick: () => this.actions.acceptShown() });
    const group = { ...about, button };
    group.rows = fresh.map((data) => new this.RowKind(data, group, this));
    for (const row of group.rows) Object.assign(row, { sight: new Sight() }).draw();
    group.element = element("section.group", null, element("header", null, this.heading(about), button), group.rows.map((row) => row.element));
    if (below) below.element.after(group.element);
    else byId("list").append(group.element);
    this.rows.splice(below ? this.rows.indexOf(below.rows.at(-1)) + 1 : this.rows.length, 0, ...group.rows);
    return group;
  }

  remove(row) {
    row.element.remove();
    for (const list of [this.rows, row.group.rows]) list.splice(list.indexOf(row), 1);
    if (!row.group.rows.length) row.group.element.remove();
  }

  #trim() {
    while (this.rows.length > MOST_ROWS && this.rows.indexOf(this.current) > MOST_ROWS / 2) this.remove(this.rows[0]);
  }

  #showEnd() {
    byId("end").hidden = !this.isFinished;
    const left = this.rows.some((row) => row.isDue);
    const done = this.rows.length ? gettext("Nothing here is left to decide.") : gettext("No entry matches.");
    const ending = left ? gettext("That is the end of this list.") : !this.#withheld.length && done;
    fill(byId("end-text"), [ending, ...this.#withheld].filter(Boolean).join(" "));
    if (this.isFinished && !this.current) byId("end").scrollIntoView({ block: "nearest" });
  }
}
