// The list of groups and rows. It only ever grows at the end, so nothing on screen jumps.

import { derivation } from "./chips.js";
import { byId, element, fill, format, inLanguage, say } from "./dom.js";
import { ask, setup } from "./server.js";

const AHEAD = 5;
const MOST_ROWS = 400;

export class Screen {
  rows = [];
  current = null;
  isFinished = false;
  #after = 0;
  #loading = null;
  #wantsNext = true;

  constructor(RowKind) {
    this.RowKind = RowKind;
    addEventListener("scroll", () => this.#countShown(), { passive: true });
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
    for (const each of [previous, row].filter(Boolean)) {
      each.isCurrent = each === row;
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
    if (this.lastGroup && group !== this.lastGroup && group.rows.indexOf(this.current) < 3) group.element.scrollIntoView({ block: "nearest" });
    this.lastGroup = group;
    row.scrollIntoView({ block: "nearest" });
    this.#countShown();
  }

  step(by) {
    const next = this.rows[this.current ? this.rows.indexOf(this.current) + by : this.rows.length - 1];
    if (next) this.moveTo(next);
  }

  // To the next row that waits; in a list of decided rows, simply to the next.
  advance(from) {
    const later = this.rows.slice(this.rows.indexOf(from) + 1);
    const next = later.find((row) => this.#isDue(row)) ?? (this.isBrowsing ? later[0] : undefined);
    this.moveTo(next ?? (this.isFinished ? this.rows.find((row) => row !== from && this.#isDue(row)) : null) ?? null);
    this.#wantsNext = !this.current;
    this.#showEnd();
    this.loadIfLow();
  }

  get isBrowsing() {
    return !["undecided", "assigned", "skipped", null].includes(new URLSearchParams(location.search).get("status"));
  }

  #isDue(row) {
    return row.isWaiting && !row.wasSkipped;
  }

  openEditor(editor, field) {
    this.current.editor = editor;
    this.current.draw();
    this.current.element.scrollIntoView({ block: "nearest" });
    editor.focus(field);
  }

  closeEditor() {
    this.current.dropEdit();
    this.current.draw();
    this.current.element.focus({ preventScroll: true });
    say();
  }

  // The undecided rows of the current group whose proposal can be seen without scrolling.
  get shown() {
    const top = Math.max(0, document.querySelector(".toolbar").getBoundingClientRect().bottom);
    const bottom = byId("keys").getBoundingClientRect().top;
    return (this.current?.group.rows ?? []).filter((row) => {
      const box = row.element.querySelector(".value").getBoundingClientRect();
      return this.#isDue(row) && !row.isDisputed && row.options.length && !row.options[0].isBlank && box.top >= top - 1 && box.bottom <= bottom + 1;
    });
  }

  #countShown() {
    const button = this.current?.group.button;
    if (!button) return;
    const count = this.shown.length;
    fill(button, format(gettext("Accept the %(count)s shown"), { count }), " ", element("kbd", null, "A")).hidden = count < 2;
  }

  loadIfLow() {
    const later = this.current ? this.rows.slice(this.rows.indexOf(this.current) + 1) : [];
    const ahead = later.filter((row) => this.isBrowsing || this.#isDue(row));
    if (ahead.length < AHEAD && !this.isFinished) this.#loading ??= this.#load();
  }

  async #load() {
    let pause = 0;
    try {
      const page = await ask(setup.urls.next + location.search, { on_screen: this.onScreen, after: this.#after });
      this.#after = page.after;
      this.isFinished = !page.groups.length && !page.coming;
      byId("coming").hidden = !page.coming;
      const before = this.rows.length;
      for (const group of page.groups) this.addGroup(group);
      const added = this.rows.slice(before);
      if (this.#wantsNext && added.length) this.moveTo(added.find((row) => this.#isDue(row)) ?? added[0]);
      if (this.#wantsNext && this.isFinished) this.advance(this.rows.at(-1));
      this.#trim();
      if (!added.length) pause = 400;
    } catch (error) {
      say(error.message);
      pause = 3000;
    }
    this.#showEnd();
    await new Promise((wake) => setTimeout(wake, pause));
    this.#loading = null;
    this.loadIfLow();
  }

  addGroup({ root, gloss, note, title, rows }, below) {
    const fresh = rows.filter((data) => !this.find(data.id));
    if (!fresh.length) return null;
    const button = element("button.small", { hidden: true, tabindex: -1, onclick: () => this.actions.acceptShown() });
    const heading = [
      root && element("h2", null, inLanguage(root)),
      !root && element(title ? "h2" : "h2.hint", null, title ?? gettext("Entries")),
      gloss && element("bdi", null, gloss),
      note && element("span.why.hint", null, derivation(note)),
    ];
    const group = { root, button };
    group.rows = fresh.map((data) => new this.RowKind(data, group, this));
    for (const row of group.rows) row.draw();
    group.element = element("section.group", null, element("header", null, heading, button), group.rows.map((row) => row.element));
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
    const left = this.rows.some((row) => this.#isDue(row));
    const done = this.rows.length ? gettext("Nothing here is left to decide.") : gettext("No entry matches.");
    byId("end-text").textContent = left ? gettext("That is the end of this list.") : done;
    if (this.isFinished && !this.current) byId("end").scrollIntoView({ block: "nearest" });
  }
}
