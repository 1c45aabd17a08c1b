"""The diagram of a lexicon's automaton, and the forms that it gives a root."""

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext as _

from annotation.access import refuse_if_hidden
from annotation.engines.automaton.engine import Morphotactics
from annotation.engines.base import Analyzer, Json
from annotation.engines.words.analyzer import WordAnalyzer
from annotation.learning.versions import current_analyzer
from annotation.views import display
from annotation.views.common import Request, lexicon_view
from lexicon.formats.limits import MAX_WORD_LETTERS
from lexicon.messages import UserError
from lexicon.models import Role

COLUMN, ROW, MARGIN, RADIUS = 135, 230, 70, 16


def automaton_of(analyzer: Analyzer | None) -> Morphotactics | None:
    engines = analyzer.engines if isinstance(analyzer, WordAnalyzer) else []
    return next((engine for engine in engines if isinstance(engine, Morphotactics)), None)


@lexicon_view(Role.VIEWER)
def automaton(request: Request) -> HttpResponse:
    engine, lexicon = automaton_of(current_analyzer(request.lexicon)), request.lexicon
    if engine is None:
        raise UserError(_("This lexicon's model has no automaton."))
    word, root = (request.GET.get(name, "").strip()[:MAX_WORD_LETTERS] for name in ("word", "root"))
    refuse_if_hidden(lexicon, word)
    diagram = engine.diagram(word, from_right="from_right" in request.GET)
    context = {
        "word": word,
        "root": root,
        "diagram": diagram,
        "reason": display.steps([diagram["reason"]] if diagram["reason"] else []),
        "picture": _picture(diagram),
        "forms": engine.generate(root),
    }
    return render(request, "grammar/automaton.html", context)


def _picture(diagram: Json) -> Json:
    """In pixels. An arc bows the more, the more columns it spans, to clear the states between."""
    states = {
        state["name"]: state | {"x": round(MARGIN + COLUMN * state["x"]), "y": round(MARGIN + ROW * state["y"])}
        for state in diagram["states"]
    }
    arcs = []
    for arc in sorted(diagram["arcs"], key=lambda arc: arc["on_path"]):
        start, end = (complex(states[arc[side]]["x"], states[arc[side]]["y"]) for side in ("from", "to"))
        if start == end:
            curve = f"M{_xy(start - 8 - 14j)}C{_xy(start - 28 - 55j)} {_xy(start + 28 - 55j)} {_xy(start + 8 - 14j)}"
            middle = start - 48j
        else:
            span = round(abs((end - start).real) / COLUMN)
            bow = 0 if span == 1 and end.real > start.real else min(110, 22 * max(span, 1))
            bend = (start + end) / 2 - 1j * bow * (end - start) / abs(end - start)
            start, end = (tip + RADIUS * (bend - tip) / abs(bend - tip) for tip in (start, end))
            curve = f"M{_xy(start)}Q{_xy(bend)} {_xy(end)}"
            # A long arc is labelled short of its middle, where a column of states stands.
            along = 0.5 - (0.5 / span if span and span % 2 == 0 else 0)
            middle = (1 - along) ** 2 * start + 2 * along * (1 - along) * bend + along**2 * end
        labels = arc["taken"] or arc["labels"]
        names = [
            next(iter(diagram["legend"].get(label, {}).get("forms", ())), label.lower() or "ε") for label in labels
        ]
        short = " ".join(names[:2]) + (" …" if len(names) > 2 else "")
        arcs.append(
            arc
            | {
                "curve": curve,
                "x": round(middle.real),
                "y": round(middle.imag) - 4,
                "short": short,
                "all": " ".join(names),
            }
        )
    width, height = 2 * MARGIN + COLUMN * (diagram["columns"] - 1), 2 * MARGIN + ROW * (diagram["rows"] - 1)
    return {"states": states.values(), "arcs": arcs, "width": width, "height": height, "radius": RADIUS}


def _xy(point: complex) -> str:
    return f"{point.real:.0f},{point.imag:.0f}"


urlpatterns = [path("grammar/automaton/", automaton, name="grammar-automaton")]
