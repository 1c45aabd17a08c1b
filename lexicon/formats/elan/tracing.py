"""Find the tiers that a text was read from, by what they gave. Release 0.2.0 did not store its guesses."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

import regex
from rapidfuzz.distance import LCSseq

from lexicon.formats.elan.document import Annotation, Document, Tier
from lexicon.formats.elan.guessing import voices_of
from lexicon.formats.interlinear.records import SentenceRecord
from lexicon.formats.interlinear.roles import numbered, role_of
from lexicon.formats.xml_files import parse
from lexicon.spelling import normal

MAX_SENTENCES = 400  # of each speaker
_MIN_FOUND = 0.7  # of what was read; a reader drops some marks, and joins some morphs
_PIECE = regex.compile(r"[\p{L}\p{M}\p{N}]+")
_GIVEN: dict[str, Callable[[SentenceRecord], Iterable[str]]] = {
    "sentence": lambda sentence: [sentence.text],
    "word": lambda sentence: (token.text for token in sentence.tokens),
    "analysis": lambda sentence: (token.analysis for token in sentence.tokens),
    "morph_gloss": lambda sentence: (token.morph_gloss for token in sentence.tokens),
    "gloss": lambda sentence: (token.gloss for token in sentence.tokens),
    "pos": lambda sentence: (token.pos for token in sentence.tokens),
}

_Read = Sequence[tuple[Annotation, SentenceRecord]]


def traced_roles(original: str, chosen: Mapping[str, str], as_read: Iterable[SentenceRecord]) -> dict[str, str]:
    """The choices, and each role whose tier would be guessed otherwise than it was read.

    What is no longer taken for speech, such as gestures, gets roles only if somebody has worked on it.
    """
    document = Document(parse(original.encode()))
    annotations = {each.id: each for tier in document.tiers for each in tier.annotations}
    by_anchor = defaultdict(list)
    for sentence in as_read:
        if annotation := annotations.get(sentence.place):
            by_anchor[annotation.tier].append((annotation, sentence))
    mapping = dict(chosen)
    voices = {voice.anchor: voice for voice in voices_of(document, mapping)}
    for anchor in by_anchor.keys() - voices.keys():
        if all(sentence.is_untouched for _annotation, sentence in by_anchor[anchor]):
            del by_anchor[anchor]

    def settle(pairs: Sequence[tuple[str, str]]) -> None:
        """One role bears on the guess of the next."""
        nonlocal mapping, voices
        if pairs:
            kept = [(role_of(key), name) for key, name in mapping.items() if name]
            mapping = {key: "" for key, name in chosen.items() if not name} | numbered([*kept, *pairs])
            voices = {voice.anchor: voice for voice in voices_of(document, mapping)}

    for role in (each for each in _GIVEN if each not in chosen):
        lacks_speaker, found = not by_anchor.keys() <= voices.keys(), []
        for anchor, read in by_anchor.items():
            guessed = voices[anchor].roles.get(role) if anchor in voices else None
            is_speech = role in ("sentence", "word")
            tiers = [each for each in document.below(anchor) if _may_hold(each, role, anchor)]
            best = _best([guessed, *tiers] if guessed else tiers, role, read[:MAX_SENTENCES])
            # Sentences may have been put together from words, and words from morphs.
            if best and ((is_speech and lacks_speaker) or (best is not guessed and (guessed or not is_speech))):
                found.append((role, best.id))
        settle(found)
    translations: dict[str, None] = {}
    for anchor, read in by_anchor.items():
        known = [tier.name for tier in voices[anchor].translations] if anchor in voices else []
        labels = dict.fromkeys(label for _annotation, sentence in read for label in sentence.translations)
        if not labels.keys() <= set(known):
            translations |= {label: None for label in labels if any(label == tier.name for tier in document.tiers)}
    settle([("other_translation", label) for label in translations])
    return mapping


def _may_hold(tier: Tier, role: str, anchor: Tier) -> bool:
    return role not in ("sentence", "word") or (tier.head is anchor.head) == (role == "sentence")


def _best(tiers: Sequence[Tier], role: str, read: _Read) -> Tier | None:
    """The tier that has most of what was read in this role. Of equals, the first."""
    given = [(annotation, pieces) for annotation, sentence in read if (pieces := _pieces(_GIVEN[role](sentence)))]
    found = {
        tier: sum(LCSseq.similarity(pieces, _pieces([annotation.text_on(tier)])) for annotation, pieces in given)
        for tier in tiers
    }
    best = max(found, key=found.__getitem__, default=None)
    return best if best and found[best] > _MIN_FOUND * sum(len(pieces) for _annotation, pieces in given) else None


def _pieces(values: Iterable[str]) -> list[str]:
    return _PIECE.findall(normal(" ".join(values)))
