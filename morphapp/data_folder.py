"""The folder that holds the database, the job queue and the secret key."""

import os
import secrets
import sys
import tempfile
from pathlib import Path

from platformdirs import user_data_path


def data_folder() -> Path:
    folder = Path(os.environ.get("MORPHAPP_DATA") or user_data_path("morphapp", appauthor=False)).expanduser().resolve()
    if not folder.is_dir():
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        print(f"Made the data folder {folder}", file=sys.stderr)
    return folder


def secret_key(folder: Path) -> str:
    path = folder / "secret-key"
    if not path.exists():
        # Written aside and moved, so that no process ever reads half a key.
        with tempfile.NamedTemporaryFile("w", encoding="ascii", dir=folder, delete=False) as draft:
            draft.write(secrets.token_urlsafe(50))
        Path(draft.name).replace(path)
    return path.read_text(encoding="ascii")
