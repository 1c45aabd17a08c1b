// One entry on the screen: what it shows, and what each number key would take.

import { chips, derivation } from "./chips.js";
import { element, fill, inLanguage } from "./dom.js";

export class Row {
  editor = null;
  isCurrent = false;
  failed = false;

  constructor(data, group, screen) {
    Object.assign(this, { data, group, screen });
    this.element = element("div.row", { tabindex: -1, "data-entry": data.id, onclick: () => screen.moveTo(this) });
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

  get isWaiting() {
    return this.isDisputed || (!this.held.length && this.data.status !== "deleted");
  }

  // The first is what Enter takes.
  get options() {
    const { gold, opinions } = this.data;
    const people = gold.length ? [{ choices: gold }] : this.isDisputed || !this.held.length ? opinions : [{ choices: this.held }];
    const taken = new Set(people.filter(({ choices }) => choices.length === 1).map(({ choices }) => choices[0].analysis));
    const proposed = this.isDisputed ? [] : this.proposals.filter((proposal) => !taken.has(proposal.analysis));
    return [...people, ...proposed.map((proposal) => ({ choices: [proposal], proposal }))].slice(0, 5);
  }

  get hasUnsavedEdit() {
    return Boolean(this.editor?.isChanged);
  }

  dropEdit() {
    this.editor = null;
  }

  draw() {
    const { data, element: row } = this;
    const hadFocus = row.contains(document.activeElement) && document.activeElement;
    row.className = ["row", data.status, this.isCurrent && "current", this.failed && "failed"].filter(Boolean).join(" ");
    const mark = this.failed ? "!" : this.isWaiting ? "" : "✓";
    fill(row, element("span.mark", null, mark), this.main(), this.side(), this.isCurrent && element("div.more", null, this.more()));
    if (hadFocus) (hadFocus.isConnected ? hadFocus : row).focus({ preventScroll: true });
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
    const note = option.proposal ? option.proposal.confidence.toFixed(2) : option.by || gettext("imported");
    const shown = this.show(option, rivals);
    return element("button", { onclick, tabindex: -1 }, element("kbd", null, `${index + 1}`), shown, element("bdi.hint", null, note));
  }

  side() {
    const { data } = this;
    const [first] = this.options;
    const confidence = first?.proposal?.confidence;
    const badge = (kind, text) => element(`span.badge.${kind}`, null, text);
    return element(
      "div.side",
      null,
      data.flagged && badge("disputed", gettext("flagged")),
      data.skipped && this.isWaiting && badge("", gettext("skipped")),
      data.notes.length > 0 && badge("", gettext("note")),
      data.status === "pending" && badge("pending", this.isWaiting && first?.by ? first.by : gettext("pending")),
      data.status === "deleted" && badge("deleted", gettext("deleted")),
      this.isDisputed && badge("disputed", gettext("disputed")),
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
      !this.editor && !this.isDisputed && element("div.options", null, others.map((option, index) => this.optionButton(option, index + 1))),
      steps.length > 0 && element("p.why", null, gettext("why:"), " ", derivation(steps)),
      data.root && data.root.replace(/^-|-$/g, "").toLowerCase() !== this.group.root && element("p.why", null, gettext("root in the dictionary:"), " ", inLanguage(data.root)),
      data.example && element("p", null, inLanguage(data.example), " ", element("bdi.hint", null, data.translation)),
      data.notes.map((note) => element("p", null, element("bdi.hint", null, `${note.by}: `), element("bdi", null, note.text))),
    ];
  }

  // A kind of row with keys of its own answers true when it has used the key.
  handleKey() {
    return false;
  }
}
