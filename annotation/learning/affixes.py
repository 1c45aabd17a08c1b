"""The affixes that a model has found in the dictionary, and an expert's rulings on them."""

from collections.abc import Iterable
from dataclasses import replace

from django.contrib.auth.models import User

from annotation.engines.base import FoundAffix
from annotation.engines.grammar import Edit, Row
from annotation.engines.learner.declarations import RULINGS, SPLIT, kind_of, learner_leads
from annotation.grammar.editing import base_pack, current_pack
from annotation.learning.training import edit_grammar
from annotation.learning.versions import current_analyzer
from lexicon.analysis import AFFIX_SIGN, affix_letters, without_style_codes
from lexicon.models import Lexicon, entry_key
from lexicon.spelling import normal


def has_affixes_page(lexicon: Lexicon) -> bool:
    """The other packs come with their affixes."""
    return learner_leads(base_pack(lexicon))


def affixes_of(lexicon: Lexicon) -> list[FoundAffix]:
    """The commonest first, with the rulings as they stand now: the model may be a training behind."""
    analyzer, rulings = current_analyzer(lexicon), _rulings(lexicon)
    found = {each.affix: each for each in (analyzer.affixes_found() if analyzer else ())}
    unseen = [FoundAffix(affix, kind_of(affix) or "", 0, ()) for affix in rulings if affix not in found]
    return [_ruled(each, rulings.get(each.affix)) for each in (*found.values(), *unseen)]


def meanings_of_examples(lexicon: Lexicon, listed: Iterable[FoundAffix]) -> dict[str, str]:
    """An affix is glossed by what it does to the meanings of its words."""
    words = {word for each in listed for word, _ in each.examples}
    entries = lexicon.entries.filter(key__in=set(map(entry_key, words)), deleted=False).exclude(gloss="")
    fold = current_pack(lexicon).writing.fold
    meanings = {fold(text): gloss for text, gloss in entries.order_by("-pk").values_list("text", "gloss")}
    return {word: without_style_codes(meanings.get(word, "")) for word in words}


def ruling_on(lexicon: Lexicon, affix: str) -> FoundAffix:
    """With no count or examples: those need the model, which is a new one after each ruling."""
    return _ruled(FoundAffix(affix, kind_of(affix) or "", 0, ()), _rulings(lexicon).get(normal(affix)))


def rule_on(
    lexicon: Lexicon, user: User, affix: str, ruling: str, parts: str = "", gloss: str = "", request_id: str = ""
) -> None:
    """With no `ruling`, the earlier one is taken back. A training follows."""
    before, after = _rulings(lexicon).get(normal(affix)), None
    if ruling:
        kind = kind_of(affix)
        # The side is known, so the hyphen at the edge need not be typed.
        split = kind.cite(affix_letters(AFFIX_SIGN.join(parts.replace(AFFIX_SIGN, " ").split()))) if kind else parts
        cells = {"parts": split} if ruling == SPLIT else {"gloss": gloss}
        after = RULINGS.read({"affix": affix, "ruling": ruling, **cells})
    if after != before:
        edit_grammar(lexicon, user, [Edit(RULINGS.name, before, after)], request_id)


def _rulings(lexicon: Lexicon) -> dict[str, Row]:
    return {row["affix"]: row for row in current_pack(lexicon).tables.get(RULINGS.name, ())}


def _ruled(found: FoundAffix, row: Row | None) -> FoundAffix:
    if row:
        return replace(found, ruling=row["ruling"], parts=row["parts"], gloss=row["gloss"] or found.gloss)
    return replace(found, ruling="", parts="", gloss="" if found.ruling and not found.listed else found.gloss)
