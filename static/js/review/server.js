import { byId } from "./dom.js";
import { Refused } from "./outbox.js";

export const setup = JSON.parse(byId("setup").textContent);

function csrfToken() {
  // The cookie changes at each login, which may have happened in another tab.
  return document.cookie.match(/(?:^|; )morphapp_csrf=([^;]+)/)?.[1] ?? byId("list").dataset.csrf;
}

export async function ask(url, body, options = {}) {
  const sending = body && {
    method: "POST",
    body: JSON.stringify(body),
    // Somebody else may have logged in since, and the server must not take this person's steps for theirs.
    headers: { "Content-Type": "application/json", "X-CSRFToken": csrfToken(), "X-Morphapp-User": setup.user },
  };
  let response;
  try {
    response = await fetch(url, { ...sending, signal: AbortSignal.timeout(45000), ...options });
  } catch {
    throw new Error(gettext("morphapp does not answer. Is it still running?"));
  }
  if (response.redirected) throw new Error(gettext("You are logged out. Log in again in another tab."));
  const answer = await response.json().catch(() => ({}));
  if (response.ok) return answer;
  if (response.status === 400 && answer.error) throw new Refused(answer.error);
  if (response.status === 403) throw new Error(gettext("You are logged out, or your role does not allow this."));
  const Fault = response.status === 404 ? Refused : Error;
  throw Object.assign(new Fault(answer.error ?? `${response.status} ${response.statusText}`), { status: response.status });
}
