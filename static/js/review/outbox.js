// Steps wait here, in order and in the browser's storage, until the server has confirmed them.

const MAX_CRASHES = 4;
const MAX_TOGETHER = 25;

// The server understood, and said no: sending it again would not help.
export class Refused extends Error {}

// `name` sets this outbox's steps apart in the storage, and `post(steps)` sends them.
// The listener hears `changed()`, `refused(step)` and `saved(steps, answer)`. Each step then holds its own result.
// A step that `isFleeting` means something only now, as "undo the last" does, and so does not outlive the page.
export class Outbox {
  refused = [];
  problem = "";
  #sending = null;
  #clock = 0;
  #wake = () => {};

  constructor(name, post, listener) {
    Object.assign(this, { prefix: `${name} `, post, listener });
    this.waiting = this.#stored();
  }

  #stored() {
    try {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix));
      return keys.sort().map((key) => JSON.parse(localStorage.getItem(key)));
    } catch {
      return [];
    }
  }

  // One key for each step, so that two tabs never overwrite each other's.
  #store(step, kept) {
    try {
      if (kept) localStorage.setItem(this.prefix + step.id, JSON.stringify(step));
      else localStorage.removeItem(this.prefix + step.id);
    } catch {
      // With no storage, the warning on leaving the page still protects the step.
    }
  }

  add(step) {
    this.#clock = Math.max(this.#clock + 1, Date.now());
    step.id = `${this.#clock}-${crypto.getRandomValues(new Uint32Array(1))[0]}`;
    this.#store(step, !step.isFleeting);
    this.waiting.push(step);
    this.send();
    return step;
  }

  touches(entry) {
    return this.waiting.some((step) => step.entries.includes(entry));
  }

  discard(step) {
    this.#store(step, false);
    this.refused = this.refused.filter((each) => each !== step);
    this.listener.changed();
  }

  send() {
    this.#wake();
    this.listener.changed();
    this.#sending ??= this.#sendAll().finally(() => {
      this.#sending = null;
      if (this.waiting.length) this.send();
    });
    return this.#sending;
  }

  async #sendAll() {
    for (let pause = 500, most = MAX_TOGETHER; this.waiting.length; ) {
      // Nothing goes behind a fleeting step: if they were sent twice, it would mean something else the second time.
      const steps = this.waiting.slice(0, Math.min(most, this.waiting.findIndex((step) => step.isFleeting) + 1 || most));
      let answer;
      try {
        answer = await this.post(steps);
      } catch (error) {
        const isFault = error instanceof Refused || error.status === 500;
        if (isFault && steps.length > 1) {
          most = 1; // to find the step that is at fault
          continue;
        }
        // A step that keeps crashing the server is set aside, so that those behind it are saved.
        if (isFault) steps[0].crashes = (steps[0].crashes ?? 0) + 1;
        if (!(error instanceof Refused) && !(steps[0].crashes >= MAX_CRASHES)) {
          this.problem = error.message;
          this.listener.changed();
          await new Promise((wake) => setTimeout((this.#wake = wake), (pause = Math.min(2 * pause, 8000))));
          continue;
        }
        answer = { results: [{ error: error.message }] };
      }
      this.#settle(steps, answer);
    }
  }

  // A refused step stays stored until the person has dismissed it.
  #settle(steps, answer) {
    steps.forEach((step, index) => Object.assign(step, answer.results[index]));
    this.waiting.splice(0, steps.length);
    this.problem = "";
    const [saved, refused] = [steps.filter((step) => !step.error), steps.filter((step) => step.error)];
    for (const step of saved) this.#store(step, false);
    this.refused.push(...refused);
    for (const step of refused) this.listener.refused(step);
    if (saved.length) this.listener.saved(saved, answer);
    this.listener.changed();
  }
}
