// The keys that say more about a word or a sentence: notes, flags, further lines, and that a token is no word.

import { element, inLanguage, say } from "../review/dom.js";
import { form } from "../review/editor.js";
import { kindOf, ofWord, shownLines, titleOf } from "./shown.js";

// A field is { of, line, value } and, for a morph, `at`. `of` is "word", "morphs", "sentence" or "translations".
class LinesEditor {
  #inputs = new Map();

  constructor(row, rows, hint, save) {
    Object.assign(this, { row, save });
    const drawn = rows.map(({ title, fields }) => [element("span", null, title), element("div", null, fields.map((field) => this.#input(field, title)))]);
    this.element = form(this, hint, element("div.line-fields", null, drawn));
  }

  #input(field, title) {
    const name = field.form ? `${title}: ${field.form}` : title;
    const input = element("input", { type: "text", value: field.value, dir: "auto", autocomplete: "off", maxlength: 10000, "aria-label": name });
    this.#inputs.set(field, input);
    return field.form ? element("label", null, inLanguage(field.form), input) : input;
  }

  get #changed() {
    return [...this.#inputs].filter(([, input]) => input.value !== input.defaultValue.replace(/[\r\n]/g, "")).map(([field, input]) => ({ ...field, seen: field.value, value: input.value.trim() }));
  }

  get isChanged() {
    return this.#changed.length > 0;
  }

  focus(isFirst = () => true) {
    const [, input] = [...this.#inputs].find(([field]) => isFirst(field)) ?? [...this.#inputs][0];
    input.focus();
    input.setSelectionRange(input.value.length, input.value.length);
  }

  submit() {
    if (this.isChanged) this.save(this.#changed);
    else this.row.screen.closeEditor();
  }
}

const choiceOf = ({ of, line }) => ({ word: ofWord(line), translations: `translation:${line}` })[of] ?? line;
const linesOf = (changes, of, at) => Object.fromEntries(changes.filter((each) => each.of === of && each.at === at).map(({ line, value }) => [line, value]));

const saidIn = (changes) => ({ word: linesOf(changes, "word"), lines: linesOf(changes, "sentence"), translations: linesOf(changes, "translations") });

function withTranslations(translations, changed) {
  if (!Object.keys(changed).length) return translations;
  const earlier = translations.length ? translations : [{ language: "", text: "" }];
  const merged = new Map([...earlier.map(({ language, text }) => [language, text]), ...Object.entries(changed)]);
  return [...merged].map(([language, text]) => ({ language, text }));
}

export class Annotating {
  constructor(actions) {
    Object.assign(this, { actions, screen: actions.screen });
  }

  get keys() {
    return [
      { keys: ["n"], title: gettext("note"), inFooter: true, run: () => this.note("word") },
      { keys: ["N"], label: "Shift+N", title: gettext("a note on the sentence"), run: () => this.note("sentence") },
      { keys: ["f"], title: gettext("flag"), inFooter: true, run: () => this.flag("word") },
      { keys: ["F"], label: "Shift+F", title: gettext("flag the sentence"), run: () => this.flag("sentence") },
      { keys: ["x"], title: gettext("no word, or a word again"), run: () => this.markAsWord() },
      { keys: ["l"], title: gettext("edit the other lines"), run: () => this.editLines() },
    ];
  }

  #field(of, line) {
    const word = this.screen.current;
    return { of, line, value: (of === "word" ? word : word.line).data.lines[line] ?? "" };
  }

  #open(rows, hint, isFirst) {
    if (!this.actions.mayOpen()) return;
    const save = (changes) => {
      this.#save(changes);
      shownLines.set(changes.filter(({ value }) => value).map(choiceOf), true);
      this.screen.closeEditor();
    };
    this.screen.openEditor(new LinesEditor(this.screen.current, rows, hint, save), isFirst);
  }

  note(first) {
    const further = Object.keys(this.screen.current.line.data.lines).filter((line) => line.startsWith("note:"));
    const rows = [
      { title: gettext("Note on the word"), fields: [this.#field("word", "note")] },
      { title: gettext("Note on the sentence"), fields: [this.#field("sentence", "note")] },
      ...further.map((line) => ({ title: titleOf(line), fields: [this.#field("sentence", line)] })),
    ];
    this.#open(rows, gettext("Tab goes to the next field."), ({ of }) => of === first);
  }

  editLines() {
    const word = this.screen.current;
    const { translations } = word.line.data;
    const ofMorphs = (line) => (word.data.gold?.morphs ?? []).map(({ form: letters, lines }, at) => ({ of: "morphs", line, at, form: letters, value: lines[line] ?? "" }));
    const fieldsOf = (name) => {
      const label = name.slice(kindOf(name).length + 1);
      if (kindOf(name) === "literal") return [this.#field("sentence", name)];
      if (kindOf(name) === "translation") return [{ of: "translations", line: label, value: translations.find(({ language }) => language === label)?.text ?? "" }];
      if (!word.data.entry) return [];
      if (name.startsWith("word-")) return [this.#field("word", name.slice("word-".length))];
      if (kindOf(name) === "gloss" && name in word.data.lines) return [...ofMorphs(name), { ...this.#field("word", name), form: word.data.form }];
      return ["pos", "gloss"].includes(kindOf(name)) ? ofMorphs(name) : [];
    };
    const rows = [...shownLines.known].map((name) => ({ title: titleOf(name), fields: fieldsOf(name) })).filter(({ fields }) => fields.length);
    rows.sort((one, other) => ["sentence", "translations"].includes(one.fields[0].of) - ["sentence", "translations"].includes(other.fields[0].of));
    const hint = word.data.gold ? gettext("Tab goes to the next field.") : gettext("The morphs get their lines once the word is gold.");
    this.#open(rows, hint, (field) => ["word", "morphs"].includes(field.of) && shownLines.has(choiceOf(field)));
  }

  flag(of) {
    const field = this.#field(of, "flag");
    if (this.actions.mayOpen()) this.#save([{ ...field, seen: "1", value: field.value ? "" : "1" }]);
  }

  #save(changes) {
    const word = this.screen.current;
    const { line } = word;
    const { id, gold, lines } = word.data;
    const before = line.data;
    const morphs = changes.some(({ of }) => of === "morphs") ? gold.morphs.map((_morph, at) => linesOf(changes, "morphs", at)) : [];
    const said = { ...saidIn(changes), morphs, seen: saidIn(changes.map((each) => ({ ...each, value: each.seen ?? each.value }))) };
    const token = changes.some(({ of }) => of === "word" || of === "morphs") ? id : 0;
    const step = this.actions.send({ step: "annotate", sentence: before.id, token, ...said }, [line], token ? word.data.form : line.text);
    const edited = morphs.length ? { ...gold, morphs: gold.morphs.map((morph, at) => ({ ...morph, lines: { ...morph.lines, ...morphs[at] } })) } : gold;
    word.data = { ...word.data, lines: { ...lines, ...said.word }, gold: edited };
    line.data = { ...before, lines: { ...before.lines, ...said.lines }, translations: withTranslations(before.translations, said.translations) };
    line.draw();
    this.actions.remember(step, [line], word, () => {
      const now = this.screen.wordWith(id);
      if (now) now.data = { ...now.data, lines, gold };
      line.data = { ...line.data, lines: before.lines, translations: before.translations };
    });
    say();
  }

  markAsWord() {
    const word = this.screen.current;
    if (!this.actions.mayOpen()) return;
    const step = this.actions.send({ step: "word", sentence: word.line.data.id, token: word.data.id, as_word: !word.data.entry }, [word.line], word.data.form);
    word.retyped = word.data.form;
    word.line.draw();
    this.actions.remember(step, [word.line], word, () => (word.retyped = null));
    say(word.data.entry ? gettext("It is no word now, and teaches nothing. Press x again to make it one.") : gettext("It is a word again."));
  }
}
