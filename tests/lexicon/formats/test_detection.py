import io
import zipfile

import pytest

from lexicon.formats.records import FormatError

FWDATA = '<?xml version="1.0" encoding="utf-8"?>\n<languageproject version="7000072"></languageproject>'


def backup():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("Pond.fwdata", FWDATA)
        archive.writestr("BackupSettings/BackupSettings.xml", "<a/>")
    return file.getvalue()


REFUSED = {
    "FLEx project.*LIFT.*FLEXTEXT": FWDATA,
    "a FLEx project. In FLEx": backup(),
    "web page": "<!DOCTYPE html><html><p>nalu temiko</p></html>",
    "TEI": '<TEI xmlns="http://www.tei-c.org/ns/1.0"><text/></TEI>',
    "Transcriber": '<?xml version="1.0"?>\n<!DOCTYPE Trans SYSTEM "trans-14.dtd">\n<Trans/>',
    "EXMARaLDA": "<basic-transcription></basic-transcription>",
    "CHAT": "@UTF8\n@Begin\n*CHI:\tnalu temiko .\n@End\n",
    "Praat file": 'File type = "ooTextFile"\nObject class = "Pitch 1"\n',
    "binary Praat": b"ooBinaryFile\x08TextGrid\0\0",
    "USFM": "\\id MRK\n\\c 1\n\\p\n\\v 1 Nalu temiko.\n",
    "BibTeX": "@book{a,\n title={Nalu}\n}\n",
    "SRT or WebVTT": "{0}{50}nalu temiko\n",
}


@pytest.mark.parametrize("name", REFUSED)
def test_markup_that_is_not_read_is_refused_by_name(load, name):
    with pytest.raises(FormatError, match=name):
        load(REFUSED[name])
