import { Actions } from "./actions.js";
import { addNews, byId, fill, format, inLanguage } from "./dom.js";
import { bindKeys, commonKeys, wordKeys } from "./keys.js";
import { Row } from "./row.js";
import { Screen } from "./screen.js";
import { sentenceKeys, SentenceRow } from "./sentence.js";
import { ask, setup } from "./server.js";
import { showProgress } from "./status.js";
import { startSaving } from "./steps.js";
import { tableKeys, TableRow, TableScreen } from "./table.js";

const screen = setup.by_pattern ? new TableScreen(TableRow) : new Screen(setup.legend ? SentenceRow : Row);
const context = () => ({ on_screen: screen.onScreen });
const { outbox, history } = startSaving({ saved, refused, context });
const actions = new Actions(screen, outbox, history);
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

function saved(steps, { rows, proposed_again: proposedAgain, changed, progress }) {
  watch((setup.progress = progress));
  const respelt = [];
  for (const data of rows) {
    const row = screen.find(data.id);
    if (!row || outbox.touches(data.id)) continue;
    const { text } = row.data;
    if (text !== data.text && data.status !== "gold") {
      row.respell(data);
      respelt.push([text, data.text]);
      row.draw();
    } else update(row, data);
  }
  for (const step of steps) report(step, rows.filter((data) => step.touched.includes(data.id)), changed);
  for (const [before, word] of respelt) {
    addNews(`respelt ${before}`, format(gettext("“%(before)s” was respelt “%(word)s” meanwhile. It waits for a second look."), { before, word }));
  }
  // A spot check measures the proposals that were drawn.
  if (setup.spot_check) showResult();
  else screen.followLesson(proposedAgain, changed);
}

async function showResult() {
  const response = await fetch(setup.spot_check).catch(() => null);
  if (!response?.ok || response.redirected) return;
  fill(byId("result"), [...new DOMParser().parseFromString(await response.text(), "text/html").body.children]);
  const { checked, size } = byId("result").querySelector(".figure").dataset;
  byId("checked").textContent = format(gettext("%(checked)s of %(size)s checked"), { checked, size });
}

function report(step, rows, changed) {
  const disputed = rows.filter((data) => step.conflicts.includes(data.id));
  if (disputed.length || step.isEarlier) bringBack(step.isEarlier ? rows : disputed, step.isEarlier);
  if (disputed.length) addNews("disputed", gettext("This entry was decided otherwise meanwhile. Both decisions are kept: press the number of the right one."));
  const gone = step.rulings && rows.find((data) => data.status === "deleted");
  if (gone) addNews(`deleted ${gone.id}`, inLanguage(gone.text), ": ", gettext("This entry was deleted meanwhile. Your decision is kept with it."));
  const [ruling] = step.rulings ?? [];
  const isCorrection = step.rulings?.length === 1 && ruling.shown && ruling.choices.every((each) => each.analysis !== ruling.shown);
  const hasRoom = !setup.legend && !setup.by_pattern && !setup.spot_check;
  if (isCorrection && hasRoom && !disputed.length && screen.find(ruling.entry)) actions.offerAlike(screen.find(ruling.entry), changed);
}

function bringBack(rows, takeFocus) {
  screen.addGroup({ rows }, screen.current?.group);
  // Focus is not taken from someone who has gone on: their next key was meant for another word.
  if (rows.length && (takeFocus || !screen.current)) screen.moveTo(screen.find(rows[0].id));
}

// The server's rows take the place of what was shown in hope.
async function refused(step) {
  const rows = step.entries.map((entry) => screen.find(entry)).filter(Boolean);
  for (const row of step.step === "undo" ? [] : rows) {
    row.failed = true;
    if (step.step === "decide") row.data = { ...row.data, status: "proposed", gold: [], version: row.data.version - 1 };
    row.draw();
  }
  const answer = rows.length && (await ask(setup.urls.proposals, { entries: step.entries }).catch(() => null));
  for (const data of answer?.rows ?? []) if (screen.find(data.id) && !outbox.touches(data.id)) update(screen.find(data.id), data);
}

// The proposals stay as they were shown, even if a newer model has replaced them.
function update(row, data) {
  const { proposals, model, is_sampled } = row.data;
  row.data = { ...data, is_sampled, ...(proposals.length && { proposals, model }) };
  row.draw();
}

byId("filters").addEventListener("change", ({ target }) => target.tagName === "SELECT" && target.form.submit());
addEventListener("beforeunload", (event) => (outbox.waiting.length || screen.current?.hasUnsavedEdit) && event.preventDefault());
addEventListener("pagehide", () => ask(setup.urls.leave, context(), { keepalive: true }).catch(() => {}));

const [accept, ...common] = commonKeys(actions, screen);
bindKeys(screen, [accept, ...(setup.by_pattern ? tableKeys : []), ...(setup.legend ? sentenceKeys : wordKeys(actions)), ...common]);
watch(setup.progress);
await outbox.send();
if (setup.spot_check) showResult();
screen.loadIfLow();
