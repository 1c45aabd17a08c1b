"""Add to an entry's gold the analyses that its tokens have."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from annotation.models import Status, Tally
from annotation.models.tokens import Attestation
from annotation.review.gold import MAX_CHOICES, Choice, Verdict
from lexicon.analysis import is_complete
from lexicon.spelling import fold

ORIGIN = "text"


def choice_of(attestation: Attestation) -> Choice:
    """As it joins the entry's gold. `?-PL` is no gloss to teach or export, so only its morphs join."""
    morph_gloss = attestation.morph_gloss if is_complete(attestation.morph_gloss) else ""
    return {"analysis": attestation.analysis, "root": attestation.root, "morph_gloss": morph_gloss}


def attestations_of(tally: Tally, entry_ids: Iterable[int]) -> dict[int, list[Attestation]]:
    """The commonest first."""
    found = defaultdict(list)
    if tally.has_texts:
        for each in Attestation.objects.filter(entry__in=entry_ids, tokens__gt=0).order_by("-tokens", "pk"):
            found[each.entry_id].append(each)
    return found


def with_attested(verdict: Verdict, spelling: str, attestations: Sequence[Attestation]) -> Verdict:
    """A person who decides the entry has seen what its tokens gave it, so only later tokens add to that decision."""
    if not attestations or verdict.status not in (None, Status.GOLD):
        return verdict
    informed = [each for each in verdict.opinions if each.is_personal and not each.rival]
    decided_at = max((each.action_id for each in informed), default=0)
    gold = list(verdict.gold)
    for attestation in attestations:
        # A root that was respelt as a morpheme keeps its gold, though the texts spell it as before.
        is_of_this_word = fold(spelling) in (attestation.spelling, fold(attestation.analysis))
        if is_of_this_word and attestation.newest >= decided_at:
            _add(gold, choice_of(attestation))
    if not gold:
        return verdict
    # As many as one decision may hold, so that the word review can still edit them.
    most = max(MAX_CHOICES, len(verdict.gold))
    return replace(verdict, status=Status.GOLD, gold=gold[:most], origin=verdict.origin or ORIGIN)


def is_among(choice: Choice, gold: Sequence[Choice]) -> bool:
    return any(
        fold(each["analysis"]) == fold(choice["analysis"]) and choice["morph_gloss"] in ("", each["morph_gloss"])
        for each in gold
    )


def _add(gold: list[Choice], choice: Choice) -> None:
    if is_among(choice, gold):
        return
    for index, each in enumerate(gold):
        if fold(each["analysis"]) == fold(choice["analysis"]) and not each["morph_gloss"]:
            gold[index] = each | {"morph_gloss": choice["morph_gloss"]}
            return
    gold.append(choice)
