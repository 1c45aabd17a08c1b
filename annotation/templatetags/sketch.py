"""The figures of the sketch, each as a link to its lines in the concordance."""

from collections.abc import Mapping

from django import template
from django.contrib.humanize.templatetags.humanize import intcomma
from django.template import Context
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext, gettext_noop

from annotation.engines.base import Json
from annotation.morphemes.sketch.evidence import Figure, GoldWord
from annotation.morphemes.sketch.sound_changes import Change
from annotation.views.display import shown_choice

register = template.Library()

_PLACES = {
    (True, "start"): gettext_noop("at the start of a root"),
    (True, "inside"): gettext_noop("inside a root"),
    (True, "end"): gettext_noop("at the end of a root"),
    (True, "whole"): gettext_noop("a whole root"),
    (False, "start"): gettext_noop("at the start of an affix"),
    (False, "inside"): gettext_noop("inside an affix"),
    (False, "end"): gettext_noop("at the end of an affix"),
    (False, "whole"): gettext_noop("a whole affix"),
}


@register.simple_tag(takes_context=True)
def words(context: Context, figure: Figure) -> str:
    return _link(context, figure, len(figure.words))


@register.simple_tag(takes_context=True)
def tokens(context: Context, figure: Figure) -> str:
    return _link(context, figure, figure.tokens) if figure.tokens else "–"


@register.simple_tag(takes_context=True)
def tallies(context: Context, figures: Mapping[str, Figure], limit: int | None = None) -> str:
    """`a 12, u 3 …`"""
    shown = [(name or "#", words(context, figure)) for name, figure in list(figures.items())[:limit]]
    listed = format_html_join(", ", '<span class="member"><bdi>{}</bdi> {}</span>', shown)
    return format_html("{} …", listed) if len(shown) < len(figures) else listed


@register.inclusion_tag("sketch/example.html")
def analysis(gold: GoldWord) -> Json:
    choice = {name: getattr(gold.word, name) for name in ("analysis", "root", "morph_gloss")}
    return {"spelling": gold.word.word, "choice": shown_choice(choice, has_morphs=True)}


@register.inclusion_tag("sketch/example.html")
def example(figure: Figure) -> Json:
    return analysis(figure.example)


@register.filter
def place(change: Change) -> str:
    return gettext(_PLACES[change.in_root, change.place])


def _link(context: Context, figure: Figure, count: int) -> str:
    return format_html('<a href="{}?figure={}">{}</a>', context["concordance"], figure.key, intcomma(count))
