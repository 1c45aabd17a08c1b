"""Store a sample of each format, made from the built-in examples: `python -m tests.samples.make`.

The samples go in a folder named for the version in pyproject.toml. Run this just before a release. The folder of a
version that was released never changes, since it stands for the files that its users have.
"""

import gzip
import json
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

SAMPLES = Path(__file__).resolve().parent
ROOT = SAMPLES.parents[1]


def main():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
    with tempfile.TemporaryDirectory() as scratch:
        made, data = Path(scratch, "made"), Path(scratch, "data")
        made.mkdir()
        environment = os.environ | {"MORPHAPP_DATA": str(data), "DATABASE_URL": "", "REDIS_URL": ""}
        code = f"from tests.samples.contents import write; write({json.dumps(str(made))})"
        subprocess.run([sys.executable, "manage.py", "shell", "-v0", "-c", code], cwd=ROOT, env=environment, check=True)
        database = made / "database.sqlite3"
        database.with_suffix(".sqlite3.gz").write_bytes(gzip.compress(database.read_bytes(), mtime=0))
        database.unlink()
        shutil.rmtree(SAMPLES / version, ignore_errors=True)
        shutil.copytree(made, SAMPLES / version, copy_function=shutil.copyfile)
    print(f"Wrote {SAMPLES / version}")


if __name__ == "__main__":
    main()
