"""The standard abbreviations that are listed with the Leipzig Glossing Rules (Comrie, Haspelmath and Bickel)."""

import re

MEANINGS = {
    "1": "first person", "2": "second person", "3": "third person", "A": "agent-like argument", "ABL": "ablative",
    "ABS": "absolutive", "ACC": "accusative", "ADJ": "adjective", "ADV": "adverb", "AGR": "agreement",
    "ALL": "allative", "ANTIP": "antipassive", "APPL": "applicative", "ART": "article", "AUX": "auxiliary",
    "BEN": "benefactive", "CAUS": "causative", "CLF": "classifier", "COM": "comitative", "COMP": "complementizer",
    "COMPL": "completive", "COND": "conditional", "COP": "copula", "CVB": "converb", "DAT": "dative",
    "DECL": "declarative", "DEF": "definite", "DEM": "demonstrative", "DET": "determiner", "DIST": "distal",
    "DISTR": "distributive", "DU": "dual", "DUR": "durative", "ERG": "ergative", "EXCL": "exclusive", "F": "feminine",
    "FOC": "focus", "FUT": "future", "GEN": "genitive", "IMP": "imperative", "INCL": "inclusive", "IND": "indicative",
    "INDF": "indefinite", "INF": "infinitive", "INS": "instrumental", "INTR": "intransitive", "IPFV": "imperfective",
    "IRR": "irrealis", "LOC": "locative", "M": "masculine", "N": "neuter", "NEG": "negation", "NMLZ": "nominalizer",
    "NOM": "nominative", "OBJ": "object", "OBL": "oblique", "P": "patient-like argument", "PASS": "passive",
    "PFV": "perfective", "PL": "plural", "POSS": "possessive", "PRED": "predicative", "PRF": "perfect",
    "PRS": "present", "PROG": "progressive", "PROH": "prohibitive", "PROX": "proximal", "PST": "past",
    "PTCP": "participle", "PURP": "purposive", "Q": "question marker", "QUOT": "quotative", "RECP": "reciprocal",
    "REFL": "reflexive", "REL": "relative", "RES": "resultative", "S": "single argument", "SBJ": "subject",
    "SBJV": "subjunctive", "SG": "singular", "TOP": "topic", "TR": "transitive", "VOC": "vocative",
}  # fmt: skip
_PERSON_AND_NUMBER = re.compile("([123])(SG|DU|PL)")


def standard_meaning(label: str) -> str:
    """Empty if it has none. The rules join a person to a number, as in `3SG`, and negate by N, as in `NPST`."""
    if label in MEANINGS:
        return MEANINGS[label]
    if joined := _PERSON_AND_NUMBER.fullmatch(label):
        return " ".join(MEANINGS[part] for part in joined.groups())
    return f"non-{MEANINGS[label[1:]]}" if label[:1] == "N" and len(label) > 2 and label[1:] in MEANINGS else ""
