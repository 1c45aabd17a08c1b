import pytest

from annotation.models import Links, Tally, Use
from annotation.review import upgrading
from annotation.texts.deciding import TokenRuling, decide_tokens
from annotation.transfer.lexicons import create_lexicon
from lexicon.morpheme_models import Morpheme
from lexicon.text_models import Token
from tests.cast import fresh, load
from tests.morpheme_cast import assert_all_agree, gold_of, inventory, token_gold
from tests.text_cast import GLOSSED, load_text


@pytest.mark.slow
def test_an_upgrade_that_is_stopped_goes_on_and_is_no_news(owner, monkeypatch):
    lexicon = create_lexicon("Old", "generic", owner)
    load(lexicon, "word\tgloss\tanalysis\tmorph_gloss\nadis\tbring\t\t\npadis\t\tp-adis\tCAUS-bring\n")
    load_text(lexicon, GLOSSED)

    def state():
        standings = list(lexicon.standings.order_by("pk").values_list("gold", "version"))
        return standings, token_gold(lexicon), inventory(lexicon), Tally.objects.get().untrained

    before, refresh, batches = state(), upgrading.refresh, []
    for table in (Use, Links, Morpheme):
        table.objects.all().delete()
    Tally.objects.update(linked_up_to=0)

    def stop_at_the_second(*arguments, **options):
        batches.append(refresh(*arguments, **options))
        if len(batches) == 2:
            raise KeyboardInterrupt

    monkeypatch.setattr(upgrading, "BATCH", 2)
    monkeypatch.setattr(upgrading, "refresh", stop_at_the_second)
    with pytest.raises(KeyboardInterrupt):
        upgrading.link_lexicons()
    assert upgrading.has_unlinked_lexicons() and Tally.objects.get().linked_up_to
    upgrading.link_lexicons()
    assert not upgrading.has_unlinked_lexicons() and state() == before
    assert_all_agree(lexicon)


def test_an_analysis_keeps_its_place_in_the_gold_when_its_root_is_filled(owner):
    lexicon = create_lexicon("Old", "generic", owner)
    load_text(lexicon, "kalana kalana\n")
    for token, analysis, gloss in zip(
        Token.objects.order_by("-pk"), ("kala-na", "kalana"), ("fish-PL", "net"), strict=True
    ):
        decide_tokens(fresh(lexicon), owner, [TokenRuling(token.pk, 0, {"analysis": analysis, "morph_gloss": gloss})])
    for table in (Use, Links, Morpheme):
        table.objects.all().delete()
    lexicon.attestations.filter(analysis="kala-na").update(root="")
    Tally.objects.update(linked_up_to=0)
    upgrading.link_lexicons()
    assert gold_of(lexicon, "kalana") == [("kala-na", "fish-PL"), ("kalana", "net")]
    assert_all_agree(lexicon)
