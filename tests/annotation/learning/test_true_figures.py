"""The accuracy that the site shows is the one that its proposals for the undecided words have."""

import random

import pytest
from django.urls import reverse

from annotation.learning.versions import current_version
from annotation.review import deciding
from annotation.transfer.lexicons import create_lexicon
from lexicon.models import Lexicon
from tests.cast import client_of, decide, fresh, load, retrain


def made_up_language(chance):
    """Its roots often begin or end like an affix, so a word is easy to cut only for one who knows the root."""
    syllables, words = ["ka", "ti", "mu", "ne", "so", "ri"], {}
    while len(words) < 360:
        root = "".join(chance.choices(syllables, k=chance.choice((2, 3))))
        for _ in range(3):
            morphs = [chance.choice(["", "", "ka", "mu"]), root, chance.choice(["", "", "ti", "ne"])]
            words.setdefault("".join(morphs), {"analysis": "-".join(filter(None, morphs)), "root": root})
    return words


@pytest.mark.slow
@pytest.mark.parametrize("order", ["by chance", "by family"])
def test_the_accuracy_shown_is_that_of_the_undecided_words(owner, order):
    chance = random.Random(1)
    words = made_up_language(chance)
    lexicon = create_lexicon("Bare", "generic", owner)
    Lexicon.objects.update(retrain_every=0)
    load(lexicon, "word\n" + "\n".join(words))
    standings = list(lexicon.standings.select_related("entry").order_by("pk"))
    if order == "by chance":
        chance.shuffle(standings)
    rulings = [deciding.Ruling(each.pk, each.version, [words[each.entry.text]]) for each in standings[:180]]
    deciding.decide(fresh(lexicon), owner, rulings)
    retrain(lexicon)

    proposed = lexicon.standings.filter(is_open=True).values_list("entry__text", "entry__proposal__answers")
    true = sum(answers[0]["analysis"] == words[text]["analysis"] for text, answers in proposed) / len(proposed)
    confidence = sum(answers[0]["confidence"] for _, answers in proposed) / len(proposed)
    assert true < 0.85  # Told its root, every word would be right.
    assert current_version(fresh(lexicon)).accuracy == pytest.approx(true, abs=0.12)
    assert confidence == pytest.approx(true, abs=0.12)


def test_the_figures_of_an_earlier_release_are_marked_and_left_out_of_the_chart(lexicon, owner):
    lexicon.versions.update(accuracy=0.93, top_three=0.99, is_comparable=False)
    page = client_of(owner).get(reverse("model", args=[lexicon.pk]))
    assert "(93%)*" in page.text and "Not comparable" in page.text and page.context["chart"] is None


@pytest.mark.slow
def test_no_accuracy_is_shown_from_a_few_gold_words(lexicon, owner):
    decide(lexicon, owner, "madis", "ma-dis")
    retrain(lexicon)
    client = client_of(owner)
    assert current_version(fresh(lexicon)).accuracy is not None
    assert client.get(reverse("review-progress", args=[lexicon.pk])).json()["progress"]["accuracy"] is None
    for page in ("overview", "model"):
        assert "once the model has trained on 20 gold" in client.get(reverse(page, args=[lexicon.pk])).text
