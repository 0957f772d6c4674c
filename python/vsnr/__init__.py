"""Finds and removes stripes and other stationary noise in 2D and 3D images.

>>> import vsnr
>>> clean = vsnr.denoise(image)

The method is that of Fehrenbach and Weiss, "Processing stationary noise", SIAM J. Imaging Sciences 7(2), 2014.
"""
from . import _library, _public
from ._api import decompose, denoise, detect
from ._decomposition import Decomposition
from ._dropouts import Dropouts
from ._figures import PlaneFigures
from ._filters import Dirac, Filter, Gabor, Kernel
from ._findings import Finding
from ._instrument_filters import Lines, Pickup, Rings, Shadow, Streaks, Tiles
from ._library import engine
from ._request import VsnrWarning
from ._settings_files import load_settings, save_settings
from ._stack_filters import Flicker, Waver
from ._suggest import Suggestion, suggest
from ._theory import Analysis, analyze, simulate, small_alpha

__all__ = [
    "Analysis", "Decomposition", "Dirac", "Dropouts", "Filter", "Finding", "Flicker", "Gabor", "Kernel", "Lines",
    "Pickup", "PlaneFigures", "Rings", "Shadow", "Streaks", "Suggestion", "Tiles", "VsnrWarning", "Waver", "analyze",
    "decompose", "denoise", "detect", "engine", "load_settings", "save_settings", "simulate", "small_alpha", "suggest",
]
__version__ = _library.version()

for _name in __all__:
    if isinstance(globals()[_name], type):
        _public.publish(globals()[_name], __name__)
