"""Remakes docs/run.png from the README's own command, with the build in build/.

/usr/bin/python3 tests/support/readme_picture.py
"""

import re
import subprocess
import tempfile
from pathlib import Path

from chromium import open_page, start_chromium

REPO = Path(__file__).resolve().parents[2]

if __name__ == "__main__":
    command = re.search(r"^cleave run .*--html run\.html", (REPO / "README.md").read_text(), re.M)[
        0
    ]
    with tempfile.TemporaryDirectory() as directory, start_chromium() as browser:
        Path(directory, "deploy").symlink_to(REPO / "deploy")
        subprocess.run([REPO / "build/bin/cleave", *command.split()[1:]], cwd=directory, check=True)
        open_page(browser, Path(directory, "run.html").as_uri())
        browser.save_screenshot(str(REPO / "docs/run.png"))
