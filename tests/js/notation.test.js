import assert from "node:assert/strict";
import { test } from "node:test";

import { completed, morphAt, nextPlace, piecesOf } from "../../static/js/review/notation.js";

// A bar stands for the caret.
const at = (marked) => [marked.replace("|", ""), marked.indexOf("|")];

test("a line falls into pieces at its signs, but not at one that is escaped", () => {
  assert.deepEqual(piecesOf("CAUS<PFV>-in\\-law=3").map(({ text }) => text), ["CAUS", "PFV", "in\\-law", "3"]);
});

test("the morph at the caret is asked for with the letters before it", () => {
  assert.deepEqual(morphAt(...at("p-ad|i-an")), { letters: "adi", before: "p", is_infix: false });
  assert.deepEqual(morphAt(...at("p-adis-|")), { letters: "", before: "padis", is_infix: false });
  assert.deepEqual(morphAt(...at("p<|")), { letters: "", before: "p", is_infix: true });
});

for (const [typed, form, kind, result] of [
  ["p-ad|-an", "adis", "root", "p-adis|-an"],
  ["dog-k|", "ku", "enclitic", "dog=ku|"],
  ["m|-dog", "ma", "proclitic", "ma|=dog"],
  ["p<|", "n", "infix", "p<n>|"],
  ["p<|>adis", "n", "infix", "p<n|>adis"],
]) {
  test(`${typed} is completed to ${result}`, () => {
    const { analysis, caret } = completed(...at(typed), { form, kind });
    assert.deepEqual([analysis, caret], at(result));
  });
}

test("the arrows go round", () => {
  assert.deepEqual([nextPlace(-1, 1, 3), nextPlace(-1, -1, 3), nextPlace(2, 1, 3), nextPlace(0, -1, 3)], [0, 2, 0, 2]);
});
