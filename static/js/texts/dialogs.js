// What opens over the text: the word's other tokens, its history, and the sentence as an example for a paper.

import { copy } from "../clipboard.js";
import { chips } from "../review/chips.js";
import { byId, direction, element, format, say, showDialog } from "../review/dom.js";
import { ask, setup } from "../review/server.js";
import { showLocalTimes } from "../site.js";

// The server must have every step first, or it would answer with what was before.
async function askWhenSaved(outbox, url) {
  await outbox.send();
  return ask(url).catch((error) => say(error.message));
}

// Gives the tokens that were left ticked, or nothing if the person draws back.
export async function previewOthers(word, choice, outbox) {
  const answer = await askWhenSaved(outbox, `${setup.urls.others}?token=${word.data.id}`);
  if (!answer) return;
  const { others, has_more: hasMore } = answer;
  if (!others.length) return say(gettext("This word is not undecided anywhere else."));
  const boxes = others.map(() => element("input", { type: "checkbox", checked: true }));
  const lines = others.map(({ before, form, after, translation }, index) => {
    const sentence = element("span.language", { dir: direction(form) }, before, element("mark", null, form), after);
    return element("label", null, boxes[index], element("span", null, sentence, element("span.hint", { dir: "auto" }, translation)));
  });
  const dialog = byId("dialog");
  // The dialog's own `close` event comes a moment late, and a quick `u` would get in before the step.
  let finish;
  const finished = new Promise((resolve) => (finish = resolve));
  const applyNow = () => {
    dialog.close();
    finish(true);
  };
  const apply = element("button.primary", { onclick: applyNow }, gettext("Apply to those ticked"), " ", element("kbd", null, "Enter"));
  const onkeydown = (event) => {
    if (event.key !== "Enter" || event.target === all) return;
    event.preventDefault();
    if (!event.repeat) applyNow();
  };
  const count = format(gettext("Undecided: %(count)s."), { count: others.length });
  const more = hasMore && gettext("There are more: press a again afterwards.");
  const tick = () => {
    const checked = !boxes.some((box) => box.checked);
    for (const box of boxes) box.checked = checked;
  };
  const all = element("button", { onclick: tick }, gettext("Tick none or all"));
  const head = element("div.actions", null, chips(choice, "person"), all, apply, element("span.hint", null, count, " ", more));
  showDialog(word.data.form, element("div", { onkeydown }, head, element("div.others", null, lines)));
  apply.focus();
  dialog.addEventListener("close", () => finish(false), { once: true });
  return (await finished) && others.filter((_, index) => boxes[index].checked);
}

export async function showHistory(word, outbox) {
  await outbox.send();
  const response = await fetch(`${setup.urls.history}?token=${word.data.id}`);
  const history = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("history");
  if (history) showLocalTimes(history);
  const link = element("a", { href: `${setup.urls.entries}${word.data.entry}/` }, gettext("The entry's own page"));
  showDialog(word.data.form, [history, element("p", null, link)]);
}

export async function showExample(line, outbox) {
  const answer = await askWhenSaved(outbox, `${setup.urls.example}?sentence=${line.data.id}`);
  if (!answer) return;
  const take = (style) => {
    if (!copy(style)) return say(gettext("The browser did not allow it. Select the text, and copy it by hand."));
    byId("dialog").close();
    say(format(gettext("Copied: %(style)s."), { style: style.title }));
  };
  const onkeydown = (event) => {
    const style = answer.styles[Number(event.key) - 1];
    if (style) take(style);
  };
  const parts = answer.styles.map((style, index) => [
    element("button", { onclick: () => take(style) }, element("kbd", null, `${index + 1}`), " ", style.title),
    element("pre", { tabindex: 0 }, style.text),
  ]);
  const lacking = format(gettext("Words that are not gold yet, and so have no glosses here: %(count)s."), { count: answer.lacking });
  const body = element("div.examples", { onkeydown }, answer.lacking > 0 && element("p.notice.warning", null, lacking), parts);
  showDialog(gettext("Copy as an example"), body);
  body.querySelector("button").focus();
}
