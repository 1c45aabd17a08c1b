"""What is counted from decided words. A count can be taken back, so the glosser learns and forgets at once."""

from collections.abc import Iterable, Iterator, Sequence

from annotation.engines.glossing.counts import Sightings
from annotation.engines.glossing.glossed import EDGE, LEXICAL, Glossed, Line, beside
from annotation.engines.glossing.parsing.morphology import Morphology
from lexicon.analysis import UNKNOWN, Kind, is_complete

_MIN_NAMES = 2  # one may be a pronoun that is written with a capital


class TextMemory:
    def __init__(self, morphology: Morphology) -> None:
        self.morphology, self.changes = morphology, 0
        # Each token counts in these.
        self.words = Sightings()  # word → glossed
        self.cuts = Sightings()  # word → analysis and root, where a gloss is still missing
        self.phrases = Sightings()  # (side, word, neighbour) → gloss line
        self.stretches = Sightings()  # (word, gloss line) → the stretch of the gold that it stands in
        self.recent = Sightings()  # word → gloss line, since the training
        self.uses = Sightings()  # form → gloss
        self.names = Sightings()  # tag → the names that have it
        self.first_tags = Sightings()  # (side, the word or tag there) → the tag that a word starts with
        self.last_tags = Sightings()
        self.contents = Sightings()  # sentence → (word, glossed)
        # Each sentence counts once in these.
        self.holders = Sightings()  # a word of the sentence or of its translation → sentence
        self.translated = Sightings()  # a translation's word → gloss
        self.sentences = Sightings()  # "word" → a translation's word; "gloss" → gloss; "" → ""
        # Each analysis of a word counts once in these, since a new word is more like rare words than like common ones.
        self.roots = Sightings()  # form → gloss
        self.chains = Sightings()  # the glosses or tags before → gloss or tag
        self.meanings = Sightings()  # the first letters of a meaning → gloss

    def add_all(self, lines: Iterable[Line], stretch: int, step: int) -> None:
        for line in lines:
            self.add(line, range(len(line.words)), step, stretch)

    def label_of_names(self) -> str:
        """Such as `NAME`, if most names have one in place of a gloss."""
        tag = max(sorted(self.names.contexts()), key=lambda tag: len(self.names.seen(tag)), default=LEXICAL)
        return "" if tag == LEXICAL or len(self.names.seen(tag)) < _MIN_NAMES else str(tag)

    def latest(self, word: str) -> list[str]:
        """The gloss line that the word was last given, if that was since the training."""
        return list(self.recent.seen(word))[-1:]

    def add(self, line: Line, indexes: Iterable[int], step: int, stretch: int | None = None) -> None:
        """Count these words of the line once more, or with a step of -1 once less."""
        self.changes += 1
        glosses: dict[str, None] = {}
        sentence = " ".join((*line.words, EDGE, *line.translation))
        for index in indexes:
            word, decided = line.words[index], line.decided[index]
            if decided and is_complete(decided.morph_gloss):
                self._add_token(line, index, decided, step)
                self.contents.add(sentence, (word, decided), step)
                self.stretches.add((word, decided.morph_gloss), stretch, step)
                if stretch is None:
                    self.recent.add(word, decided.morph_gloss, step)
                glosses |= dict.fromkeys(decided.glosses)
            elif decided:
                self.cuts.add(word, (decided.analysis, decided.root), step)
                if decided.glosses:
                    self.add_word(word, decided, step)
        for term in terms_of(line) if glosses else ():
            self.holders.add(term, sentence, step)
        if glosses and line.translation:
            self.sentences.add("", "", step)
            self.sentences.add_each("gloss", glosses, step)
            for word in dict.fromkeys(map(str.lower, line.translation)):
                self.sentences.add("word", word, step)
                self.translated.add_each(word, glosses, step)

    def add_word(self, word: str, decided: Glossed, step: int) -> None:
        self.changes += 1
        self.morphology.add(word, decided, step)
        for index, (kind, form, gloss, _word_class) in enumerate(self.morphology.glosser.senses_in(decided)):
            if gloss == UNKNOWN:
                continue
            if kind == Kind.ROOT:
                self.roots.add(form, gloss, step)
            if decided.tags[index] == LEXICAL:
                self.meanings.add(gloss[:3].lower(), gloss, step)
        for contexts, tag in links_of(decided):
            for context in contexts:
                self.chains.add(context, tag, step)

    def _add_token(self, line: Line, index: int, decided: Glossed, step: int) -> None:
        word = line.words[index]
        if self.words.add(word, decided, step) == max(step, 0):
            self.add_word(word, decided, step)
        if line.is_name(index) and len(decided.tags) == 1:
            self.names.add(decided.tags[0], word, step)
        for context in phrases_of(line, index):
            self.phrases.add(context, decided.morph_gloss, step)
        for form, gloss in zip(decided.forms, decided.glosses, strict=True):
            self.uses.add(form, gloss, step)
        tags = self.tags(decided)
        for context in self.neighbours(line, line.decided, index):
            self.first_tags.add(context, tags[0], step)
            self.last_tags.add(context, tags[-1], step)

    def tags(self, word: Glossed) -> tuple[str, ...]:
        """With its word class in place of each meaning that the dictionary has."""
        classes = self.morphology.listed.class_of_meaning
        pairs = zip(word.tags, word.glosses, strict=True)
        return (
            tuple(classes.get(gloss, tag) if tag == LEXICAL else tag for tag, gloss in pairs) if classes else word.tags
        )

    def neighbours(self, line: Line, words: Sequence[Glossed | None], index: int) -> tuple[tuple[str, ...], ...]:
        before, after = (
            ((each := words[at]) and self.tags(each)) or (UNKNOWN,) if 0 <= at < len(words) else (EDGE,)
            for at in (index - 1, index + 1)
        )
        return (
            ("any",),
            ("before", line.word(index - 1)),
            ("after", line.stops[index] or line.word(index + 1)),
            ("tags before", before[0], before[-1]),
            ("tags after", line.stops[index], after[0], after[-1]),
        )


def terms_of(line: Line) -> Iterable[str]:
    """Only their first letters, so that the forms of a word meet."""
    return dict.fromkeys([*(word[:6] for word in line.words), *(EDGE + word[:6].lower() for word in line.translation)])


def phrases_of(line: Line, index: int) -> tuple[tuple[object, ...], ...]:
    word, before, after = line.words[index], line.word(index - 1), line.word(index + 1)
    return (
        ("before", word, before),
        ("after", word, after),
        ("between", word, before, after),
        ("stop", word, line.stops[index] or after == EDGE),
        ("capital", word, line.spellings[index][0].isupper(), index == 0),
    )


def links_of(word: Glossed) -> Iterator[tuple[tuple[tuple[str, ...], ...], str]]:
    """Each tag and the word's end, with what stands before it, the widest first."""
    for index, tag in enumerate((*word.tags, EDGE)):
        last, earlier = beside(word.tags, index - 1), beside(word.tags, index - 2)
        yield ((), (last,), (earlier, last), ("gloss", earlier, beside(word.glosses, index - 1))), tag
