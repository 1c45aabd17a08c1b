import pytest

from lexicon.formats.records import FormatError
from tests.text_files import read, read_text

SAID = [(0, 2000, "nalu temiko sarawi"), (2500, 4000, "bokiru temina")]
ENGLISH = ["The child swam in the pond.", "The dogs swim."]


def textgrid(short=False, **tiers):
    lines = ["xmin = 0", "xmax = 4", "tiers? <exists>", f"size = {len(tiers)}", "item []:"]
    for number, (name, (first, second)) in enumerate(tiers.items(), 1):
        lines += [f"item [{number}]:", 'class = "IntervalTier"', f'name = "{name}"', "xmin = 0", "xmax = 4"]
        lines += ["intervals: size = 3"]
        for at, (start, end, text) in enumerate([(0, 2, first), (2, 2.5, ""), (2.5, 4, second)], 1):
            lines += [f"intervals [{at}]:", f"xmin = {start}", f"xmax = {end}", f'text = "{text}"']
    if short:
        lines = [line.removeprefix("tiers? ").rpartition(" = ")[2] for line in lines if not line.endswith(":")]
    return 'File type = "ooTextFile"\nObject class = "TextGrid"\n\n' + "\n".join(lines) + "\n"


def timed(text):
    return [(each.start, each.end, each.text) for each in text.sentences]


SENTENCES = [text for _start, _end, text in SAID]
SRT = (
    "1\n00:00:00,000 --> 00:00:02,000\nnalu <i>temiko</i>\nsarawi\n\n2\n00:00:02,500 --> 00:00:04,000\nbokiru temina\n"
)
VTT = (
    "WEBVTT\n\nfirst\n00:00.000 --> 00:02.000 align:start\n<v Ana>nalu temiko sarawi\n\nNOTE check\nthis\n\n"
    "second\n00:02.500 --> 00:04.000\n<v Bo>bokiru temina</v>\n"
)
ASS = (
    "[Script Info]\nScriptType: v4.00+\n\n[Events]\n"
    "Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text\n"
    "Dialogue: 0,0:00:00.00,0:00:02.00,Default,Ana,0,0,0,,nalu temiko\\Nsarawi\n"
    "Dialogue: 0,0:00:02.50,0:00:04.00,Default,Bo,0,0,0,,{\\i1}bokiru temina\n"
)


@pytest.mark.parametrize(
    "content",
    [
        textgrid(sentence=SENTENCES),
        textgrid(short=True, sentence=SENTENCES),
        textgrid(sentence=SENTENCES).encode("utf-16"),
        SRT,
        VTT,
        ASS,
    ],
    ids=["TextGrid", "short TextGrid", "as Praat saves other letters", "SRT", "WebVTT", "SubStation Alpha"],
)
def test_timed_lines_are_sentences_with_times(content):
    file, [text] = read(content)
    assert (timed(text), file.warnings) == (SAID, [])


@pytest.mark.parametrize("content", [VTT, ASS])
def test_subtitles_name_their_speakers(content):
    assert [each.speaker for each in read_text(content).sentences] == ["Ana", "Bo"]


def test_subtitles_in_two_languages_give_translations():
    content = SRT.replace("\nsarawi", f" sarawi\n{ENGLISH[0]}") + ENGLISH[1]
    text = read_text(content)
    assert (timed(text), [each.translation for each in text.sentences]) == (SAID, ENGLISH)


def test_a_textgrids_tiers_get_roles_as_elans_do():
    cut = {"c": ["nalu temi-ko sara-wi", "boki-ru temi-na"], "d": ["child swim-PST pond-LOC", "dog-PL swim-PRS"]}
    file, [text] = read(textgrid(a=ENGLISH, b=SENTENCES, **cut))
    assert file.mapping == {"sentence": "b", "analysis": "c", "morph_gloss": "d", "translation": "a"}
    assert text.sentences[1].tokens[0].morph_gloss == "dog-PL"


def test_a_textgrid_that_is_cut_off_says_so():
    content = textgrid(sentence=SENTENCES)
    assert "may be cut off" in read(content[: content.index("intervals [3]")])[0].warnings[0]
    with pytest.raises(FormatError, match="damaged, cut off"):
        read(content[:-10])


@pytest.mark.parametrize("times", ["00:00:0{0:.3f}\t{0}\t00:00:0{1:.3f}\t{1}\t00:00:01.500\t1.5", "{2}\t{3}"])
@pytest.mark.parametrize("saved", [{}, {"\t": ";", ".": ","}], ids=["by ELAN", "by a spreadsheet"])
def test_elans_tab_delimited_export_is_read_by_its_tiers(times, saved):
    lines = [
        f"{tier}\tA\t{times.format(start / 1000, end / 1000, start, end)}\t".translate(str.maketrans(saved))
        + f"{value}\n"
        for tier, values in (("tx@A", SENTENCES), ("ft@A", ENGLISH))
        for (start, end, _text), value in zip(SAID, values, strict=True)
    ]
    text = read_text("".join(lines), "story.txt")
    assert (timed(text), [each.translation for each in text.sentences]) == (SAID, ENGLISH)
