// An analysis in running text: each morph above its gloss, with its sign on the side that faces the root.

import { looseGloss } from "../review/chips.js";
import { direction, element } from "../review/dom.js";

const UNKNOWN_GLOSS = "?";

// `by` is "person" or "machine".
export function morphColumns(choice, by) {
  const { analysis, chips } = choice;
  const root = chips.findIndex(({ kind }) => kind === "root");
  const columns = chips.map(({ kind, parts, gloss }, index) => {
    const sign = (at) => chips[at].sign && element("span.sign", null, chips[at].sign);
    const letters = parts.map((part, at) => (at % 2 ? element("span.infix", null, `<${part}>`) : part));
    const form = element("span", null, index > root && sign(index), element(`span.chip.${kind}`, null, letters), index < root && sign(index + 1));
    return element("span.morph", null, form, element(`bdi.gloss.${gloss === UNKNOWN_GLOSS ? "unknown" : ""}`, null, gloss));
  });
  return element(`span.analysis.${by}`, { dir: direction(analysis) }, columns, looseGloss(choice));
}
