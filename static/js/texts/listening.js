// Hearing the sentence in hand, on the screen of a text that has a recording.

import { addNews, byId, say } from "../review/dom.js";
import { audio, play, SLOW, stop, trouble } from "./player.js";

const SETTING = "morphapp plays each sentence";

// Returns the keys.
export function listen(screen) {
  const playsEach = byId("plays-each");
  if (!playsEach) return [];
  const source = audio.getAttribute("src");
  // The recording may begin before the text's own time 0.
  const seconds = (time) => (time === null ? null : (time + Number(audio.dataset.origin)) / 1000);
  let reached = null;
  let isHeard = false; // the sentence that was reached last, at its own speed

  function hear() {
    const { start, end } = screen.current.line.data;
    if (start === null) return say(gettext("The text's file gave this sentence no time. Find it with the player above."));
    play({ source, start: seconds(start), end: seconds(end) }, say, isHeard ? SLOW : 1);
    isHeard = !isHeard;
  }

  function hearOnRequest() {
    say(!isHeard && gettext("Press p again to hear it slowly."));
    hear();
  }

  byId("list").addEventListener("focusin", () => {
    const line = screen.current?.line;
    if (line === reached) return;
    const isFirst = reached === null; // A browser plays nothing until a key has been pressed.
    reached = line;
    isHeard = false;
    stop();
    if (playsEach.checked && !isFirst && line.data.start !== null) hear();
  });

  playsEach.checked = localStorage.getItem(SETTING) === "true";
  playsEach.addEventListener("change", () => {
    localStorage.setItem(SETTING, playsEach.checked);
    screen.current?.element.focus();
  });

  const report = async () => addNews("recording", await trouble());
  if (audio.error) report();
  else audio.addEventListener("error", report, { once: true });

  return [
    { keys: ["p"], title: gettext("play"), inFooter: true, run: hearOnRequest },
    { keys: ["P"], label: "Shift+P", title: gettext("stop playing"), run: () => audio.pause() },
  ];
}
