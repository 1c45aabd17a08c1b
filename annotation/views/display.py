"""Entries as plain data for the screen, with nothing in it that this person may not see."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache, partial
from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from annotation.access import hides_proposal, is_blind
from annotation.engines.base import Json, Step
from annotation.grammar.editing import analyzer_class_of
from annotation.models import Decision, Standing, Status
from annotation.models.plain_sql import select
from annotation.review.gold import entry_verdict
from annotation.review.standings import live_decisions
from lexicon.analysis import GlossedWord, Kind, without_style_codes
from lexicon.models import Lexicon
from lexicon.spelling import normal

# A skip is a row with no text.
_NOTES_AND_SKIPS = """
    SELECT annotation_note.id, entry_id, user_id, username, text
    FROM annotation_note JOIN auth_user ON auth_user.id = user_id WHERE entry_id IN %s
    UNION ALL SELECT id, entry_id, user_id, NULL, NULL FROM annotation_skip WHERE entry_id IN %s AND user_id = %s
    ORDER BY 1
"""


def layout(analysis: str, root: str, morph_gloss: str) -> list[Json]:
    """A chip for each segment. Its `parts` are letters and infixes by turns; its gloss goes under it."""
    return [dict(chip) for chip in _chips(analysis, root, morph_gloss)]


@lru_cache(maxsize=2000)
def _chips(analysis: str, root: str, morph_gloss: str) -> list[Json]:
    """A row is sent again with its save, and a text repeats its words."""
    word = GlossedWord.read(analysis, root, morph_gloss)
    return [
        {"sign": each.segment.sign, "kind": each.kind.value, "parts": each.segment.stretches(), "gloss": each.gloss}
        | ({"has_prefix": each.has_prefix} if each.kind == Kind.ROOT and each.segment.infixes else {})
        for each in word.columns()
    ]


def steps(derivation: Iterable[Sequence[str]]) -> list[tuple[str, str]]:
    translate = partial(_translated, get_language())
    return [Step(*step).worded(translate) for step in derivation]


@lru_cache(maxsize=2000)
def _translated(language: str, rule: str) -> str:
    """A page has the same few rules a hundred times. `language` is the active one, and only parts the cache."""
    return _(rule)


def shown_choice(choice: Mapping[str, Any], has_morphs: bool) -> Json:
    shown = dict(choice)
    if "derivation" in shown:
        shown["derivation"] = steps(shown["derivation"])
    if has_morphs and choice["analysis"]:
        shown["chips"] = layout(choice["analysis"], choice["root"], choice["morph_gloss"])
        if choice["morph_gloss"] and not any(chip["gloss"] for chip in shown["chips"]):
            shown["loose_gloss"] = choice["morph_gloss"]  # It does not match the morphs, so it stands under them all.
    return shown


def told_of(lexicon: Lexicon, proposed_again: list[int]) -> list[int]:
    """That a hidden proposal has changed would be a hint."""
    return [] if lexicon.blind_hides_proposal else proposed_again


def is_sealed(standing: Standing) -> bool:
    """Blind opinions are shown to nobody but their author until both are in."""
    return standing.blind and standing.status in (Status.PENDING, Status.DELETED)


def visible_decisions(standing: Standing, user: User) -> list[Decision]:
    """An entry's history, newest first. While it waits for blind work, even undone decisions would be a hint."""
    decisions = standing.entry.decisions.select_related("action__user").order_by("-pk")
    if is_sealed(standing) or is_blind(standing.lexicon, standing):
        decisions = decisions.filter(action__user=user)
    return list(decisions)


def _notes_and_skips(
    lexicon: Lexicon, standings: Sequence[Standing], user: User
) -> tuple[dict[int, list[Json]], set[int]]:
    """The notes that this person may see, and the entries that they have skipped."""
    blind = {standing.pk for standing in standings if is_blind(lexicon, standing)}
    entry_ids, notes, skipped = [each.pk for each in standings], defaultdict(list), set()
    for _pk, entry_id, user_id, name, text in select(_NOTES_AND_SKIPS, entry_ids, entry_ids, user.pk):
        if text is None:
            skipped.add(entry_id)
        elif user_id == user.pk or entry_id not in blind:
            notes[entry_id].append({"by": name, "text": text})
    return notes, skipped


def _offer(decision: Decision, has_morphs: bool) -> Json:
    """It names the file that offers it, or else the earlier spelling for which it was gold."""
    from_file = decision.kind == Decision.Kind.OFFERED
    return {
        "choices": [shown_choice(choice, has_morphs) for choice in decision.choices],
        "file": decision.action.summary if from_file else "",
        "spelling": "" if from_file else normal(decision.spelling),
    }


def rows(lexicon: Lexicon, user: User, standings: Sequence[Standing]) -> list[Json]:
    has_morphs = analyzer_class_of(lexicon).has_morphs
    notes, skipped = _notes_and_skips(lexicon, standings, user)
    decisions = live_decisions(
        [each.pk for each in standings if each.second_look or each.status in (Status.PENDING, Status.DISPUTED)]
    )
    found = []
    for standing in standings:
        entry = standing.entry
        is_hidden = hides_proposal(lexicon, standing)
        proposal = None if is_hidden else getattr(entry, "proposal", None)
        verdict = entry_verdict(decisions[standing.pk], lexicon, entry.text)
        opinions = [
            {
                "by": str(decision.action.user or ""),
                "own": decision.action.user_id == user.pk,
                "choices": [shown_choice(choice, has_morphs) for choice in decision.choices],
            }
            for decision in verdict.opinions
            if not standing.gold and (decision.action.user_id == user.pk or not is_sealed(standing))
        ]
        found.append(
            {name: getattr(entry, name) for name in ("id", "homograph", "root", "pos")}
            | {name: without_style_codes(getattr(entry, name)) for name in ("gloss", "example", "translation")}
            | {name: getattr(standing, name) for name in ("status", "version", "flagged")}
            | {
                "text": entry.normal,
                "blind": is_blind(lexicon, standing),
                "blind_dispute": standing.blind and standing.status == Status.DISPUTED,
                "skipped": standing.pk in skipped,
                "gold": [shown_choice(choice, has_morphs) for choice in standing.gold],
                "opinions": opinions,
                "offers": [] if is_hidden else [_offer(each, has_morphs) for each in verdict.offers],
                "proposals": [shown_choice(answer, has_morphs) for answer in proposal.answers] if proposal else [],
                "model": proposal.model_number if proposal else None,
                "notes": notes[standing.pk],
            }
        )
    return found
