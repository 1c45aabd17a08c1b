"""The inventory as the tests look at it."""

from annotation.inventory import listing
from annotation.models import Attestation, Use
from annotation.models.tokens import TokenStanding
from annotation.review.gold import entry_verdict
from annotation.review.standings import live_decisions
from annotation.review.token_standings import live_token_decisions, token_verdict
from lexicon.analysis import GlossedWord
from lexicon.spelling import fold


def inventory(lexicon):
    """Each morpheme as it is cited, with its glosses. Homographs stand one after another."""
    found = listing.with_details(listing.morphemes(lexicon).order_by("form", "kind", "pk"))
    return [(str(each), *(sense.gloss for sense in each.senses.all())) for each in found]


def sense_of(lexicon, cited, gloss):
    senses = listing.senses().filter(morpheme__lexicon=lexicon, gloss=gloss)
    (found,) = [each for each in senses if str(each.morpheme) == cited]
    return found


def gold_of(lexicon, word):
    standings = lexicon.standings.filter(entry__text=word).order_by("pk")
    return [(each["analysis"], each["morph_gloss"]) for standing in standings for each in standing.gold]


def token_gold(lexicon):
    standings = TokenStanding.objects.filter(text__lexicon=lexicon).exclude(attestation=None).order_by("pk")
    return [(each.attestation.analysis, each.attestation.morph_gloss) for each in standings]


def assert_all_agree(lexicon):
    """Gold is what its decisions say now, and each of its morphs has one use, which shows its morpheme and sense."""
    shown = set(listing.morphemes(lexicon).values_list("pk", flat=True))
    current = set(listing.senses().filter(morpheme__lexicon=lexicon).values_list("pk", flat=True))

    def check(choice, uses):
        morphs = GlossedWord.read(choice["analysis"], choice["root"], choice["morph_gloss"]).morphs
        uses = list(uses.order_by("position"))
        assert [each.gloss for each in morphs] == [each.sense.gloss if each.sense else "" for each in uses], choice
        for morph, use in zip(morphs, uses, strict=True):
            assert use.morpheme_id in shown and (not use.sense or use.sense_id in current), choice
            assert not use.sense or use.sense.morpheme_id == use.morpheme_id, choice
            forms = [part for each in use.morpheme.allomorphs.all() for part in fold(each.form).split("…")]
            assert fold(morph.form) in forms, (choice, forms)
            # The strings cannot say which of two morphs that are spelt alike is the root.
            is_plain = len({each.form for each in morphs}) == len(morphs) > 1
            assert not is_plain or use.morpheme.kind in (morph.kind, "root", "circumfix"), (choice, use.morpheme)

    for standing in lexicon.standings.select_related("entry"):
        entry = standing.entry
        gold = [] if entry.deleted else entry_verdict(live_decisions([entry.pk])[entry.pk], lexicon, entry.text).gold
        uses = Use.objects.filter(entry=entry, attestation=None)
        assert not uses.filter(choice__gte=len(gold))
        for number, choice in enumerate(gold):
            check(choice, uses.filter(choice=number))
        attested = list(entry.attestations.filter(tokens__gt=0).values("analysis", "morph_gloss"))
        for choice in standing.gold:
            assert any(choice["analysis"] == each["analysis"] for each in [*gold, *attested]), choice
            assert choice["morph_gloss"] in ["", *(each["morph_gloss"] for each in [*gold, *attested])], choice
    for standing in TokenStanding.objects.filter(text__lexicon=lexicon, token__deleted=False):
        assert standing.gold == token_verdict(live_token_decisions([standing.pk])[standing.pk], lexicon).gold
    for attestation in Attestation.objects.filter(lexicon=lexicon):
        assert attestation.tokens == attestation.token_standings.count()
        if attestation.tokens:
            check(vars(attestation), attestation.uses)
        else:
            assert not attestation.uses.exists()
