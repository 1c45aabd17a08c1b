"""The tables. Start at `decisions.py`, which holds what people did; `standings.py` holds what follows from it."""

from annotation.models.credentials import ApiKey, Invitation
from annotation.models.decisions import Action, Decision, EntryEdit, GrammarEdit, Note, Waiver
from annotation.models.jobs import Job, Upload
from annotation.models.morphs import Links, MorphemeEdit, Use
from annotation.models.releases import Release
from annotation.models.spot_checks import Draw, SpotCheck
from annotation.models.standings import Proposal, Skip, Standing, Status, Tally
from annotation.models.tokens import Attestation, TextEdit, TextTally, TextWord, TokenStanding
from annotation.models.versions import Lesson, ModelVersion, Revision

__all__ = [
    "Action", "ApiKey", "Attestation", "Decision", "Draw", "EntryEdit", "GrammarEdit", "Invitation", "Job", "Lesson",
    "Links", "ModelVersion", "MorphemeEdit", "Note", "Proposal", "Release", "Revision", "Skip", "SpotCheck",
    "Standing", "Status", "Tally", "TextEdit", "TextTally", "TextWord", "TokenStanding", "Upload", "Use", "Waiver",
]  # fmt: skip
