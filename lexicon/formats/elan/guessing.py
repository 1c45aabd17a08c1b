"""Tell which groups of tiers are speakers, and what each tier holds. The preview shows it, and the user corrects it.

A group is a top tier with all that stands under it. `group_roles.py` gives the roles within one.
"""

import re
from collections.abc import Iterable, Mapping

from lexicon.formats.elan.document import Document, Tier
from lexicon.formats.elan.group_roles import Choices, GroupRoles
from lexicon.formats.elan.profiles import Profile
from lexicon.formats.elan.voices import SpeakerTiers
from lexicon.formats.interlinear.roles import ROLES, UNREAD, check_roles, numbered, role_of
from lexicon.formats.records import FormatError
from lexicon.messages import gettext as _

TIER_FIELDS = tuple(role for role in ROLES if role not in ("title", "speaker", "start", "end"))
ROLE_PROPERTY = "morphapp.tier."


def voices_of(document: Document, chosen: Mapping[str, str]) -> list[SpeakerTiers]:
    """`chosen` names a tier for a role, without its speaker; an empty name leaves the role out."""
    _check(document, chosen)
    profiles = {tier: Profile(tier) for tier in document.tiers}
    choices = Choices.of(chosen).before(Choices.of(_noted(document)))

    def voices(choices: Choices) -> list[SpeakerTiers]:
        groups = ([profiles[tier] for tier in document.below(top)] for top in document.tiers if not top.parent)
        guessed = (GroupRoles(group, choices).voice for group in groups if any(each.values for each in group))
        return [voice for voice in guessed if voice.speech]

    if not (spoken := _spoken(voices(choices), profiles, choices)):
        return []
    tops = [voice.anchor.lineage[0] for voice in spoken]
    # Speakers who have tiers of the same names have the same roles on them.
    alike = voices(choices.before(Choices.of(mapping_of(spoken[:1]))))
    spoken = [voice for voice in alike if voice.anchor.lineage[0] in tops]
    for voice in spoken:
        _add_translations_apart(
            voice, [profiles[tier] for tier in document.tiers if tier.lineage[0] not in tops], choices
        )
    return spoken


def mapping_of(voices: Iterable[SpeakerTiers]) -> dict[str, str]:
    """The voice that says most comes first."""
    pairs = []
    for voice in sorted(voices, key=lambda voice: -len(voice.anchor.annotations)):
        pairs += [(role_of(key), tier.name) for key, tier in voice.roles.items()]
        pairs += [("other_translation", tier.name) for tier in voice.translations[1:]]
    return numbered(sorted(dict.fromkeys(pairs), key=lambda pair: TIER_FIELDS.index(pair[0])))


def _noted(document: Document) -> dict[str, str]:
    """What an export from here says of the tiers that it filled, since a short text gives little to guess by."""
    names = [each.get("NAME", "") for each in document.root.iterfind("HEADER/PROPERTY")]
    keys = [name.removeprefix(ROLE_PROPERTY) for name in names if name.startswith(ROLE_PROPERTY)]
    noted = {key: document.property(ROLE_PROPERTY + key) for key in keys if re.fullmatch(r"\w+", key)}
    tiers = {tier.name for tier in document.tiers}
    return {key: name for key, name in noted.items() if name in tiers and role_of(key) in TIER_FIELDS}


def _check(document: Document, chosen: Mapping[str, str]) -> None:
    check_roles(chosen, TIER_FIELDS)
    for wanted in chosen.values():
        if wanted and not any(wanted in (tier.name, tier.id) for tier in document.tiers):
            message = _("%(name)s has no tier “%(tier)s”. It has: %(tiers)s.")
            tiers = ", ".join(dict.fromkeys(tier.name for tier in document.tiers))
            raise FormatError(message % {"name": document.name, "tier": wanted, "tiers": tiers})


def _spoken(voices: list[SpeakerTiers], profiles: Mapping[Tier, Profile], choices: Choices) -> list[SpeakerTiers]:
    """The main voice, and those like it. Notes, gestures and titles also stand at the top."""
    speech = {voice.anchor: profiles[voice.speech] for voice in voices if voice.speech}

    def is_chosen(voice: SpeakerTiers) -> bool:
        return bool(choices.roles_of(speech[voice.anchor].tier))

    def rank(voice: SpeakerTiers) -> tuple[int, ...]:
        own = speech[voice.anchor]
        facts = is_chosen(voice), "analysis" in voice.roles, not own.is_aside, own.hints("sentence")
        return *facts, not own.is_in_wider_language, len(own.tokens)

    ranked = sorted(voices, key=rank, reverse=True)
    spoken = ranked[:1]
    for voice in ranked[1:]:
        own, main = speech[voice.anchor], speech[ranked[0].anchor]
        is_apart = all(_may_both_speak(voice.anchor, other.anchor) for other in spoken)
        is_sure = is_chosen(voice) or "analysis" in voice.roles or _stem(own.tier) == _stem(main.tier)
        if is_sure or (is_apart and _is_alike(own, main)):
            spoken.append(voice)
    return spoken


def _may_both_speak(one: Tier, other: Tier) -> bool:
    """Nobody says two things at once, so what runs along with a speaker's own sentences is not speech."""
    return bool(one.speaker and one.speaker != other.speaker) or one.takes_turns_with(other)


def _is_alike(own: Profile, main: Profile) -> bool:
    if own.is_aside or own.is_in_wider_language > main.is_in_wider_language:
        return False
    is_of_its_type = own.tier.type_name == main.tier.type_name and not own.is_closed_list
    return is_of_its_type or own.hints("sentence") or own.shares_words_with(main)


def _stem(tier: Tier) -> str:
    """`Speaker 1` and `Speaker 2` are one name."""
    return re.sub(r"\d", "", tier.name)


def _add_translations_apart(voice: SpeakerTiers, others: list[Profile], choices: Choices) -> None:
    """A translation may stand on a tier of its own, with other times, and for several speakers."""
    for each in others:
        chosen = choices.roles_of(each.tier)
        if each.tier.speaker not in ("", voice.anchor.speaker) or not each.is_text or UNREAD in chosen:
            continue
        is_guessed = not chosen and not voice.translations and each.hints("translation") and not each.tier.parent
        if "translation" in chosen or (is_guessed and "translation" not in choices.barred):
            voice.other_translations = voice.translations
            voice.roles["translation"] = each.tier
        elif "other_translation" in chosen:
            voice.other_translations.append(each.tier)
