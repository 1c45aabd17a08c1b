"""Train a new model version from the gold, decide when to, and go back to an earlier one."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import timedelta

from django.contrib.auth.models import User
from django.db.models import Max, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from annotation import jobs
from annotation.access import require
from annotation.engines.analyzers import analyzer_class
from annotation.engines.base import Json
from annotation.engines.evaluation.held_out import figures_for_the_undecided
from annotation.engines.grammar import Edit
from annotation.engines.storage import dump_model
from annotation.engines.words.analyzer import collector_paused
from annotation.grammar.editing import current_pack, record_edits
from annotation.inventory.grammar_affixes import follow_grammar
from annotation.learning.corrections import standing_corrections
from annotation.learning.glossers import trained_glosser, with_given_glosses
from annotation.learning.lessons import catch_up
from annotation.learning.proposing import propose, propose_again, touched_since, undecided
from annotation.learning.retraining import trained_analyzer
from annotation.learning.versions import analyzer_of, current_version, material_of
from annotation.models import Action, Job, ModelVersion
from annotation.models.locks import locked
from lexicon.messages import UserError
from lexicon.models import Lexicon, Role

KEPT_VERSIONS = 20
# Of the gold entries. Fewer changes than this hardly move a model, and corrections have taught at once.
MIN_NEW_SHARE = 0.02
# A training that takes longer than this is followed by a rest twice as long as it took.
LONG_TRAINING = timedelta(seconds=20)


def request_training(lexicon: Lexicon, user: User | None) -> Job:
    require(lexicon, user, Role.ANNOTATOR)
    return jobs.submit(lexicon, user, Job.Kind.TRAIN)


def train_if_due(lexicon: Lexicon) -> None:
    tally = lexicon.tally
    if not lexicon.retrain_every or tally.untrained < max(lexicon.retrain_every, MIN_NEW_SHARE * tally.gold):
        return
    last = lexicon.jobs.filter(kind=Job.Kind.TRAIN).order_by("pk").last()
    if last and last.is_unfinished:
        return
    if last and last.started:
        took = last.heartbeat - last.started
        if took > LONG_TRAINING and timezone.now() < last.heartbeat + 2 * took:
            return
    jobs.submit(lexicon, None, Job.Kind.TRAIN, automatic=True)


def train(run: jobs.Run) -> Json:
    lexicon = run.lexicon
    if "model" in run.job.result:  # An earlier attempt stored the model, and died while it proposed.
        return dict(run.job.result) | propose_again(run)
    with locked(lexicon) as tally:
        tally.untrained = 0
        last_action = lexicon.actions.aggregate(last=Max("pk"))["last"] or 0
        last_lesson = lexicon.lessons.aggregate(last=Max("pk"))["last"] or 0
        learned = standing_corrections(lexicon)
    previous, pack = current_version(lexicon), current_pack(lexicon)
    is_automatic = run.job.arguments.get("automatic")
    with collector_paused():
        dictionary, gold = material_of(lexicon)
        analyzer = trained_analyzer(lexicon.pk, pack, dictionary, gold, run.stage(0, 0.3), whole=not is_automatic)
        analyzer = with_given_glosses(lexicon, analyzer)
        figures, stored = figures_for_the_undecided(analyzer, gold, dictionary), dump_model(analyzer)
        last = previous if is_automatic else None
        glosser = trained_glosser(lexicon, analyzer, dictionary, run.stage(0.3, 0.4), last)
    with locked(lexicon) as tally:
        number = tally.model_number = (lexicon.versions.aggregate(last=Max("number"))["last"] or 0) + 1
        run.confirm(result={"model": number})
        facts = {"gold_count": tally.gold, "last_action": last_action, "last_lesson": last_lesson, **asdict(figures)}
        version = ModelVersion.objects.create(
            lexicon=lexicon, number=number, stored=stored, glosser=glosser, is_comparable=True, **facts
        )
        lexicon.versions.filter(number=number - KEPT_VERSIONS).update(stored=None, glosser=None)
    among = None
    if previous and is_automatic:
        among = touched_since(lexicon, previous.last_action, number, analyzer_class(pack).has_morphs)
    proposed = propose(lexicon, number, analyzer, gold, undecided(lexicon, among), run.stage(0.4, 1))
    catch_up(lexicon, version, learned)
    return {"model": number, "proposed": proposed}


def unfinished_trainings(lexicon: Lexicon) -> QuerySet[Job]:
    return lexicon.jobs.filter(kind=Job.Kind.TRAIN, state__in=Job.UNFINISHED)


def roll_back(version: ModelVersion, user: User) -> Job:
    """Make an earlier version the current one, until a training that is yet to be asked for.

    Later corrections stop teaching.
    """
    require(version.lexicon, user, Role.CURATOR)
    analyzer_of(version)
    with locked(version.lexicon) as tally:
        for job in unfinished_trainings(version.lexicon):
            jobs.cancel(job, user)
        version.lexicon.actions.create(user=user, kind=Action.Kind.ROLL_BACK, summary=str(version.number))
        tally.model_number, tally.untrained = version.number, 0
        version.lexicon.lessons.filter(pk__gt=version.last_lesson).delete()
    return jobs.submit(version.lexicon, user, Job.Kind.PROPOSE)


def request_measures(lexicon: Lexicon, user: User) -> Job:
    require(lexicon, user, Role.ANNOTATOR)
    return jobs.submit(lexicon, user, Job.Kind.MEASURE)


def measure(run: jobs.Run) -> Json:
    version, gold = current_version(run.lexicon), material_of(run.lexicon)[1]
    if not version or not gold:
        raise UserError(_("There is nothing to measure until some entries are gold and a model is trained."))
    tables = [asdict(table) for table in analyzer_of(version).measures(gold, [])]
    run.confirm()
    run.lexicon.versions.filter(pk=version.pk).update(measures=tables)
    return {"model": version.number}


def edit_grammar(lexicon: Lexicon, user: User, edits: Sequence[Edit], request_id: str = "") -> Action:
    require(lexicon, user, Role.CURATOR)
    with locked(lexicon):
        summary = ", ".join(dict.fromkeys(edit.table for edit in edits))
        action = lexicon.actions.create(user=user, kind=Action.Kind.GRAMMAR, summary=summary, request_id=request_id)
        record_edits(action, edits)
        follow_grammar(lexicon)
    jobs.submit(lexicon, user, Job.Kind.TRAIN)
    return action
