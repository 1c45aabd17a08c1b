"""Edit all the gold that matches a pattern, in entries and in their tokens, as one action."""

import hashlib
import time
from collections.abc import Collection, Iterator, Sequence
from dataclasses import asdict, dataclass, field

import regex
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from rapidfuzz.distance import Indel

from annotation import jobs
from annotation.access import require
from annotation.engines.analyzers import analyzer_class
from annotation.engines.base import Json
from annotation.engines.grammar import Pack
from annotation.grammar.editing import current_pack
from annotation.grammar.entry_affixes import AFFIX_TYPES
from annotation.models import Action, Decision, Job, Standing, Status, TokenStanding
from annotation.models.bulk import batches, insert_rows
from annotation.review import deciding, queue
from annotation.review.follow_up import FollowUp
from annotation.review.gold import Choice
from annotation.review.standings import refresh
from annotation.review.token_standings import refresh_tokens
from lexicon.analysis import Analysis, GlossedWord
from lexicon.marks import MARKS
from lexicon.messages import UserError
from lexicon.models import Lexicon, Role
from lexicon.spelling import fold, normal

SECONDS_OF_MATCHING = 5.0
PREVIEWED, REFUSALS_LISTED = 200, 20
# Past so much gold, or so many changes, the work takes seconds and is a job.
QUICK_GOLD, QUICK_CHANGES = 5000, 300


@dataclass(frozen=True)
class Pattern:
    find: str
    replacement: str
    is_regex: bool = False

    def __str__(self) -> str:
        return f"{self.find} → {self.replacement}"


@dataclass(frozen=True)
class Change:
    entry_id: int
    version: int
    text: str
    before: list[Choice]
    after: list[Choice]


@dataclass
class Plan:
    changes: list[Change] = field(default_factory=list)
    refusals: list[tuple[str, str]] = field(default_factory=list)  # the entry's text, and why it is left alone

    @property
    def fingerprint(self) -> str:
        """Tells whether what is applied is what was previewed."""
        digest = hashlib.sha256()
        for change in self.changes:
            digest.update(ascii((change.entry_id, change.before, change.after)).encode())
        return digest.hexdigest()

    def preview(self) -> Json:
        return {
            "fingerprint": self.fingerprint,
            "count": len(self.changes),
            "changes": [asdict(change) for change in self.changes[:PREVIEWED]],
            "refused": len(self.refusals),
            "refusals": self.refusals[:REFUSALS_LISTED],
        }

    def approved(self, fingerprint: str, left_out: Collection[str]) -> list[Change]:
        if fingerprint != self.fingerprint:
            raise UserError(_("Nothing was changed: the gold has changed since the preview."))
        return [change for change in self.changes if str(change.entry_id) not in left_out]


class _Rewriter:
    def __init__(self, pattern: Pattern, has_morphs: bool) -> None:
        find, self._replacement = normal(pattern.find), normal(pattern.replacement)
        if not pattern.is_regex:
            find, self._replacement = _whole(find, has_morphs), self._replacement.replace("\\", "\\\\")
        # The library writes out a counted repeat in full, and nested ones would fill the memory.
        if pattern.is_regex and (
            len(counts := regex.findall(r"\{[\d\s,]*\}", find)) > 3 or regex.search(r"\d{3}", str(counts))
        ):
            raise UserError(_("A pattern may have three counts in braces, each under 100."))
        try:
            self._compiled = regex.compile(find)
        except (regex.error, ValueError, KeyError, RecursionError) as error:
            raise UserError(_("The pattern is not valid: %(reason)s") % {"reason": error}) from error
        self._seconds_left = SECONDS_OF_MATCHING

    def __call__(self, analysis: str) -> str:
        start = time.thread_time()
        try:
            return self._compiled.sub(self._replacement, analysis, timeout=max(self._seconds_left, 0))
        except TimeoutError as error:
            raise UserError(_("The pattern takes too long. Make it simpler.")) from error
        except (regex.error, IndexError, ValueError) as error:
            raise UserError(_("The replacement is not valid: %(reason)s") % {"reason": error}) from error
        finally:
            self._seconds_left -= time.thread_time() - start


def _whole(find: str, has_morphs: bool) -> str:
    """`mp-` is not found in `tmp-`, nor the unmarked `ê` in `ê#`."""
    if has_morphs:
        before = after = r"[^-~=<> ]"
    else:
        before, after = r"[\p{L}\p{M}--\p{Han}]", rf"[[\p{{L}}\p{{M}}--\p{{Han}}]{regex.escape(MARKS)}]"
    start = f"(?<!{before})" if regex.match(f"(?V1){before}", find) else ""
    end = f"(?!{after})" if regex.match(r"[^-~=<> ]" if has_morphs else r"[\p{L}\p{M}]", find[-1:]) else ""
    return f"(?V1){start}{regex.escape(find)}{end}"


def plan(lexicon: Lexicon, pattern: Pattern, among: QuerySet[Standing]) -> Plan:
    """What the pattern would change. Proposals and pending opinions are never touched."""
    if not normal(pattern.find):
        raise UserError(_("Say what to find."))
    pack, found = current_pack(lexicon), Plan()
    has_morphs, read = analyzer_class(pack).has_morphs, analyzer_class(pack).read
    rewrite, affix_glosses = _Rewriter(pattern, has_morphs), _affix_glosses(pack)
    gold = among.filter(status=Status.GOLD).order_by("pk")
    for entry_id, version, text, before in gold.values_list("pk", "version", "entry__text", "gold").iterator():
        rewritten = [(choice, rewrite(choice["analysis"])) for choice in before]
        if all(choice["analysis"] == analysis for choice, analysis in rewritten):
            continue
        try:
            after = [
                _changed(choice, read(analysis, normal(text), choice["root"]), affix_glosses)
                if has_morphs
                else choice | {"analysis": read(analysis, normal(text))}
                for choice, analysis in rewritten
            ]
        except UserError as error:
            found.refusals.append((text, str(error)))
        else:
            if after != before:
                found.changes.append(Change(entry_id, version, text, before, after))
    return found


def apply(
    lexicon: Lexicon, user: User, pattern: Pattern, changes: Sequence[Change], later: FollowUp | None = None
) -> Action:
    if not changes:
        raise UserError(_("There is nothing to change."))
    rulings = [deciding.Ruling(each.entry_id, each.version, each.after, "") for each in changes]
    follow_up, kind = later or FollowUp(), Decision.Kind.PATTERN
    with transaction.atomic():
        action = deciding.decide(lexicon, user, rulings, kind=kind, summary=str(pattern), later=follow_up).action
        with deciding.locked_with_policy(lexicon) as tally:
            for batch in batches(changes if tally.has_texts else ()):
                insert_rows(decisions := list(_on_tokens(action, batch)))
                refresh(lexicon, tally, refresh_tokens(lexicon, tally, [each.token_id or 0 for each in decisions]))
    if not later:
        follow_up.run(lexicon, user)
    return action


def _on_tokens(action: Action, changes: Sequence[Change]) -> Iterator[Decision]:
    """The tokens that have an analysis which changed get the new one, each with its own glosses."""
    lexicon, affix_glosses = action.lexicon, _affix_glosses(current_pack(action.lexicon))
    analyses = {
        (change.entry_id, fold(old["analysis"])): new["analysis"]
        for change in changes
        for old, new in zip(change.before, change.after, strict=True)
        if old["analysis"] != new["analysis"]
    }
    standings = TokenStanding.objects.filter(attestation__entry__in=[each.entry_id for each in changes])
    for standing in standings.select_related("attestation").order_by("pk"):
        if (found := standing.attestation) and (analysis := analyses.get((found.entry_id, fold(found.analysis)))):
            yield Decision(
                action=action,
                entry_id=found.entry_id,
                token_id=standing.pk,
                kind=Decision.Kind.PATTERN.value,
                choices=[_changed(standing.gold[0], analysis, affix_glosses)],
                spelling=found.spelling,
                policy=lexicon.policy,
                by_curator=True,
            )


def request_job(
    lexicon: Lexicon, user: User, pattern: Pattern, filters: queue.Filters, approved: Json | None = None
) -> Job:
    """A preview; or, given the arguments of `Plan.approved`, the edit itself."""
    require(lexicon, user, Role.CURATOR)
    asked = {"pattern": asdict(pattern), "filters": asdict(filters), "approved": approved}
    return jobs.submit(lexicon, user, Job.Kind.PATTERN, **asked)


def run(run: jobs.Run) -> Json:
    lexicon, user, asked = run.lexicon, run.job.user, run.job.arguments
    if user is None:
        raise UserError(_("The job was cancelled."))
    pattern = Pattern(**asked["pattern"])
    found = plan(lexicon, pattern, queue.filtered(lexicon, user, queue.Filters(**asked["filters"])))
    if not asked["approved"]:
        return found.preview()
    changes = found.approved(**asked["approved"])
    run.confirm(progress=0.5)
    follow_up = FollowUp()
    with transaction.atomic():
        result = run.finish({"action": apply(lexicon, user, pattern, changes, follow_up).pk, "changed": len(changes)})
    follow_up.run(lexicon, user)
    return result


def _affix_glosses(pack: Pack) -> dict[tuple[str, str], str]:
    return {(fold(row["form"]), row["type"]): row["gloss"] for row in reversed(pack.tables.get("affixes", ()))}


def _changed(choice: Choice, analysis: str, affix_glosses: dict[tuple[str, str], str]) -> Choice:
    """Roots and glosses follow their morphs."""
    if analysis == choice["analysis"]:
        return choice
    old, root = GlossedWord.read(**choice), choice["root"]
    if root and old.cut.root(root) != (now := Analysis.parse(analysis).parted(root).root(root)):
        root = now
    # Where the old line still matches, an infix's gloss stays on the side of its host's on which it was written.
    new = GlossedWord.read(analysis, root, choice["morph_gloss"])
    if choice["morph_gloss"] and old.glosses_match:
        carried = [affix_glosses.get((fold(each.form), AFFIX_TYPES.get(each.kind, "")), "") for each in new.morphs]
        for before, after in _same_morphs([each.form for each in old.morphs], [each.form for each in new.morphs]):
            carried[after] = old.morphs[before].gloss
        new = (new if new.glosses_match else GlossedWord.read(analysis, root)).with_glosses(carried)
    return {"analysis": analysis, "root": root, "morph_gloss": new.morph_gloss}


def _same_morphs(old: Sequence[str], new: Sequence[str]) -> Iterator[tuple[int, int]]:
    """Pair the morphs that are unchanged, and those that are only respelled."""
    old_end = new_end = 0
    for block in Indel.opcodes(old, new).as_matching_blocks():
        start, other = (old_end, new_end) if block.a - old_end == block.b - new_end else (block.a, block.b)
        old_end, new_end = block.a + block.size, block.b + block.size
        yield from zip(range(start, old_end), range(other, new_end), strict=True)
