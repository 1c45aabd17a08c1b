import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";

import { Outbox, Refused } from "../../static/js/review/outbox.js";

// As in a browser, the stored keys are the object's own.
const STORAGE = {
  getItem(key) {
    return this[key];
  },
  setItem(key, value) {
    this[key] = value;
  },
  removeItem(key) {
    delete this[key];
  },
};

beforeEach(() => {
  globalThis.localStorage = Object.create(STORAGE);
});

const step = (words, more) => ({ step: "decide", entries: [words], words, ...more });
const wordsOf = (steps) => steps.map(({ words }) => words);
const silence = () => new Promise(() => {});
const turn = () => new Promise((done) => setImmediate(done));
const confirm = async (steps) => ({ results: steps.map(() => ({})) });

function open(answer, name = "lexicon 1") {
  const heard = { posts: [], saved: [], refused: [] };
  const post = (steps) => {
    heard.posts.push(wordsOf(steps));
    return answer(steps);
  };
  const outbox = new Outbox(name, post, {
    changed() {},
    saved: (steps) => heard.saved.push(...wordsOf(steps)),
    refused: ({ words }) => heard.refused.push(words),
  });
  return { outbox, heard };
}

test("steps that come while one is on its way go together, in order, and leave the storage", async () => {
  const { outbox, heard } = open(confirm);
  for (const word of ["a", "b", "c"]) outbox.add(step(word));
  assert.ok(outbox.touches("c"));
  await outbox.send();
  assert.deepEqual(heard.posts, [["a"], ["b", "c"]]);
  assert.deepEqual(heard.saved, ["a", "b", "c"]);
  assert.deepEqual(Object.keys(localStorage), []);
  assert.ok(!outbox.touches("c"));
});

test("steps outlive the page, with their ids, in the outbox of their own name", () => {
  const { outbox } = open(silence);
  const ids = ["a", "b", "c"].map((word) => outbox.add(step(word)).id);
  assert.deepEqual(open(silence).outbox.waiting.map(({ id }) => id), ids);
  assert.deepEqual(open(silence, "lexicon 12").outbox.waiting, []);
});

test("a fleeting step is not stored, and nothing is sent behind it", async () => {
  const { outbox, heard } = open(confirm);
  for (const each of [step("a"), step("b"), step("undo", { isFleeting: true }), step("c")]) outbox.add(each);
  assert.deepEqual(wordsOf(open(silence).outbox.waiting), ["a", "b", "c"]);
  await outbox.send();
  assert.deepEqual(heard.posts, [["a"], ["b", "undo"], ["c"]]);
});

test("while the server is away the steps wait, and are sent again after a pause", async ({ mock }) => {
  mock.timers.enable({ apis: ["setTimeout"] });
  let answer = () => Promise.reject(new Error("away"));
  const { outbox, heard } = open((steps) => answer(steps));
  outbox.add(step("a"));
  await turn();
  assert.deepEqual([outbox.problem, heard.saved], ["away", []]);
  answer = confirm;
  mock.timers.tick(1000);
  await turn();
  assert.deepEqual([outbox.problem, heard.saved], ["", ["a"]]);
});

test("a refused step spoils no other, and stays stored until it is dismissed", async () => {
  const { outbox, heard } = open((steps) => (wordsOf(steps).includes("c") ? Promise.reject(new Refused("no")) : confirm(steps)));
  for (const word of ["a", "b", "c", "d"]) outbox.add(step(word));
  await outbox.send();
  assert.deepEqual([heard.saved, heard.refused], [["a", "b", "d"], ["c"]]);
  assert.deepEqual(wordsOf(open(silence).outbox.waiting), ["c"]);
  outbox.discard(outbox.refused[0]);
  assert.deepEqual([outbox.refused, Object.keys(localStorage)], [[], []]);
});

test("a step that keeps crashing the server is set aside", async ({ mock }) => {
  mock.timers.enable({ apis: ["setTimeout"] });
  const crash = () => Promise.reject(Object.assign(new Error("crash"), { status: 500 }));
  const { outbox, heard } = open((steps) => (wordsOf(steps).includes("a") ? crash() : confirm(steps)));
  for (const word of ["a", "b"]) outbox.add(step(word));
  for (let pauses = 0; pauses < 5; pauses += 1) {
    await turn();
    mock.timers.tick(8000);
  }
  assert.deepEqual([heard.saved, heard.refused], [["b"], ["a"]]);
});

test("with no storage the steps are sent all the same", async () => {
  delete globalThis.localStorage;
  const { outbox, heard } = open(confirm);
  outbox.add(step("a"));
  await outbox.send();
  assert.deepEqual(heard.saved, ["a"]);
});
