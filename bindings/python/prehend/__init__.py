"""Tracked hands that take hold of virtual things as real hands do.

Units are metres, kilograms, seconds and newtons, and +Y is up. docs/python.md is the manual.
"""

from ._frames import Frame, HandInput, play_recording, save_recording
from ._library import InputError, Unavailable
from ._meshes import Mesh, RiggedMesh
from ._refining import Refinement, load_object_paths, load_recording, refine_recording
from ._replay import replay
from ._reports import (
    Contact,
    CutEvent,
    GraspEvent,
    HandState,
    Hit,
    ImpactEvent,
    ObjectState,
    Plan,
    Side,
    Trial,
)
from ._scenes import (
    Joint,
    Model,
    Motion,
    Scene,
    Tool,
    built_in_model,
    demo_scene,
    load_character,
    load_model,
    load_scene,
    make_model,
    parse_scene,
)
from ._simulation import SavedState, Simulation

__all__ = [
    "Contact",
    "CutEvent",
    "Frame",
    "GraspEvent",
    "HandInput",
    "HandState",
    "Hit",
    "ImpactEvent",
    "InputError",
    "Joint",
    "Mesh",
    "Model",
    "Motion",
    "ObjectState",
    "Plan",
    "Refinement",
    "RiggedMesh",
    "SavedState",
    "Scene",
    "Side",
    "Simulation",
    "Tool",
    "Trial",
    "Unavailable",
    "built_in_model",
    "demo_scene",
    "load_character",
    "load_model",
    "load_object_paths",
    "load_recording",
    "load_scene",
    "make_model",
    "parse_scene",
    "play_recording",
    "refine_recording",
    "replay",
    "save_recording",
]
