// A button with `data-copy` copies the text of the element with that id, and its own `data-html` if it has any.

import { copy } from "./clipboard.js";

for (const button of document.querySelectorAll("button[data-copy]")) {
  button.addEventListener("click", () => {
    const source = document.getElementById(button.dataset.copy);
    const status = document.getElementById("copied");
    const isCopied = copy({ text: source.textContent, html: button.dataset.html });
    status.textContent = isCopied ? status.dataset.done : status.dataset.refused;
    button.after(status);
  });
}
