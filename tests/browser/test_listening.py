import pytest
from playwright.sync_api import expect

from tests.cast import standing_of
from tests.sounds import recorded_text, silence, timed_story

# Each stretch that is played, as [from, to, speed].
NOTE_WHAT_PLAYS = """() => {
  window.played = [];
  let from, speed;
  const on = (name, note) => document.addEventListener(name, ({ target }) => note(target), true);
  on("playing", (audio) => { from ??= audio.currentTime; speed = audio.playbackRate; });
  on("pause", (audio) => { played.push([from, audio.currentTime, speed]); from = undefined; });
}"""


def heard(page, act):
    page.evaluate(NOTE_WHAT_PLAYS if page.evaluate("!window.played") else "played.length = 0")
    act()
    page.wait_for_function("() => played.length")
    return page.evaluate("played[0]")


def stretch(start, end, speed=1):
    """A busy machine is late, but never by the half second that lies between two sentences."""
    return [pytest.approx(start + 0.2, abs=0.21), pytest.approx(end + 0.2, abs=0.21), speed]


def test_a_sentence_plays_from_its_start_to_its_end_then_slowly_and_as_it_is_reached(visit, empty, owner):
    page = visit(owner, f"/lexicons/{empty.pk}/texts/")
    files = {"story.eaf": timed_story(story=1000), "story.wav": silence()}
    page.locator("[type=file]").set_input_files(
        [{"name": name, "mimeType": "", "buffer": files[name]} for name in files]
    )
    expect(page.locator("main")).to_contain_text("Recording: story.wav")
    page.get_by_role("button", name="Load", exact=True).click()
    page.get_by_role("link", name="Start glossing").click()
    expect(page.locator(".token.current")).to_be_focused()
    assert heard(page, lambda: page.keyboard.press("p")) == stretch(1.5, 2.5)
    assert heard(page, lambda: page.keyboard.press("p")) == stretch(1.5, 2.5, 0.6)
    page.get_by_label("Play each sentence").check()
    assert heard(page, lambda: page.keyboard.press("j")) == stretch(3, 3.8)
    page.reload()
    expect(page.get_by_label("Play each sentence")).to_be_checked()


def test_a_concordance_line_and_an_entrys_occurrence_play(visit, lexicon, owner):
    recorded_text(lexicon, owner, story=1000)
    entry = standing_of(lexicon, "desan").pk
    for path in ("texts/concordance/?kind=word&q=desan", f"entries/{entry}/", f"review/?entry={entry}"):
        page = visit(owner, f"/lexicons/{lexicon.pk}/{path}")
        assert heard(page, page.get_by_role("button", name="Play the sentence").click) == stretch(3, 3.8)


def test_p_plays_the_concordance_line_in_hand(visit, lexicon, owner):
    recorded_text(lexicon, owner)
    page = visit(owner, f"/lexicons/{lexicon.pk}/texts/concordance/?kind=word&q=madis")
    assert heard(page, lambda: page.locator("[name=ticked]").press("p")) == stretch(0.5, 1.5)


def test_a_file_that_is_no_sound_or_too_short_is_named_and_can_be_replaced(visit, empty, owner):
    text = recorded_text(empty, owner, b"no sound at all")
    page = visit(owner, f"/lexicons/{empty.pk}/texts/{text.pk}/?sentence=2")
    expect(page.locator("#said")).to_contain_text("This browser cannot play the recording")
    page.locator("[type=file]").set_input_files({"name": "short.wav", "mimeType": "audio/wav", "buffer": silence(1)})
    expect(page.locator("main")).to_contain_text("short.wav is now the recording")
    expect(page.locator(".token.current")).to_be_focused()
    page.keyboard.press("p")
    expect(page.locator("#said")).to_contain_text("The recording ends before this sentence")
