// What the screens that take steps by key have in common: an outbox, and a history to undo them by.

import { say } from "./dom.js";
import { UndoHistory } from "./history.js";
import { Outbox } from "./outbox.js";
import { ask, setup } from "./server.js";
import { showOutbox } from "./status.js";

export const plain = ({ analysis, root, morph_gloss, senses }) => ({ analysis, root, morph_gloss, senses });

// `saved` and `refused` are as for `Outbox`, and `earlier` as for `UndoHistory`. `context()` is sent along with steps.
export function startSaving({ saved, refused, context = () => ({}), earlier = {} }) {
  const post = (steps, options) => ask(setup.urls.save, { steps, ...context() }, options);
  const outbox = new Outbox(setup.outbox, post, {
    changed: () => showOutbox(outbox),
    saved(steps, answer) {
      for (const step of steps) history.settle(step);
      saved(steps, answer);
    },
    refused(step) {
      history.settle(step);
      refused(step);
    },
  });
  const history = new UndoHistory(outbox, say, earlier);
  addEventListener("online", () => outbox.send());
  return { outbox, history };
}
