"""Which markers of a Toolbox file are the lines of a glossed text: by their names, or else by what they hold."""

from collections.abc import Mapping, Sequence
from itertools import islice

from lexicon.formats.files import DecodedFile
from lexicon.formats.interlinear.line_roles import LineRoles
from lexicon.formats.interlinear.roles import UNREAD, as_mapping, role_of
from lexicon.formats.toolbox.sfm import Field, base_of, fields_of, marker_counts, usual_markers

_TRANSLATIONS = ("ft", "fe", "f", "fte", "fn", "tr", "l", "ftn", "fr", "eng", "en", "trs", "free")
_GLOSSES = ("ge", "gl", "g", "gls", "gn", "gr")
# A marker gets the first role that is still free.
_USUAL = {
    "word": ("tx", "t", "txt", "wd"),
    "analysis": ("mb", "m", "mo", "mrph"),
    "morph_gloss": _GLOSSES,
    "other_gloss": _GLOSSES,
    "morph_pos": ("ps", "p", "pos"),
    "gloss": ("wg",),
    "pos": ("wps",),
    "translation": _TRANSLATIONS,
    "other_translation": _TRANSLATIONS,
    "literal": ("lit", "lt"),
    "note": ("nt", "nq", "ng", "na", "nd", "ns", "note", "notes", "cmt", "com"),
    "id": ("ref",),
    "title": ("id",),
    "speaker": ("ELANParticipant", "sp"),
    "start": ("ELANBegin",),
    "end": ("ELANEnd",),
}
# The others go by their markers alone.
MARKER_ROLES = tuple(role for role in _USUAL if role not in ("id", "title", "start", "end"))
_SAMPLE = 1000  # fields


def first_fields(text: DecodedFile, count: int = _SAMPLE) -> list[Field]:
    """Without the file's header, whose markers start with an underscore."""
    fields = fields_of(text.lines())
    return list(islice((field for field in fields if field.marker[:1] not in ("", "_") and field.value), count))


def is_interlinear(text: DecodedFile, chosen: Mapping[str, str]) -> bool:
    markers = {base_of(marker) for marker in marker_counts(text)}
    if "lx" in markers:
        return False
    if markers & {*_USUAL["word"]} and markers & {"ref", *_USUAL["analysis"]}:
        return True
    fields = first_fields(text)
    tiers = guess_tiers(fields, tuple(dict.fromkeys(field.marker for field in fields)), chosen)
    lengths = [len(field.value.split()) for field in fields if field.marker == tiers.get("word")]
    # A dictionary may give each headword's morphs too.
    has_sentences = sum(length > 1 for length in lengths) * 2 > len(lengths)
    names = [field.value for field in fields if field.marker == fields[0].marker]
    is_numbered = all(name[-1].isdigit() for name in names) and max(lengths, default=0) > 1
    if has_sentences and tiers.keys() & {"analysis", "morph_gloss", "translation"}:
        return True
    return bool(lengths) and ("ref" in markers or (is_numbered and "analysis" in tiers))


def guess_tiers(fields: Sequence[Field], markers: Sequence[str], chosen: Mapping[str, str]) -> dict[str, str]:
    """A mapping with the user's choices. The line of text is `word`, and `sentence` is another name for it."""
    chosen = {
        "word" if key == "sentence" and "word" not in chosen else key: each.lstrip("\\") for key, each in chosen.items()
    }
    found = LineRoles(
        _bundles(fields),
        {},
        {key: each for key, each in chosen.items() if role_of(key) in (*MARKER_ROLES, UNREAD)},
    )
    for role, usual in _USUAL.items():
        for marker in usual_markers(usual, markers):
            found.give(role, [marker])
    found.find_morphs("word")
    if not found.column("morph_gloss"):
        found.find_glosses()
    if found.column("word") and found.column("analysis"):
        found.find_translation("word")
    mapping = as_mapping(found.roles)
    # One line may be both the speech and its morphs: `temi-ko` over `swim-PST`.
    speech = mapping.get("word") or mapping.get("analysis", "")
    if "analysis" not in found.barred and found.glosses_cuts_of(speech, mapping.get("morph_gloss", "")):
        return {"word": speech, "analysis": speech} | mapping
    return mapping


def _bundles(fields: Sequence[Field]) -> list[dict[str, str]]:
    """A marker that comes again starts the next one."""
    bundles: list[dict[str, str]] = [{}]
    for field in fields:
        if field.marker in bundles[-1]:
            bundles.append({})
        bundles[-1][field.marker] = field.value
    return bundles
