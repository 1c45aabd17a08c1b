import { direction, element, inLanguage } from "./dom.js";

const spelling = (chip) => chip.parts.join("\n");

// `by` is "person" or "machine". Morphs that one of the `rivals` lacks are marked.
export function chips(choice, by, rivals = []) {
  if (!choice.chips) return inLanguage(choice.analysis);
  const morphs = choice.chips.map((chip) => {
    const differs = rivals.some((rival) => rival.chips?.every((other) => spelling(other) !== spelling(chip)));
    const parts = chip.parts.map((part, index) => (index % 2 ? element("span.infix", null, `<${part}>`) : part));
    if (chip.has_prefix) parts[0] = element("span.held-prefix", null, parts[0]);
    return [
      chip.sign && element("span.sign", null, chip.sign),
      element(
        "span.morph",
        null,
        element(`span.chip.${chip.kind}.${differs ? "differs" : ""}`, null, parts),
        element("bdi.gloss", null, chip.gloss),
      ),
    ];
  });
  return element(`span.analysis.${by}`, { dir: direction(choice.analysis) }, morphs, looseGloss(choice));
}

export function looseGloss({ loose_gloss: line }) {
  return line && element("bdi.gloss.loose", { title: gettext("The glosses do not match the morphs") }, line);
}

export function derivation(steps) {
  return steps.map(([rule, result], index) => [index > 0 && " → ", rule, rule && result && " ", result && inLanguage(result)]);
}
