// Steps wait here, in order and in the browser's storage, until the server has confirmed them.

import { ask, Refused, setup } from "./server.js";

const MOST_CRASHES = 4;
const PREFIX = `${setup.outbox} `;

function stored() {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return keys.sort().map((key) => JSON.parse(localStorage.getItem(key)));
  } catch {
    return [];
  }
}

// One key for each step, so that two tabs never overwrite each other's.
function store(step, kept) {
  try {
    if (kept) localStorage.setItem(PREFIX + step.id, JSON.stringify(step));
    else localStorage.removeItem(PREFIX + step.id);
  } catch {
    // With no storage, the warning on leaving the page still protects the step.
  }
}

export class Outbox {
  waiting = stored();
  refused = [];
  problem = "";
  #sending = null;
  #clock = 0;
  #wake = () => {};

  constructor(listener) {
    this.listener = listener;
  }

  add(step) {
    this.#clock = Math.max(this.#clock + 1, Date.now());
    step.id = `${this.#clock}-${crypto.getRandomValues(new Uint32Array(1))[0]}`;
    store(step, true);
    this.waiting.push(step);
    this.send();
    return step;
  }

  touches(entry) {
    return this.waiting.some((step) => step.entries.includes(entry));
  }

  discard(step) {
    store(step, false);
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
    for (let pause = 500; this.waiting.length; ) {
      const [step] = this.waiting;
      let answer;
      try {
        answer = await ask(setup.urls.save, step);
        store(step, false);
      } catch (error) {
        // A step that keeps crashing the server is set aside, so that those behind it are saved. It stays stored.
        step.crashes = (step.crashes ?? 0) + (error.status === 500);
        if (!(error instanceof Refused) && step.crashes < MOST_CRASHES) {
          this.problem = error.message;
          this.listener.changed();
          await new Promise((wake) => setTimeout((this.#wake = wake), (pause = Math.min(2 * pause, 8000))));
          continue;
        }
        this.refused.push(Object.assign(step, { error: error.message }));
      }
      this.waiting.shift();
      this.problem = "";
      if (answer) this.listener.saved(step, answer);
      else this.listener.refused(step);
      this.listener.changed();
    }
  }
}
