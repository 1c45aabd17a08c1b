"""What an export tells its user: what the format has no place for, and what an edit has dropped."""

from collections import Counter
from collections.abc import Iterator, Sequence
from enum import Enum

from lexicon.formats.files import some
from lexicon.formats.interlinear.changes import kept_places
from lexicon.formats.interlinear.corrections import says_the_same
from lexicon.formats.interlinear.further_lines import (
    FLAG,
    GLOSS,
    LITERAL,
    NOTE,
    POS,
    kind_of,
    label_of,
    morphs_of,
    word_lines,
)
from lexicon.formats.interlinear.records import SentenceRecord, TextRecord, TokenRecord
from lexicon.messages import gettext as _
from lexicon.messages import gettext_noop

MAX_LISTED = 200


class Content(Enum):
    """What a text may have besides its words, morphs, glosses and main translation."""

    TITLE = gettext_noop("titles")
    SPEAKER = gettext_noop("speakers")
    TIME = gettext_noop("times")
    MEDIA = gettext_noop("links to recordings")
    SECOND_MEDIA = gettext_noop("links to further recordings")
    SECOND_TRANSLATION = gettext_noop("further translations")
    LITERAL = gettext_noop("literal translations")
    NOTE = gettext_noop("notes on sentences")
    WORD_NOTE = gettext_noop("notes on words")
    FLAG = gettext_noop("flags")
    WORD_GLOSS = gettext_noop("glosses of whole words")
    SECOND_GLOSS = gettext_noop("glosses in a second language")
    WORD_POS = gettext_noop("words' parts of speech")
    MORPH_POS = gettext_noop("morphs' parts of speech")
    OTHER = gettext_noop("other tiers and markers")


_OF_SENTENCES = {NOTE: Content.NOTE, LITERAL: Content.LITERAL, FLAG: Content.FLAG}
_OF_WORDS = {NOTE: Content.WORD_NOTE, GLOSS: Content.SECOND_GLOSS, POS: Content.WORD_POS, FLAG: Content.FLAG}
_OF_MORPHS = {GLOSS: Content.SECOND_GLOSS, POS: Content.MORPH_POS}


class ExportNotes:
    def __init__(self) -> None:
        self._left_out: Counter[Content] = Counter()
        self._others: dict[str, None] = {}
        self._remarks: Counter[str] = Counter()
        self._of_sentences: list[str] = []

    def leave_out(self, text: TextRecord, contents: frozenset[Content]) -> None:
        for content, line in _contents(text):
            if content in contents:
                self._left_out[content] += 1
                if content is Content.OTHER:
                    self._others[label_of(line)] = None

    def remark(self, message: str) -> None:
        """It may hold `%(count)d`, for the number of times that it was made."""
        self._remarks[message] += 1

    def dropped(self, text: TextRecord, number: int, word: str, values: str) -> None:
        if values:
            self.of_sentence(
                text, number, _("the change to “%(word)s” drops %(values)s.") % {"word": word, "values": values}
            )

    def compare(self, text: TextRecord, number: int, wording: str, words: Sequence[TokenRecord]) -> None:
        """With what is read back from a sentence that was changed, where the file's layout may not hold the change."""
        sentence = text.sentences[number - 1]
        if "".join(wording.split()) != "".join(sentence.text.split()):
            self.of_sentence(text, number, _("the file can only have it as “%(text)s”.") % {"text": wording})
            return
        for new, old in kept_places([word.text for word in words], [token.text for token in sentence.tokens]).items():
            if (token := sentence.tokens[new]).analysis and not says_the_same(token, words[old]):
                what = _("the file can only have “%(word)s” as %(analysis)s, %(glosses)s.")
                values = {"word": token.text, "analysis": words[old].analysis or "?", "glosses": words[old].morph_gloss}
                self.of_sentence(text, number, what % values)

    def of_sentence(self, text: TextRecord, number: int, what: str) -> None:
        place = _("%(title)s, sentence %(number)d: %(what)s")
        self._of_sentences.append(place % {"title": text.title, "number": number, "what": what})

    def messages(self) -> list[str]:
        found = []
        if self._left_out:
            names = {content: _(content.value) for content in Content}
            names[Content.OTHER] += f": {some(list(self._others), 30)}"
            listed = "; ".join(f"{names[each]} ({self._left_out[each]})" for each in Content if each in self._left_out)
            found.append(_("This format has no place for: %(contents)s.") % {"contents": listed})
        found += [message.replace("%(count)d", str(count)) for message, count in self._remarks.items()]
        found += self._of_sentences[:MAX_LISTED]
        if len(self._of_sentences) > MAX_LISTED:
            found.append(
                _("Further remarks on sentences: %(count)d.") % {"count": len(self._of_sentences) - MAX_LISTED}
            )
        return found


def _contents(text: TextRecord) -> Iterator[tuple[Content, str]]:
    """Each value, with the name of its line."""
    yield from [(Content.TITLE, "")] if text.title else []
    yield from ((Content.SECOND_MEDIA if at else Content.MEDIA, "") for at in range(len(text.media)))
    for sentence in text.sentences:
        yield from ((content, "") for content in _given_beside(sentence))
        named = [(_OF_SENTENCES, sentence.lines)]
        for token in sentence.tokens:
            named.append((_OF_WORDS, word_lines(token)))
            named += [(_OF_MORPHS, morph.lines) for morph in morphs_of(token)] if token.morphs else []
        for contents, lines in named:
            for line in filter(lines.get, lines):
                yield Content.WORD_GLOSS if line == GLOSS else contents.get(kind_of(line), Content.OTHER), line


def _given_beside(sentence: SentenceRecord) -> Iterator[Content]:
    if sentence.speaker:
        yield Content.SPEAKER
    if sentence.start is not None:
        yield Content.TIME
    yield from (Content.SECOND_TRANSLATION for each in list(sentence.translations.values())[1:] if each)
