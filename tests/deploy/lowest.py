"""Installs the lowest version of each dependency that pyproject.toml allows, and runs tests on them.

python -m tests.deploy.lowest [pytest's arguments]
"""

import re
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).parents[2]
USUAL_TESTS = ("tests/end_to_end/test_breakdown.py", "tests/integrations", "tests/deploy/test_front_door.py")


def main():
    wanted = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    lowest = [re.sub(r">=([\d.]+)(,<[\d.]+)?", r"==\1", each) for each in wanted]
    with tempfile.TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True)
        python = Path(folder, "bin/python")
        subprocess.run(
            [python, "-m", "pip", "install", "--quiet", "--editable", ".[dev]", *lowest], cwd=ROOT, check=True
        )
        return subprocess.run([python, "-m", "pytest", *(sys.argv[1:] or USUAL_TESTS)], cwd=ROOT).returncode


if __name__ == "__main__":
    sys.exit(main())
