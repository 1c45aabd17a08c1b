from annotation.models.credentials import Invitation, Token
from annotation.models.decisions import Action, Decision, GrammarEdit, Note, Waiver
from annotation.models.jobs import Job, Upload
from annotation.models.releases import Release
from annotation.models.standings import Proposal, Skip, Standing, Status, Tally
from annotation.models.versions import ModelVersion

__all__ = [
    "Action", "Decision", "GrammarEdit", "Invitation", "Job", "ModelVersion", "Note", "Proposal", "Release", "Skip",
    "Standing", "Status", "Tally", "Token", "Upload", "Waiver",
]  # fmt: skip
