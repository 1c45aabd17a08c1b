import { Actions } from "./actions.js";
import { byId, say } from "./dom.js";
import { bindKeys, commonKeys, wordKeys } from "./keys.js";
import { Outbox } from "./outbox.js";
import { Row } from "./row.js";
import { Screen } from "./screen.js";
import { sentenceKeys, SentenceRow } from "./sentence.js";
import { ask, setup } from "./server.js";
import { showOutbox, showProgress } from "./status.js";

const screen = new Screen(setup.legend ? SentenceRow : Row);
const outbox = new Outbox({ changed: () => showOutbox(outbox), saved, refused });
const actions = new Actions(screen, outbox);
Object.assign(screen, { outbox, actions });

let watching = null;
function watch(progress) {
  showProgress(progress);
  clearTimeout(watching);
  if (progress.busy) watching = setTimeout(() => askProgress().then(watch), 1500);
}

function askProgress() {
  return ask(setup.urls.progress).then((answer) => answer.progress, () => ({ ...setup.progress, busy: true }));
}

function saved(step, { rows, conflicts, progress }) {
  watch((setup.progress = progress));
  for (const data of rows) {
    const row = screen.find(data.id);
    if (!row || outbox.touches(data.id)) continue;
    // The proposals stay as they were shown, even if a newer model has replaced them.
    row.data = row.data.proposals.length ? { ...data, proposals: row.data.proposals, model: row.data.model } : data;
    row.draw();
  }
  const disputed = rows.filter((data) => conflicts.includes(data.id));
  if (disputed.length || step.isEarlier) bringBack(step.isEarlier ? rows : disputed, step.isEarlier);
  if (disputed.length) say(gettext("This entry was decided otherwise meanwhile. Both decisions are kept: press the number of the right one."));
  const [ruling] = step.rulings ?? [];
  const isCorrection = step.rulings?.length === 1 && ruling.shown && ruling.choices.every((each) => each.analysis !== ruling.shown);
  if (isCorrection && !setup.legend && !disputed.length && screen.find(ruling.entry)) actions.offerAlike(screen.find(ruling.entry));
}

function bringBack(rows, takeFocus) {
  screen.addGroup({ rows }, screen.current?.group);
  // Focus is not taken from someone who has gone on: their next key was meant for another word.
  if (rows.length && (takeFocus || !screen.current)) screen.moveTo(screen.find(rows[0].id));
}

function refused(step) {
  for (const row of step.entries.map((entry) => screen.find(entry)).filter(Boolean)) {
    row.failed = true;
    if (step.step === "decide") row.data = { ...row.data, status: "proposed", gold: [], version: row.data.version - 1 };
    row.draw();
  }
}

byId("filters").addEventListener("change", ({ target }) => target.tagName === "SELECT" && target.form.submit());
addEventListener("beforeunload", (event) => (outbox.waiting.length || screen.current?.hasUnsavedEdit) && event.preventDefault());
addEventListener("pagehide", () => ask(setup.urls.leave, { on_screen: screen.onScreen }, { keepalive: true }).catch(() => {}));
addEventListener("online", () => outbox.send());

const [accept, ...common] = commonKeys(actions, screen);
bindKeys(screen, [accept, ...(setup.legend ? sentenceKeys : wordKeys(actions)), ...common]);
watch(setup.progress);
await outbox.send();
screen.loadIfLow();
