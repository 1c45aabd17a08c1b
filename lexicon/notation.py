"""An engine needs these for its candidates, so they stay where earlier versions had them. New code uses `analysis`."""

from lexicon.analysis import Analysis, Infix, Kind, Morph, NotationError, Segment

__all__ = ["Analysis", "Infix", "Kind", "Morph", "NotationError", "Segment"]
