"""A lexicon's whole sketch."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

from django.db.models import Count, Max, Q

from annotation.engines.base import Analyzer
from annotation.learning.deep_roots import deep_root_of, has_deep_roots
from annotation.learning.versions import current_analyzer
from annotation.morphemes.sketch.abbreviations import Abbreviation, abbreviations_in
from annotation.morphemes.sketch.affixes import Affix, affixes_in
from annotation.morphemes.sketch.evidence import Figure, Figures, GoldWord, grouped
from annotation.morphemes.sketch.gathering import gold_words
from annotation.morphemes.sketch.meanings import meanings_of
from annotation.morphemes.sketch.positions import Chart, charts_of
from annotation.morphemes.sketch.sound_changes import SoundChange, sound_changes_in
from lexicon.models import Lexicon
from lexicon.spelling import fold

MAX_WORDS = 30_000


@dataclass(frozen=True)
class DeepRoot:
    root: str
    deep_root: str  # the model's
    shapes: dict[str, Figure]  # how the gold words spell the root


@dataclass(frozen=True)
class Sketch:
    figures: Figures
    all_words: Figure
    unmatched: Figure  # their gloss lines do not match their morphs, so they say nothing of any affix
    is_partial: bool  # the gold has more than MAX_WORDS
    affixes: list[Affix]
    charts: list[Chart]
    sound_changes: list[SoundChange]
    deep_roots: list[DeepRoot]
    abbreviations: list[Abbreviation]


def sketch_of(lexicon: Lexicon) -> Sketch:
    """It is kept until something changes, since each of its figures is a link that needs it again."""
    history = lexicon.actions.aggregate(Max("created"), Max("pk"), undone=Count("pk", filter=Q(undone=True)))
    return _sketch(lexicon, (*history.values(), lexicon.tally.model_number, lexicon.writing_system))


@lru_cache(maxsize=2)
def _sketch(lexicon: Lexicon, _state: object) -> Sketch:
    found = list(islice(gold_words(lexicon), MAX_WORDS + 1))
    words, figures, digraphs = found[:MAX_WORDS], Figures(), lexicon.writing_system.digraphs
    matched = [gold for gold in words if gold.word.glosses_match]
    return Sketch(
        figures,
        figures.count(words, "all"),
        figures.count((gold for gold in words if not gold.word.glosses_match), "unmatched"),
        len(found) > MAX_WORDS,
        affixes_in(matched, figures, digraphs),
        charts_of(matched, figures),
        sound_changes_in(words, figures, digraphs),
        _deep_roots(words, figures, current_analyzer(lexicon)) if has_deep_roots(lexicon) else [],
        abbreviations_in(words, figures, meanings_of(lexicon)),
    )


def _deep_roots(words: list[GoldWord], figures: Figures, model: Analyzer | None) -> list[DeepRoot]:
    roots = ((gold.word.morphs[gold.word.root_place], gold) for gold in words if gold.word.root_place is not None)
    return [
        DeepRoot(
            root,
            deep_root,
            {
                letters: figures.count((gold for _, gold in alike), "root", root, letters)
                for letters, alike in grouped(uses, lambda use: use[0].letters).items()
            },
        )
        for root, uses in sorted(grouped(roots, lambda use: fold(use[0].form)).items())
        if (deep_root := deep_root_of(model, root)) not in ("", root)
    ]
