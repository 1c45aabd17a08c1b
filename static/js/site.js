// What every page needs: local times, menus, dropping a file, and a warning before a changed form is left.

export function showLocalTimes(within) {
  const format = new Intl.DateTimeFormat(document.documentElement.lang, { dateStyle: "medium", timeStyle: "short" });
  for (const time of within.querySelectorAll("time[datetime]")) time.textContent = format.format(new Date(time.dateTime));
}
showLocalTimes(document);
document.addEventListener("htmx:afterSettle", () => showLocalTimes(document));

// The server speaks UTC, and people type the time on their own clock.
for (const input of document.querySelectorAll("input[type=datetime-local]")) {
  const given = new Date(`${input.value}Z`);
  if (input.value) input.value = new Date(given - given.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
  input.form.addEventListener("formdata", ({ formData }) => {
    if (input.value) formData.set(input.name, new Date(input.value).toISOString().slice(0, 19));
  });
}

for (const input of document.querySelectorAll("input[type=file][data-submit]")) {
  const send = () => {
    const { most, tooLarge, maxSound, soundTooLarge } = input.dataset;
    const fault = ({ type, size }) => (maxSound && /^(audio|video)\//.test(type) ? size > maxSound && soundTooLarge : size > most && tooLarge);
    input.setCustomValidity([...input.files].map(fault).find(Boolean) ?? "");
    input.closest("details")?.setAttribute("open", ""); // or the browser would have nowhere to say it
    if (input.files.length) input.form.requestSubmit();
  };
  input.addEventListener("change", send);
  // Anywhere on the page: a near miss would make the browser open the file instead.
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    input.parentElement.classList.add("over");
  });
  document.addEventListener("dragleave", () => input.parentElement.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    input.files = event.dataTransfer.files;
    send();
  });
}

// Enter then works at once. With `autofocus`, the page would scroll past what is to be checked first.
document.querySelector("[data-focus]")?.focus({ preventScroll: true });

const closeMenus = (but) => document.querySelectorAll("details.menu[open]").forEach((menu) => (menu.open = menu === but));
document.addEventListener("click", ({ target }) => closeMenus(target.closest("details.menu")));
document.addEventListener("keydown", ({ key }) => key === "Escape" && closeMenus());

const changed = new Set();
document.addEventListener("input", ({ target }) => target.form?.hasAttribute("data-guard") && changed.add(target.form));
document.addEventListener("submit", ({ target }) => changed.delete(target));
addEventListener("beforeunload", (event) => [...changed].some((form) => form.isConnected) && event.preventDefault());
