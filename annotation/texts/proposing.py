"""Propose for the tokens of some sentences, from the glosser and from what their entries have now."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from annotation.access import hides_proposal
from annotation.engines.base import Answer
from annotation.inventory.outdated import Rule, rules_since
from annotation.learning.answers import answers_in
from annotation.learning.running_glossers import current_glosser
from annotation.learning.versions import current_version
from annotation.models import Decision
from annotation.models.text_records import StoredToken, sentence_record, stored_tokens
from annotation.review import attested
from annotation.review.gold import Choice
from annotation.review.homographs import homographs
from lexicon.models import Entry, Lexicon
from lexicon.spelling import fold, normal
from lexicon.text_models import Sentence, Token

MAX_PROPOSALS = 5


def entries_in(lexicon: Lexicon, tokens: Mapping[int, Sequence[StoredToken]]) -> dict[str, list[Entry]]:
    return homographs(lexicon, (each.record.text for found in tokens.values() for each in found if each.entry_id))


def propose(
    lexicon: Lexicon,
    sentences: Sequence[Sentence],
    tokens: Mapping[int, Sequence[StoredToken]],
    entries: Mapping[str, Sequence[Entry]],
) -> dict[int, list[Answer]]:
    """By token, best first. A token that has its gold and its glosses gets its entry's gold, to choose anew from."""
    key_of = lexicon.writing_system.fold
    by_word = {key: found for form, found in entries.items() for key in (key_of(form), normal(form).lower())}

    def gold(word: str) -> list[Answer]:
        return [
            Answer(**choice, confidence=1) for each in by_word.get(key_of(word), ()) for choice in each.standing.gold
        ]

    def cuts(word: str) -> list[Answer]:
        return [answer for entry in by_word.get(key_of(word), ())[:1] for answer in _stored_answers(entry)]

    found: dict[int, list[Answer]] = {}
    version = current_version(lexicon)
    rules = rules_since(lexicon, version.last_action if version else 0)
    with current_glosser(lexicon) as glosser:
        for sentence in sentences:
            words = [token for token in tokens[sentence.pk] if token.entry_id]
            found |= {token.pk: gold(token.record.text)[:MAX_PROPOSALS] for token in words}
            if waiting := {token.pk for token in words if not token.record.morph_gloss}:
                answers = glosser.propose(sentence_record(sentence, tokens[sentence.pk]), cuts, gold, MAX_PROPOSALS)
                for token, proposals in zip(tokens[sentence.pk], answers, strict=True):
                    if token.pk in waiting:
                        current = _as_morphemes_are_now(proposals, rules, gold(token.record.text))
                        found[token.pk] = _heeding_entries(lexicon, token, current, entries[token.record.text])
    return found


def _as_morphemes_are_now(
    proposals: list[Answer], rules: Sequence[tuple[int, Rule]], gold: Sequence[Answer]
) -> list[Answer]:
    """Until the next training. What the word's gold says is up to date already."""
    known = {(each.analysis, each.morph_gloss) for each in gold}
    found: dict[tuple[str, str], Answer] = {}
    for answer in proposals:
        strings = answer.analysis, answer.root, answer.morph_gloss
        for _action_id, rule in () if (answer.analysis, answer.morph_gloss) in known else rules:
            strings = rule.applied(strings)
        analysis, root, morph_gloss = strings
        found.setdefault(
            (analysis, morph_gloss), replace(answer, analysis=analysis, root=root, morph_gloss=morph_gloss)
        )
    return list(found.values()) if rules else proposals


def _heeding_entries(
    lexicon: Lexicon, token: StoredToken, proposals: list[Answer], entries: Sequence[Entry]
) -> list[Answer]:
    """Where a person has decided the word's entry, what they left out does not come first, though tokens have it."""
    if any(hides_proposal(lexicon, each.standing) for each in entries):
        return []  # They would give away the proposal of an entry that waits for blind work.
    origins = {each.standing.origin for each in entries if each.standing.gold}
    if token.record.analysis or origins <= {attested.ORIGIN, Decision.Kind.IMPORTED}:
        return proposals
    gold = [choice for each in entries for choice in each.standing.gold]
    for rank, answer in enumerate(proposals):
        alike = [each["morph_gloss"] for each in gold if fold(each["analysis"]) == fold(answer.analysis)]
        if "" in alike or answer.morph_gloss in alike:
            return proposals[rank:]
    return [*(Answer(**choice, confidence=0) for choice in gold), *proposals][:MAX_PROPOSALS]


def glosses_for(lexicon: Lexicon, token: Token, choice: Choice) -> str:
    """How the glosser would gloss these morphs in the token's place."""
    tokens = [
        each._replace(record=replace(each.record, **choice | {"morph_gloss": ""})) if each.pk == token.pk else each
        for each in stored_tokens([token.sentence_id])[token.sentence_id]
    ]
    by_sentence = {token.sentence_id: tokens}
    answers = propose(lexicon, [token.sentence], by_sentence, entries_in(lexicon, by_sentence)).get(token.pk, [])
    return next((each.morph_gloss for each in answers if fold(each.analysis) == fold(choice["analysis"])), "")


def _stored_answers(entry: Entry) -> list[Answer]:
    return [each for each in answers_in(entry.proposal.answers) if each.analysis] if hasattr(entry, "proposal") else []
