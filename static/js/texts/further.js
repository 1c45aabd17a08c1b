// The further lines under a word and under a sentence, and what an edit would drop of them.

import { element, format } from "../review/dom.js";
import { kindOf, ofWord, shownLines, titleOf } from "./shown.js";

const filled = (lines) => Object.entries(lines ?? {}).filter(([line, value]) => value && line !== "flag");

export const flagMark = (lines) => lines?.flag && element("span.flag-mark", { role: "img", "aria-label": gettext("Flag") }, "⚑");

// Each column gets the values of its morph, and of the infixes inside that.
export function addToMorphs(shown, { chips = [], morphs = [] }) {
  const lines = [...new Set(morphs.flatMap((morph) => filled(morph.lines).map(([line]) => line)))].filter((line) => shownLines.has(line));
  lines.sort();
  const remaining = [...morphs];
  shown.querySelectorAll(".morph").forEach((column, index) => {
    const { parts } = chips[index];
    const hasHost = parts.some((part, at) => at % 2 === 0 && part);
    const own = remaining.splice(0, Math.floor(parts.length / 2) + (hasHost ? 1 : 0));
    for (const line of lines) {
      const values = own.map((morph, at) => (morph.lines[line] && (at > 0 || !hasHost) ? `<${morph.lines[line]}>` : (morph.lines[line] ?? "")));
      column.append(element(`bdi.further.as-${kindOf(line)}`, { title: titleOf(line) }, values.join("")));
    }
  });
}

export function underWord(lines) {
  const shown = filled(lines).map(([line, value]) => [ofWord(line), value]).filter(([line]) => shownLines.has(line));
  shown.sort(([one], [other]) => (kindOf(one) === "note") - (kindOf(other) === "note"));
  return shown.map(([line, value]) => element(`bdi.further.as-${kindOf(line)}`, { title: titleOf(line) }, value));
}

export function underSentence({ translations, lines }) {
  const translated = translations.filter(({ language, text }, index) => text && (index === 0 || shownLines.has(`translation:${language}`)));
  const said = filled(lines).filter(([line]) => shownLines.has(line));
  return [
    translated.map(({ text }) => element("p", null, element("bdi", null, text))),
    said.map(([line, value]) => element("p.said", null, element("bdi.hint", null, titleOf(line)), element("bdi", null, value))),
  ];
}

export function dropsNotice(values) {
  return values && element("span.drops", null, format(gettext("drops %(values)s"), { values }));
}

// What splitting or joining these words may cost.
export function atStake(tokens) {
  const values = tokens.map((token) => token.at_stake).filter(Boolean).join(", ");
  return values && format(gettext("To split, join or remove it may drop: %(values)s."), { values });
}
