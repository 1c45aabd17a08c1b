"""Give several tokens, decided ones too, what a person has made of one of them. It is that person's decision on each.

*desan* is changed from `bring-LV` to `bring-NMLZ`. Other tokens of *desan* get its whole analysis. In another word,
such as *kita-an*, only the `-an` changes.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from annotation.grammar.editing import base_pack
from annotation.inventory.offering import outlooks
from annotation.models import Action
from annotation.models.tokens import TokenStanding
from annotation.review.deciding import read_choice
from annotation.texts.blind import is_blind_token
from annotation.texts.deciding import TokenRuling, decide_tokens, standings_of, word_of
from lexicon.analysis import GlossedWord, Morph
from lexicon.messages import UserError
from lexicon.models import Lexicon
from lexicon.spelling import fold

# A morph's form and kind, and the gloss that it is to have.
_Glosses = Mapping[tuple[str, str], str]


@dataclass(frozen=True)
class Reglossed:
    action: Action
    decided: list[int]
    passed_over: list[str]  # words that lack the morph, or wait for blind work


def regloss(lexicon: Lexicon, user: User, edited: TokenRuling, others: Mapping[int, int]) -> Reglossed:
    """`others` has each further token with the version that the person saw."""
    first, *rest = standings_of(lexicon, [edited.token_id, *others])
    if is_blind_token(lexicon, first):
        raise UserError(_("“%(word)s” waits for blind work, so gloss it in its text.") % {"word": first.token})
    word = GlossedWord.read(**read_choice(base_pack(lexicon), word_of(first), edited.choice))
    glosses, fold_word = _to_pass_on(lexicon, first, word, edited.senses), lexicon.writing_system.fold
    rulings, passed_over = [edited], []
    for standing in rest:
        is_same_word = fold_word(standing.token.form) == fold_word(first.token.form)
        choice = edited.choice if is_same_word else _with_glosses(standing, glosses)
        if not choice or is_blind_token(lexicon, standing):
            passed_over.append(standing.token.form)
        else:
            senses = edited.senses if is_same_word else _senses_after(standing, glosses, edited.senses)
            rulings.append(TokenRuling(standing.pk, others[standing.pk], choice, senses=senses))
    action = decide_tokens(lexicon, user, rulings).action
    return Reglossed(action, [each.token_id for each in rulings], passed_over)


def _key(morph: Morph) -> tuple[str, str]:
    return fold(morph.form), morph.kind


def _present(standing: TokenStanding) -> list[tuple[Morph, int | None]]:
    """The morphs of its gold, each with its sense."""
    if not standing.attestation:
        return []
    senses = standing.attestation.uses.order_by("position").values_list("sense", flat=True)
    return list(zip(GlossedWord.read(**standing.gold[0]).morphs, senses, strict=False))


def _to_pass_on(lexicon: Lexicon, standing: TokenStanding, word: GlossedWord, picked: tuple[int, ...]) -> _Glosses:
    """The morphs whose sense was changed. If the word was saved as it was, or had no gold, all of them."""
    before = {(_key(morph), morph.gloss, sense_id) for morph, sense_id in _present(standing)}
    senses = [each.sense and each.sense.pk for each in outlooks(lexicon, word, word_of(standing).pk, picked)]
    changed = [each for each, pk in zip(word.morphs, senses, strict=True) if (_key(each), each.gloss, pk) not in before]
    return {_key(morph): morph.gloss for morph in changed or word.morphs if morph.gloss}


def _with_glosses(standing: TokenStanding, glosses: _Glosses) -> dict[str, str] | None:
    """None if its gold has none of these morphs, or has one twice, in different senses."""
    if not standing.gold:
        return None
    word = GlossedWord.read(**standing.gold[0])
    shared = {(_key(morph), morph.gloss) for morph in word.morphs if _key(morph) in glosses}
    if not word.glosses_match or not shared or len(shared) > len(dict(shared)):
        return None
    word = word.with_morphs([replace(morph, gloss=glosses.get(_key(morph), morph.gloss)) for morph in word.morphs])
    return {"analysis": word.analysis, "root": word.root, "morph_gloss": word.morph_gloss}


def _senses_after(standing: TokenStanding, glosses: _Glosses, picked: tuple[int, ...]) -> tuple[int, ...]:
    """The morphs that do not change stay with their homographs."""
    return (*(pk for morph, pk in _present(standing) if pk and _key(morph) not in glosses), *picked)
