// What `u` takes back: the steps of this page, newest first, and after them the person's earlier ones on this screen.
// Every key that changes something must be remembered here, or `u` would pass over it and take back the step before.

export class UndoHistory {
  #entries = [];

  // `earlier` holds what the server needs to know of this screen, to find the person's last step on it.
  constructor(outbox, say, earlier = {}) {
    Object.assign(this, { outbox, say, earlier });
  }

  // `takeBack` restores the screen. `step` is what went into the outbox, unless only the screen has changed.
  remember(takeBack, step = null) {
    const entry = { takeBack, step, isUndone: false, undoStep: null };
    this.#entries.push(entry);
    return entry;
  }

  // For changes that a later step has taken in, as Enter takes in the marks of a sentence.
  forget(entries) {
    this.#entries = this.#entries.filter((entry) => !entries.includes(entry));
  }

  undo() {
    const entry = this.#entries.findLast(({ isUndone }) => !isUndone);
    if (entry) entry.isUndone = true;
    const step = entry ? entry.step : this.outbox.refused.at(-1);
    if (step?.error) return this.#dropRefused(step);
    if (!entry) return this.#undoEarlier();
    entry.undoStep = step && this.outbox.add({ step: "undo", of: step.id, entries: step.entries, words: step.words });
    entry.takeBack(entry.undoStep);
    this.say(gettext("Undone."));
  }

  // The server finds the step when this one has its turn, so two quick presses take back two.
  #undoEarlier() {
    if (this.outbox.problem) return this.say(gettext("Steps from before this page was opened can be undone only while morphapp answers."));
    this.outbox.add({ step: "undo", ...this.earlier, entries: [], words: "", isEarlier: true, isFleeting: true });
    this.say();
  }

  #dropRefused(step) {
    this.outbox.discard(step);
    this.say(gettext("Your last step was not saved, so there was nothing to take back."));
  }

  // Tell what came of a step that the server has answered, if it was an undo.
  settle(step) {
    if (step.step !== "undo") return;
    const entry = this.#entries.find(({ undoStep }) => undoStep === step);
    if (step.error) {
      // It is still the last step, and the refused undo must not be sent again later, unasked.
      if (entry) entry.isUndone = false;
      this.outbox.discard(step);
      this.say(gettext("Not undone."), " ", step.error);
    } else if (entry?.step.error) this.#dropRefused(entry.step);
    else if (step.outcome === "nothing") this.say(gettext("There is nothing to undo."));
    else if (step.outcome === "undone before") this.say(gettext("That step had been undone already."), ` (${step.what})`);
    else if (step.is_decided_since) this.say(gettext("Your decision is undone, but a later one stands."), ` (${step.what})`);
    else if (step.isEarlier) this.say(gettext("Undone."), ` (${step.what})`);
  }
}
