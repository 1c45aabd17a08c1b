import html
import re
from datetime import timedelta
from urllib.parse import urlencode

import pytest
from django.urls import reverse
from django.utils import timezone

from annotation import jobs
from annotation.models import Action, Status
from annotation.review import deciding, entries, pattern_edits
from annotation.review.pattern_edits import Pattern
from annotation.transfer.lexicons import create_lexicon
from lexicon.messages import UserError
from lexicon.models import Role
from tests.cast import client_of, decide, fresh, load, person, standing_of

GOLD = """word\tanalysis\troot\tmorph_gloss
mpkbeyax\tmp-k-beyax\tbeyax\tFUT-STAT-strong
mpqmuyux\tmp-q<m>uyux\tquyux\tFUT-<AV>rain
tmpadis\ttmp-adis\tadis\t
"""


@pytest.fixture
def glossed(empty, settings):
    load(empty, GOLD)
    settings.RUN_JOBS_INLINE = False
    return fresh(empty)


def gold(lexicon):
    return [choice["analysis"] for each in lexicon.standings.order_by("pk") for choice in each.gold]


def plan(lexicon, *pattern):
    return pattern_edits.plan(lexicon, Pattern(*pattern), lexicon.standings.all())


@pytest.mark.slow
def test_a_curator_reverts_all_of_one_persons_actions_since_a_time_and_restores_them(lexicon, owner):
    other, client = person("other", lexicon, Role.CURATOR), client_of(owner)
    early = decide(lexicon, other, "madis", "m-adis").action
    Action.objects.filter(pk=early.pk).update(created=timezone.now() - timedelta(hours=2))
    decide(lexicon, owner, "desan", "adis-an")
    decide(lexicon, other, "desan", "des-an")
    entry = standing_of(lexicon, "desi").entry
    before = entry.gloss
    for gloss in ("first", "second"):
        entries.edit_entry(entry, other, {"gloss": gloss})
    entries.delete_entry(entry, other)

    def state():
        entry.refresh_from_db()
        return gold(lexicon), entry.gloss, entry.deleted

    chosen = {"person": other.pk, "since": f"{timezone.now() - timedelta(hours=1):%Y-%m-%dT%H:%M}"}
    assert client.get(reverse("activity", args=[lexicon.pk]), chosen).context["revertible"] == 4
    client.post(reverse("revert", args=[lexicon.pk]), chosen)
    assert state() == (["m-adis", "adis-an"], before, False)
    client.post(reverse("restore", args=[lexicon.pk, lexicon.actions.get(kind=Action.Kind.UNDO).pk]))
    assert state() == (["m-adis", "des-an"], "second", True)


def test_all_from_here_on_reverts_just_what_was_shown(lexicon, owner):
    client, address = client_of(owner), reverse("activity", args=[lexicon.pk])
    for word, analysis in (("madis", "m-adis"), ("desan", "adis-an"), ("desi", "adis-i")):
        decide(lexicon, owner, word, analysis)
    lexicon.actions.update(created=timezone.now())
    second = re.findall(r'href="(\?person[^"]+)"', client.get(address).text)[1]
    shown = client.get(address + html.unescape(second)).text
    decide(lexicon, owner, "desun", "adis-un")
    fields = dict(re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', shown))
    client.post(reverse("revert", args=[lexicon.pk]), fields)
    assert sorted(gold(lexicon)) == ["adis-un", "m-adis"]


@pytest.mark.parametrize("since", ["", "yesterday", "0001-01-01T00:00+14:00"])
def test_reverting_needs_a_real_time(glossed, owner, since):
    decide(glossed, owner, "tmpadis", "t-mp-adis")
    client_of(owner).post(reverse("revert", args=[glossed.pk]), {"person": owner.pk, "since": since})
    assert not glossed.actions.filter(undone=True).exists()


@pytest.mark.slow
def test_reverting_many_actions_takes_few_queries(glossed, owner, django_assert_max_num_queries):
    actions = [decide(glossed, owner, "tmpadis", "t-mp-adis").action for _ in range(45)]
    with django_assert_max_num_queries(45):
        deciding.undo(glossed, owner, actions)
    assert gold(glossed)[-1] == "tmp-adis"


def test_a_pattern_is_previewed_applied_and_undone_in_one_step(glossed, owner):
    client, before = client_of(owner), gold(glossed)
    address = reverse("edit-by-pattern", args=[glossed.pk]) + "?" + urlencode({"find": "mp-", "replacement": "m-p-"})
    previewed = client.get(address).context["plan"]["fingerprint"]
    assert gold(glossed) == before
    response = client.post(address, {"previewed": previewed}, follow=True)
    assert gold(glossed) == ["m-p-k-beyax", "m-p-q<m>uyux", "tmp-adis"]
    client.post(next(iter(response.context["messages"])).extra_tags)
    assert gold(glossed) == before
    client.post(address, {"previewed": previewed, "leave": standing_of(glossed, "mpkbeyax").pk})
    assert gold(glossed) == ["mp-k-beyax", "m-p-q<m>uyux", "tmp-adis"]


@pytest.mark.slow
@pytest.mark.parametrize("limit", ["QUICK_GOLD", "QUICK_CHANGES"])
def test_a_large_pattern_edit_is_a_job_with_the_same_steps(glossed, owner, monkeypatch, settings, limit):
    settings.RUN_JOBS_INLINE = True
    monkeypatch.setattr(pattern_edits, limit, 0)
    client, before = client_of(owner), gold(glossed)
    page = client.get(reverse("edit-by-pattern", args=[glossed.pk]) + "?find=mp-&replacement=m-p-", follow=True)
    address, previewed = page.wsgi_request.get_full_path(), page.context["plan"]["fingerprint"]
    assert "Nothing was changed" in client.post(address, {"previewed": "another"}, follow=True).text
    response = client.post(address, {"previewed": previewed}, follow=True)
    assert gold(glossed) == ["m-p-k-beyax", "m-p-q<m>uyux", "tmp-adis"]
    assert glossed.jobs.filter(kind="pattern", result__changed=2).exists()
    client.post(next(iter(response.context["messages"])).extra_tags)
    assert gold(glossed) == before


def test_gold_that_changed_since_the_preview_is_previewed_again(glossed, owner):
    previewed = plan(glossed, "mp-", "m-p-").fingerprint
    decide(glossed, owner, "tmpadis", "t-mp-adis")
    address = reverse("edit-by-pattern", args=[glossed.pk]) + "?find=mp-&replacement=m-p-"
    assert "Nothing was changed" in client_of(owner).post(address, {"previewed": previewed}).text
    assert gold(glossed)[0] == "mp-k-beyax"


@pytest.mark.parametrize(
    ("pattern", "after"),
    [
        (("mp-k-", "zz-yy-k-"), ("zz-yy-k-beyax", "beyax", "?-?-STAT-strong")),
        (("mp-k-", "k-"), ("k-beyax", "beyax", "STAT-strong")),
        (("uyux", "uyuk"), ("mp-q<m>uyuk", "quyuk", "FUT-<AV>rain")),
        (("beyax", "biyax"), ("mp-k-biyax", "biyax", "FUT-STAT-strong")),
        ((r"^(m)(p)-q", r"\2\1-q", True), ("pm-q<m>uyux", "quyux", "FUT-<AV>rain")),
    ],
)
def test_roots_and_glosses_follow_their_morphs(glossed, pattern, after):
    (change,) = plan(glossed, *pattern).changes
    assert tuple(change.after[0].values()) == after


def test_a_result_that_is_no_analysis_is_left_alone_with_the_reason(glossed):
    found = plan(glossed, "mp-", "m--")
    assert (found.changes, len(found.refusals)) == ([], 2)


@pytest.mark.parametrize(
    "pattern", [("(", ""), ("a", r"\9"), ("a", r"\g<no>"), ("(a{999}){999}", ""), ("(?u)(?a)a", "")]
)
def test_a_bad_regular_expression_is_a_clear_error(glossed, pattern):
    with pytest.raises(UserError):
        plan(glossed, *pattern, True)


def test_a_pattern_that_takes_too_long_is_stopped(glossed, owner, monkeypatch):
    monkeypatch.setattr(pattern_edits, "SECONDS_OF_MATCHING", 0.05)
    decide(glossed, owner, "tmpadis", "a" * 60 + "b")
    with pytest.raises(UserError, match="too long"):
        plan(glossed, "(a|aa)+$", "", True)


def test_a_pattern_on_marked_text_matches_whole_syllables(owner):
    lexicon = create_lexicon("Text", "taiwanese", owner)
    load(lexicon, "sentence\tanalysis\nlí ê kê ê\tlí ê kê ê#\n")
    assert [each.after[0]["analysis"] for each in plan(lexicon, "ê", "ê@").changes] == ["lí ê@ kê ê#"]


@pytest.mark.slow
def test_a_pattern_changes_more_entries_than_one_batch_holds(empty, owner, settings):
    settings.RUN_JOBS_INLINE = False
    upload = "word\tanalysis\n" + "".join(f"mpab{number}\tmp-ab{number}\n" for number in range(1100))
    jobs.run(load(empty, upload).pk)
    action = pattern_edits.apply(empty, owner, Pattern("mp-", "m-p-"), plan(empty, "mp-", "m-p-").changes)
    assert empty.standings.filter(status=Status.GOLD, morphs__startswith=" m- p- ").count() == 1100
    deciding.undo(empty, owner, [action])
    assert empty.standings.filter(status=Status.GOLD, morphs__startswith=" mp- ").count() == 1100
