// Tick lines of the concordance, and edit one of them in the usual editor. The server passes the change on.

import { byId, element, format, isComposing } from "../review/dom.js";
import { AnalysisEditor } from "../review/editor.js";
import { piecesOf } from "../review/notation.js";
import { setup } from "../review/server.js";

const form = byId("list");
const boxes = [...form.querySelectorAll("[name=ticked]")];
const ticked = () => boxes.filter((box) => box.checked);
const tokenOf = (box) => Number(box.value.split(":")[0]);
let inHand = null; // a line's box
let opened = null; // the editor's row of the table

function go(box) {
  box?.focus();
  box?.closest("tr").scrollIntoView({ block: "nearest" });
}

function showCount() {
  const count = ticked().length;
  byId("change-ticked").firstElementChild.textContent = format(gettext("Change the ticked lines (%(count)s)"), { count });
  Object.assign(byId("tick-all"), { checked: count === boxes.length, indeterminate: count > 0 && count < boxes.length });
}

function tickAll() {
  const checked = ticked().length < boxes.length;
  for (const box of boxes) box.checked = checked;
  showCount();
}

function closeEditor() {
  opened?.element.remove();
  opened = null;
  go(inHand);
}

function save(box, choice) {
  const given = { ...choice, edited: tokenOf(box), senses: (choice.senses ?? []).join(" ") };
  for (const name of ["edited", "analysis", "root", "morph_gloss", "senses"]) form.elements[name].value = given[name];
  box.checked = true;
  form.requestSubmit();
}

function wasSearchedFor(cited, gloss) {
  const asked = new URLSearchParams(location.search);
  const letters = (form) => piecesOf(form).map(({ text }) => text.toLowerCase()).join("");
  if (asked.get("kind") === "gloss") return `.${gloss}.`.includes(`.${asked.get("q").trim()}.`);
  return asked.get("kind") === "morph" && letters(cited) === letters(asked.get("q").trim());
}

// On the line in hand if that is ticked, or else on the first that is. With none ticked, the line in hand is meant.
function edit(field) {
  if (opened) return opened.editor.focus();
  const box = (inHand?.checked ? inHand : ticked()[0]) ?? inHand ?? boxes[0];
  const { form: word, gold } = setup.lines[tokenOf(box)];
  [inHand, box.checked] = [box, true];
  showCount();
  opened = { subject: { token: tokenOf(box) }, screen: { closeEditor } };
  const hint = gettext("Ticked lines of this word get the whole analysis. Those of another word get only the senses that you change.");
  opened.editor = new AnalysisEditor(opened, gold ?? { analysis: word }, (choice) => save(box, choice), hint);
  opened.editor.senses.isWanted = wasSearchedFor;
  opened.element = element("tr", null, element("td", { colspan: 4 }, opened.editor.element));
  // Its fields are no part of the form that they stand in.
  for (const control of opened.element.querySelectorAll("input")) control.setAttribute("form", "");
  box.closest("tr").after(opened.element);
  opened.element.scrollIntoView({ block: "nearest" });
  opened.editor.focus(field ?? (gold ? "morph_gloss" : "analysis"));
}

const step = (by) => go(boxes[inHand ? boxes.indexOf(inHand) + by : 0]);
const KEYS = { j: () => step(1), k: () => step(-1), a: tickAll, e: () => edit("analysis"), g: () => edit("morph_gloss") };
const KEYS_ON_A_LINE = { ArrowDown: KEYS.j, ArrowUp: KEYS.k, Enter: () => edit() };

document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  const isOnALine = boxes.includes(target);
  const isTyping = target.matches("input:not([type=checkbox]), select, textarea") || target.closest(".editor");
  const run = KEYS[key] ?? (isOnALine && KEYS_ON_A_LINE[key]);
  if (!run || isTyping || isComposing(event) || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  run();
});
form.addEventListener("focusin", ({ target }) => boxes.includes(target) && (inHand = target));
form.addEventListener("change", ({ target }) => (target.id === "tick-all" ? tickAll() : showCount()));
byId("change-ticked").addEventListener("click", () => edit());
showCount();
