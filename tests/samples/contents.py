"""What the samples hold."""

import hashlib
import io
import json
import re
import shutil
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.contrib.auth.models import User
from django.db import connection
from django.test import override_settings

from annotation import jobs
from annotation.dictionary.adding import Addition, add_to_dictionary
from annotation.engines.analyzers import analyzer_class, example_records, gold_of_record, item_of
from annotation.engines.grammar import Edit
from annotation.engines.packs import built_in_pack, pack_files, pack_names
from annotation.engines.storage import dump_model
from annotation.grammar.editing import current_pack
from annotation.learning import training
from annotation.learning.versions import current_analyzer, dictionary_of
from annotation.models import Action, Job
from annotation.models.spot_checks import SpotCheck
from annotation.morphemes.applying import start_change
from annotation.morphemes.sketch.meanings import meanings_of, set_meaning
from annotation.review import deciding, entries, queue, spot_checks
from annotation.teams import api_keys, team
from annotation.texts.annotating import Said, annotate
from annotation.texts.notes import noted
from annotation.transfer import exporting, text_exports
from annotation.transfer.archives import zipped
from annotation.transfer.lexicons import create_example
from annotation.transfer.releases import create_release
from annotation.transfer.writing_choice import change_writing
from lexicon.formats.interlinear.further_lines import NOTE
from lexicon.models import Lexicon, Membership, Role
from lexicon.morpheme_models import Sense
from lexicon.writing_systems import WritingSystem
from morphapp.backup import back_up
from tests.cast import decide, fresh, load, standing_of
from tests.sounds import attach, silence
from tests.text_cast import GLOSSED, gloss, load_text, sentence_of, text_of, token_of

PASSWORD = "correct horse battery"
# Each has a header and a field that morphapp does not use, and must give back.
DICTIONARIES = {
    "lift": '<lift version="0.13"><header><ranges><range id="kept-header"/></ranges></header><entry id="qbahang">'
    '<lexical-unit><form lang="trv"><text>qbahang</text></form></lexical-unit><trait name="x" value="kept-field"/>'
    "</entry></lift>",
    "toolbox": "\\_sh v3.0  400  kept-header\n\n\\lx sapah\n\\ge house\n\\zz kept-field\n",
}


@override_settings(RUN_JOBS_INLINE=True)
def fill_site():
    """A little of everything that a site keeps."""
    owner = User.objects.create_superuser("owner", password=PASSWORD)
    colleague = User.objects.create_user("同事")
    lexicon = Lexicon.objects.get(pk=create_example("seediq", owner)[0].pk)
    Membership.objects.create(lexicon=lexicon, user=colleague)
    for name, text in DICTIONARIES.items():
        load(lexicon, text, f"words.{name}")
    for number, record in enumerate(example_records(built_in_pack("seediq"))[:16]):
        standing = lexicon.standings.filter(entry__text=record.text).first()
        ruling = deciding.Ruling(standing.pk, standing.version, [{"analysis": record.analysis}])
        action = deciding.decide(lexicon, (owner, colleague)[number % 2], [ruling]).action
    deciding.undo(lexicon, owner, [action])
    deciding.add_note(standing.entry, colleague, "Ask again:\n\t“帶” or 'bring'? \\ 🙂")
    deciding.flag(standing.entry, colleague)
    deciding.skip(standing.entry, owner)
    change_writing(fresh(lexicon), owner, WritingSystem("trv", letters=":", digraphs=("ng",), gloss_tag="zh-Hant"))
    load(fresh(lexicon), "word\tanalysis\nmhuqil\tm-huqil\n")
    entries.edit_entry(standing_of(lexicon, "mhuqil").entry, owner, {"text": "phuqilan"})
    load_text(lexicon, GLOSSED, "story.txt")
    gloss(lexicon, colleague, 2, "madis", "ma-dis", "STAT-far")
    work_on_morphemes(lexicon, owner)
    drawn = spot_checks.draw(fresh(lexicon), owner, SpotCheck.Of.PROPOSALS, queue.Filters(), size=3, seed=1)
    for draw in drawn.draws.all():
        decide(lexicon, owner, draw.entry.text, draw.entry.text)
    training.edit_grammar(lexicon, owner, [Edit("affixes", after={"form": "zu", "type": "prefix", "gloss": "TEST"})])
    create_release(fresh(lexicon), owner, "first", with_silver=True)
    team.invite(lexicon, owner, Role.VIEWER, timedelta(0))
    api_keys.create_key(owner, "script")


def work_on_morphemes(lexicon, owner):
    senses = Sense.objects.filter(morpheme__lexicon=lexicon)
    far, prefix = senses.get(morpheme__form="dis"), senses.get(morpheme__form="ma", gloss="STAT")
    add_to_dictionary(fresh(lexicon), owner, [Addition(far.morpheme_id, far.pk, "adj", "a long way off")])
    start_change(fresh(lexicon), owner, {"sense": prefix.pk, "gloss": "STATE"})
    set_meaning(fresh(lexicon), owner, "STATE", "stative")
    note = Said({NOTE: "Told twice."}, token_id=token_of(lexicon, 2, "madis").pk, word={NOTE: "Long a?"})
    annotate(sentence_of(lexicon, 2), owner, note)
    attach(text_of(lexicon), owner, silence(1))


def exported(lexicon, name):
    file = io.BytesIO()
    exporting.export(lexicon, file, name)
    return file.getvalue().decode()


def exported_texts(lexicon):
    texts, file = list(text_exports.texts_of(lexicon)), io.BytesIO()
    if texts:
        text_exports.export_texts(lexicon, texts, "sigmorphon", file)
    return file.getvalue().decode()


def sound_checksum(recording):
    with recording.file.open() as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def facts():
    """What every later version must still find in the site. An earlier version's sample lacks the last few."""
    lexicon = Lexicon.objects.get()
    return {
        "gold": [[record.id, record.text, record.root, record.analysis] for record in exporting.records(lexicon)],
        "entries": lexicon.entries.count(),
        "decisions": [
            [action.user.username, action.created.isoformat(), action.undone]
            for action in lexicon.actions.filter(kind=Action.Kind.DECIDE).order_by("pk")
        ],
        "notes": [note.text for entry in lexicon.entries.all() for note in entry.notes.all()],
        "has the added affix": any(row["form"] == "zu" for row in current_pack(lexicon).tables["affixes"]),
        "model answers": all(current_analyzer(lexicon).propose(item) for item in dictionary_of(lexicon)[:5]),
        "kept in exports": {name: sorted({*re.findall(r"kept-\w+", exported(lexicon, name))}) for name in DICTIONARIES},
        "releases": list(lexicon.releases.values_list("checksum", flat=True)),
        "owner can log in": User.objects.get(username="owner").check_password(PASSWORD),
        "texts": exported_texts(lexicon),
        "letters": lexicon.writing_system.letters,
        "second looks": [standing.entry.text for standing in lexicon.standings.filter(second_look=True)],
        "spot checks": [[result.right, result.checked] for result in spot_checks.results(lexicon, 5)],
        "morphemes": exported(lexicon, "morphemes").splitlines(),
        "meanings of labels": meanings_of(lexicon),
        "notes in texts": [each.notes for each in noted(lexicon.texts.all())],
        "recordings": [[each.name, sound_checksum(each)] for each in lexicon.recordings.all()],
    }


def facts_after_retraining():
    before = facts()
    jobs.run_here(Lexicon.objects.get(), None, Job.Kind.TRAIN)
    return [before, facts()]


def write(folder):
    folder = Path(folder)
    fill_site()
    (folder / "facts.json").write_text(json.dumps(facts(), ensure_ascii=False) + "\n", encoding="utf-8")
    (folder / "release.zip").write_bytes(Lexicon.objects.get().releases.get().archive)
    back_up(folder / "site.backup")
    shutil.copytree(settings.MEDIA_ROOT, folder / "recordings")
    with connection.cursor() as cursor:
        cursor.execute("VACUUM INTO %s", [str(folder / "database.sqlite3")])
    for pack in map(built_in_pack, pack_names()):
        records = example_records(pack)
        gold = [gold_of_record(record, pack) for record in records[::2] if record.is_gold]
        analyzer = analyzer_class(pack).train(pack, [item_of(record) for record in records], gold)
        (folder / f"{pack.name}.model").write_bytes(dump_model(analyzer))
        files = {name: text.encode() for name, text in pack_files(pack).items()}
        (folder / f"{pack.name}-pack.zip").write_bytes(zipped(files))
