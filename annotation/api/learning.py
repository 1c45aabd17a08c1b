"""Jobs, training, models, the grammar, and analysing new text."""

from django.core.exceptions import PermissionDenied
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from annotation import jobs
from annotation.access import hidden_texts, hides_model
from annotation.api import serializers
from annotation.api.base import LexiconView
from annotation.engines.base import Item, Json
from annotation.engines.grammar import Edit
from annotation.grammar.editing import current_pack
from annotation.learning import training
from annotation.learning.corrections import with_lessons
from annotation.learning.versions import analyzer_of, current_version, versions
from lexicon.formats.limits import MAX_SENTENCE_LETTERS, MAX_WORD_LETTERS
from lexicon.messages import UserError
from lexicon.models import Role
from lexicon.spelling import normal

MAX_ANALYZED_LETTERS = 50_000


@extend_schema(tags=["jobs"])
class Jobs(LexiconView):
    roles = {"GET": Role.VIEWER}

    @extend_schema(operation_id="list_jobs", responses=serializers.Job(many=True))
    def get(self, request: Request, **path: int) -> Response:
        """The lexicon's jobs, oldest first."""
        return self.page(self.lexicon.jobs.all(), serializers.Job)


@extend_schema(tags=["jobs"])
class Job(LexiconView):
    roles = {"GET": Role.VIEWER}

    @extend_schema(operation_id="get_job", responses=serializers.Job)
    def get(self, request: Request, job_id: int, **path: int) -> Response:
        """Ask until the state is neither `queued` nor `running`."""
        return Response(serializers.Job(get_object_or_404(self.lexicon.jobs, pk=job_id)).data)


@extend_schema(tags=["jobs"])
class Cancel(LexiconView):
    roles = {"POST": Role.ANNOTATOR}

    @extend_schema(operation_id="cancel_job", request=None, responses=serializers.Job)
    def post(self, request: Request, job_id: int, **path: int) -> Response:
        """Stop your own job. A curator may stop any."""
        job = get_object_or_404(self.lexicon.jobs, pk=job_id)
        jobs.cancel(job, self.user)
        job.refresh_from_db()
        return Response(serializers.Job(job).data)


@extend_schema(tags=["models"])
class Training(LexiconView):
    roles = {"POST": Role.ANNOTATOR}

    @extend_schema(operation_id="train", request=None, responses={202: serializers.Job})
    def post(self, request: Request, **path: int) -> Response:
        """Train on the gold, and propose again for the undecided entries."""
        return Response(serializers.Job(training.request_training(self.lexicon, self.user)).data, 202)


@extend_schema(tags=["models"])
class Models(LexiconView):
    roles = {"GET": Role.VIEWER}

    @extend_schema(operation_id="list_models", responses=serializers.Model(many=True))
    def get(self, request: Request, **path: int) -> Response:
        """Every version, with its accuracy on undecided entries, as estimated from gold that it did not train on."""
        return self.page(versions(self.lexicon), serializers.Model)


@extend_schema(tags=["models"])
class UseModel(LexiconView):
    roles = {"POST": Role.CURATOR}

    @extend_schema(operation_id="use_model", request=None, responses={202: serializers.Job})
    def post(self, request: Request, number: int, **path: int) -> Response:
        """Go back to an earlier version, until the next training."""
        job = training.roll_back(get_object_or_404(versions(self.lexicon), number=number), self.user)
        return Response(serializers.Job(job).data, 202)


@extend_schema(tags=["models"])
class Grammar(LexiconView):
    roles = {"GET": Role.VIEWER, "POST": Role.CURATOR}

    @extend_schema(operation_id="get_grammar", responses=serializers.Grammar)
    def get(self, request: Request, **path: int) -> Response:
        """The pack's settings and tables, with the lexicon's edits."""
        return Response(serializers.Grammar(current_pack(self.lexicon)).data)

    @extend_schema(operation_id="edit_grammar", request=serializers.GrammarEdits, responses={201: serializers.Done})
    def post(self, request: Request, **path: int) -> Response:
        """Add, change or remove rows, all or none. A training follows."""
        edits = [Edit(**edit) for edit in self.read(serializers.GrammarEdits)["edits"]]
        return Response({"action": training.edit_grammar(self.lexicon, self.user, edits).pk}, 201)


@extend_schema(tags=["models"])
class Analyze(LexiconView):
    roles = {"POST": Role.VIEWER}

    @extend_schema(operation_id="analyze", request=serializers.Question, responses=serializers.Results)
    def post(self, request: Request, **path: int) -> Response:
        """Analyse new words or sentences with the current model. Nothing is stored."""
        if hides_model(self.lexicon, self.role):
            raise PermissionDenied(_("While blind work hides the proposals, only a curator can try words."))
        given, version = self.read(serializers.Question), current_version(self.lexicon)
        if version is None:
            raise UserError(_("The lexicon has no model yet. Load a file, or train."))
        if sum(len(each["text"]) for each in given["inputs"]) > MAX_ANALYZED_LETTERS:
            raise UserError(_("A request holds at most %(most)d letters to analyse.") % {"most": MAX_ANALYZED_LETTERS})
        analyzer = analyzer_of(version)
        items = [_item(each, analyzer.takes_sentences) for each in given["inputs"]]
        hidden = hidden_texts(self.lexicon, (item.text for item in items))
        proposed = with_lessons(self.lexicon, analyzer, items, given["top"])
        results = [
            {
                "text": each["text"],
                "withheld": item.text in hidden,
                "proposals": [] if item.text in hidden else answers,
            }
            for each, item, answers in zip(given["inputs"], items, proposed, strict=True)
        ]
        return Response(serializers.Results({"model": version.number, "results": results}).data)


def _item(given: Json, marks: bool) -> Item:
    is_sentence = marks and given.get("is_sentence", True)
    text, most = normal(given["text"]), MAX_SENTENCE_LETTERS if is_sentence else MAX_WORD_LETTERS
    if not 0 < len(text) <= most:
        raise UserError(f"“{text[:40]}”: " + _("An entry has from 1 to %(most)d letters.") % {"most": most})
    return Item(text, normal(given.get("root", "")), is_sentence=is_sentence)
