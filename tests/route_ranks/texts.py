from tests.route_ranks import ANNOTATOR, CURATOR, VIEWER
from tests.text_cast import load_text, sentence_of, text_of, token_of

RANKS = [
    (VIEWER, "texts text text-sentences text-history text-example text-file concordance occurrences"),
    (VIEWER, "concordance-table concordance-examples"),
    (VIEWER, "text-notes text-file-notes"),
    (CURATOR, "text-languages"),
    (ANNOTATOR, "text-save text-check text-others concordance-change"),
    (CURATOR, "text-examples text-preview text-job text-rename text-delete"),
    (VIEWER, "api-sentences api-token-history api-concordance api-text-export api-text-export-notes"),
    (ANNOTATOR, "api-token-decisions api-retype"),
    (CURATOR, "api-rename-gloss"),
    ((VIEWER, ANNOTATOR), "api-sentence"),
    ((VIEWER, CURATOR), "api-texts api-text"),
]


def furnish(lexicon, owner):
    job = load_text(lexicon, "Sapah laqi.")
    return {
        "text_id": text_of(lexicon).pk,
        "sentence_id": sentence_of(lexicon, 1).pk,
        "api-token-history token_id": token_of(lexicon, 1, "laqi").pk,
        "text-job job_id": job.pk,
    }
