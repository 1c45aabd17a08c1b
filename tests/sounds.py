"""A made-up recording, and an ELAN file that has times in it."""

import io
import wave

from django.core.files.base import ContentFile

from annotation.texts import editing
from annotation.texts.recordings import keep_recording
from tests.text_cast import load_text, text_of

SENTENCES = (("Madis sapah.", 500, 1500), ("Desan ka laqi.", 2000, 2800))


def silence(seconds=6):
    file = io.BytesIO()
    with wave.open(file, "wb") as sound:
        sound.setparams((1, 2, 8000, 0, "NONE", ""))
        sound.writeframes(bytes(2 * 8000 * seconds))
    return file.getvalue()


def timed_story(**origins):
    """It links a WAV file for each keyword, which gives that file's time origin."""
    links = "".join(
        f'<MEDIA_DESCRIPTOR MEDIA_URL="file:///E:/a%20b/{stem}.WAV" MIME_TYPE="audio/x-wav" TIME_ORIGIN="{time}"/>'
        for stem, time in origins.items()
    )
    times = [time for _wording, *span in SENTENCES for time in span]
    slots = "".join(f'<TIME_SLOT TIME_SLOT_ID="t{time}" TIME_VALUE="{time}"/>' for time in times)
    said = "".join(
        f'<ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID="a{start}" TIME_SLOT_REF1="t{start}" TIME_SLOT_REF2="t{end}">'
        f"<ANNOTATION_VALUE>{wording}</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION>"
        for wording, start, end in SENTENCES
    )
    return (
        f'<ANNOTATION_DOCUMENT FORMAT="3.0" VERSION="3.0"><HEADER TIME_UNITS="milliseconds">{links}</HEADER>'
        f'<TIME_ORDER>{slots}</TIME_ORDER><TIER TIER_ID="transcription" LINGUISTIC_TYPE_REF="speech">{said}</TIER>'
        '<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="speech" TIME_ALIGNABLE="true"/></ANNOTATION_DOCUMENT>'
    ).encode()


def attach(text, user, content=None, name="story.wav"):
    recording = keep_recording(text.lexicon, user, ContentFile(content or silence(), name))
    return editing.set_recording(text, user, recording)


def recorded_text(lexicon, user, content=None, **origins):
    load_text(lexicon, timed_story(**origins), "story.eaf")
    attach(text_of(lexicon), user, content)
    return text_of(lexicon)
