"""The user's input, and recordings of it."""

import ctypes
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import _structures as c
from ._library import (
    FilePath,
    Handle,
    InputError,
    array_of,
    call,
    decode,
    doubles,
    encode_path,
    floats,
    library,
    make,
)

_CURLS, _ANGLES, _JOINTS = 1, 2, 3


@dataclass(frozen=True, kw_only=True, eq=False)
class HandInput:
    """Where a hand is: `wrist` with `curl` or `angles`, or else `joints` alone.

    `curl` has five numbers from 0 to 1, and `angles` has 25 in degrees. `joints` has OpenXR's 26,
    each as a position or a pose, with NaN for one that is not tracked.
    """

    wrist: ArrayLike | None = None
    curl: ArrayLike | None = None
    angles: ArrayLike | None = None
    joints: ArrayLike | None = None


@dataclass(frozen=True, eq=False)
class Frame:
    """What the user is doing at one moment. A hand that is None is not tracked.

    `carried` is a teleport or a snap turn that came just before.
    """

    time: float = 0.0
    left: HandInput | None = None
    right: HandInput | None = None
    head: ArrayLike | None = None
    carried: ArrayLike | None = None


def fill_hand(
    hand: c.HandInput,
    wrist: ArrayLike | None,
    curl: ArrayLike | None,
    angles: ArrayLike | None,
    joints: ArrayLike | None,
) -> None:
    if joints is not None and wrist is None and curl is None and angles is None:
        shape = joints.shape if isinstance(joints, np.ndarray) else np.shape(joints)
        shape = (26, 7) if shape[-1:] == (7,) else (26, 3)
        hand.form = _JOINTS
        np.ndarray(shape, np.float64, hand.joints, 0, (56, 8))[:] = floats(joints, shape, "joints")
        return
    if wrist is None or joints is not None or (curl is None) == (angles is None):
        raise InputError("a hand needs 'joints' alone, or 'wrist' and either 'curl' or 'angles'")
    hand.wrist = doubles(wrist, 7, "wrist")
    if curl is not None:
        hand.form, hand.curls = _CURLS, doubles(curl, 5, "curl")
    elif angles is not None:
        hand.form, hand.angles = _ANGLES, doubles(angles, 25, "angles")


def plain_frame(frame: Frame) -> c.Frame:
    plain = c.Frame(frame.time)
    if (hand := frame.left) is not None:
        fill_hand(plain.hands[0], hand.wrist, hand.curl, hand.angles, hand.joints)
    if (hand := frame.right) is not None:
        fill_hand(plain.hands[1], hand.wrist, hand.curl, hand.angles, hand.joints)
    if frame.head is not None:
        plain.head = doubles(frame.head, 7, "head")
    if frame.carried is not None:
        plain.carried = doubles(frame.carried, 7, "carried")
    return plain


def _hand_from(plain: c.HandInput) -> HandInput | None:
    if plain.form == _CURLS:
        return HandInput(wrist=array_of(plain.wrist), curl=array_of(plain.curls))
    if plain.form == _ANGLES:
        return HandInput(wrist=array_of(plain.wrist), angles=array_of(plain.angles))
    if plain.form == _JOINTS:
        joints = array_of(plain.joints).reshape(26, 7)
        return HandInput(joints=joints if joints[:, 3:].any() else joints[:, :3])
    return None


def frame_from(plain: c.Frame) -> Frame:
    head, carried = (array_of(pose) if any(pose) else None for pose in (plain.head, plain.carried))
    return Frame(plain.time, _hand_from(plain.hands[0]), _hand_from(plain.hands[1]), head, carried)


def frames_of(playback: Handle) -> Iterator[Frame]:
    frame = ctypes.POINTER(c.Frame)()
    warning = ctypes.c_char_p()
    while True:
        call(library.prehend_next_frame, playback, ctypes.byref(frame), ctypes.byref(warning))
        if not frame:
            break
        yield frame_from(frame.contents)
    if warning.value:
        warnings.warn(decode(warning.value), stacklevel=2)


def open_playback(path: FilePath) -> Handle:
    opened = make(library.prehend_open_playback, encode_path(path))
    return Handle(opened, library.prehend_free_playback)


def play_recording(path: FilePath) -> Iterator[Frame]:
    """Gives a frame for each step, whatever the recording's own rate.

    It passes over resets and other changes, with a warning. `replay` makes those too.
    """
    return frames_of(open_playback(path))


def save_recording(path: FilePath, frames: Iterable[Frame]) -> None:
    """Their times must not fall."""
    plain = [plain_frame(frame) for frame in frames]
    call(
        library.prehend_save_recording,
        encode_path(path),
        (c.Frame * len(plain))(*plain),
        ctypes.c_size_t(len(plain)),
    )
