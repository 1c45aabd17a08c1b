"""The tiers of one speaker, by their roles."""

from dataclasses import dataclass, field

from lexicon.formats.elan.document import Tier


@dataclass
class SpeakerTiers:
    """The tiers of one speaker. Each annotation of `anchor` is a sentence.

    From Toolbox, the anchor is `ref@Ana`, and the roles are `{"word": tx@Ana, "analysis": mb@Ana, …}`.
    """

    anchor: Tier
    roles: dict[str, Tier] = field(default_factory=dict)
    other_translations: list[Tier] = field(default_factory=list)

    @property
    def translations(self) -> list[Tier]:
        main = self.roles.get("translation")
        return [main, *(tier for tier in self.other_translations if tier is not main)] if main else []

    @property
    def has_morphs_in_words(self) -> bool:
        """Whether each word has its morphs under or beside it. If not, signs tell which morphs make a word."""
        words, morphs = self.roles.get("word"), self.roles.get("analysis")
        if not words or not morphs or morphs is words:
            return False
        return words in morphs.lineage or (words.head in morphs.lineage and words.head is not self.anchor)

    @property
    def has_glosses_apart(self) -> bool:
        """Whether the glosses hang from the morphs' parent, so that only their order ties them to the morphs."""
        morphs, glosses = self.roles.get("analysis"), self.roles.get("morph_gloss")
        return bool(morphs and glosses and morphs.head.parent and morphs.head not in glosses.lineage)

    @property
    def speech(self) -> Tier | None:
        return self.roles.get("sentence") or self.roles.get("word") or self.roles.get("analysis")
