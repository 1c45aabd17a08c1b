"""The tier that a value is written on: the file's own, an empty one of its template, or a new one."""

from collections.abc import Iterable

from lexicon.formats.elan.document import ASSOCIATION, SUBDIVISION, Tier
from lexicon.formats.elan.editing import Editor
from lexicon.formats.elan.guessing import ROLE_PROPERTY, mapping_of
from lexicon.formats.elan.lines import LineTiers
from lexicon.formats.elan.profiles import Profile
from lexicon.formats.elan.voices import SpeakerTiers
from lexicon.formats.interlinear.further_lines import GLOSS, LITERAL, NOTE, OTHER, POS, kind_of, label_of, role_for
from lexicon.formats.interlinear.languages import language_of, translation_tags
from lexicon.formats.interlinear.records import TextRecord
from lexicon.formats.interlinear.roles import role_of

_NEW_TIERS = {
    "word": ("wd", SUBDIVISION),
    "analysis": ("mb", SUBDIVISION),
    "morph_gloss": ("gl", ASSOCIATION),
    "gloss": ("word-gloss", ASSOCIATION),
    "pos": ("pos", ASSOCIATION),
    "id": ("ref", ASSOCIATION),
}
_NAMES = {LITERAL: "lit", GLOSS: "gl", POS: "ps", OTHER: ""}


class Tiers:
    def __init__(self, editor: Editor, text: TextRecord) -> None:
        self.editor, self.text = editor, text
        self.labels: dict[Tier, str] = {}  # of the translations that new tiers hold
        self._tags, self._has_new_roles = translation_tags(text), False

    def for_sentences(self, speaker: str) -> Tier:
        self._has_new_roles = True
        return self.editor.new_tier("tx", speaker)

    def with_role(self, voice: SpeakerTiers, role: str, parent: Tier) -> Tier:
        if role not in voice.roles:
            name, constraint = _NEW_TIERS[role]
            waiting = (tier for tier in self.editor.document.tiers if _waits_for(tier, role, parent))
            tier = next(waiting, None) or self.editor.new_tier(name, voice.anchor.speaker, parent, constraint)
            voice.roles[role], self._has_new_roles = tier, True
        return voice.roles[role]

    def of_sentences(self, tiers: LineTiers, line: str) -> Tier:
        return self._of(tiers.of_sentences, line, tiers.voice, tiers.voice.anchor)

    def of_words(self, tiers: LineTiers, line: str) -> Tier:
        words = tiers.voice.roles["word"]
        if line in (GLOSS, POS) and line not in tiers.of_words:
            tiers.of_words[line] = self.with_role(tiers.voice, line, words)
        return self._of(tiers.of_words, line, tiers.voice, words, "word-")

    def of_morphs(self, tiers: LineTiers, line: str) -> Tier:
        morphs = tiers.voice.roles["analysis"]
        if line == GLOSS:
            tiers.of_morphs[line] = self.with_role(tiers.voice, "morph_gloss", morphs)
        return self._of(tiers.of_morphs, line, tiers.voice, morphs)

    def for_translation(self, voice: SpeakerTiers, label: str) -> Tier:
        is_main = self._tags[label] == next(iter(self._tags.values()))
        tier = self._new("ft" if is_main else f"ft-{label}", label, voice, voice.anchor)
        if is_main or "translation" not in voice.roles:
            voice.roles["translation"] = tier
        voice.other_translations.append(tier)
        self.labels[tier] = label
        return tier

    def note_roles(self, voices: Iterable[SpeakerTiers]) -> None:
        """A tier that has only a few annotations yet gives too little to guess its role by."""
        for role, name in mapping_of(voices).items() if self._has_new_roles else ():
            self.editor.set_property(ROLE_PROPERTY + role, name)

    def _of(self, known: dict[str, Tier], line: str, voice: SpeakerTiers, parent: Tier, prefix: str = "") -> Tier:
        if line not in known:
            name = "-".join(filter(None, (_NAMES.get(kind_of(line), kind_of(line)), label_of(line))))
            known[line] = self._new(prefix + name, label_of(line) if kind_of(line) == GLOSS else None, voice, parent)
            role, number = role_for(line), 1 + sum(role_of(key) == role_for(line) for key in voice.roles)
            if role == NOTE or (role and not prefix and number == 1):
                voice.roles[f"{role}_{number}" if number > 1 else role] = known[line]
        return known[line]

    def _new(self, name: str, label: str | None, voice: SpeakerTiers, parent: Tier) -> Tier:
        """`label` is that of a line which has a language."""
        tier, self._has_new_roles = self.editor.new_tier(name, voice.anchor.speaker, parent, ASSOCIATION), True
        if label is not None and (tag := language_of(self.text, label)) and self.editor.has_languages:
            self.editor.set_language(tier, tag)
        return tier


def _waits_for(tier: Tier, role: str, parent: Tier) -> bool:
    """Whether it is an empty tier that the project's template has for this role."""
    if tier.annotations or not tier.parent or tier.parent.head is not parent.head:
        return False
    hint = "gloss" if role == "morph_gloss" else role
    return Profile(tier).hints(hint) and tier.divides == (_NEW_TIERS[role][1] == SUBDIVISION)
