"""Praat's TextGrid, in its long and its short text form."""

import re

from lexicon.formats.elan.reader import ElanSource
from lexicon.formats.files import DecodedFile, some
from lexicon.formats.records import ReadOptions
from lexicon.formats.timed.tiers import Interval, LineFinder, as_elan
from lexicon.messages import gettext as _

# As forced aligners mark a pause.
_SILENCES = ("", "sil", "sp", "<sil>", "<eps>")


def looks_like_textgrid(start: str) -> bool:
    return bool(re.match(r'\s*File type = "ooTextFile(?: short)?"\s+(?:Object class = )?"TextGrid"', start))


class TextGridSource(ElanSource):
    def __init__(self, text: DecodedFile, options: ReadOptions) -> None:
        from praatio.utilities import errors, textgrid_io  # noqa: PLC0415 (seldom needed)

        content = "".join(text.blocks())
        try:
            tiers = textgrid_io.parseTextgridStr(content.strip() + "\n", includeEmptyIntervals=True)["tiers"]
            spans = [tier for tier in tiers if tier["class"] == "IntervalTier"]
            finder = LineFinder(content)
            intervals = [
                Interval(tier["name"], "", _time(start), _time(end), label, finder.line_of(label))
                for tier in spans
                for start, end, label in tier["entries"]
                if label not in _SILENCES
            ]
            # A tier's intervals cover all its time.
            is_cut_off = spans and _time(spans[-1]["xmax"]) > max(
                (_time(each[1]) for each in spans[-1]["entries"]), default=0
            )
        except (errors.PraatioException, ValueError, IndexError, OverflowError) as error:
            raise text.file.unreadable(error) from error
        super().__init__(text, options, "textgrid", as_elan(intervals))
        if points := [tier["name"] for tier in tiers if tier["class"] != "IntervalTier" and tier["entries"]]:
            self.warn(_("These tiers have points and not intervals, and are not read: %s.") % some(points, 30))
        if is_cut_off:
            self.warn(_("The tier “%s” stops before its end. The file may be cut off.") % spans[-1]["name"])


def _time(seconds: str | float) -> int:
    return round(1000 * float(seconds))
