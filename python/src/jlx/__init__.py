"""High-speed camera recordings as NumPy arrays.

    with jlx.open("shot.cine") as shot:
        mean = shot[10:20].mean(axis=0)

The work is done by the program of JLX Player: the one that JLX_PROGRAM names, or jlx from the PATH.
"""

from ._errors import Error, RecordingWarning
from ._info import Info
from ._recording import Recording, open
from ._writing import write

__all__ = ["Error", "Info", "Recording", "RecordingWarning", "open", "write"]
__version__ = "0.1.0"
