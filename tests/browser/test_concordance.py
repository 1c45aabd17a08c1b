from django.urls import reverse
from playwright.sync_api import expect

from tests.text_cast import GLOSSED, load_text


def test_a_pattern_is_searched_for_and_its_hits_are_copied(visit, empty, owner):
    load_text(empty, GLOSSED)
    page = visit(owner, reverse("concordance", args=[empty.pk]), permissions=["clipboard-read"])
    page.get_by_label("Find").select_option("pattern")
    page.get_by_role("searchbox").fill("*-LV AV-*")
    page.keyboard.press("Enter")
    expect(page.locator(".occurrences mark")).to_have_text(["Desan madis"])
    page.get_by_role("link", name="Copy as examples").click()
    page.get_by_role("button", name="LaTeX (gb4e)").click()
    expect(page.locator("#copied")).to_have_text("Copied.")
    assert "adis-an m-adis" in page.evaluate("navigator.clipboard.readText()")
