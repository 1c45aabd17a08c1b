// Plays a stretch of a recording in the browser's own player. A button with `data-sound` plays its stretch on any page.

import { byId, element } from "../review/dom.js";

export const SLOW = 0.6;

export const audio = byId("player") ?? document.body.appendChild(element("audio", { id: "player" }));
let stretch = null; // what is being played, in seconds
let timer = null;

// `tell` is given a sentence for the user if nothing can be heard.
export async function play({ source, start, end }, tell, rate = 1) {
  if (audio.getAttribute("src") !== source || audio.error) audio.src = source;
  if (start >= audio.duration) return tell(pastTheEnd());
  stretch = { start, end: end ?? Infinity };
  audio.currentTime = start;
  audio.playbackRate = rate;
  try {
    await audio.play();
    if (start >= audio.duration) tell(pastTheEnd());
  } catch {
    // With no fault of the file, another sentence was asked for meanwhile, or the page has had no key yet.
    if (audio.error) tell(await trouble());
  }
}

// What the user started with the player's own buttons plays on.
export function stop() {
  if (!stretch) return;
  stretch = null;
  audio.pause();
  audio.playbackRate = 1;
}

export async function trouble() {
  const response = await fetch(audio.src, { method: "HEAD" }).catch(() => null);
  if (!response) return gettext("morphapp does not answer. Is it still running?");
  if (response.redirected) return gettext("You are logged out. Log in again in another tab.");
  if (!response.ok) return gettext("The recording's file is no longer here. A curator can add it again.");
  return gettext("This browser cannot play the recording. Save it as MP3 or as plain WAV (PCM), and add it again.");
}

function pastTheEnd() {
  return gettext("The recording ends before this sentence begins. Is it the right file?");
}

// `timeupdate` comes only four times a second, by when the next sentence would have begun.
function stopInTime() {
  clearTimeout(timer);
  if (!stretch || audio.paused || audio.seeking || stretch.end === Infinity) return;
  const secondsLeft = (stretch.end - audio.currentTime) / audio.playbackRate;
  if (secondsLeft <= 0) stop();
  else timer = setTimeout(stopInTime, 1000 * secondsLeft);
}

for (const name of ["playing", "seeked", "timeupdate"]) audio.addEventListener(name, stopInTime);
audio.addEventListener("seeking", () => {
  const isByHand = stretch && Math.abs(audio.currentTime - stretch.start) > 0.1;
  if (isByHand) stretch = null;
});

// The focus stays where the work is, so that Enter does not play the sentence again.
document.addEventListener("mousedown", (event) => event.target.closest("[data-sound]") && event.preventDefault());
document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-sound]");
  if (!button) return;
  const { sound: source, start, end } = button.dataset;
  const tell = (text) => button.replaceWith(element("span.hint", { role: "alert" }, text, " "));
  const isPlaying = audio.getAttribute("src") === source && stretch?.start === start / 1000 && !audio.paused;
  if (isPlaying) stop();
  else play({ source, start: start / 1000, end: end ? end / 1000 : null }, tell);
});
document.addEventListener("keydown", ({ target, key, ctrlKey, metaKey }) => {
  const isOnALine = target.matches(".occurrences tr :is(a, button, [type=checkbox])");
  if (key === "p" && isOnALine && !ctrlKey && !metaKey) target.closest("tr").querySelector("[data-sound]")?.click();
});
