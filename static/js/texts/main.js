// The interlinear screen. It shares the editor, the outbox and the keys with the review screen.

import { addNews, byId } from "../review/dom.js";
import { bindKeys } from "../review/keys.js";
import { setup } from "../review/server.js";
import { startSaving } from "../review/steps.js";
import { TextActions } from "./actions.js";
import { Annotating } from "./annotating.js";
import { openConcordance } from "./concordance.js";
import { showExample, showHistory } from "./dialogs.js";
import { listen } from "./listening.js";
import { TextScreen } from "./screen.js";
import { shownLines } from "./shown.js";

const WORDS_AHEAD = 150;

const screen = new TextScreen();
const { outbox, history } = startSaving({ saved, refused, context, earlier: { in_text: setup.text } });
const actions = new TextActions(screen, outbox, history);
Object.assign(screen, { outbox, actions });

// The entries whose proposals should learn from a correction first.
function context() {
  const { words } = screen;
  const ahead = words.slice(Math.max(0, words.indexOf(screen.current?.line.words[0]))).filter((word) => word.isWaiting);
  return { on_screen: [...new Set(ahead.slice(0, WORDS_AHEAD).map((word) => word.data.entry))] };
}

async function saved(steps) {
  const conflicts = steps.flatMap((step) => step.conflicts ?? []);
  const undone = steps.findLast((step) => step.isEarlier && step.number);
  if (conflicts.length) {
    const numbers = new Set(conflicts.map((id) => screen.wordWith(id)?.line.data.number).filter(Boolean));
    addNews("disputed", gettext("A word was glossed otherwise meanwhile. Both decisions are kept, and it is marked as disputed."), ` (${[...numbers].join(", ")})`);
  }
  screen.hasLearned();
  if (undone && (await screen.load(undone.number))) screen.returnTo(screen.lines.find((line) => line.data.number === undone.number), undone.token);
}

function refused(step) {
  for (const word of (step.rulings ?? []).map(({ token }) => screen.wordWith(token))) if (word) word.failed = true;
  // The server's sentence takes the place of what was shown in hope.
  queueMicrotask(() => screen.hasLearned());
}

const glossing = [
  { keys: ["Enter"], title: gettext("accept the sentence"), inFooter: true, run: () => actions.acceptSentence() },
  { keys: [..."12345"], label: "1–5", title: gettext("take that one"), run: (key) => actions.take(Number(key) - 1) },
  { keys: ["e"], title: gettext("edit"), inFooter: true, run: () => actions.edit() },
  { keys: ["g"], title: gettext("glosses"), inFooter: true, run: () => actions.edit("morph_gloss") },
  { keys: ["r"], title: gettext("root"), run: () => actions.edit("root") },
  { keys: ["a"], title: gettext("apply elsewhere"), inFooter: true, run: () => actions.applyToOthers() },
  { keys: ["m"], title: gettext("mend spelling"), inFooter: true, run: () => actions.mend() },
  { keys: ["s"], title: gettext("split"), inFooter: true, run: () => actions.split() },
  { keys: ["+"], title: gettext("join"), inFooter: true, run: () => actions.join() },
  { keys: ["t"], title: gettext("translate the sentence"), run: () => actions.translate() },
  ...new Annotating(actions).keys,
  { keys: ["u"], title: gettext("undo"), inFooter: true, anywhere: true, run: () => actions.undo() },
];
const reading = [
  { keys: ["c"], title: gettext("copy"), inFooter: true, run: () => showExample(screen.current.line, outbox) },
  { keys: ["o"], title: gettext("the word's occurrences"), run: () => openConcordance(screen.current.data.form) },
  { keys: ["h"], title: gettext("history"), run: () => screen.current.data.entry && showHistory(screen.current, outbox) },
  { keys: ["d"], title: gettext("the next disputed word"), run: () => screen.nextDisputed() },
  { keys: ["ArrowLeft"], label: "←", title: gettext("the word to the left"), repeats: true, run: () => screen.stepAside(-1) },
  { keys: ["ArrowRight"], label: "→", title: gettext("the word to the right"), repeats: true, run: () => screen.stepAside(1) },
  { keys: ["j", "ArrowDown"], title: gettext("down"), repeats: true, run: () => screen.stepLine(1) },
  { keys: ["k", "ArrowUp"], title: gettext("up"), repeats: true, run: () => screen.stepLine(-1) },
  { keys: ["Escape"], label: "Esc", title: gettext("leave the text, for the rest of the page"), run: () => byId("go-to").focus() },
];
const unsure = { keys: ["Tab"], title: gettext("next unsure"), inFooter: true, run: () => screen.nextUnsure() };
bindKeys(screen, [unsure, ...listen(screen), ...(setup.annotator ? glossing : []), ...reading]);

let scrolling = null;
addEventListener("scroll", () => {
  clearTimeout(scrolling);
  scrolling = setTimeout(() => screen.freshen(), 150);
});
addEventListener("beforeunload", (event) => (outbox.waiting.length || screen.current?.editor?.isChanged) && event.preventDefault());

shownLines.start(() => screen.lines.forEach((line) => line.draw()));
screen.start(setup);
outbox.send();
