// One entry on the screen: what it shows, and what each number key would take.

import { occurrencesOf } from "../texts/occurrences.js";
import { chips, derivation } from "./chips.js";
import { element, fill, format, inLanguage } from "./dom.js";
import { setup } from "./server.js";
import { Sight } from "./sight.js";

const sameChoice = (one, other) => one?.analysis === other?.analysis && one?.morph_gloss === other?.morph_gloss;

export class Row {
  editor = null;
  isCurrent = false;
  failed = false;
  sight = null; // of its proposal; none if the page opened with it in view
  isUnexpected = false; // it came under the person's hand, so even Enter waits for the sight
  unsavedSteps = []; // in the undo history: marks, or making it an exception
  newer = null; // what a correction made of the proposal while the row was in hand

  constructor(data, group, screen) {
    Object.assign(this, { data, group, screen, firstShown: data.proposals[0] });
    this.element = element("div.row", { tabindex: -1, "data-entry": data.id, onclick: () => this.clicked() });
  }

  clicked() {
    this.screen.moveTo(this);
  }

  // How the server is told what the editor is on.
  get subject() {
    return { entry: this.data.id };
  }

  get proposals() {
    return this.data.proposals.filter((proposal) => proposal.analysis);
  }

  // What this person holds of the entry: the gold, or their own pending opinion.
  get held() {
    return this.data.gold.length ? this.data.gold : (this.data.opinions.find((each) => each.own)?.choices ?? []);
  }

  get isDisputed() {
    return this.data.status === "disputed";
  }

  get isForCurator() {
    return this.isDisputed && this.data.blind_dispute && !setup.curator;
  }

  get isWaiting() {
    if (this.data.status === "deleted" || this.isForCurator) return false;
    return this.isDisputed || !this.held.length || this.data.offers.length > 0 || Boolean(this.data.is_sampled);
  }

  get isDue() {
    return this.isWaiting && !this.wasSkipped;
  }

  get isChanged() {
    return this.isWaiting && !this.held.length && !sameChoice(this.firstShown, this.data.proposals[0]);
  }

  get mayGoInBulk() {
    return !this.isDisputed && !this.data.offers.length && this.options.length > 0 && !this.options[0].isBlank;
  }

  // The row in hand never changes: it offers the newer proposal under a key of its own.
  proposeAgain({ proposals, model }) {
    if (!this.isWaiting || this.held.length || sameChoice(this.newer?.proposals[0], proposals[0])) return;
    this.newer = null;
    if (proposals[0]?.analysis && !sameChoice(this.data.proposals[0], proposals[0])) {
      if (this.isCurrent) this.newer = { proposals, model, sight: new Sight() };
      else Object.assign(this, { data: { ...this.data, proposals, model }, sight: new Sight(), isUnexpected: true });
    }
    this.draw();
  }

  respell(data) {
    Object.assign(this, { data, firstShown: data.proposals[0], newer: null, sight: new Sight(), isUnexpected: true });
  }

  putDown() {
    const { newer } = this;
    Object.assign(this, { isCurrent: false, newer: null });
    if (newer) this.proposeAgain(newer);
  }

  // The first is what Enter takes.
  get options() {
    const { gold, opinions } = this.data;
    const people = gold.length ? [{ choices: gold }] : this.isDisputed || !this.held.length ? opinions : [{ choices: this.held }];
    const { offers } = this.data;
    const taken = new Set([...people, ...offers].filter(({ choices }) => choices.length === 1).map(({ choices }) => choices[0].analysis));
    const proposed = this.isDisputed ? [] : this.proposals.filter((proposal) => !taken.has(proposal.analysis));
    const [best, ...others] = proposed.map((proposal) => ({ choices: [proposal], proposal }));
    // What was decided for another spelling no longer fits the word, so it stands behind the proposal.
    const [fromFiles, respelt] = [offers.filter((offer) => offer.file), offers.filter((offer) => !offer.file)];
    return [...people, ...fromFiles, best, ...respelt, ...others].filter(Boolean).slice(0, 5);
  }

  get hasUnsavedEdit() {
    return Boolean(this.editor?.isChanged);
  }

  dropEdit() {
    this.editor = null;
  }

  draw() {
    const { element: row } = this;
    const hadFocus = row.contains(document.activeElement) && document.activeElement;
    row.className = this.classes().filter(Boolean).join(" ");
    fill(row, element("span.mark", null, this.mark()), this.main(), this.side(), this.isOpen && element("div.more", null, this.more()));
    if (hadFocus) (hadFocus.isConnected ? hadFocus : row).focus({ preventScroll: true });
  }

  get isOpen() {
    return this.isCurrent;
  }

  classes() {
    return ["row", this.data.status, this.isCurrent && "current", this.failed && "failed", this.isChanged && "changed"];
  }

  mark() {
    if (this.failed) return "!";
    return this.isWaiting ? "" : "✓";
  }

  main() {
    const { data } = this;
    const [first] = this.options;
    const value = this.isDisputed ? this.rivals() : first ? this.show(first) : element("span.hint", null, this.absence());
    return [
      element("div.word", null, inLanguage(data.text), element("sub", null, data.homograph), element("bdi.hint", null, data.gloss)),
      element("div.value", null, value),
    ];
  }

  absence() {
    return this.data.blind ? gettext("Blind work: press e and give your own analysis.") : gettext("No proposal: press e to type one.");
  }

  show(option, rivals = []) {
    return option.choices.map((choice) => chips(choice, option.proposal ? "machine" : "person", rivals));
  }

  rivals() {
    const all = this.options.flatMap((option) => option.choices);
    return element("div.options", null, this.options.map((option, index) => this.optionButton(option, index, all)));
  }

  optionButton(option, index, rivals) {
    const onclick = (event) => {
      event.stopPropagation();
      if (this.screen.moveTo(this)) this.screen.actions.take(index);
    };
    const shown = this.show(option, rivals);
    return element("button", { onclick, tabindex: -1 }, element("kbd", null, `${index + 1}`), shown, element("bdi.hint", null, this.source(option)));
  }

  source({ proposal, file, spelling, by }) {
    if (proposal) return proposal.confidence.toFixed(2);
    if (file) return format(gettext("offered by %(file)s"), { file });
    if (spelling) return format(gettext("decided for the spelling “%(spelling)s”"), { spelling });
    return by || gettext("imported");
  }

  newerButton() {
    const [proposal] = this.newer.proposals;
    const shown = this.show({ choices: [proposal], proposal }, this.data.proposals.slice(0, 1));
    const onclick = () => this.screen.actions.takeNewer();
    return element("button.newer", { onclick, tabindex: -1 }, element("kbd", null, "0"), shown, element("span.hint", null, gettext("after your correction")));
  }

  side() {
    const { data } = this;
    const [first] = this.options;
    const confidence = first?.proposal?.confidence;
    const badge = (kind, text) => element(`span.badge.${kind}`, null, text);
    return element(
      "div.side",
      null,
      this.isChanged && badge("changed", gettext("changed")),
      data.offers.length > 0 && badge("pending", gettext("second look")),
      data.flagged && badge("disputed", gettext("flagged")),
      data.skipped && this.isWaiting && badge("", gettext("skipped")),
      data.notes.length > 0 && badge("", gettext("note")),
      data.status === "pending" && badge("pending", this.isWaiting && first?.by ? first.by : gettext("pending")),
      data.status === "deleted" && badge("deleted", gettext("deleted")),
      this.isDisputed && badge("disputed", this.isForCurator ? gettext("for a curator to settle") : gettext("disputed")),
      confidence !== undefined && [
        element(`progress.${confidence < 0.9 ? "unsure" : ""}`, { value: confidence, "aria-label": gettext("Confidence") }),
        confidence.toFixed(2),
      ],
    );
  }

  more() {
    const { data } = this;
    const [first, ...others] = this.options;
    const steps = (first ? first.proposal : data.proposals[0])?.derivation ?? [];
    return [
      this.editor?.element,
      (first?.file || first?.spelling) && element("p.why", null, this.source(first)),
      !this.editor && !this.isDisputed && element("div.options", null, others.map((option, index) => this.optionButton(option, index + 1, option.proposal ? [] : first.choices))),
      this.newer && !this.editor && element("div.options", null, this.newerButton()),
      this.isChanged && this.firstShown?.analysis && element("p.why", null, gettext("was:"), " ", inLanguage(this.firstShown.analysis), " ", element("bdi", null, this.firstShown.morph_gloss)),
      steps.length > 0 && element("p.why", null, gettext("why:"), " ", derivation(steps)),
      data.root && data.root.replace(/^-|-$/g, "").toLowerCase() !== this.group.root && element("p.why", null, gettext("root in the dictionary:"), " ", inLanguage(data.root)),
      data.example && element("p", null, inLanguage(data.example), " ", element("bdi.hint", null, data.translation)),
      occurrencesOf(data.id),
      data.notes.map((note) => element("p", null, element("bdi.hint", null, `${note.by}: `), element("bdi", null, note.text))),
    ];
  }

  // A kind of row with keys of its own answers true when it has used the key.
  handleKey() {
    return false;
  }
}
