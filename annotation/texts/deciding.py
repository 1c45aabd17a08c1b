"""Decide tokens. The rules are those of entries, in `review/`, and so is the undo."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from annotation.access import require
from annotation.grammar.editing import base_pack
from annotation.inventory.links import link_picked
from annotation.models import Action, Decision
from annotation.models.bulk import batches, insert_rows
from annotation.models.tokens import TokenStanding
from annotation.review.attested import is_among
from annotation.review.deciding import (
    Outcome,
    Ruling,
    check_text,
    first_few,
    is_for_curator,
    locked_with_policy,
    new_decision,
    read_choice,
    refuse_second_try,
    sent_before,
)
from annotation.review.follow_up import FollowUp
from annotation.review.gold import Choice
from annotation.review.homographs import homographs
from annotation.review.standings import refresh
from annotation.review.token_standings import refresh_tokens, token_answer
from annotation.texts.blind import is_blind_token
from lexicon.analysis import glosses_in
from lexicon.messages import UserError
from lexicon.models import Entry, Lexicon, Role
from lexicon.morpheme_models import Sense
from lexicon.spelling import fold, normal


@dataclass(frozen=True)
class TokenRuling:
    """What a person holds of one token, and the first proposal that they were looking at."""

    token_id: int
    version: int
    choice: Mapping[str, str]
    shown: str = ""
    shown_gloss: str = ""
    senses: tuple[int, ...] = ()  # those that they picked in the editor


def decide_tokens(
    lexicon: Lexicon,
    user: User,
    rulings: Sequence[TokenRuling],
    *,
    request_id: str = "",
    kind: Decision.Kind | None = None,
    later: FollowUp | None = None,
) -> Outcome:
    """Record decisions as one action, all or none. The outcome's conflicts are tokens."""
    role = require(lexicon, user, Role.CURATOR if kind == Decision.Kind.SETTLED else Role.ANNOTATOR)
    follow_up = later or FollowUp()
    with locked_with_policy(lexicon) as tally:
        if earlier := sent_before(lexicon, user, request_id):
            rivals = Decision.on_tokens.filter(action=earlier, rival=True)
            return Outcome(earlier, list(rivals.values_list("token", flat=True)))
        standings = standings_of(lexicon, [each.token_id for each in rulings])
        for standing, ruling in zip(standings, rulings, strict=True):
            if is_for_curator(standing, ruling.version, role):
                refuse_second_try(Decision.on_tokens.filter(token=standing.pk), user)
        action = Action.objects.create(
            lexicon=lexicon,
            user=user,
            kind=Action.Kind.GLOSS,
            request_id=request_id,
            summary=first_few([each.token.form[:80] for each in standings]),
            data={"text": standings[0].text_id},
        )
        entries = homographs(lexicon, (each.token.form for each in standings))
        decisions = [
            _decision(lexicon, standing, ruling, entries[standing.token.form], kind, role)
            for standing, ruling in zip(standings, rulings, strict=True)
        ]
        for decision in decisions:
            decision.action = action
        insert_rows(decisions)
        for senses in dict.fromkeys(each.senses for each in rulings if each.senses):
            tokens = [each.token_id for each in rulings if each.senses == senses]
            link_picked(lexicon, Decision.on_tokens.filter(action=action, token__in=tokens), senses)
        entry_ids = refresh_tokens(lexicon, tally, [each.pk for each in standings])
        follow_up.gold_changed += refresh(lexicon, tally, sorted(entry_ids))
    if not later:
        follow_up.run(lexicon, user)
    return Outcome(action, [each.token_id or 0 for each in decisions if each.rival])


def standings_of(lexicon: Lexicon, token_ids: Sequence[int]) -> list[TokenStanding]:
    ours = TokenStanding.objects.filter(text__lexicon=lexicon).select_related("token__entry", "attestation")
    found = {standing.pk: standing for batch in batches(token_ids) for standing in ours.filter(pk__in=batch)}
    if not 0 < len(found) == len(token_ids):
        raise UserError(_("Each decision must name a different word in this lexicon's texts."))
    if gone := next((each.token for each in found.values() if each.token.deleted), None):
        raise UserError(_("“%(word)s” was changed or taken out of its sentence meanwhile.") % {"word": gone})
    return [found[pk] for pk in token_ids]


def _decision(
    lexicon: Lexicon,
    standing: TokenStanding,
    ruling: TokenRuling,
    alike: Sequence[Entry],
    kind: Decision.Kind | None,
    role: int,
) -> Decision:
    check_text(ruling.shown + ruling.shown_gloss)
    word = word_of(standing)
    choice = read_choice(base_pack(lexicon), word, ruling.choice)
    as_shown = fold(choice["analysis"]) == fold(ruling.shown) and choice["morph_gloss"] == normal(ruling.shown_gloss)
    decision = new_decision(
        lexicon,
        standing,
        Ruling(word.pk, ruling.version, [choice], model_number=lexicon.tally.model_number),
        [choice],
        shown=normal(ruling.shown),
        blind=is_blind_token(lexicon, standing),
        kind=kind or (Decision.Kind.ACCEPTED if as_shown else Decision.Kind.CORRECTED),
        role=role,
        answer=token_answer,
    )
    decision.token_id, decision.spelling = standing.pk, word.text
    decision.entry_id = _homograph_for(choice, word.pk, alike, ruling.senses)
    return decision


def word_of(standing: TokenStanding) -> Entry:
    """The token's entry, spelt as the token is: the entry may have been respelt since. Never save it."""
    entry, form = standing.token.entry, normal(standing.token.form)
    assert entry  # Punctuation has no standing.
    return entry if fold(entry.text) == fold(form) else Entry(pk=entry.pk, text=form, lexicon_id=entry.lexicon_id)


def _homograph_for(choice: Choice, present: int, entries: Sequence[Entry], picked: Sequence[int]) -> int:
    """The entry whose sense was picked, or that has this analysis already, or else its meaning, or else its root."""
    glosses = {fold(each) for each in glosses_in(choice["morph_gloss"])}
    senses = Sense.objects.filter(pk__in=picked).select_related("morpheme")
    # A sense that was picked may have been typed over with the gloss of another homograph.
    picked_entries = {each.morpheme.entry_id for each in senses if each.is_provisional or fold(each.gloss) in glosses}

    def fit(entry: Entry) -> tuple[bool, ...]:
        means = not glosses.isdisjoint(glosses_in(fold(entry.gloss).replace(",", " ")))
        has_root = bool(entry.root) and fold(entry.root) == fold(choice["root"])
        return entry.pk in picked_entries, is_among(choice, entry.standing.gold), means, has_root, entry.pk == present

    return max(entries, key=fit).pk if entries else present
