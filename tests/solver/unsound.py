"""Makes each change of unsound.toml in a copy of the core, and shows which trial catches it.

    python tests/solver/unsound.py [TEXT...]

With TEXT, only the changes whose file or lines hold one of them.
"""

import sys
import tempfile
from pathlib import Path
from subprocess import CalledProcessError, TimeoutExpired

sys.path.insert(0, str(Path(__file__).parents[1]))

from support.checking import Change, CheckingBuild, run_trial, unsound_changes


def judge(build: CheckingBuild, change: Change) -> tuple[bool, str]:
    """Whether it was caught, and how."""
    try:
        program = build.changed(change)
        for trial in sorted(build.trials, key=lambda name: name != change.trial):
            if fault := run_trial(program, trial)[1]:
                return True, f"caught by {trial}: {fault}"
    except (LookupError, CalledProcessError, TimeoutExpired) as error:
        return False, f"NOT TRIED TO ITS END: {error}"
    return False, "SURVIVED"


def main(texts: list[str]) -> int:
    changes = [c for c in unsound_changes() if any(text in str(c) for text in texts or [""])]
    caught = 0
    with tempfile.TemporaryDirectory() as folder:
        build = CheckingBuild(Path(folder))
        for trial in build.trials:
            if fault := run_trial(build.program, trial)[1]:
                sys.exit(f"{trial} fails with no change at all: {fault}")
        for change in changes:
            verdict, words = judge(build, change)
            caught += verdict
            print(f"{change}\n    {words}", flush=True)
    print(f"{caught} of {len(changes)} caught")
    return int(not changes or caught < len(changes))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
