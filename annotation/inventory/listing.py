"""The inventory as people see it, with how often gold uses each morpheme and sense.

What only a pending or a blind opinion uses is not among it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice

from django.db.models import Exists, OuterRef, Prefetch, Q, QuerySet

from annotation.inventory.links import Strings, strings_of
from annotation.inventory.lookup import form_key
from annotation.models.bulk import batches
from annotation.models.morphs import Use
from lexicon.analysis import Kind
from lexicon.models import Lexicon
from lexicon.morpheme_models import Allomorph, Morpheme, Sense
from lexicon.spelling import fold
from lexicon.text_models import Token


@dataclass
class Counts:
    """Of the gold. A word or a token that has the morpheme twice counts once."""

    entry_ids: dict[int, None] = field(default_factory=dict)
    attestations: dict[int, int] = field(default_factory=dict)  # each with its tokens
    letters: Counter[str] = field(default_factory=Counter)  # what it looks like in its words

    @property
    def words(self) -> int:
        return len(self.entry_ids)

    @property
    def tokens(self) -> int:
        return sum(self.attestations.values())


def morphemes(lexicon: Lexicon) -> QuerySet[Morpheme]:
    """Those that gold uses, the grammar's, and the dictionary's affixes and simple words that have a meaning."""
    has_meaning = Exists(Sense.objects.filter(morpheme=OuterRef("pk"), in_dictionary=True))
    is_cut = Exists(Use.objects.filter(entry=OuterRef("entry"), position__gt=0))
    is_simple_word = Q(is_complex=False) & has_meaning & ~is_cut
    return _known(lexicon, Q(in_dictionary=True) & (~Q(kind=Kind.ROOT) | is_simple_word))


def visible(lexicon: Lexicon | None) -> QuerySet[Morpheme]:
    """Those, and the other headwords: derived words, phrases, and words with no meaning. With None, any lexicon's."""
    return _known(lexicon, Q(in_dictionary=True))


def _known(lexicon: Lexicon | None, is_listed: Q) -> QuerySet[Morpheme]:
    is_used = Exists(Use.objects.filter(morpheme=OuterRef("pk")))
    in_grammar = Exists(Sense.objects.filter(morpheme=OuterRef("pk"), in_grammar=True))
    return (lexicon.morphemes if lexicon else Morpheme.objects).filter(is_listed | is_used | in_grammar)


def senses() -> QuerySet[Sense]:
    """Those that the dictionary or the grammar lists, or gold uses: the dictionary's first, in its order."""
    is_current = Q(in_dictionary=True) | Q(in_grammar=True) | Exists(Use.objects.filter(sense=OuterRef("pk")))
    # An affix of the grammar that has no gloss has a sense only to be listed by.
    current = Sense.objects.filter(is_current, merged_into=None).exclude(gloss="")
    return current.order_by("-in_dictionary", "position", "pk")


def with_details(found: QuerySet[Morpheme]) -> QuerySet[Morpheme]:
    """Then `senses.all()` and `allomorphs.all()` give each morpheme's present ones, with no further query."""
    allomorphs = Allomorph.objects.filter(is_listed=True).order_by("pk")
    return found.prefetch_related(Prefetch("senses", senses()), Prefetch("allomorphs", allomorphs))


def other_forms(morpheme: Morpheme) -> list[str]:
    """Of a morpheme that was read `with_details`."""
    return list(dict.fromkeys(each.form for each in morpheme.allomorphs.all() if each.form != morpheme.form))


def count_uses(morpheme_ids: Iterable[int]) -> tuple[dict[int, Counts], dict[int, Counts]]:
    """For each of these morphemes, and for each of their senses."""
    of_morphemes: dict[int, Counts] = defaultdict(Counts)
    of_senses: dict[int, Counts] = defaultdict(Counts)
    columns = ("morpheme", "sense", "entry", "attestation", "attestation__tokens", "letters")
    for batch in batches(morpheme_ids):
        rows = Use.objects.filter(morpheme__in=batch).order_by("entry", "pk").values_list(*columns)
        for morpheme_id, sense_id, entry_id, attestation_id, tokens, letters in rows.iterator():
            for counts in (of_morphemes[morpheme_id], *([of_senses[sense_id]] if sense_id else [])):
                if entry_id not in counts.entry_ids:
                    counts.entry_ids[entry_id] = None
                    counts.letters[letters] += 1
                if attestation_id:
                    counts.attestations[attestation_id] = tokens
    return of_morphemes, of_senses


def tokens_using(uses: QuerySet[Use]) -> QuerySet[Token]:
    """As in `tokens_using(sense.uses.all())`."""
    return Token.objects.filter(standing__attestation__in=uses.values("attestation")).order_by("pk")


def homographs(morpheme: Morpheme, form: str = "") -> list[Morpheme]:
    """The others of its kind that have its form, or this one."""
    form = form or morpheme.form
    alike = Allomorph.objects.filter(lexicon=morpheme.lexicon_id, key=form_key(form)).values("morpheme")
    found = morphemes(morpheme.lexicon).filter(pk__in=alike, kind=morpheme.kind).exclude(pk=morpheme.pk)
    return [each for each in found.order_by("pk") if fold(each.form) == fold(form)]


def gold_using(uses: QuerySet[Use]) -> Iterator[tuple[str, Strings, int]]:
    """For each use, its word, the analysis that it is in, and its place there."""
    attested = [f"attestation__{name}" for name in ("spelling", "analysis", "root", "morph_gloss")]
    rows = uses.order_by("pk").values_list("position", "choice", "entry__text", "entry__standing__gold", *attested)
    for position, choice, text, gold, spelling, analysis, root, morph_gloss in rows.iterator():
        yield spelling or text, (analysis, root, morph_gloss) if analysis else strings_of(gold[choice]), position


def examples(uses: QuerySet[Use], most: int) -> list[tuple[str, Strings]]:
    """The first few words, each with its analysis."""
    found = islice(gold_using(uses), 5 * most)
    return list(dict.fromkeys((word, strings) for word, strings, _place in found))[:most]
