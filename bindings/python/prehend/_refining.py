"""Mending a recording, so that its replay moves things as they really moved."""

import ctypes
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _structures as c
from ._frames import Frame, frame_from, plain_frame
from ._library import (
    FilePath,
    Floats,
    InputError,
    call,
    call_for_list,
    checked,
    decode,
    encode,
    encode_path,
    floats,
    library,
)
from ._simulation import Simulation


class Refinement(NamedTuple):
    """In metres and degrees, as in prehend/refine.hpp."""

    frames: list[Frame]
    object_error: float
    object_angle: float
    fingertip_change: float
    largest_fingertip_change: float
    was_cut_short: bool


def load_recording(path: FilePath) -> list[Frame]:
    """Every frame, at the recording's own rate. One with resets or other changes is refused."""
    plain = call_for_list(c.Frame, library.prehend_load_recording, encode_path(path))
    return [frame_from(frame) for frame in plain]


def load_object_paths(trace: FilePath) -> dict[str, Floats]:
    """For each object's name, rows of a time and a pose."""
    paths = call_for_list(c.ObjectPath, library.prehend_load_object_paths, encode_path(trace))
    return {
        decode(path.object): np.ctypeslib.as_array(path.poses, (path.pose_count, 8)).copy()
        for path in paths
    }


def refine_recording(
    simulation: Simulation,
    frames: Iterable[Frame],
    paths: Mapping[str, ArrayLike],
    *,
    distance: float = 0.02,
    angle: float = 15.0,
    budget: float = 600.0,
    progress: Callable[[float], object] | None = None,
) -> Refinement:
    """Searches for a small, smooth change after which the frames move the objects along `paths`.

    The simulation gives its settings, and its objects as they were added, and is not changed.
    `progress` is told the fraction that is done, and may raise to abandon the search. Raises
    `Unavailable`, saying where the motion was lost, if no change is found.
    """
    if not min(distance, angle, budget) > 0:
        raise InputError("'distance', 'angle' and 'budget' must be more than 0")
    raised: list[BaseException] = []

    def tell(done: float, _context: object) -> int:
        try:
            if progress is not None:
                progress(done)
        except BaseException as failure:  # It cannot pass through C, and is raised again below.
            raised.append(failure)
        return len(raised)

    plain = [plain_frame(frame) for frame in frames]
    rows = {name: floats(poses, (-1, 8), name) for name, poses in paths.items()}
    followed = [
        c.ObjectPath(
            encode(name), poses.ctypes.data_as(ctypes.POINTER(ctypes.c_double)), len(poses)
        )
        for name, poses in rows.items()
    ]
    found = c.Refinement()
    try:
        call(
            library.prehend_refine_recording,
            checked(simulation, Simulation, "simulation"),
            (c.Frame * len(plain))(*plain),
            ctypes.c_size_t(len(plain)),
            (c.ObjectPath * len(followed))(*followed),
            ctypes.c_size_t(len(followed)),
            ctypes.byref(c.RefineOptions(distance, angle, budget, c.Progress(tell))),
            ctypes.byref(found),
        )
    finally:
        if raised:
            raise raised[0] from None
    return Refinement(
        [frame_from(frame) for frame in found.frames[: found.frame_count]],
        found.object_error,
        found.object_angle,
        found.fingertip_change,
        found.largest_fingertip_change,
        bool(found.was_cut_short),
    )
