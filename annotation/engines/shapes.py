"""The shape of an analysis: what is left when its root is taken out."""

from lexicon.analysis import Analysis, Kind, Segment
from lexicon.spelling import fold

SHAPE_LENGTH = 200


def shape_of(analysis: str, root: str) -> str:
    """`p<n>s-lutuc-an` has the shape `p<n>s-ROOT-an`, and `s<um>u~sulat` has `<um>RED~ROOT`."""
    if not analysis:
        return ""
    parsed = Analysis.parse(analysis).parted(root)
    centre = parsed.root_index(root)
    parts = (_part(segment, parsed.kind(index, centre)) for index, segment in enumerate(parsed.segments))
    return "".join(parts)[:SHAPE_LENGTH]


def _part(segment: Segment, kind: Kind) -> str:
    if kind not in (Kind.ROOT, Kind.REDUPLICANT):
        return fold(str(segment))
    infixes = "".join(f"<{fold(infix.form)}>" for infix in segment.infixes)
    return segment.sign + infixes + ("ROOT" if kind == Kind.ROOT else "RED")
