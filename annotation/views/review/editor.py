"""What the editor says as one types: how the analysis reads, whether it spells the word, and what its morphs are.

Typing `p-adis` for *padis* is answered with

    {"choice": {"analysis": "p-adis", "root": "adis", "morph_gloss": "CAUS-bring", "chips": [...]},
     "spells": True, "new_morphs": [], "new_labels": [], "full_line": "CAUS-bring",
     "morphs": [{"cited": "p-", "sense": 12, "offers": [{"id": 12, "gloss": "CAUS", ...}, ...]}, ...]}
"""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace

from django.db.models import QuerySet

from annotation.engines.base import Analyzer, Item, Json
from annotation.grammar.editing import analyzer_class_of, base_pack
from annotation.inventory.offering import Offer, Outlook, completions, new_labels, outlooks
from annotation.learning.versions import current_analyzer, item_of
from annotation.models.morphs import Use
from annotation.review import deciding
from annotation.review.gold import Choice
from annotation.views import display
from annotation.views.review import details
from annotation.views.review.bodies import choice_in, ids, value
from lexicon.analysis import UNKNOWN, GlossedWord, Kind, Morph, escape, without_style_codes
from lexicon.models import Entry, Lexicon
from lexicon.morpheme_models import Sense

MAX_SEARCHED_FOR_A_ROOT = 20
MAX_GUESSED_GLOSSES = 3
_AT_THE_START = (Kind.ROOT, Kind.PREFIX, Kind.PROCLITIC, Kind.REDUPLICANT)
_FURTHER_ON = (*_AT_THE_START, Kind.SUFFIX, Kind.ENCLITIC)


@dataclass(frozen=True)
class Typed:
    """The editor's fields. A root or a gloss line that is empty is to be filled in."""

    choice: dict[str, str]
    find: bool = False  # the best analysis for the root given is to take the place of the one typed
    picked: Collection[int] = ()  # the senses that were chosen from the offers

    @classmethod
    def read(cls, body: Json, may_find: bool) -> "Typed":
        return cls(choice_in(body), may_find and bool(body.get("find")), ids(body, "senses"))


def check_typed(
    lexicon: Lexicon,
    entry: Entry,
    typed: Typed,
    held: QuerySet[Use],
    glosses_for: Callable[[Choice], str] | None = None,
) -> Json:
    """`held` are the morphs of the gold that is being edited. `glosses_for` proposes in the word model's place."""
    if not analyzer_class_of(lexicon).has_morphs:
        return _check_marks(lexicon, entry, typed.choice)
    analyzer, given = current_analyzer(lexicon), typed.choice
    if analyzer and typed.find:
        given = given | {"analysis": _best_with_root(lexicon, analyzer, entry, given["root"]) or given["analysis"]}
    choice = deciding.read_choice(base_pack(lexicon), entry, given)
    check = analyzer.check(replace(item_of(entry), root=choice["root"]), choice["analysis"]) if analyzer else None
    if not choice["morph_gloss"]:
        choice["morph_gloss"] = glosses_for(choice) if glosses_for else check.morph_gloss if check else ""
        choice["morph_gloss"] = _with_picked(lexicon, entry, GlossedWord.read(**choice), typed.picked).morph_gloss
    word = GlossedWord.read(**choice)
    picked = list(dict.fromkeys([*typed.picked, *held.exclude(sense=None).values_list("sense", flat=True)]))
    found = outlooks(lexicon, word, entry.pk, picked)
    unknown = {morph.form for morph, outlook in zip(word.morphs, found, strict=True) if outlook.is_new_morpheme}
    fresh_glosses = [morph.gloss for morph, outlook in zip(word.morphs, found, strict=True) if not outlook.sense]
    return {
        "choice": display.shown_choice(choice, has_morphs=True) | {"senses": picked},
        "spells": check.spells if check else None,
        # An engine knows an affix in every script and shape, of which the inventory may list only one.
        "new_morphs": [form for form in check.new_morphs if form in unknown] if check else [],
        "new_labels": new_labels(lexicon, fresh_glosses),
        "full_line": _line_of(word, [morph.gloss or UNKNOWN for morph in word.morphs]),
        "morphs": _morphs(word, found, check.glosses if check else ()) if word.glosses_match else [],
    }


def _check_marks(lexicon: Lexicon, entry: Entry, given: dict[str, str]) -> Json:
    """For a sentence with sandhi marks: the tones and tone groups that follow from them."""
    choice = deciding.read_choice(base_pack(lexicon), entry, given)
    return {"choice": {**choice, "detail": details.marker(lexicon).detail(Item(entry.normal), choice["analysis"])}}


def _best_with_root(lexicon: Lexicon, analyzer: Analyzer, entry: Entry, root: str) -> str:
    fold = lexicon.writing_system.fold
    answers = analyzer.propose(replace(item_of(entry), root=root), MAX_SEARCHED_FOR_A_ROOT)
    return next((answer.analysis for answer in answers if fold(answer.root) == fold(root)), "")


def _with_picked(lexicon: Lexicon, entry: Entry, word: GlossedWord, picked: Collection[int]) -> GlossedWord:
    """A morph that was completed from the inventory has the gloss that it was offered with."""
    if not picked:
        return word
    glosses = [
        next((each.sense.gloss for each in outlook.offers if each.sense and each.sense.pk in picked), morph.gloss)
        for morph, outlook in zip(word.morphs, outlooks(lexicon, word, entry.pk), strict=True)
    ]
    return word.with_glosses(glosses)


def _line_of(word: GlossedWord, glosses: Sequence[str]) -> str:
    morphs = [replace(morph, gloss=gloss) for morph, gloss in zip(word.morphs, glosses, strict=True)]
    return word.with_morphs(morphs).morph_gloss


def _morphs(word: GlossedWord, found: Sequence[Outlook], guessed: Sequence[Sequence[str]]) -> list[Json]:
    """In the order of their glosses, which is not always theirs: `c<m>ebu` is `<AV>shoot`."""
    numbered = _line_of(word, [str(number) for number in range(len(word.morphs))])
    guessed = guessed if len(guessed) == len(word.morphs) else [()] * len(word.morphs)
    in_order = map(int, re.findall(r"\d+", numbered))
    return [_morph(word.morphs[number], found[number], guessed[number]) for number in in_order]


def _morph(morph: Morph, outlook: Outlook, guessed: Sequence[str]) -> Json:
    """The model may know of glosses that are no senses yet, as for an allomorph that a sound rule makes."""
    offers = [_offer(each) for each in outlook.offers]
    others = [gloss for gloss in guessed if gloss and gloss not in {each["gloss"] for each in offers}]
    guesses = [{"id": None, "gloss": gloss, "written": escape(gloss)} for gloss in others[:MAX_GUESSED_GLOSSES]]
    return {
        "cited": morph.kind.cite(morph.form),
        "kind": morph.kind.value,
        "offers": offers or guesses,
        "sense": outlook.sense.pk if outlook.sense else None,
        "is_new_sense": bool(morph.gloss) and not outlook.sense,
        "names": outlook.names.pk if outlook.names else None,
    }


def _offer(offer: Offer) -> Json:
    sense = offer.sense or Sense()
    definition = without_style_codes(sense.definition or sense.meaning)
    return {
        "id": sense.pk,
        "morpheme": offer.morpheme.pk,
        "gloss": sense.gloss,
        "written": escape(sense.gloss),
        "definition": "" if definition == sense.gloss else definition,
        "pos": sense.pos,
        "uses": offer.uses,
    }


def complete_morph(lexicon: Lexicon, word: str, body: Json) -> Json:
    """For the morph at the caret: its `letters` so far, the letters `before` it, and whether it `is_infix`."""
    before, letters = value(body, "before", str), value(body, "letters", str)
    deciding.check_text(before + letters)
    kinds = (Kind.INFIX,) if body.get("is_infix") else _FURTHER_ON if before else _AT_THE_START
    return {
        "completions": [
            _offer(each)
            | {"form": escape(each.form), "kind": each.morpheme.kind, "cited": Kind(each.morpheme.kind).cite(each.form)}
            for each in completions(lexicon, word, before, letters, kinds)
        ]
    }
