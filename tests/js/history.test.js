import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";

import { UndoHistory } from "../../static/js/review/history.js";

globalThis.gettext = (text) => text;

let history, outbox, said, takenBack;

beforeEach(() => {
  outbox = {
    sent: [],
    refused: [],
    problem: "",
    add(step) {
      this.sent.push(step);
      return step;
    },
    discard(step) {
      this.refused = this.refused.filter((each) => each !== step);
    },
  };
  takenBack = [];
  history = new UndoHistory(outbox, (...parts) => (said = parts.join("")), { in_text: 7 });
});

function take(id) {
  const step = { id, entries: [], words: id };
  history.remember(() => takenBack.push(id), step);
  return step;
}

function answer(step, result) {
  Object.assign(step, result);
  if (step.error) outbox.refused.push(step);
  history.settle(step);
}

test("steps are taken back newest first, and a change of the screen alone sends nothing", () => {
  take("accept");
  history.remember(() => takenBack.push("mark"));
  take("skip");
  for (let presses = 0; presses < 3; presses += 1) history.undo();
  assert.deepEqual(takenBack, ["skip", "mark", "accept"]);
  assert.deepEqual(outbox.sent.map(({ of }) => of), ["skip", "accept"]);
});

test("marks that a decision took in are no steps any more", () => {
  take("first");
  history.forget([history.remember(() => takenBack.push("mark"))]);
  take("second");
  history.undo();
  history.undo();
  assert.deepEqual(takenBack, ["second", "first"]);
});

test("each press for an earlier step is one request, and is told only once it is done", () => {
  history.undo();
  history.undo();
  assert.deepEqual(outbox.sent.map(({ of, in_text: text }) => [of, text]), [[undefined, 7], [undefined, 7]]);
  assert.equal(said, "");
  answer(outbox.sent[0], { outcome: "undone", what: "skipped: desan" });
  assert.equal(said, "Undone. (skipped: desan)");
  answer(outbox.sent[1], { outcome: "nothing" });
  assert.equal(said, "There is nothing to undo.");
});

test("an earlier step is not undone blindly while the server is away", () => {
  outbox.problem = "away";
  history.undo();
  assert.deepEqual(outbox.sent, []);
  assert.match(said, /only while morphapp answers/);
});

test("a step that was refused is dropped, and the one before it is left alone", () => {
  take("first");
  answer(take("second"), { error: "no" });
  history.undo();
  assert.deepEqual([outbox.sent, outbox.refused, takenBack], [[], [], []]);
  assert.match(said, /was not saved/);
  history.undo();
  assert.deepEqual(takenBack, ["first"]);
});

test("a step that is refused after it was taken back leaves no warning", () => {
  const step = take("first");
  history.undo();
  answer(step, { error: "no" });
  answer(outbox.sent[0], { outcome: "nothing" });
  assert.deepEqual(outbox.refused, []);
  assert.match(said, /was not saved/);
});

test("a refused undo says why, and its step is still the last", () => {
  take("first");
  take("second");
  history.undo();
  answer(outbox.sent[0], { error: "It was changed since." });
  assert.deepEqual([said, outbox.refused], ["Not undone. It was changed since.", []]);
  history.undo();
  assert.equal(outbox.sent[1].of, "second");
});
