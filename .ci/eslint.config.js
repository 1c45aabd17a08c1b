import js from "@eslint/js";
import globals from "globals";

// These are older than this check, and are not linted. Do not add to the list.
const OLDER = [
  "static/js/affixes.js",
  "static/js/api.js",
  "static/js/review/actions.js",
  "static/js/review/chips.js",
  "static/js/review/dom.js",
  "static/js/review/editor.js",
  "static/js/review/keys.js",
  "static/js/review/main.js",
  "static/js/review/outbox.js",
  "static/js/review/row.js",
  "static/js/review/screen.js",
  "static/js/review/sentence.js",
  "static/js/review/server.js",
  "static/js/review/sight.js",
  "static/js/review/status.js",
  "static/js/review/steps.js",
  "static/js/review/table.js",
  "static/js/site.js",
  "static/js/texts/actions.js",
  "static/js/texts/concordance.js",
  "static/js/texts/dialogs.js",
  "static/js/texts/editor.js",
  "static/js/texts/field.js",
  "static/js/texts/line.js",
  "static/js/texts/main.js",
  "static/js/texts/morphs.js",
  "static/js/texts/occurrences.js",
  "static/js/texts/screen.js",
  "static/js/texts/word.js",
];
// Django's JavaScript catalogue defines these on every page.
const TRANSLATION = { gettext: "readonly", ngettext: "readonly", pgettext: "readonly", interpolate: "readonly" };

export default [
  { ignores: [".venv/", ...OLDER] },
  js.configs.recommended,
  { rules: { eqeqeq: ["error", "smart"], "no-var": "error", "prefer-const": "error" } },
  { files: ["static/**"], languageOptions: { globals: { ...globals.browser, ...TRANSLATION, htmx: "readonly" } } },
  { files: ["tests/**"], languageOptions: { globals: globals.node } },
];
