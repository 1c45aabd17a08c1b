"""After any decisions, changes to morphemes and undos, entries, tokens and the inventory agree."""

from contextlib import suppress
from random import Random

import pytest

from annotation.inventory import listing
from annotation.models.tokens import TokenStanding
from annotation.morphemes.applying import start_change
from annotation.review import deciding, entries
from annotation.texts.deciding import TokenRuling, decide_tokens
from annotation.transfer.lexicons import create_lexicon
from lexicon.messages import UserError
from lexicon.models import Lexicon
from lexicon.morpheme_models import KINDS
from tests.cast import fresh, load
from tests.morpheme_cast import assert_all_agree, inventory, token_gold
from tests.text_cast import load_text

DICTIONARY = "word\tgloss\tvariant\nkan\teat; bite\t\nkan\tbasket\t\n-an\tPlace where it is done\t-en\nma-\tCAUS\t\n"
CUTS = {
    "makan": ["ma-kan", "ma=kan", "makan"],
    "kanan": ["kan-an", "kan=an", "kan-en"],
    "kumanan": ["k<um>an-an"],
    "kan": ["kan"],
    "an": ["an"],
}
GLOSSES = ["eat", "bite", "basket", "LOC", "CAUS", "CAUS.PL", "?"]
STEPS = 25


def random_choice(random, word):
    analysis = random.choice(CUTS.get(word, [word.strip("-=<>~")]))
    shape = {"k<um>an-an": "<{}>{}-{}"}.get(analysis) or "{}" + "".join(f"{c}{{}}" for c in analysis if c in "-=")
    return {"analysis": analysis, "morph_gloss": shape.format(*random.choices(GLOSSES, k=3))}


def decide_token(random, lexicon, user):
    standing = random.choice(TokenStanding.objects.select_related("token").order_by("pk"))
    choice = random_choice(random, standing.token.form)
    decide_tokens(lexicon, user, [TokenRuling(standing.pk, standing.version, choice)])


def decide_entry(random, lexicon, user):
    standing = random.choice(lexicon.standings.filter(entry__deleted=False).order_by("pk"))
    choices = [random_choice(random, standing.entry.text) for _ in range(random.randint(1, 2))]
    deciding.decide(lexicon, user, [deciding.Ruling(standing.pk, standing.version, choices)])


def change_morpheme(random, lexicon, user):
    one, other = (random.choice(listing.morphemes(lexicon).order_by("pk")).pk for _ in range(2))
    sense = random.choice(listing.senses().order_by("pk")).pk
    changes = [
        {"sense": sense, "gloss": random.choice(GLOSSES)},
        {"sense": sense},
        {"morpheme": one, "form": random.choice(["kan", "an", "en", "ma", "ko"])},
        {"morpheme": one, "kind": random.choice(list(KINDS))},
        {"morpheme": one, "into": other},
        {"old": "CAUS", "new": random.choice(["CS", "CAUS.PL"])},
    ]
    start_change(lexicon, user, random.choice(changes))


def edit_headword(random, lexicon, user):
    entry = random.choice(lexicon.entries.filter(is_headword=True, deleted=False).order_by("pk"))
    entries.edit_entry(entry, user, {"gloss": "; ".join(random.sample(GLOSSES[:-1], random.randint(1, 2)))})


def undo_any(random, lexicon, user):
    if actions := list(deciding.undoable(lexicon).order_by("pk")[2:]):
        deciding.undo(lexicon, user, [random.choice(actions)])


def state(lexicon):
    gold = [sorted(map(str, each)) for each in lexicon.standings.order_by("pk").values_list("gold", flat=True)]
    return gold, token_gold(lexicon), list(lexicon.entries.order_by("pk").values_list("text", "gloss", "deleted"))


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 3, 5])
def test_all_agree_after_any_steps(owner, settings, seed):
    random, lexicon = Random(seed), create_lexicon("Plain", "generic", owner)
    load(lexicon, DICTIONARY)
    load_text(lexicon, "makan kanan kan an. kumanan kanan makan.")
    Lexicon.objects.update(retrain_every=0)
    settings.RUN_JOBS_INLINE = False
    steps = [decide_token] * 3 + [decide_entry, edit_headword, undo_any] + [change_morpheme] * 4
    for step in [decide_token] * 5 + random.choices(steps, k=STEPS):
        before, last = state(lexicon), lexicon.actions.latest("pk")
        with suppress(UserError):
            step(random, fresh(lexicon), owner)
        assert_all_agree(lexicon)
        if step is change_morpheme and (action := lexicon.actions.latest("pk")) != last:
            after = state(lexicon), inventory(lexicon)
            record, _touched = deciding.revert(fresh(lexicon), owner, [action])
            assert state(lexicon) == before, action.summary
            assert_all_agree(lexicon)
            deciding.restore(fresh(lexicon), owner, record)
            assert (state(lexicon), inventory(lexicon)) == after, action.summary
