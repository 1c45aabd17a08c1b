"""Which of a speaker's tiers hold further lines, and the cells of morphs that each annotation holds."""

import re
from dataclasses import dataclass, field

from lexicon.analysis import BOUNDARIES
from lexicon.formats.elan.document import Annotation, Document, Tier
from lexicon.formats.elan.profiles import is_pause
from lexicon.formats.elan.voices import SpeakerTiers
from lexicon.formats.interlinear.further_lines import GLOSS, OTHER, POS, is_further, kind_of, line_for
from lexicon.formats.interlinear.parts import FORM, Cell, Value, split
from lexicon.formats.interlinear.roles import role_of

_SIGN = re.compile(f"[{BOUNDARIES}]")


@dataclass
class LineTiers:
    """By the name of the line. Every tier of the speaker that has no role is here too, as `other:NAME`."""

    voice: SpeakerTiers
    of_sentences: dict[str, Tier] = field(default_factory=dict)
    of_words: dict[str, Tier] = field(default_factory=dict)
    of_morphs: dict[str, Tier] = field(default_factory=dict)


def line_tiers(document: Document, voice: SpeakerTiers) -> LineTiers:
    roles, found = voice.roles, LineTiers(voice)
    found.of_words = {line: roles[line] for line in (GLOSS, POS) if line in roles}
    found.of_morphs = {GLOSS: roles["morph_gloss"]} if "morph_gloss" in roles else {}
    words, morphs = (roles[name].head if name in roles else voice.anchor for name in ("word", "analysis"))
    has_own_morphs = morphs not in (words, voice.anchor)
    fields = {tier: name for name, tier in sorted(roles.items())}
    others = (tier for tier in document.below(voice.anchor) if any(each.value for each in tier.annotations))
    for tier in dict.fromkeys([*fields, *others]):
        name = role_of(fields.get(tier, ""))
        if not is_further(name) or tier in voice.translations:
            continue
        is_glossing = kind_of(line_for(name, "", ())) in (GLOSS, POS) and "analysis" in roles
        if morphs in tier.lineage and (has_own_morphs or is_glossing):
            lines = found.of_morphs
        else:
            lines = found.of_words if words in tier.lineage and words is not voice.anchor else found.of_sentences
        lines[line_for(name, tier.name, lines)] = tier
    return found


def values_on(annotations: list[Annotation], tiers: dict[str, Tier]) -> dict[str, str]:
    """Of a sentence, or of a word, whose clitics may have annotations of their own."""
    found = {line: [each.text_on(tier) for each in annotations] for line, tier in tiers.items()}
    joined = {line: " ".join(value for value in values if not is_pause(value)) for line, values in found.items()}
    return {line: value for line, value in joined.items() if value}


def is_line(morph: Annotation, voice: SpeakerTiers) -> bool:
    """Whether spaces part its cells. An annotation may hold one morph, a word's morphs, or a whole line of them."""
    is_whole_sentence = morph.tier.head is voice.anchor and morph.tier is not voice.roles.get("word")
    return is_whole_sentence or (len(morph.value.split()) > 1 and bool(_SIGN.search(morph.value)))


def cells_in(morph: Annotation, tiers: LineTiers) -> list[Cell]:
    """A cell lacks a line that does not match the morphs."""
    values = {line: _value_on(morph, tier, tiers.voice) for line, tier in tiers.of_morphs.items()}
    if not is_line(morph, tiers.voice):
        return [Cell({FORM: morph.value, **values})]
    cells = [{FORM: form} for form in morph.value.split()]
    spoken = [cell for cell in cells if not is_pause(cell[FORM])]
    for line, value in values.items():
        tokens = value.split()
        if len(tokens) != len(cells):
            tokens = [token for token in tokens if not is_pause(token)]
        holders = cells if len(tokens) == len(cells) or not tokens else spoken if len(tokens) == len(spoken) else []
        for cell, token in zip(holders, tokens or [""] * len(cells), strict=False):
            cell[line] = token
    return [Cell(cell) for cell in cells]


def _value_on(morph: Annotation, tier: Tier, voice: SpeakerTiers) -> str:
    values = [each.value for each in morph.on(tier)]
    if voice.has_glosses_apart and tier is voice.roles["morph_gloss"]:
        head = morph.on(morph.tier.head)[0]
        morphs = head.parent.on(morph.tier) if head.parent else []
        if len(values) == 1 < len(morphs):
            values = [str(each) for each in split(values[0])]
        return values[morphs.index(morph)] if len(values) == len(morphs) else ""
    if len(values) > 1 and len(forms := split(morph.value)) == len(values) and not is_line(morph, voice):
        return "".join(form.before + Value.of(value).text for form, value in zip(forms, values, strict=True))
    return " ".join(word for value in values for word in value.split())


def is_read_only(line: str, tier: Tier) -> bool:
    """Nothing is known of such a tier of the file, so it is never written to."""
    return kind_of(line) == OTHER and tier.element.sourceline is not None
