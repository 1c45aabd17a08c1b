// Progress, and whether everything is saved.

import { byId, element, fill, format, inLanguage } from "./dom.js";

export function showProgress({ gold, entries, model, accuracy, busy }) {
  const number = (count) => count.toLocaleString(document.documentElement.lang);
  byId("count").textContent = format(gettext("%(gold)s of %(entries)s"), { gold: number(gold), entries: number(entries) });
  Object.assign(byId("done"), { max: entries || 1, value: gold });
  const name = model ? format(gettext("model %(number)s"), { number: model }) : gettext("no model yet");
  const facts = [name, busy ? gettext("learning…") : accuracy !== null && `${Math.round(100 * accuracy)}%`];
  byId("model").textContent = facts.filter(Boolean).join(" · ");
}

export function showOutbox(outbox) {
  const { waiting, refused, problem } = outbox;
  byId("saving").textContent = problem || refused.length ? gettext("not saved") : waiting.length ? gettext("saving…") : gettext("saved");
  const notice = (text, label, onclick) =>
    element("div.notice.error", null, element("span", null, text), element("button.small", { onclick }, label));
  const retrying = gettext("Steps not saved yet: %(count)s. They are kept in this browser and sent again.");
  const typed = (step) => step.text ?? step.rulings?.flatMap((ruling) => ruling.choices.map((choice) => choice.analysis)).join(", ");
  fill(
    byId("trouble"),
    problem && notice([problem, " ", format(retrying, { count: waiting.length })], gettext("Try now"), () => outbox.send()),
    refused.map((step) => {
      const text = [gettext("Not saved:"), " ", inLanguage(step.words), " → ", inLanguage(typed(step)), ". ", step.error];
      return notice(text, gettext("Dismiss"), () => outbox.discard(step));
    }),
  );
}
