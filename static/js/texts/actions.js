// What the keys do. The screen changes at once, and the outbox tells the server afterwards.

import { format, say } from "../review/dom.js";
import { AnalysisEditor } from "../review/editor.js";
import { setup } from "../review/server.js";
import { plain } from "../review/steps.js";
import { previewOthers } from "./dialogs.js";
import { FieldEditor } from "./field.js";
import { atStake } from "./further.js";
import { wording } from "./word.js";

// These may be part of a word, as in laqi' or nag-aral. A full stop, a comma or a bracket is not.
const WORD_MARKS = /^['’‘`´=·‐‑-]+$/;

export class TextActions {
  constructor(screen, outbox, steps) {
    Object.assign(this, { screen, outbox, steps });
  }

  get word() {
    return this.screen.current;
  }

  acceptSentence() {
    const { words } = this.word.line;
    if (this.#stopsAtUnseen(words)) return;
    const ready = words.filter((word) => word.isWaiting && !word.isDisputed && word.options.length);
    if (ready.length) this.#decide(ready.map((word) => [word, word.options[0].choice]));
    const left = words.find((word) => word.isWaiting || word.retyped !== null);
    if (!left) return this.screen.nextWaitingLine();
    this.screen.moveTo(left);
    if (left.isDisputed) say(gettext("This word is disputed: press the number of the right analysis."));
    else this.edit();
  }

  take(index) {
    const { word } = this;
    const option = word.options[index];
    if (!option || !setup.annotator || this.#stopsAtUnseen([word], index)) return;
    if (word.isForCurator) return this.#leaveToCurator();
    if (index > 0 || word.isWaiting) this.#decide([[word, option.choice]]);
    this.screen.nextInLine();
  }

  // No key accepts what changed too lately to be read.
  #stopsAtUnseen(words, index = 0) {
    const unseen = words.find((word) => word.isWaiting && word.isUnseen(index));
    if (!unseen) return false;
    this.screen.moveTo(unseen);
    say(gettext("This proposal has just changed. Look at it, and press again."));
    return true;
  }

  #leaveToCurator() {
    say(gettext("Two people differ on this, and a curator settles it."));
  }

  edit(field) {
    const { word } = this;
    if (word.isForCurator) return this.#leaveToCurator();
    if (word.data.no_word) return say(gettext("This is marked as no word. Press x to make it one."));
    if (!this.mayOpen()) return;
    const start = word.options[0]?.choice ?? { analysis: word.data.form };
    const save = (choice) => {
      word.editor = null;
      this.#decide([[word, choice]]);
      this.screen.nextInLine();
    };
    this.screen.openEditor(new AnalysisEditor(word, start, save), field);
  }

  mayOpen() {
    if (this.word.retyped !== null) say(gettext("This word can be glossed once its new spelling is saved."));
    return this.word.retyped === null && this.screen.mayLeave();
  }

  async applyToOthers() {
    const { word } = this;
    const choice = word.isDisputed ? null : word.options[0]?.choice;
    if (!choice) return say(gettext("Give this word an analysis first."));
    const chosen = await previewOthers(word, choice, this.outbox);
    if (!chosen) return;
    if (!chosen.length) return say(gettext("Nothing was ticked, so nothing has changed."));
    const shown = [word.isWaiting && word, ...chosen.map(({ token }) => this.screen.wordWith(token))].filter(Boolean);
    const unseen = chosen.filter(({ token }) => !this.screen.wordWith(token));
    this.#decide(shown.map((each) => [each, choice]), { kind: "bulk", unseen, choice });
    this.screen.nextInLine();
    say(format(gettext("Applied to %(count)s more. Press u to take them back."), { count: chosen.length }));
  }

  // `unseen` are tokens that are not on the page, which all get `choice`.
  #decide(pairs, { kind = "", unseen = [], choice } = {}) {
    const words = pairs.map(([word]) => word);
    const before = words.map((word) => word.data);
    const rulings = [
      ...pairs.map(([{ data }, chosen]) => ({ token: data.id, version: data.version, choices: [plain(chosen)], shown: plain(data.proposals[0] ?? {}) })),
      ...unseen.map(({ token, version }) => ({ token, version, choices: [plain(choice)] })),
    ];
    const settles = words[0]?.isDisputed && setup.curator;
    const lines = [...new Set(words.map((word) => word.line))];
    const names = (words.length ? words : [this.word]).map((word) => word.data.form).join(", ");
    const step = this.send({ step: "gloss", kind: settles ? "settled" : kind, rulings }, lines, names);
    for (const [word, chosen] of pairs) this.#change(word, { ...word.data, status: "gold", gold: chosen, opinions: [] });
    for (const line of lines) line.draw();
    this.remember(step, lines, this.word, () => {
      // A word that was mended and brought back since is another `Word`.
      for (const data of before) if (this.screen.wordWith(data.id)) this.#change(this.screen.wordWith(data.id), data);
    });
    say();
  }

  // The server raises a token's version by one for each decision and each undo.
  #change(word, data) {
    Object.assign(word, { data: { ...data, version: word.data.version + 1 }, failed: false, sights: [] });
  }

  mend(hint = gettext("Mend the spelling. A space splits the word; | splits it and adds no space to the text.")) {
    const { word } = this;
    if (!this.mayOpen()) return;
    const field = { title: gettext("Spelling"), start: wording(word.tokens).trim(), hint: [hint, " ", atStake(word.tokens)], isLanguage: true };
    this.screen.openEditor(new FieldEditor(word, field, (text) => this.#retype(word.tokens, text, false)));
  }

  split() {
    this.mend(gettext("Type a space where the word is to be split, or | if the text is to have no space there."));
  }

  join() {
    const { tokens } = this.word.line.data;
    const at = tokens.findIndex(({ id }) => id === this.word.data.id);
    const pair = tokens.slice(at, at + 2);
    const [own, next] = pair;
    if (!next) say(gettext("Nothing follows this word in its sentence."));
    else if (!next.entry && !next.no_word && (own.space_after || !WORD_MARKS.test(next.form))) {
      say(format(gettext("“%(mark)s” is punctuation, so it is not joined. If it is a letter, list it in Settings."), { mark: next.form }));
    } else if (atStake(pair) && this.warnedOf !== own.id) {
      this.warnedOf = own.id;
      say(atStake(pair), " ", gettext("Press + again to join them."));
    } else if (this.mayOpen()) this.#retype(pair, pair.map((token) => token.form).join(""), true);
  }

  #retype(tokens, text, joins) {
    const { word } = this;
    const { line } = word;
    const ids = tokens.map((token) => token.id);
    const step = this.send({ step: "retype", sentence: line.data.id, tokens: ids, text, joins }, [line], wording(tokens).trim());
    const gone = line.words.filter((each) => ids.includes(each.data.id));
    for (const each of gone) each.retyped = each === word ? text : "";
    this.remember(step, [line], word, () => gone.forEach((each) => (each.retyped = null)));
    this.screen.closeEditor();
    say();
  }

  translate() {
    const { word } = this;
    const { line } = word;
    const [main = { language: "", text: "" }, ...others] = line.data.translations;
    const set = (text) => (line.data = { ...line.data, translations: [{ ...main, text }, ...others] });
    const save = (text) => {
      const step = this.send({ step: "translate", sentence: line.data.id, text, seen: main.text }, [line], line.text);
      set(text);
      this.remember(step, [line], word, () => set(main.text));
      this.screen.closeEditor();
      say();
    };
    const field = { title: gettext("Translation"), start: main.text, hint: gettext("The translation helps to propose the glosses.") };
    if (this.screen.mayLeave()) this.screen.openEditor(new FieldEditor(word, field, save));
  }

  // To the outbox, a step's `entries` are what it touches: here, sentences.
  send(step, lines, words) {
    for (const line of lines) line.changes += 1;
    return this.outbox.add({ ...step, entries: lines.map((line) => line.data.id), words: words.slice(0, 200) });
  }

  remember(step, lines, word, takeBack) {
    const [{ line }, token] = [word, word.data.id];
    this.steps.remember(() => {
      takeBack();
      for (const each of lines) Object.assign(each, { changes: each.changes + 1 }).draw();
      this.screen.returnTo(line, token);
    }, step);
  }

  undo() {
    if (this.screen.mayLeave()) this.steps.undo();
  }
}
