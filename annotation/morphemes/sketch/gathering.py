"""Read a lexicon's gold for the sketch. Proposals, and opinions that are not gold yet, are no part of it."""

from collections import defaultdict
from collections.abc import Iterator

from annotation.models import Status
from annotation.models.morphs import Use
from annotation.models.tokens import Attestation
from annotation.morphemes.sketch.evidence import GoldWord
from annotation.review.attested import choice_of, is_among
from lexicon.analysis import GlossedWord, Kind
from lexicon.models import Lexicon
from lexicon.spelling import fold


def gold_words(lexicon: Lexicon) -> Iterator[GoldWord]:
    """Those of the texts, the commonest first, and then those that are gold only as entries."""
    classes = _stem_classes(lexicon)
    attested: dict[int, list[Attestation]] = defaultdict(list)
    alike: dict[tuple[int, str, str, str], list[Attestation]] = defaultdict(list)
    for each in lexicon.attestations.filter(tokens__gt=0).order_by("-tokens", "pk"):
        attested[each.entry_id].append(each)
        alike[each.entry_id, each.spelling, fold(each.analysis), each.morph_gloss].append(each)
    for first, *others in alike.values():
        yield GoldWord(
            first.entry_id,
            GlossedWord.read(first.analysis, first.root, first.morph_gloss, first.spelling),
            classes.get((first.entry_id, first.pk), ""),
            sum(each.tokens for each in (first, *others)),
            tuple(each.pk for each in (first, *others)),
        )
    standings = lexicon.standings.filter(status=Status.GOLD, entry__is_sentence=False).order_by("pk")
    for entry_id, text, gold in standings.values_list("pk", "entry__text", "gold").iterator():
        in_texts = [choice_of(each) for each in attested[entry_id]]
        for choice in gold:
            if not is_among(choice, in_texts):
                word = GlossedWord.read(choice["analysis"], choice["root"], choice["morph_gloss"], fold(text))
                yield GoldWord(entry_id, word, classes.get((entry_id, None), ""))


def _stem_classes(lexicon: Lexicon) -> dict[tuple[int, int | None], str]:
    """By entry and attestation: the part of speech of the root's sense, or else of the root's headword or the word."""
    roots = Use.objects.filter(morpheme__lexicon=lexicon, morpheme__kind=Kind.ROOT).order_by("-choice", "-position")
    rows = roots.values_list("entry", "attestation", "sense__pos", "morpheme__entry__pos", "entry__pos")
    return {(entry_id, attestation_id): next(filter(None, named), "") for entry_id, attestation_id, *named in rows}
