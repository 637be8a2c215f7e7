"""Drives the server from Helix, with the settings beside this file.

`ellone`, `hx` and `tmux` must be on the PATH.
"""

import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

TIMEOUT_SECONDS = 60
POLL_SECONDS = 0.05


class Helix:
    """In a terminal of its own."""

    def __init__(self, folder: Path, file: str) -> None:
        self.folder = folder
        self.tmux("new-session", "-d", "-x", "160", "-y", "30", "hx", file)

    def tmux(self, *arguments: str) -> str:
        settings = {"XDG_CONFIG_HOME": str(self.folder), "XDG_CACHE_HOME": str(self.folder)}
        command = ["tmux", "-u", "-f", os.devnull, "-S", str(self.folder / "tmux"), *arguments]
        return subprocess.check_output(
            command, cwd=self.folder / "work", env=os.environ | settings, text=True
        )

    def keys(self, *keys: str) -> None:
        for key in keys:
            self.tmux("send-keys", key)

    def wait(self, what: str, holds: Callable[[str], bool]) -> None:
        deadline = time.monotonic() + TIMEOUT_SECONDS
        while not holds(screen := self.tmux("capture-pane", "-p")):
            assert time.monotonic() < deadline, f"still waiting for {what}:\n{screen}"
            time.sleep(POLL_SECONDS)

    def shows(self, text: str) -> None:
        self.wait(text, lambda screen: text in screen)


def drive(helix: Helix, work: Path) -> None:
    helix.shows("●")
    helix.keys("]", "d")
    helix.shows("undefined rule or token `atmo`")
    helix.keys("Space", "a")
    helix.wait("the fix", lambda screen: screen.count("did you mean") > 1)
    helix.keys("Enter")
    helix.wait("no messages", lambda screen: "●" not in screen)

    helix.keys("/atom", "Enter", ";", "Space", "r")
    helix.shows("rename-to")
    helix.keys("C-u", "operand", "Enter")
    helix.shows("operand")
    helix.keys(":format", "Enter")
    helix.shows('sum = "😀" operand;')
    helix.keys(":write-all", "Enter")
    formatted = 'import "base.ll1";\r\nsum = "😀" operand;\r\npub other = sum;\r\n'.encode()
    helix.wait("the file", lambda _: (work / "é [1].ll1").read_bytes() == formatted)
    helix.wait("its import", lambda _: "operand" in (work / "base.ll1").read_text())

    for name, message in [("a.bnf", "unproductive"), ("A.g4", "undefined")]:
        helix.keys(f":open {name}", "Enter")
        helix.wait(name, lambda screen: "●" in screen and "operand" not in screen)
        helix.keys("]", "D")
        helix.shows(message)
        helix.keys(":buffer-close", "Enter")
        helix.shows("operand")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        work = folder / "work"
        work.mkdir()
        (folder / "helix").mkdir()
        shutil.copy(Path(__file__).with_name("languages.toml"), folder / "helix")
        files = {
            "base.ll1": 'atom = "a";\n',
            "é [1].ll1": 'import "base.ll1";\r\nsum="😀" atmo;pub other=sum;\r\n',
            "a.bnf": "S -> a T\nT -> a T\n",
            "A.g4": "grammar A;\ns : t ;\n",
        }
        for file, text in files.items():
            (work / file).write_bytes(text.encode())
        helix = Helix(folder, "é [1].ll1")
        try:
            drive(helix, work)
        finally:
            helix.tmux("kill-server")
    print("helix: all is fine")


if __name__ == "__main__":
    main()
