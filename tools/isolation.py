"""Run this checkout's library, with none of the reader's settings for the tools."""

import os
import sys
from contextlib import suppress
from pathlib import Path

TOOLS = Path(__file__).resolve().parent
ROOT = TOOLS.parent
_SETTINGS = ("IPYTHON", "JUPYTER", "MATPLOTLIB", "MPL", "PYTHONSTARTUP")


def isolate() -> None:
    """For this process and all that it starts. Call it before importing matplotlib."""
    for name in [name for name in os.environ if name.startswith(_SETTINGS)]:
        del os.environ[name]
    own = ROOT / "_build" / ".settings"
    with suppress(OSError):  # In a read-only checkout the tools use temporary folders.
        own.mkdir(parents=True, exist_ok=True)
    # The installed library may be another folder's, as it is after copying .venv.
    paths = [str(ROOT), *os.environ.get("PYTHONPATH", "").split(os.pathsep)]
    sys.path.insert(0, str(ROOT))
    os.environ.update(
        PYTHONPATH=os.pathsep.join(dict.fromkeys(filter(None, paths))),
        IPYTHONDIR=str(own / "ipython"),
        MPLCONFIGDIR=str(own / "matplotlib"),
        JUPYTER_NO_CONFIG="1",
        # Holds the kernel named python3, which then comes before any of the reader's.
        JUPYTER_PATH=str(TOOLS),
    )
    # The kernels fill every core already, and idle BLAS threads spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
