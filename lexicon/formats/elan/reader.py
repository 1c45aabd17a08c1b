"""Read an ELAN file's sentences, of all its speakers, in the order of their times."""

import re
from collections.abc import Iterator
from dataclasses import replace

from lexicon.formats.elan.document import ROOT, Annotation, Document, Tier
from lexicon.formats.elan.guessing import TIER_FIELDS, mapping_of, voices_of
from lexicon.formats.elan.lines import LineTiers, line_tiers, values_on
from lexicon.formats.elan.profiles import is_pause
from lexicon.formats.elan.utterances import utterance_of
from lexicon.formats.elan.voices import SpeakerTiers
from lexicon.formats.files import DecodedFile, some
from lexicon.formats.interlinear.glossed_lines import guess_from_lines
from lexicon.formats.interlinear.records import Media, SentenceRecord, TextRecord
from lexicon.formats.interlinear.sources import InterlinearSource, TextPart, lone_translation_warning
from lexicon.formats.interlinear.tokens import is_word
from lexicon.formats.records import FormatError, ReadOptions
from lexicon.formats.xml_files import Element, elements, line_of
from lexicon.messages import gettext as _
from lexicon.writing_systems import WritingSystem

TITLE_PROPERTY = "title"
_FLEX_LANGUAGE = re.compile(r"(?:phrase|word|morph)-[a-z]+-(.+)")


class ElanSource(InterlinearSource):
    def __init__(
        self, text: DecodedFile, options: ReadOptions, format: str = "elan", root: Element | None = None
    ) -> None:
        """`root` has the tiers of a file in another format."""
        super().__init__(format, text, options)
        if root is None:
            [root] = elements(text, ROOT, ())
        self.document = Document(root, self.name)
        self.voices = voices_of(self.document, options.mapping)
        self.columns = tuple(dict.fromkeys(tier.name for tier in self.document.tiers if _is_filled(tier)))
        self.mapping, self.roles = mapping_of(self.voices), TIER_FIELDS
        self.note_samples({tier.name: each.value} for tier in self.document.tiers for each in tier.annotations[:50])
        self._guess_writing()

    def sentences(self) -> Iterator[TextPart]:
        if not self.voices:
            message = _("No tier of %(name)s seems to hold sentences. Choose the one that does. It has: %(tiers)s.")
            raise FormatError(message % {"name": self.name, "tiers": some(self.columns, 60) or _("nothing")})
        sentences = [(sentence, voice) for voice in self.voices for sentence in voice.anchor.in_order()]
        sentences.sort(key=lambda pair: pair[0].timed().start or 0)
        tagged = (tier for tier in self.document.tiers if tier.element.get("LANG_REF"))
        languages = {tier.name: tier.element.get("LANG_REF", "") for tier in tagged}
        yield TextRecord(self._title(), (), media=self._media(), languages=languages)
        paragraph, lines = None, {voice.anchor: line_tiers(self.document, voice) for voice in self.voices}
        for number, (annotation, voice) in enumerate(sentences):
            self.advance(number / len(sentences))
            utterance = utterance_of(annotation, lines[voice.anchor], self.writing_system)
            sentence = self._sentence(annotation, lines[voice.anchor])
            for record in utterance.unplaced:
                self.hold_back_token(record, sentence.line, _("The tier of sentences does not have this word."))
            if utterance.text:
                self.record_count += 1
                sentence = replace(sentence, starts_paragraph=annotation.parent is not paragraph)
                yield self.with_tokens(sentence, utterance.text, [word.record for word in utterance.words])
                paragraph = annotation.parent
            elif sentence.translations:
                self.warn(lone_translation_warning(sentence))
        self._warn_of_the_rest()

    def _sentence(self, annotation: Annotation, lines: LineTiers) -> SentenceRecord:
        voice = lines.voice
        return SentenceRecord(
            (),
            translations_of(annotation, voice),
            id=annotation.text_on(voice.roles.get("id")),
            place=annotation.id,
            speaker=voice.anchor.speaker or (voice.speech or voice.anchor).speaker or self._told_apart(voice),
            start=annotation.timed().start,
            end=annotation.timed().end,
            line=line_of(annotation.element),
            lines=values_on([annotation], lines.of_sentences),
        )

    def _media(self) -> tuple[Media, ...]:
        names = ("MEDIA_URL", "MIME_TYPE", "RELATIVE_MEDIA_URL", "TIME_ORIGIN")
        found = self.document.root.findall("HEADER/MEDIA_DESCRIPTOR")
        return tuple(Media.of(*(each.get(name, "") for name in names)) for each in found)

    def _told_apart(self, voice: SpeakerTiers) -> str:
        """Where no tier names its speaker, the tiers themselves are often named after them."""
        is_nameless = not any(each.anchor.speaker for each in self.voices)
        return voice.anchor.lineage[0].id if is_nameless and len(self.voices) > 1 else ""

    def _title(self) -> str:
        named = self.document.property(TITLE_PROPERTY)
        tiers = [tier for tier in self.document.tiers if re.search("text-title(?!-abbr)", tier.id)]
        return next(filter(None, [named, *(each.value for tier in tiers for each in tier.annotations)]), "")

    def _guess_writing(self) -> None:
        def tiers(*roles: str) -> list[Tier]:
            return [voice.roles[role] for role in roles for voice in self.voices if role in voice.roles]

        speech, morphs = tiers("sentence") or tiers("word"), tiers("analysis")
        tags = (next(map(_language, each), "") for each in (speech, tiers("morph_gloss", "translation")))
        self.guess(WritingSystem(next(tags), gloss_tag=next(tags)))
        lines = [each.value for tier in speech for each in tier.annotations if not is_pause(each.value)]
        self.guess(guess_from_lines(lines, (each.value for tier in morphs for each in tier.annotations)))

    def _warn_of_the_rest(self) -> None:
        read = {tier for voice in self.voices for tier in (*voice.roles.values(), *voice.translations)}
        if others := [tier.name for tier in self.document.tiers if tier not in read and _is_filled(tier)]:
            if self.format == "elan":
                message = _("These tiers have no role, and are not read. An ELAN export has them unchanged: %(tiers)s.")
            else:
                message = _("These tiers have no role, and are not read: %(tiers)s.")
            self.warn(message % {"tiers": some(list(dict.fromkeys(others)), 30)})
        for stray in self.document.strays:
            if stray.tier in read and not is_pause(stray.value):
                message = _(
                    "Line %(line)d: “%(value)s” on the tier “%(tier)s” belongs to no sentence, and is left out."
                )
                self.warn(message % {"line": line_of(stray.element), "value": stray.value[:60], "tier": stray.tier.id})


def translations_of(sentence: Annotation, voice: SpeakerTiers) -> dict[str, str]:
    """By the tier's name. A row of dots only says that there is none."""
    found = {tier.name: sentence.text_on(tier) for tier in voice.translations}
    return {name: text for name, text in found.items() if is_word(text) and not is_pause(text)}


def _is_filled(tier: Tier) -> bool:
    return any(each.value for each in tier.annotations)


def _language(tier: Tier) -> str:
    named = _FLEX_LANGUAGE.fullmatch(tier.name)
    return named[1] if named else tier.element.get("LANG_REF", "")
