"""Look for doubtful gold, and waive what an expert has found to be right."""

from collections import defaultdict

from django.contrib.auth.models import User

from annotation import jobs
from annotation.access import require
from annotation.engines.base import Json
from annotation.engines.evaluation.trials import untrained
from annotation.engines.gold.checks import Material, run_checks
from annotation.grammar.editing import current_pack
from annotation.learning.versions import dictionary_of, gold_by_entry
from annotation.models import Action, Decision, Job, Waiver
from annotation.models.bulk import batches
from lexicon.models import Entry, Lexicon, Role
from lexicon.spelling import normal

NAMED_LETTERS = 80  # of a word, in an action's summary


def request_checks(lexicon: Lexicon, user: User) -> Job:
    require(lexicon, user, Role.ANNOTATOR)
    return jobs.submit(lexicon, user, Job.Kind.CHECK)


def check_gold(run: jobs.Run) -> Json:
    """For each check, a list of [entry, analysis, morph glosses, evidence]."""
    lexicon, dictionary = run.lexicon, dictionary_of(run.lexicon)
    entries = defaultdict(list)
    for pk, gold in gold_by_entry(lexicon):
        entries[gold].append(pk)
    words = _words_decided(lexicon)
    decided_for = {
        gold: words[pk]
        for gold, pks in entries.items()
        for pk in pks
        if pk in words and words[pk] != gold.item.text[:NAMED_LETTERS]
    }
    analyzer = untrained(current_pack(lexicon), dictionary)
    found = run_checks(Material(analyzer, dictionary, list(entries), run.progress, decided_for))
    run.supersede_earlier()
    return {
        check: list(
            {
                (pk, gold.analysis): [pk, gold.analysis, gold.morph_gloss, evidence]
                for gold, evidence in findings
                for pk in entries[gold]
            }.values()
        )
        for check, findings in found.items()
    }


def _words_decided(lexicon: Lexicon) -> dict[int, str]:
    """The spelling that each entry had when it was last decided.

    Release 0.1.0 noted that only in the summary of an action, and so it is known only for actions on one entry.
    """
    decisions = Decision.objects.filter(action__lexicon=lexicon, action__undone=False).order_by("pk")
    last = {pk: rest for pk, *rest in decisions.values_list("entry", "action__kind", "action__summary").iterator()}
    return {pk: normal(words) for pk, (kind, words) in last.items() if kind == Action.Kind.DECIDE and ", " not in words}


def findings(job: Job) -> dict[str, list[Json]]:
    """A finished job's findings, less those whose gold has changed since."""
    waived = set(Waiver.objects.filter(entry__lexicon=job.lexicon).values_list("check_id", "entry", "analysis"))
    texts: dict[tuple[int, str, str], str] = {}
    for batch in batches({finding[0] for listed in job.result.values() for finding in listed}):
        for pk, word, gold in job.lexicon.standings.filter(pk__in=batch).values_list("pk", "entry__text", "gold"):
            texts |= {(pk, choice["analysis"], choice["morph_gloss"]): word for choice in gold}
    return {
        check: [
            {
                "entry": pk,
                "text": text,
                "analysis": analysis,
                "evidence": evidence,
                "waived": (check, pk, analysis) in waived,
            }
            for pk, analysis, gloss, evidence in listed
            if (text := texts.get((pk, analysis, gloss)))
        ]
        for check, listed in job.result.items()
    }


def waive(entry: Entry, user: User, check_id: str, analysis: str, waived: bool = True) -> None:
    """A waiver holds for this analysis only: the entry is checked afresh when its gold changes."""
    require(entry.lexicon, user, Role.ANNOTATOR)
    entry.waivers.filter(check_id=check_id, analysis=analysis).delete()
    if waived:
        Waiver.objects.create(entry=entry, user=user, check_id=check_id, analysis=analysis)
