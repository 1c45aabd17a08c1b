// While an export downloads, say what it had to leave out.

import { element, fill } from "../review/dom.js";

for (const form of document.querySelectorAll("form[data-notes]")) {
  const shown = form.nextElementSibling;
  form.addEventListener("submit", async () => {
    fill(shown);
    const response = await fetch(`${form.dataset.notes}?${new URLSearchParams(new FormData(form))}`);
    const { notes } = response.ok ? await response.json() : { notes: [] };
    fill(shown, notes.length > 0 && element("div.notice.warning", null, notes.map((note) => element("p", null, note))));
  });
}
