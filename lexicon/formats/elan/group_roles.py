"""The roles within one group of tiers.

Three facts decide: which tier cuts up which, which spells the same speech as which, and which runs alongside which.
Where several tiers fit a role, a usual name goes first, and then the order of the file.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from lexicon.formats.elan.document import Tier
from lexicon.formats.elan.profiles import Profile, agreement
from lexicon.formats.elan.voices import SpeakerTiers
from lexicon.formats.interlinear.lines import has_any_label, is_cut_alike, sign_count
from lexicon.formats.interlinear.roles import role_of

_SAME_SPEECH = 0.55  # of the letters


@dataclass(frozen=True)
class Choices:
    """Roles that are given, and not guessed."""

    pairs: tuple[tuple[str, str], ...]  # each role with the name of a tier
    barred: frozenset[str]  # the roles that no tier is to have

    @classmethod
    def of(cls, mapping: Mapping[str, str]) -> Self:
        pairs = tuple((role_of(key), name) for key, name in mapping.items() if name)
        return cls(pairs, frozenset(key for key, name in mapping.items() if not name))

    def before(self, others: "Choices") -> "Choices":
        """With those of `others` that do not cross them."""
        named = {name for _role, name in self.pairs}
        kept = tuple((role, name) for role, name in others.pairs if name not in named and role not in self.barred)
        return Choices(self.pairs + kept, self.barred)

    def roles_of(self, tier: Tier) -> set[str]:
        return {role for role, name in self.pairs if name in (tier.name, tier.id)}

    def tiers_for(self, role: str, group: Sequence[Profile]) -> list[Profile]:
        names = [name for its, name in self.pairs if its == role]
        return [each for name in names for each in group if name in (each.tier.name, each.tier.id)]


class GroupRoles:
    def __init__(self, group: Sequence[Profile], choices: Choices) -> None:
        self.group, self.choices = group, choices
        self.given: dict[str, Profile] = {}
        self.anchor = self._anchor(group[0].tier.lineage[0])
        self.lines = [each for each in self._alongside(self.anchor) if each.values]
        self._give("word", self._words(), shared_with="analysis")
        self._give("sentence", self._sentences())
        self._give("analysis", self._morphs(), shared_with="word")
        if self.given.keys() == {"sentence"} and self._is_line_of_morphs(self.given["sentence"]):
            self.given = {"analysis": self.given["sentence"]}
        self._give_lines_of_morphs()
        beside_words = [each for each in self._beside("word") if not self._spells(each, "word")]
        self._give("gloss", [each for each in beside_words if _may_gloss_words(each)])
        self._give("pos", [each for each in beside_words if each.hints("pos")])
        self._give("id", sorted(filter(_is_id, self.lines), key=lambda each: not each.hints("id")))
        self._give("literal", [each for each in self.lines if each.hints("literal")])
        self._give("translation", self._translations())
        others = self._all_for("other_translation", self._translations())
        for number, note in enumerate(self._all_for("note", [each for each in self.lines if each.hints("note")]), 1):
            self.given["note" if number == 1 else f"note_{number}"] = note
        roles = {role: each.tier for role, each in self.given.items()}
        if others and "translation" not in roles and "translation" not in choices.barred:
            roles["translation"] = others[0].tier
        self.voice = SpeakerTiers(self.anchor, roles, [each.tier for each in others])

    def _give(self, role: str, candidates: Iterable[Profile], shared_with: str = "") -> None:
        """To the tier that was chosen, or else to the first candidate that is free."""
        if found := self._all_for(role, candidates, shared_with):
            self.given[role] = found[0]

    def _all_for(self, role: str, candidates: Iterable[Profile], shared_with: str = "") -> list[Profile]:
        taken = [each for its, each in self.given.items() if its != shared_with]
        free = [each for each in candidates if self.choices.roles_of(each.tier) <= {shared_with}]
        found = self.choices.tiers_for(role, self.group) + ([] if role in self.choices.barred else free)
        return [each for each in dict.fromkeys(found) if each not in taken]

    def _alongside(self, tier: Tier) -> list[Profile]:
        return [each for each in self.group if each.tier.head is tier.head]

    def _beside(self, role: str) -> list[Profile]:
        return [each for each in self._alongside(self.given[role].tier) if each.is_text] if role in self.given else []

    def _parts(self, head: Tier) -> list[Profile]:
        """The tiers that cut it up, and first those that have most under them."""
        parts = [each for each in self.group if each.tier.divides and (up := each.tier.parent) and up.head is head]
        return sorted(parts, key=lambda part: -self._count_under(part))

    def _count_under(self, upper: Profile) -> int:
        return sum(upper.tier in each.tier.lineage for each in self.group) - 1

    def _agreement(self, one: Profile, others: Iterable[Profile | None]) -> float:
        return max((agreement(self.anchor.annotations, one.tier, each.tier) for each in others if each), default=0)

    def _spells(self, one: Profile, *roles: str) -> bool:
        return self._agreement(one, map(self.given.get, roles)) > _SAME_SPEECH

    def _anchor(self, top: Tier) -> Tier:
        """The tier whose annotations are sentences. Go down through texts and paragraphs, until the parts are words."""
        for words in self.choices.tiers_for("word", self.group):
            if words.tier.head.parent:
                return words.tier.head.parent.head
        for sentences in self.choices.tiers_for("sentence", self.group):
            if not sentences.is_words:
                return sentences.tier.head
        has_text = any(each.is_text and not each.hints("other") for each in self._alongside(top))
        for part in [] if self._units(top) else self._parts(top):
            if self._units(lower := self._anchor(part.tier)) or not has_text:
                return lower
        return top

    def _units(self, head: Tier) -> list[Profile]:
        """The tiers that cut its annotations into single words."""
        found = []
        for part in self._parts(head):
            texts = [each for each in self._alongside(part.tier) if each.is_text]
            if texts and texts[0].is_words and (part.is_text or not part.values):
                found += [each for each in texts if each.is_words and not each.is_sounds]
        # In a text of one-word sentences, only the type shows a tier of words.
        typed = [each for each in self._alongside(head) if each.tier.constraint.endswith("Subdivision")]
        alone = [each for each in typed if each.is_words and each.tier is not head]
        return found or [each for each in alone if each.hints("word") or not self._parts(head)][:1]

    def _words(self) -> list[Profile]:
        texts, units = [each for each in self.lines if each.is_text], self._units(self.anchor)
        spelled = [each for each in units if self._agreement(each, texts) > _SAME_SPEECH]
        plain = [each for each in units if not any(map(each.hints, ("gloss", "pos", "other")))]
        return sorted(
            (each for each in units if each in spelled or each in plain),
            key=lambda each: (
                each not in plain or each.is_labelled,
                each.tier is not each.tier.head,
                each not in spelled,
                not each.hints("word"),
                round(each.signed, 1),
            ),
        )

    def _sentences(self) -> list[Profile]:
        texts = [each for each in self.lines if each.is_text]
        if parts := self.given.get("word") or next(iter(self.choices.tiers_for("analysis", self.group)), None):
            texts = [each for each in texts if self._agreement(each, [parts]) > _SAME_SPEECH]
        fullest = max((len(each.values) for each in texts), default=0)
        return sorted(
            texts,
            key=lambda each: (
                len(each.values) * 2 < fullest,
                each.is_aside or each.hints("gloss") or each.hints("analysis"),
                not each.hints("sentence"),
                each.is_labelled or each.is_in_wider_language,
                round(each.signed, 1),
                -round(self._agreement(each, [parts]), 1),
                len(each.tier.lineage),
            ),
        )

    def _morphs(self) -> list[Profile]:
        """The tiers that spell the speech again with more cuts. Failing those, the words may be cut by hyphens."""
        words, sentences = self.given.get("word"), self.given.get("sentence")
        if not (speech := sentences or words):
            return []

        def divides(each: Profile) -> bool:
            return bool(words and len(each.tier.annotations) > 1.03 * len(words.tier.annotations))

        def is_cut(each: Profile) -> bool:
            return divides(each) or each.signed > speech.signed + 0.02 or bool(words and each.hints("analysis"))

        texts = [each for each in self.group if each.is_text and not each.is_sounds and not each.hints("other")]
        cut = [each for each in texts if each is not words and is_cut(each) and self._spells(each, "word", "sentence")]
        cut.sort(
            key=lambda each: (
                each.hints("gloss"),
                not self._glosses_of(each),
                not divides(each),
                not each.hints("analysis"),
                -round(self._agreement(each, [words or sentences]), 1),
                each.tier is not each.tier.head,
            )
        )
        if not words or words.signed <= 0.02:
            return cut
        # Hyphens in words are boundaries if the glosses have them too, or if the sentence is spelled without.
        is_glossed = any(each.signed > words.signed / 2 or each.tier.divides for each in self._glosses_of(words))
        return [*cut, words] if is_glossed or speech.signed < words.signed / 4 else cut

    def _is_line_of_morphs(self, line: Profile) -> bool:
        """Whether the sentences are written with hyphens, and another line has a gloss with hyphens for each word."""

        def glosses_it(other: Profile) -> bool:
            pairs = [(each.text_on(line.tier), each.text_on(other.tier)) for each in self.anchor.annotations[:200]]
            alike = [is_cut_alike(morphs, glosses) for morphs, glosses in pairs if sign_count(morphs) and glosses]
            return sum(alike) * 2 > len(alike)

        return "analysis" not in self.choices.barred and line.signed > 0.1 and any(map(glosses_it, self.lines))

    def _glosses_of(self, morphs: Profile) -> list[Profile]:
        """The tiers that run alongside it, or cut it up, and do not spell it."""
        near = [*self._alongside(morphs.tier), *(each for each in self._parts(morphs.tier.head) if not each.is_sounds)]
        texts = [each for each in near if each.is_text and self._agreement(each, [morphs]) < 0.7]
        if morphs.tier.head is self.anchor:
            return [each for each in texts if each.hints("gloss") or each.signed >= morphs.signed / 2]
        return texts

    def _in_step_with(self, morphs: Profile) -> list[Profile]:
        """The tiers that cut the morphs' parent into as many parts, or that gloss each word with hyphens."""
        if not morphs.tier.head.parent:
            return []
        above, count = morphs.tier.head.parent.head, len(morphs.tier.annotations)
        found = [each for each in self._parts(above) if abs(len(each.tier.annotations) - count) <= count / 5]
        if "word" in self.given and self.given["word"].tier.head is above:
            found += [each for each in self._alongside(above) if each.signed > 0.1]
        return [each for each in found if each.is_text and self._agreement(each, [morphs]) < 0.7]

    def _give_lines_of_morphs(self) -> None:
        morphs = self.given.get("analysis")
        near = self._glosses_of(morphs) if morphs else []
        glosses = _glosses_among(near, morphs) if morphs else []
        self._give("morph_gloss", glosses or (_glosses_among(self._in_step_with(morphs), morphs) if morphs else []))
        self._give("other_gloss", [each for each in glosses if each.hints("gloss") or each.is_labelled])
        self._give("morph_pos", [each for each in near if each.hints("pos") and not self._is_of_words(each)])

    def _is_of_words(self, line: Profile) -> bool:
        """Where one annotation holds a word's morphs, an uncut value beside it speaks of the whole word."""
        words, morphs = self.given.get("word"), self.given["analysis"]
        is_uncut = bool(words and line.tier.head is words.tier.head and morphs.signed and not line.signed)
        return morphs is words or is_uncut

    def _translations(self) -> list[Profile]:
        """The lines that are named so, or else that most sentences have and that are neither speech nor glosses."""
        speech = self.given.get("sentence") or self.given.get("word") or self.given.get("analysis")
        if not speech:
            return []
        spoken = sum(bool(each.text_on(speech.tier)) for each in self.anchor.annotations[:1500])

        def is_named(each: Profile) -> bool:
            return each.hints("translation") or (each.hints("gloss") and not each.is_labelled)

        def is_likely(each: Profile) -> bool:
            is_glosses = sum(map(has_any_label, each.tokens)) * 4 > len(each.tokens)
            is_usual = len(each.values) * 2 > spoken and not each.is_closed_list
            return is_usual and not is_glosses and not self._spells(each, "sentence", "word")

        lines = [*self.lines, *(each for each in self._parts(self.anchor) if not each.is_words)]
        found = [
            each for each in lines if each.is_text and not each.hints("other") and (is_named(each) or is_likely(each))
        ]
        return sorted(
            found, key=lambda each: (len(each.values) * 2 <= spoken, not is_named(each), not each.hints("english"))
        )


def _glosses_among(lines: Iterable[Profile], morphs: Profile) -> list[Profile]:
    """There are about as many glosses as morphs, and far fewer parts of speech."""
    unnamed = [each for each in lines if each.hints("gloss") or not any(map(each.hints, ("pos", "other", "id")))]
    return sorted(
        (each for each in unnamed if each.hints("gloss") or each.variety > 0.4 * morphs.variety),
        key=lambda each: (
            not each.hints("gloss"),
            len(each.values) * 2 < len(morphs.values),
            not each.hints("english"),
            each.variety < 0.7 * morphs.variety,
        ),
    )


def _may_gloss_words(each: Profile) -> bool:
    is_named = each.hints("gloss") or each.hints("translation")
    return is_named or (each.is_labelled and not each.is_closed_list and not any(map(each.hints, ("pos", "other"))))


def _is_id(each: Profile) -> bool:
    return (each.hints("id") and each.is_words) or not (each.is_text or each.hints("other"))
