// The page of affixes found. A ruling shows at once, and goes to the server through the outbox, as a decision does.

import { byId, element, fill, inLanguage, isComposing, say } from "./review/dom.js";
import { setup } from "./review/server.js";
import { startSaving } from "./review/steps.js";

const list = byId("list");
const rows = [...list.querySelectorAll("form")];
const rulings = new Map(rows.map((row) => [row, { ...row.dataset }])); // each has `affix`, `ruling`, `parts` and `gloss`
const { outbox, history } = startSaving({ saved, refused });
let current = rows.find((row) => !row.dataset.ruling) ?? rows[0];

const rowOf = (affix) => rows.find((row) => row.dataset.affix === affix);

function go(row = current) {
  row.focus();
  row.scrollIntoView({ block: "nearest" });
}

const step = (by) => go(rows[rows.indexOf(current) + by]);

function show(row, given) {
  const field = row.elements.gloss;
  const isTyping = field.value.trim() !== rulings.get(row).gloss && field === document.activeElement;
  const { ruling, parts, gloss, listed } = { ...rulings.get(row), ...given };
  rulings.set(row, { ...rulings.get(row), ruling, parts, gloss });
  row.dataset.ruling = ruling;
  if (!isTyping) field.value = gloss;
  const kind = { "": "", rejected: "disputed" }[ruling] ?? "gold";
  const name = ruling ? setup.rulings[ruling] : listed && gettext("in the dictionary");
  fill(row.querySelector(".ruling"), name && element(`span.badge.${kind}`, null, name, parts && [" ", inLanguage(parts)]));
}

function rule(row, ruling) {
  const before = rulings.get(row);
  const parts = ruling === "split" ? row.elements.parts.value.trim() : "";
  const gloss = ["", "split"].includes(ruling) ? "" : row.elements.gloss.value.trim();
  row.querySelector(".splitting").hidden = true;
  if (ruling === before.ruling && parts === before.parts && (gloss === before.gloss || !ruling)) return;
  const sent = outbox.add({ step: "rule", affix: before.affix, ruling, parts, gloss, before, entries: [before.affix], words: before.affix, text: parts || gloss });
  show(row, { ruling, parts, gloss });
  history.remember(() => {
    show(row, before);
    go(row);
  }, sent);
  say();
}

// A gloss is saved when its field is left, with or without Enter.
function saveGloss(row) {
  if (row.elements.gloss.value.trim() !== rulings.get(row).gloss) rule(row, "confirmed");
}

function ruleAndGoOn(ruling) {
  rule(current, ruling);
  step(ruling ? 1 : 0);
}

function saved(steps) {
  document.body.dispatchEvent(new Event("ruled"));
  for (const { now, isEarlier } of steps) {
    const row = rowOf(now?.affix);
    if (!row || outbox.touches(now.affix)) continue;
    // With no ruling, the field holds the model's guess at the gloss, which the answer does not have.
    show(row, now.ruling || isEarlier ? now : { ruling: "", parts: "" });
    if (isEarlier) go(row);
  }
}

function refused(sent) {
  const row = rowOf(sent.entries[0]);
  if (row && sent.step === "rule" && !outbox.touches(sent.affix)) show(row, sent.before);
}

function openSplit() {
  current.querySelector(".splitting").hidden = false;
  current.elements.parts.focus();
  current.elements.parts.setSelectionRange(1, 1);
}

const KEYS = {
  Enter: () => ruleAndGoOn("confirmed"),
  x: () => ruleAndGoOn("rejected"),
  g: () => current.elements.gloss.select(),
  s: openSplit,
  a: () => byId("missing").elements.affix.focus(),
  u: () => history.undo(),
  j: () => step(1),
  ArrowDown: () => step(1),
  k: () => step(-1),
  ArrowUp: () => step(-1),
};

function onKeyInField(event) {
  if (event.key === "Escape") {
    current.elements.gloss.value = rulings.get(current).gloss;
    current.querySelector(".splitting").hidden = true;
    go();
  } else if (event.key === "Enter" && list.contains(event.target)) {
    event.preventDefault();
    ruleAndGoOn(event.target.name === "parts" ? "split" : "confirmed");
  }
}

function onKey(event) {
  if (isComposing(event) || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target.matches("input")) return onKeyInField(event);
  const isOwnEnter = event.key === "Enter" && event.target.matches("a, button, summary");
  // A key that is held down may move, but must not rule on rows that nobody has seen.
  const isHeld = event.repeat && ["Enter", "x", "u"].includes(event.key);
  if (!KEYS[event.key] || isOwnEnter || isHeld) return;
  event.preventDefault();
  KEYS[event.key]();
}

function onClick({ target }) {
  if (!target.matches("button")) return;
  current = target.form;
  if (target.value === "open") openSplit();
  else ruleAndGoOn(target.value);
}

// The next page may be another screen, which would not send what waits here.
function onLeaving() {
  saveGloss(current);
  if (outbox.waiting.length) outbox.post(outbox.waiting.filter((each) => !each.isFleeting), { keepalive: true }).catch(() => {});
}

document.addEventListener("keydown", onKey);
list.addEventListener("click", onClick);
list.addEventListener("submit", (event) => event.preventDefault());
list.addEventListener("focusout", ({ target }) => target.name === "gloss" && document.hasFocus() && saveGloss(target.form));
list.addEventListener("focusin", ({ target }) => {
  current = target.closest("form");
  for (const row of rows) row.classList.toggle("current", row === current);
});
addEventListener("beforeunload", (event) => {
  onLeaving();
  if (outbox.problem) event.preventDefault();
});
for (const row of rows) show(row, {});
current.focus({ preventScroll: true });
outbox.send();
