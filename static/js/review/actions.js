// What the keys do. The screen changes at once, and the outbox tells the server afterwards.

import { showLocalTimes } from "../site.js";
import { addNews, element, format, inLanguage, say, showDialog } from "./dom.js";
import { AnalysisEditor, NoteEditor } from "./editor.js";
import { ask, setup } from "./server.js";
import { plain } from "./steps.js";

export class Actions {
  #alike = null;

  constructor(screen, outbox, steps) {
    Object.assign(this, { screen, outbox, steps });
  }

  get row() {
    return this.screen.current;
  }

  accept() {
    if (this.row.isDisputed && this.row.isWaiting && !this.row.hasUnsavedEdit) say(gettext("This entry is disputed: press the number of the right analysis."));
    else this.take(0);
  }

  take(index) {
    const option = this.row.options[index];
    if (!option) return index === 0 && !setup.legend && this.edit();
    const isHeld = index === 0 && !this.row.isWaiting && !this.row.hasUnsavedEdit;
    if (isHeld) this.screen.advance(this.row);
    else if (this.row.isForCurator) this.#leaveToCurator();
    else if (!this.row.isUnexpected || this.#wereSeen([this.row])) this.decide([[this.row, option.choices]]);
  }

  takeNewer() {
    const { row } = this;
    if (!row.newer || !this.screen.mayLeave()) return;
    if (!row.newer.sight.wasLongEnough) return this.#askToLook();
    row.data = { ...row.data, proposals: row.newer.proposals, model: row.newer.model };
    this.decide([[row, [row.proposals[0]]]]);
  }

  #wereSeen(rows) {
    const seen = rows.every((row) => !row.sight || row.sight.wasLongEnough);
    if (!seen) this.#askToLook();
    return seen;
  }

  #askToLook() {
    say(gettext("That has only just appeared. Have a look, and press the key again."));
  }

  acceptShown() {
    if (setup.spot_check) return say(gettext("In a spot check, each entry is decided by itself."));
    const rows = this.screen.mayLeave() ? this.screen.shown : [];
    if (!rows.length || !this.#wereSeen(rows)) return;
    this.decide(rows.map((row) => [row, row.options[0].choices]), "bulk");
    this.screen.showRestOfGroup();
    say(format(gettext("Accepted %(count)s. Press u to take them all back."), { count: rows.length }));
  }

  decide(pairs, kind = "") {
    const rows = pairs.map(([row]) => row);
    const before = rows.map((row) => row.data);
    const rulings = pairs.map(([row, choices]) => ({
      entry: row.data.id,
      version: row.data.version,
      text: row.data.text,
      choices: choices.map(plain),
      shown: row.proposals[0]?.analysis ?? "",
      model: row.data.model ?? 0,
    }));
    const settles = rows[0].isDisputed && setup.curator;
    const step = this.#send({ step: "decide", kind: settles ? "settled" : kind, rulings }, rows);
    for (const [row, choices] of pairs) {
      this.steps.forget(row.unsavedSteps.splice(0));
      row.dropEdit();
      row.newer = null;
      this.#change(row, { ...row.data, status: "gold", gold: choices, opinions: [], offers: [], is_sampled: false });
    }
    this.remember(rows[0], () => rows.forEach((row, index) => this.#change(row, before[index])), step);
    say();
    this.screen.advance(rows.includes(this.row) ? this.row : rows.at(-1));
  }

  // The server raises an entry's version by one for each decision and each undo.
  #change(row, data) {
    row.data = { ...data, version: row.data.version + 1 };
    row.failed = false;
    row.draw();
  }

  #send(step, rows) {
    const words = rows.map((row) => row.data.text).join(", ").slice(0, 200);
    return this.outbox.add({ ...step, entries: rows.map((row) => row.data.id), words });
  }

  // With no `step` it is a change on the screen alone, which the row's next decision takes in.
  remember(row, takeBack, step = null) {
    const entry = this.steps.remember((undoStep) => {
      const isShown = this.screen.rows.includes(row);
      if (isShown) this.screen.moveTo(row);
      else if (undoStep) undoStep.isEarlier = true; // so the server's answer brings the row back
      takeBack();
      row.draw();
      this.screen.noteView();
    }, step);
    if (!step) row.unsavedSteps.push(entry);
  }

  undo() {
    // The marks of a sentence are steps, but what is typed in an editor is not one yet.
    if (!this.row?.editor?.isChanged || this.screen.mayLeave()) this.steps.undo();
  }

  #leaveToCurator() {
    say(gettext("Two people differ on this, and a curator settles it."));
  }

  edit(field) {
    const { row } = this;
    if (row.isForCurator) return this.#leaveToCurator();
    const [start = { analysis: row.data.text, root: row.data.root }, ...others] = row.options[0]?.choices ?? [];
    const save = (choice) => this.decide([[row, [choice, ...others]]]);
    if (this.screen.mayLeave()) this.screen.openEditor(new AnalysisEditor(row, start, save), field);
  }

  addSecond() {
    const { row } = this;
    const [first, second] = row.options;
    if (!first) return this.edit();
    const hint = gettext("This analysis is saved as valid too, beside the one above.");
    const save = (choice) => this.decide([[row, [...first.choices, choice]]]);
    if (this.screen.mayLeave()) this.screen.openEditor(new AnalysisEditor(row, (second ?? first).choices[0], save, hint));
  }

  dropLast() {
    if (this.row.held.length > 1) this.decide([[this.row, this.row.held.slice(0, -1)]]);
  }

  note() {
    const { row } = this;
    const save = (text) => {
      const { notes } = row.data;
      const step = this.#send({ step: "note", entry: row.data.id, text }, [row]);
      row.data = { ...row.data, notes: [...notes, { by: "…", text }] };
      this.remember(row, () => (row.data = { ...row.data, notes }), step);
      this.screen.closeEditor();
    };
    if (!row.editor) this.screen.openEditor(new NoteEditor(row, save));
  }

  skip() {
    const { row } = this;
    if (!this.screen.mayLeave()) return;
    if (row.isWaiting) this.#toggle(row, "skip", "skipped", true);
    this.screen.advance(row);
  }

  flag() {
    this.#toggle(this.row, "flag", "flagged", !this.row.data.flagged);
  }

  #toggle(row, name, field, on) {
    const before = row.data[field];
    const set = (value, wasSkipped) => {
      row.data = { ...row.data, [field]: value };
      if (name === "skip") row.wasSkipped = wasSkipped;
    };
    const { wasSkipped } = row;
    this.remember(row, () => set(before, wasSkipped), this.#send({ step: name, entry: row.data.id, on }, [row]));
    set(on, true);
    row.draw();
    say();
  }

  retrain() {
    this.#send({ step: "retrain" }, []);
    say(gettext("Retraining. You can go on; what is on screen stays as it is."));
  }

  history() {
    const page = `${setup.urls.entries}${this.row.data.id}/`;
    return this.#showTable(`${page}?part=history`, page, gettext("The entry's own page"));
  }

  paradigm() {
    const page = `${setup.urls.entries}${this.row.data.id}/paradigm/`;
    return this.#showTable(page, page, gettext("The paradigm on a page of its own"));
  }

  async #showTable(source, page, label) {
    const { text } = this.row.data;
    await this.outbox.send();
    const response = await fetch(source);
    const table = new DOMParser().parseFromString(await response.text(), "text/html").querySelector("table");
    if (table) showLocalTimes(table);
    showDialog(text, [element("div.scroll", { tabindex: 0 }, table), element("p", null, element("a", { href: page }, label))]);
  }

  async offerAlike(row, changed) {
    const { rows } = await ask(setup.urls.alike, { entry: row.data.id, changed }).catch(() => ({ rows: [] }));
    if (!rows.length || !row.held.length) return; // It may have been undone meanwhile.
    this.#alike = { rows, word: row.data.text };
    const text = changed.length
      ? format(gettext("Proposals changed by this correction: %(count)s."), { count: changed.length })
      : format(gettext("Undecided words that this correction may change too: %(count)s."), { count: rows.length });
    const button = element("button.small", { onclick: () => this.showAlike() }, gettext("Review them together"), " ", element("kbd", null, "l"));
    addNews("alike", inLanguage(row.data.text), ": ", text, " ", button);
  }

  showAlike() {
    const { screen } = this;
    if (!this.#alike || !screen.mayLeave()) return;
    const { rows, word } = this.#alike;
    this.#alike = null;
    const moved = rows.map((data) => screen.find(data.id)).filter((row) => row?.isWaiting);
    const below = screen.rows.slice(0, screen.rows.indexOf(this.row) + 1).findLast((row) => !moved.includes(row))?.group;
    screen.moveTo(null);
    for (const row of moved) screen.remove(row);
    const group = screen.addGroup({ title: format(gettext("Like %(word)s"), { word }), rows }, below);
    for (const row of group?.rows ?? []) row.isUnexpected = true;
    if (group) screen.moveTo(group.rows[0]);
    else screen.advance();
    say();
  }
}
