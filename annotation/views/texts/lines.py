"""A text's further lines: the steps that edit them, the languages that they are in, and the list of notes."""

from itertools import islice

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from annotation.models.text_records import sentence_records, stored_tokens
from annotation.texts.annotating import set_languages
from annotation.texts.notes import noted
from annotation.transfer.text_exports import texts_of
from annotation.views.common import Request, back, lexicon_view, page_number
from annotation.views.texts.listing import number_in, text_in
from lexicon.formats.interlinear.further_lines import GLOSS, label_of, title_of
from lexicon.formats.interlinear.languages import further_glosses, language_of
from lexicon.formats.interlinear.records import TextRecord
from lexicon.models import Role
from lexicon.text_models import Text

PAGE = 100
MAX_SAMPLED = 40  # sentences, in which a text's lines are looked for


def languages_of(text: Text) -> list[dict[str, str]]:
    """Each translation and further gloss, with its language if that is known."""
    sample = text.sentences.exclude(number=None).exclude(translations=[]).order_by("number")[:MAX_SAMPLED]
    records = list(sentence_records(list(sample) or text.sentences.filter(number__lte=MAX_SAMPLED)))
    record = TextRecord(text.title, records, format=text.source.format, languages=text.languages)
    labels = dict.fromkeys(label for sentence in records for label in sentence.translations) or {"": None}
    titles = {label: f"{_('Translation')} ({label})" if label else _("Translation") for label in labels}
    titles |= {label_of(line): title_of(line) for line in further_glosses(record) if label_of(line) not in titles}
    titles |= {tag: title_of(f"{GLOSS}:{tag}") for tag in added_languages(text) if tag not in titles}
    return [{"label": label, "title": title, "tag": language_of(record, label)} for label, title in titles.items()]


def added_languages(text: Text) -> list[str]:
    return [label for label, tag in text.languages.items() if label and label == tag]


@require_POST
@lexicon_view(Role.CURATOR)
def languages(request: Request, text_id: int) -> HttpResponse:
    """Only what differs from the page that was shown is set."""
    text, given = text_in(request, text_id), request.POST
    known = {each["label"]: each["tag"] for each in languages_of(text)}
    rows = zip(given.getlist("label"), given.getlist("initial"), map(str.strip, given.getlist("tag")), strict=False)
    tags = {label: tag for label, initial, tag in rows if label in known and tag not in (initial, known[label])}
    if (new := given.get("new", "").strip()) and new not in known:
        tags[new] = new
    if tags:
        set_languages(text, request.user, tags)
    return back(request)


@lexicon_view(Role.VIEWER)
def notes(request: Request) -> HttpResponse:
    """Of one `text`, or else of all; with `flagged`, only the flags."""
    texts, page = texts_of(request.lexicon), page_number(request)
    text = text_in(request, number_in(request, "text")) if "text" in request.GET else None
    texts = texts.filter(pk=text.pk) if text else texts
    wanted = (each for each in noted(texts) if each.is_flagged or "flagged" not in request.GET)
    found = list(islice(wanted, (page - 1) * PAGE, page * PAGE + 1))
    tokens, titles = stored_tokens({each.sentence_id for each in found}), dict(texts.values_list("pk", "title"))
    rows = [(each, titles[each.text_id], tokens[each.sentence_id]) for each in found[:PAGE]]
    context = {"rows": rows, "text": text, "page": page, "has_next": len(found) > PAGE}
    return render(request, "texts/notes.html", context)


urlpatterns = [
    path("texts/notes/", notes, name="text-notes"),
    path("texts/<int:text_id>/languages/", languages, name="text-languages"),
]
