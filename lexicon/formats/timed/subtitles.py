"""Subtitles: SubRip, WebVTT and SubStation Alpha. Each cue is a sentence."""

import html
import re
import warnings
from collections.abc import Sequence

from lexicon.formats.elan.reader import ElanSource
from lexicon.formats.files import DecodedFile
from lexicon.formats.records import ReadOptions
from lexicon.formats.timed.tiers import Interval, LineFinder, as_elan
from lexicon.messages import gettext as _

_TIME = r"(?:\d+:)?\d\d?:\d\d[.,]\d+"
_TIMES = re.compile(rf"^[ \t]*{_TIME} *--> *{_TIME}", re.MULTILINE)
_VOICE = re.compile(r"<v[.\w]* +([^<>{}]*)>")
# pysubs2 would add a comment, or the name of a cue, to the cue before it.
_NO_CUE = re.compile(r"(?<=\n\n)(?:(?:NOTE|STYLE|REGION)\b.*(?:\n.+)*|(?!.*-->).+\n(?=.*-->))")

# pysubs2 warns of a margin or a layer that it cannot read, and none of those is read here.
warnings.filterwarnings("ignore", category=RuntimeWarning, module=r"pysubs2\.")


def looks_like_subtitles(start: str) -> bool:
    return start.lstrip().startswith(("WEBVTT", "[Script Info]")) or bool(_TIMES.search(start[:500]))


class SubtitlesSource(ElanSource):
    def __init__(self, text: DecodedFile, options: ReadOptions) -> None:
        import pysubs2  # noqa: PLC0415 (seldom needed)

        content = "".join(text.blocks())
        kind = "vtt" if content.lstrip().startswith("WEBVTT") else "srt" if _TIMES.search(content) else "ass"
        cleaned = _VOICE.sub(r"{v \1}", _NO_CUE.sub("", content)) if kind == "vtt" else content
        try:
            events = pysubs2.SSAFile.from_string(cleaned, kind).events
        except (pysubs2.Pysubs2Error, ValueError, KeyError) as error:
            raise text.file.unreadable(error) from error
        finder, cues = LineFinder(content), []
        for each in events:
            if not each.is_comment and (said := html.unescape(each.plaintext).strip()):
                speaker = each.name or "".join(re.findall(r"\{v ([^{}]*)\}", each.text)[:1])
                cues.append(Interval("text", speaker, each.start, each.end, said, finder.line_of(said)))
        super().__init__(text, options, "subtitles", as_elan(_in_two_languages(cues) or cues))
        for cue in cues:
            if "-->" in cue.text:
                self.warn_at(cue.line, _("A subtitle has the times of the next in its text. Those may be mistyped."))


def _in_two_languages(cues: Sequence[Interval]) -> list[Interval]:
    """Where each cue has two lines, and the second starts a sentence, that line is no mere overflow."""
    pairs = [lines for cue in cues if len(lines := cue.text.split("\n")) == 2]
    is_new = [first.endswith((".", "!", "?", "。")) or second[:1].isupper() for first, second in pairs]
    if len(cues) < 2 or sum(is_new) < 0.8 * len(cues):
        return []
    return [
        cue._replace(tier=tier, text=line)
        for cue in cues
        for tier, line in zip(("text", "translation"), cue.text.split("\n", 1), strict=False)
    ]
