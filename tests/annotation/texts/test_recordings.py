import io
import random
import tracemalloc
import zipfile
from datetime import timedelta
from importlib import import_module

import pytest
from django.apps import apps
from django.core.files import File
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone

from annotation.review import deciding
from annotation.texts import editing, recordings
from annotation.transfer import releases
from lexicon.messages import UserError
from lexicon.models import Role
from morphapp import backup
from tests.cast import client_of, fresh, person
from tests.forms import form_with
from tests.sounds import attach, recorded_text, silence, timed_story
from tests.text_cast import gloss, load_text, text_of

SOUND = random.Random(1).randbytes(10_000)


@pytest.fixture(autouse=True)
def folder(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "recordings"
    return settings.MEDIA_ROOT


@pytest.fixture
def text(empty, owner):
    return recorded_text(empty, owner, SOUND)


def hear(user, text, route="api-recording", **headers):
    response = client_of(user).get(reverse(route, args=[text.lexicon_id, text.pk]), headers=headers)
    response.sound = response.getvalue()
    return response


@pytest.mark.parametrize("route", ["api-recording", "text-recording"])
def test_members_get_the_bytes_that_they_ask_for(empty, text, outsider, route):
    viewer = person("viewer", empty, Role.VIEWER)
    parts = {"0-": (0, 9999), "10-19": (10, 19), "-5": (9995, 9999), "9990-20000": (9990, 9999), "-20000": (0, 9999)}
    for asked, (first, last) in parts.items():
        part = hear(viewer, text, route, range=f"bytes={asked}")
        assert (part.status_code, part["Content-Range"]) == (206, f"bytes {first}-{last}/10000")
        assert (part.sound, int(part["Content-Length"])) == (SOUND[first : last + 1], last + 1 - first)
    for asked in ("", "bytes=-", "bytes=9-3", "bytes=0-1,5-6", "seconds=1-2"):
        whole = hear(viewer, text, route, range=asked)
        assert (whole.status_code, whole.sound, whole["Content-Type"]) == (200, SOUND, "audio/wav")
    assert {hear(viewer, text, route, range=f"bytes={asked}").status_code for asked in ("10000-", "-0")} == {416}
    assert hear(viewer, text, route, if_none_match=whole["ETag"]).status_code == 304
    assert hear(viewer, text, route, range="bytes=0-9", if_range='"another"').sound == SOUND
    assert hear(outsider, text, route).status_code == 404


def test_a_deleted_text_or_a_lost_file_has_no_sound(text, owner, folder):
    deleting = editing.delete_text(text, owner)
    assert hear(owner, text).status_code == 404
    deciding.undo(text.lexicon, owner, [deleting])
    next(folder.iterdir()).unlink()
    assert hear(owner, text).status_code == 404
    attach(text, owner, SOUND)
    assert hear(owner, text).sound == SOUND


def test_a_recording_dropped_with_its_file_is_part_of_that_load(empty, owner):
    client = client_of(owner)
    files = [SimpleUploadedFile("story.wav", SOUND), SimpleUploadedFile("story.eaf", timed_story())]
    preview = client.post(reverse("load", args=[empty.pk]), {"file": files})["Location"]
    form_with(client, preview, "recording").send(client)
    assert hear(owner, text_of(empty)).sound == SOUND
    load_text(empty, timed_story(), "story.eaf")
    assert (empty.texts.count(), hear(owner, text_of(empty)).sound) == (1, SOUND)


@pytest.mark.parametrize(
    ("name", "content", "said"),
    [("story.wma", SOUND, "not a recording that browsers play"), ("story.wav", b"", "is empty"),
     ("story.wav", SOUND * 2, "is larger than")],
    ids=["kind", "empty", "large"],
)  # fmt: skip
def test_a_file_that_cannot_serve_is_refused_by_name(text, owner, monkeypatch, name, content, said):
    monkeypatch.setattr(recordings, "MAX_RECORDING_BYTES", len(SOUND))
    address = reverse("text-recording-attach", args=[text.lexicon_id, text.pk])
    assert said in client_of(owner).post(address, {"file": SimpleUploadedFile(name, content)}, follow=True).text
    assert hear(owner, text).sound == SOUND


def test_replacing_can_be_undone_and_an_unused_file_goes_in_time(empty, text, owner, folder):
    assert attach(text, owner, SOUND) is None
    replacing = attach(text, owner, silence())
    deciding.undo(empty, owner, [replacing])
    assert (hear(owner, text).sound, len(list(folder.iterdir()))) == (SOUND, 2)
    empty.recordings.update(unused_since=timezone.now() - timedelta(days=31))
    recordings.erase_unused()
    assert [file.read_bytes() for file in folder.iterdir()] == [SOUND]


def test_deleting_a_lexicon_erases_its_recordings(empty, text, folder, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        empty.delete()
    assert list(folder.iterdir()) == []


@pytest.mark.parametrize(("name", "origin"), [("Story.mp3", 700), ("unlinked.wav", 90)])
def test_the_time_origin_is_that_of_the_linked_file_of_the_same_name_or_else_the_first(empty, owner, name, origin):
    load_text(empty, timed_story(camera=90, story=700), "story.eaf")
    attach(text_of(empty), owner, name=name)
    assert text_of(empty).time_origin == origin


def test_an_elan_text_of_an_earlier_release_gets_its_links_back(empty):
    load_text(empty, timed_story(camera=90, story=700), "story.eaf")
    links = text_of(empty).media
    empty.texts.update(media=[])
    import_module("lexicon.migrations.0009_earlier_media_links").read_links(apps, None)
    assert text_of(empty).media == links and len(links) == 2


def test_the_command_takes_the_recording_or_loads_nothing(empty, owner, tmp_path):
    (story := tmp_path / "story.eaf").write_bytes(timed_story())
    with pytest.raises(UserError, match=r"lost\.wav"):
        call_command("load_text", story, lexicon="Empty", recording=tmp_path / "lost.wav")
    assert not empty.texts.exists()
    (sound := tmp_path / "story.wav").write_bytes(SOUND)
    call_command("load_text", story, lexicon="Empty", recording=sound)
    assert hear(owner, text_of(empty)).sound == SOUND


def test_a_release_holds_no_sound(empty, text, owner):
    gloss(empty, owner, 1, "Madis", "m-adis")
    with zipfile.ZipFile(io.BytesIO(releases.create_release(fresh(empty), owner, "1").archive)) as archive:
        assert "texts.flextext" in archive.namelist()
        assert not any(SOUND[:100] in archive.read(name) for name in archive.namelist())


@pytest.mark.slow
def test_a_backup_brings_the_sound_back_and_a_damaged_one_leaves_no_file(
    transactional_db, text, owner, folder, tmp_path
):
    backup.back_up(file := tmp_path / "site.backup")
    next(folder.iterdir()).unlink()
    whole = file.read_bytes()
    for damaged in (whole[:-5000], whole.replace(SOUND[:20], bytes(20))):
        file.write_bytes(damaged)
        with pytest.raises(UserError, match="damaged"):
            backup.restore(file, overwrite=True)
        assert list(folder.iterdir()) == []
    file.write_bytes(whole)
    for _twice in range(2):
        backup.restore(file, overwrite=True)
        assert (hear(owner, text).sound, len(list(folder.iterdir()))) == (SOUND, 1)


@pytest.mark.slow
def test_a_long_recording_is_never_whole_in_memory(empty, text, owner, tmp_path):
    size, client = 40 * 2**20, client_of(owner)
    with (tmp_path / "long.wav").open("w+b") as file:
        file.truncate(size)
        hear(owner, text)  # What a first request imports is not the recording's.
        tracemalloc.start()
        editing.set_recording(text, owner, recordings.keep_recording(empty, owner, File(file, "long.wav")))
    sent = sum(map(len, client.get(reverse("api-recording", args=[empty.pk, text.pk])).streaming_content))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert sent == size and peak < size / 10
