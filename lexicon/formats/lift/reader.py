"""Read LIFT 0.13, the dictionary format of FLEx and WeSay."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import islice
from pathlib import PurePosixPath
from typing import NamedTuple

from lexicon.analysis import Affix, affix_of
from lexicon.analysis.placeholders import is_placeholder_root
from lexicon.formats.entries import joined, with_analyses
from lexicon.formats.fields import RecordMaker, choose_mapping
from lexicon.formats.files import DecodedFile, File, some
from lexicon.formats.lift import ldml
from lexicon.formats.lift.schema import first_fault
from lexicon.formats.lift.surround import LiftSurround, identity
from lexicon.formats.limits import refused_if_long
from lexicon.formats.morph_types import AFFIX_TYPES, PROCESS_TYPES, morph_type, unstarred
from lexicon.formats.originals import values_of
from lexicon.formats.records import FormatError, Original, ReadOptions, Record, Refusal
from lexicon.formats.sources import FileSource
from lexicon.formats.xml_files import Element, elements, line_of, serialized, text_of
from lexicon.kept_columns import INFLECTION, ROOT_MEANING
from lexicon.messages import gettext as _
from lexicon.writing_systems import WritingSystem

OWN = "morphapp-"  # starts the type of each field and trait that an export adds
COMPONENT_TYPES = ("_component-lexeme", "BaseForm")  # of the relations that may name a root
_OWN_ANALYSIS = re.compile(rf"{OWN}(analysis|morph-gloss|analysis-root)(?:-(\d+))?")
_GUESSES = {
    "word": "headword", "root": "root", "gloss": "meaning", "pos": "part of speech", "variant": "variant",
    "example": "example", "translation": "translation", "homograph": "homograph", "frequency": "frequency",
}  # fmt: skip
_INFLECTED = re.compile(
    "inflect|plural|past|irr[eé]g|flex|flech|fléch|pas[s]?ad|passé|pluriel|不規則|不规则", re.IGNORECASE
)
_SAMPLE = 500
# FLEx nests its features, as in {Infl}[agreement:[class:3/4 number:sg]]. This finds those that have a value.
_FEATURE = re.compile(r"[^\s\[\]{}:]+:[^\s\[\]{}:]+")


class Languages(NamedTuple):
    vernacular: str = ""
    meaning: str = "en"


class _Stem(NamedTuple):
    form: str = ""
    meaning: str = ""  # only of an entry that has a homograph number


def slots_of(entry: Element, languages: Languages) -> dict[str, list[Element]]:
    """For each column, the elements that its value is made of."""
    slots: dict[str, list[Element]] = defaultdict(list)

    def offer(column: str, forms: list[Element], language: str) -> list[Element]:
        forms = [form for form in forms if text_of(form.find("text"))]
        for form in forms:
            slots[f"{column} ({form.get('lang', '')})"].append(form)
        language = language if any(form.get("lang") == language for form in forms) else ""
        return [form for form in forms if form.get("lang") == (language or forms[0].get("lang"))]

    vernacular, meaning = languages
    slots["lexeme"] = offer("lexeme", entry.findall("lexical-unit/form"), vernacular)[:1]
    slots["citation"] = offer("citation", entry.findall("citation/form"), vernacular)[:1]
    slots["headword"] = sorted(slots["citation"] + slots["lexeme"], key=lambda form: form.get("lang") != vernacular)[:1]
    slots["variant"] = [form for form in entry.findall("variant/form") if form.get("lang") == vernacular]
    for sense in entry.iter("sense", "subsense"):
        glosses = offer("gloss", sense.findall("gloss"), meaning)
        definitions = offer("definition", sense.findall("definition/form"), meaning)
        slots["meaning"] += min(glosses, definitions, key=lambda forms: (not forms, _language(forms) != meaning))
        slots["part of speech"] += sense.findall("grammatical-info")
        if features := sense.findall("grammatical-info/trait[@name='inflection-feature']"):
            slots[INFLECTION] += features
    for example in entry.iter("example"):
        if not slots["example"] and not slots["translation"]:
            slots["example"] = offer("example", example.findall("form"), vernacular)[:1]
            slots["translation"] = offer("translation", example.findall("translation/form"), meaning)[:1]
    for custom in entry.iterchildren("field"):
        name, forms = custom.get("type", ""), custom.findall("form")
        if name.startswith(f"{OWN}column-") or name in (f"{OWN}root", f"{OWN}frequency", f"{OWN}homograph"):
            slots[name.removeprefix(OWN).removeprefix("column-")] += forms
        elif not name.startswith(OWN):
            offer(name, forms, meaning)
    return slots


def value_of(slot: Element) -> str:
    if slot.tag == "trait":
        return " ".join(_FEATURE.findall(slot.get("value", "")))
    return slot.get("value", "").strip() if slot.tag == "grammatical-info" else text_of(slot.find("text"))


class LiftSource(FileSource):
    def __init__(self, text: DecodedFile, options: ReadOptions, folder: Mapping[str, File]) -> None:
        """`folder` has the other files of a FLEx folder, by their path from the LIFT file."""
        super().__init__("lift", text, options)
        self.text, self.folder = text, folder
        vernaculars: Counter[str] = Counter()
        meanings: Counter[str] = Counter()
        columns = dict.fromkeys([*_GUESSES.values(), "lexeme", "citation"])
        for entry in islice(self._entries(), _SAMPLE):
            forms = [*entry.findall("lexical-unit/form"), *entry.findall("citation/form")]
            vernaculars.update(list(dict.fromkeys(form.get("lang", "") for form in forms if value_of(form))))
            glosses = [*entry.findall("sense/gloss"), *entry.findall("sense/definition/form")]
            meanings.update(list(dict.fromkeys(form.get("lang", "") for form in glosses)))
            columns |= dict.fromkeys(slots_of(entry, Languages()))
        self.parts = tuple(sorted((name for name, _count in vernaculars.most_common()), key=_is_audio))
        if options.part and self.parts and options.part not in self.parts:
            message = _("%(name)s has no writing system “%(part)s”. It has: %(parts)s.")
            raise FormatError(message % {"name": self.name, "part": options.part, "parts": ", ".join(self.parts)})
        self.part = options.part or next(iter(self.parts), "")
        self.languages = Languages(self.part, meanings.most_common(1)[0][0] if meanings else "en")
        self.columns = tuple(columns)
        self.mapping = choose_mapping(self.name, self.columns, _GUESSES, options.mapping)
        self.guess(WritingSystem(self.part, gloss_tag=self.languages.meaning if meanings else ""))
        if file := folder.get(f"WritingSystems/{self.part}.ldml"):
            self.guess(ldml.described_in(file.head(ldml.MAX_BYTES)))

    def read(self) -> Iterator[Record | Refusal]:
        frame = LiftSurround(writing_system=self.part, meaning_language=self.languages.meaning)
        make = RecordMaker(self.mapping, self.warn)
        is_valid = True
        for element in elements(self.text, "lift", ("header", "entry"), self.advance):
            if element.tag == "lift":
                if element.get("version") != "0.13":
                    self.warn(_("The file is not LIFT 0.13. It is read as if it were."))
                continue
            if is_valid and (fault := first_fault(element)):
                is_valid = False
                message = _("The file fails the LIFT schema, and is read all the same. Line %(line)d: %(fault)s.")
                self.warn(message % {"line": fault[0], "fault": fault[1]})
            if element.tag == "header":
                frame.header = serialized(element)
                continue
            self.record_count += 1
            if element.get("dateDeleted"):
                self.passed_over += 1
                frame.kept.append(serialized(element))
            elif isinstance(record := self._record(element, make), Refusal):
                frame.kept.append(serialized(element))
                yield record
            else:
                yield from with_analyses(record, _analyses(element))
        if left_out := frame.keep_companions(self.folder):
            message = _("Files of the folder that are not kept, and will not be in an export: %(count)d (%(files)s).")
            self.warn(message % {"count": len(left_out), "files": some(left_out)})
        if frame.companions:
            frame.name = PurePosixPath(self.name.replace("\\", "/")).stem
        self.frame = str(frame)

    def frame_after(self, earlier: str) -> str:
        return LiftSurround.merge(earlier, self.frame)

    def _record(self, entry: Element, make: RecordMaker) -> Record | Refusal:
        line, slots = line_of(entry), slots_of(entry, self.languages)
        row = {column: joined(map(value_of, found)) for column, found in slots.items()}
        if slots["headword"] and _language(slots["headword"]) != self.part:
            message = _("Line %(line)d: “%(word)s” has no form in %(part)s, so another one is taken.")
            self.warn(message % {"line": line, "word": row["headword"], "part": self.part})
        if _may_be_bound(entry):
            row |= {column: unstarred(row[column]) for column in ("lexeme", "headword")}
        # A citation form is an inflected word, and the lexeme form is then its stem.
        is_stem = row["lexeme"] != row["headword"] and _language(slots["lexeme"]) == _language(slots["headword"])
        homograph_meaning = ""
        if "root" not in row:
            component = self._component(entry)
            row["root"] = component.form or (row["lexeme"] if is_stem else "")
            homograph_meaning = component.meaning
        row["homograph"] = row.get("homograph") or entry.get("order", "").strip().lstrip("0")
        # The rest is in `original`, so a column is kept only if it says something new.
        shown = {row.get(column) for column in self.mapping.values()}
        row = {
            column: value for column, value in row.items() if value and (column in make.mapped or value not in shown)
        }
        record = make(line, row)
        if isinstance(record, Refusal):
            return record
        record = replace(
            record,
            root="" if is_placeholder_root(record.root, record.text) else record.root,
            affix=_affix(entry, record, row.get("lexeme", "")),
            examples=tuple(_examples(entry, self.languages)),
            extra={**record.extra, ROOT_MEANING: homograph_meaning} if homograph_meaning else record.extra,
            id=record.id or identity(entry),
            is_sentence=record.is_sentence or _trait(entry, f"{OWN}kind") == "sentence",
        )
        original = Original(serialized(entry), record.id, values_of(record), self.mapping, self.languages._asdict())
        return refused_if_long(replace(record, original=original))

    def _component(self, entry: Element) -> _Stem:
        relations = [
            relation
            for relation in entry.iterchildren("relation")
            if relation.get("type") in COMPONENT_TYPES
            and relation.get("ref")
            # FLEx links a dialectal or spelling variant in the same way, and that is no root.
            and _INFLECTED.search(_trait(relation, "variant-type") or "inflected")
        ]
        relations.sort(key=lambda relation: _trait(relation, "is-primary") != "true")
        return next(filter(None, (self._stems.get(relation.get("ref", "")) for relation in relations)), _Stem())

    @cached_property
    def _stems(self) -> dict[str, _Stem]:
        """For each id. A relation may point forward, so this takes a pass of its own."""
        stems: dict[str, _Stem] = {}
        for entry in self._entries():
            forms = sorted(entry.findall("lexical-unit/form"), key=lambda form: form.get("lang") != self.part)
            if forms and (form := value_of(forms[0])) and _morph_type(entry) not in (*AFFIX_TYPES, *PROCESS_TYPES):
                meanings = slots_of(entry, self.languages)["meaning"] if entry.get("order", "").strip("0 ") else []
                stem = _Stem(unstarred(form) if _may_be_bound(entry) else form, joined(map(value_of, meanings)))
                ids = [entry.get("id"), entry.get("guid"), *(sense.get("id") for sense in entry.iter("sense"))]
                stems |= dict.fromkeys(filter(None, ids), stem)
        return stems

    def _entries(self) -> Iterator[Element]:
        found = elements(self.text, "lift", ("entry",))
        return (entry for entry in found if entry.tag == "entry" and not entry.get("dateDeleted"))


def _analyses(entry: Element) -> list[dict[str, str]]:
    analyses: dict[str | None, dict[str, str]] = defaultdict(dict)
    for custom in entry.iterchildren("field"):
        if own := _OWN_ANALYSIS.fullmatch(custom.get("type", "")):
            analyses[own[2]][own[1].removeprefix("analysis-").replace("-", "_")] = text_of(custom.find("form/text"))
    return list(analyses.values())


def _trait(element: Element, name: str) -> str:
    return next((trait.get("value", "") for trait in element.iterchildren("trait") if trait.get("name") == name), "")


def _morph_type(entry: Element) -> str:
    return morph_type(_trait(entry, "morph-type"))


def _may_be_bound(entry: Element) -> bool:
    """A project in another language than English has its own names for the types."""
    known = _morph_type(entry)
    return known.startswith("bound") or (not known and bool(_trait(entry, "morph-type")))


def _affix(entry: Element, record: Record, lexeme: str) -> Affix | None:
    if not _morph_type(entry) and (own_name := _trait(entry, "morph-type")):
        return affix_of(record.text, variant=joined([lexeme, record.variant]), pos=own_name, gloss=record.gloss)
    if not (stated := AFFIX_TYPES.get(_morph_type(entry))):
        return None
    if stated == "circumfix" and (halves := circumfix_in(entry)):
        return affix_of(halves, variant=record.text, stated=stated)
    return affix_of(record.text, variant=joined([lexeme, record.variant]), stated=stated)


def circumfix_in(entry: Element) -> str:
    """FLEx has a circumfix's halves as its allomorphs, however its lexeme form is written."""
    halves = {_morph_type(each): text_of(each.find("form/text")) for each in reversed(entry.findall("variant"))}
    return f"{halves['prefix']} {halves['suffix']}" if halves.get("prefix") and halves.get("suffix") else ""


def _examples(entry: Element, languages: Languages) -> Iterator[tuple[str, str]]:
    def text(forms: list[Element], language: str) -> str:
        forms.sort(key=lambda form: form.get("lang") != language)
        return next(filter(None, map(value_of, forms)), "")

    for example in entry.iter("example"):
        if sentence := text(example.findall("form"), languages.vernacular):
            yield sentence, text(example.findall("translation/form"), languages.meaning)


def _language(forms: list[Element]) -> str:
    return forms[0].get("lang", "") if forms else ""


def _is_audio(writing_system: str) -> bool:
    return writing_system.endswith("-audio")
