// The list of what the dictionary lacks, by key. It is a plain form, and works without this.

import { byId, isComposing } from "./review/dom.js";

const form = byId("lacking");
const ticks = [...document.querySelectorAll("#lacking [name=add]")];
const tickOf = (element) => element.closest("tbody tr")?.querySelector("[name=add]");

function move(tick, by) {
  const next = ticks[ticks.indexOf(tick) + by] ?? tick;
  next.focus({ preventScroll: true });
  next.closest("tr").scrollIntoView({ block: "nearest" });
}

function tickAll(checked) {
  for (const tick of [...ticks, byId("all")]) tick.checked = checked;
}

const ON_A_TICK = {
  x(tick) {
    tick.click();
    move(tick, 1);
  },
  a: () => tickAll(!ticks.every((tick) => tick.checked)),
  j: (tick) => move(tick, 1),
  k: (tick) => move(tick, -1),
  ArrowDown: (tick) => move(tick, 1),
  ArrowUp: (tick) => move(tick, -1),
  Enter: () => form.requestSubmit(),
};
// Enter ends a row here, so that it never sends a list that is half done.
const IN_A_FIELD = { Enter: (tick) => move(tick, 1), Escape: (tick) => move(tick, 0) };

function handleKey(event) {
  const tick = tickOf(event.target);
  const action = (event.target === tick ? ON_A_TICK : IN_A_FIELD)[event.key];
  if (!tick || !action || isComposing(event) || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action(tick);
}

if (ticks.length) {
  form.addEventListener("keydown", handleKey);
  form.addEventListener("input", ({ target }) => {
    if (target.id === "all") tickAll(target.checked);
    else if (target.name !== "add" && target.value) tickOf(target).checked = true;
  });
  ticks[0].focus({ preventScroll: true });
}
