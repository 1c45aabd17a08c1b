"""Change an ELAN document so that ELAN's own rules for tiers, times and ids still hold."""

from collections.abc import Collection, Sequence
from itertools import count, pairwise

from lxml import etree

from lexicon.formats.elan.document import ASSOCIATION, SUBDIVISION, Annotation, Document, Tier
from lexicon.formats.elan.times import Times, highest
from lexicon.formats.xml_files import Element, add, allowed

# The schema fixes the order of the document's parts.
_ORDER = (
    "LICENSE", "HEADER", "TIME_ORDER", "TIER", "LINGUISTIC_TYPE", "LOCALE", "LANGUAGE", "CONSTRAINT",
    "CONTROLLED_VOCABULARY", "LEXICON_REF", "REF_LINK_SET", "EXTERNAL_REF",
)  # fmt: skip
_CONSTRAINTS = {
    SUBDIVISION: "Parts of the parent annotation, in order",
    ASSOCIATION: "One annotation for the parent annotation",
}
INDENT = "    "
_LAST_ID = "lastUsedAnnotationId"


class Editor:
    def __init__(self, document: Document) -> None:
        self.document, self.root = document, document.root
        self.is_rebuilt = False  # something was added or removed, and not only a value set
        self.removed: list[Annotation] = []
        ids = [each.id for tier in document.tiers for each in tier.annotations]
        self._first_id = self._last_id = highest([*ids, document.property(_LAST_ID)])
        order = self.root.find("TIME_ORDER")
        self._times = Times(self._add_part("TIME_ORDER") if order is None else order)

    def new_tier(self, name: str, speaker: str, parent: Tier | None = None, constraint: str = "") -> Tier:
        taken, suffix = {tier.id for tier in self.document.tiers}, f"@{allowed(speaker)}" if speaker else ""
        ids = (f"{name}{number if number > 1 else ''}{suffix}" for number in count(1))
        element = self._add_part("TIER", TIER_ID=next(each for each in ids if each not in taken))
        element.set("LINGUISTIC_TYPE_REF", self._type(name, constraint))
        if parent:
            element.set("PARENT_REF", parent.id)
        if speaker:
            element.set("PARTICIPANT", allowed(speaker))
        tier = Tier(element, constraint, parent)
        tier.divides = constraint == SUBDIVISION
        self.document.tiers.append(tier)
        return tier

    @property
    def has_languages(self) -> bool:
        """Version 2.8 of the format brought them."""
        return self.root.get("VERSION", "") >= "2.8"

    def set_language(self, tier: Tier, tag: str) -> None:
        tier.element.set("LANG_REF", tag)
        if self.root.find(f"LANGUAGE[@LANG_ID='{tag}']") is None:
            self._add_part("LANGUAGE", LANG_ID=tag)

    def new_timed(self, tier: Tier, value: str, start: int, end: int) -> Annotation:
        annotation = self._new(tier, value, None)
        self._times.set(annotation, start, end)
        return annotation

    def set_value(self, annotation: Annotation, value: str) -> None:
        if annotation.value.split() != value.split():
            holder = annotation.element.find("ANNOTATION_VALUE")
            (add(annotation.element, "ANNOTATION_VALUE") if holder is None else holder).text = allowed(value)
            # It no longer is that entry of the tier's vocabulary.
            annotation.element.attrib.pop("CVE_REF", "")
            annotation.value = value

    def put(self, beside: Annotation, tier: Tier, value: str) -> Annotation | None:
        """Give the annotation this value on a tier that runs alongside its own."""
        if found := beside.on(tier):
            if " ".join(each.value for each in found).split() != value.split():
                for each, part in zip(found, [value, *[""] * len(found)], strict=False):
                    self.set_value(each, part)
            return found[0]
        if value and tier.parent and (parent := self.host(beside, tier)):
            return self.divide(parent, tier, [value])[0]
        timed = beside.timed()
        return self.new_timed(tier, value, timed.start or 0, timed.end or 0) if value else None

    def host(self, beside: Annotation, tier: Tier) -> Annotation | None:
        """The annotation that those of `tier` would stand under. An empty one is made where it is missing."""
        if not tier.parent:
            return None
        if found := beside.on(tier.parent):
            return found[0]
        above = self.host(beside, tier.parent)
        return self.divide(above, tier.parent, [""])[0] if above else None

    def divide(
        self, parent: Annotation, tier: Tier, parts: Sequence[Annotation | str], anew: Collection[Annotation] = ()
    ) -> list[Annotation]:
        """Make these the parent's annotations on the tier. Any other goes, with all that stands under it.

        Those that stay keep their times, but for those in `anew`, which share theirs with the new ones beside them.
        """
        before = parent.children.get(tier, [])
        if list(parts) == before:
            return before
        after = [self._new(tier, part, parent) if isinstance(part, str) else part for part in parts]
        if before and after and after[0] is not before[0]:
            _wrapper(before[0]).addprevious(_wrapper(after[0]))
        for previous, each in pairwise(after):
            _wrapper(previous).addnext(_wrapper(each))
        for each in before:
            if each not in after:
                self._remove(each)
        parent.children[tier] = after
        if tier.is_timed:
            self._times.divide(parent, before, after, anew)
        else:
            for each in after[:1]:
                each.element.attrib.pop("PREVIOUS_ANNOTATION", "")
            for previous, each in pairwise(after):
                each.element.set("PREVIOUS_ANNOTATION", previous.id)
        self.is_rebuilt = True
        return after

    def finish(self) -> None:
        if not self.is_rebuilt:
            return
        removed = {each.id for each in self.removed}
        for link in self.root.findall("REF_LINK_SET/*"):
            if removed & {each for name in ("REF1", "REF2", "REFS") for each in link.get(name, "").split()}:
                _detach(link)
        if self._last_id > self._first_id:
            self.set_property(_LAST_ID, str(self._last_id))
        self._times.drop_unused(self.root, self.removed)
        etree.indent(self.root, INDENT)

    def set_property(self, name: str, value: str) -> None:
        if (header := self.root.find("HEADER")) is not None:
            found = header.find(f"PROPERTY[@NAME='{name}']")
            (add(header, "PROPERTY", NAME=name) if found is None else found).text = value

    def _new(self, tier: Tier, value: str, parent: Annotation | None) -> Annotation:
        self._last_id += 1
        kind = "ALIGNABLE_ANNOTATION" if tier.is_timed else "REF_ANNOTATION"
        element = add(add(tier.element, "ANNOTATION"), kind, ANNOTATION_ID=f"a{self._last_id}")
        if parent and not tier.is_timed:
            element.set("ANNOTATION_REF", parent.id)
        add(element, "ANNOTATION_VALUE", value)
        tier.annotations.append(Annotation(element, tier, value, parent=parent))
        self.is_rebuilt = True
        return tier.annotations[-1]

    def _remove(self, annotation: Annotation) -> None:
        for children in annotation.children.values():
            for child in children:
                self._remove(child)
        self.removed.append(annotation)
        _detach(_wrapper(annotation))

    def _type(self, name: str, constraint: str) -> str:
        types = {each.get("LINGUISTIC_TYPE_ID"): each for each in self.root.findall("LINGUISTIC_TYPE")}
        while name in types and (
            types[name].get("CONSTRAINTS", "") != constraint or types[name].get("CONTROLLED_VOCABULARY_REF")
        ):
            name += "_"
        if name not in types:
            alignable = "false" if constraint else "true"
            element = self._add_part("LINGUISTIC_TYPE", LINGUISTIC_TYPE_ID=name, TIME_ALIGNABLE=alignable)
            element.set("GRAPHIC_REFERENCES", "false")
            if constraint:
                element.set("CONSTRAINTS", constraint)
        if constraint and self.root.find(f"CONSTRAINT[@STEREOTYPE='{constraint}']") is None:
            self._add_part("CONSTRAINT", STEREOTYPE=constraint, DESCRIPTION=_CONSTRAINTS[constraint])
        return name

    def _add_part(self, tag: str, **attributes: str) -> Element:
        earlier = [each for each in self.root if each.tag in _ORDER[: _ORDER.index(tag) + 1]]
        element = add(self.root, tag, **attributes)
        if earlier:
            earlier[-1].addnext(element)
        self.is_rebuilt = True
        return element


def _wrapper(annotation: Annotation) -> Element:
    wrapper = annotation.element.getparent()
    return annotation.element if wrapper is None else wrapper


def _detach(element: Element) -> None:
    if (parent := element.getparent()) is not None:
        parent.remove(element)
