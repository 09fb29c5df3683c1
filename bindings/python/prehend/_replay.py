"""A recording, with all that its user did besides moving."""

from collections.abc import Iterator

from ._frames import Frame, frames_of, open_playback
from ._library import FilePath, Handle, call, checked, library, make
from ._simulation import Simulation


def _steps(playback: Handle, simulation: Simulation) -> Iterator[tuple[Frame, Simulation]]:
    for number, frame in enumerate(frames_of(playback)):
        call(library.prehend_make_changes, playback, simulation)
        simulation.set_input(frame)
        if number > 0:
            simulation.step()
        yield frame, simulation


def replay(
    path: FilePath, simulation: Simulation | None = None
) -> Iterator[tuple[Frame, Simulation]]:
    """Runs it as `prehend replay` does, and gives each frame with the simulation just after it.

    With no simulation, it makes the one that the recording began with.
    """
    playback = open_playback(path)
    if simulation is None:
        simulation = Simulation.__new__(Simulation)
        first = make(library.prehend_first_simulation, playback)
        Handle.__init__(simulation, first, library.prehend_free_simulation)
    return _steps(playback, checked(simulation, Simulation, "simulation"))
