"""Hands among objects, at a fixed step."""

import ctypes
from ctypes import byref, c_double
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from . import _reports as reports
from . import _structures as c
from ._frames import Frame, fill_hand, frame_from, plain_frame
from ._library import (
    FilePath,
    Floats,
    Handle,
    InputError,
    array_of,
    call,
    call_for_list,
    checked,
    constant,
    decode,
    doubles,
    encode,
    encode_path,
    library,
    make,
    object_id,
)
from ._meshes import Mesh, call_for_mesh
from ._reports import SIDES, Side
from ._scenes import MOTIONS, Joint, JointType, Model, Motion, Scene, Tool, ToolType

Object = int | str
_ZERO = (0.0, 0.0, 0.0)


class SavedState(Handle):
    """All of a simulation at one moment."""


class Simulation(Handle):
    """An object goes by its id or by its name. A pose is x, y, z, qx, qy, qz, qw.

    Each method does what its namesake in prehend/simulation.hpp does.
    """

    step_time = 1.0 / 90.0

    def __init__(self, scene: Scene | None = None, settings: FilePath | None = None) -> None:
        """With no scene it starts empty. `settings` is a settings file."""
        start = None if scene is None else checked(scene, Scene, "scene")
        super().__init__(make(library.prehend_create, start), library.prehend_free_simulation)
        if settings is not None:
            call(library.prehend_load_settings, self, encode_path(settings))

    def step(self) -> None:
        """Other threads run meanwhile."""
        call(library.prehend_step, self)

    def fault(self) -> str | None:
        """Names what was stopped in the last step because its motion was not finite."""
        text = ctypes.c_char_p()
        call(library.prehend_fault, self, byref(text))
        return decode(text.value) if text.value else None

    def set_setting(self, key: str, value: float) -> None:
        """The key is "threads", or a settings file's with its table's name, such as "grip.help"."""
        call(library.prehend_set_setting, self, encode(key), c_double(value))

    def save(self) -> SavedState:
        return SavedState(make(library.prehend_save, self), library.prehend_free_saved_state)

    def restore(self, state: SavedState) -> None:
        """From any simulation. The run then goes on as it did after `save`, bit for bit."""
        call(library.prehend_restore, self, checked(state, SavedState, "state"))

    def reset(self) -> None:
        """Puts each object back as it was added, and hides the hands."""
        call(library.prehend_reset, self)

    # The user.

    def set_hand(
        self,
        side: Side,
        *,
        wrist: ArrayLike | None = None,
        curl: ArrayLike | None = None,
        angles: ArrayLike | None = None,
        joints: ArrayLike | None = None,
    ) -> None:
        """Where the user's hand is at the end of the next step, as in a `HandInput`."""
        hand = c.HandInput()
        fill_hand(hand, wrist, curl, angles, joints)
        call(library.prehend_set_hand, self, constant(side, SIDES, "side"), byref(hand))

    def lose_hand(self, side: Side) -> None:
        call(library.prehend_set_hand, self, constant(side, SIDES, "side"), byref(c.HandInput()))

    def set_head(self, pose: ArrayLike) -> None:
        call(library.prehend_set_head, self, doubles(pose, 7, "pose"))

    def carry_user(self, motion: ArrayLike) -> None:
        """For a teleport or a snap turn: moves the hands, and all that they bear, at once."""
        call(library.prehend_carry_user, self, doubles(motion, 7, "motion"))

    def set_input(self, frame: Frame) -> None:
        call(library.prehend_set_input, self, byref(plain_frame(frame)))

    def set_avatar(self, avatar: bool | FilePath) -> None:
        """True for the built-in figure, False for hands alone, or a rigged humanoid's file."""
        path = (b"" if avatar else None) if isinstance(avatar, bool) else encode_path(avatar)
        call(library.prehend_set_avatar, self, path)

    def hand(self, side: Side) -> reports.HandState | None:
        """None while the hand is not shown."""
        hand = c.HandState()
        call(library.prehend_hand, self, constant(side, SIDES, "side"), byref(hand))
        return reports.hand_from(hand) if hand.is_shown else None

    def hand_mesh(self, side: Side) -> Mesh:
        """The skin in the world, with the same triangles at every step."""
        return call_for_mesh(library.prehend_hand_mesh, self, constant(side, SIDES, "side"))

    def avatar_mesh(self) -> Mesh:
        return call_for_mesh(library.prehend_avatar_mesh, self)

    def avatar_joints(self) -> dict[str, Floats]:
        joints = call_for_list(c.AvatarJoint, library.prehend_avatar_joints, self)
        return {decode(joint.name): array_of(joint.pose) for joint in joints}

    def grasp_quality(self, object: Object) -> float:
        """Ferrari and Canny's ε of the hands' hold on it; 0 without force closure."""
        quality = c_double()
        call(library.prehend_grasp_quality, self, self._id(object), byref(quality))
        return quality.value

    def plan_task(
        self, object: Object, task: str = "move", budget: float = 20.0, hand: Side | None = None
    ) -> reports.Plan:
        """On the objects as they now stand, for hands that are not yet shown.

        `budget` is in seconds, and `hand` is the right unless it is given. Raises `Unavailable`,
        with the reason, if it cannot be done.
        """
        plan = c.Plan()
        what, how = (self, self._id(object), encode(task)), (c_double(budget), byref(plan))
        if hand is None:
            call(library.prehend_plan_task, *what, *how)
        else:
            call(library.prehend_plan_task_by_hand, *what, constant(hand, SIDES, "hand"), *how)
        return reports.plan_from(plan)

    def plan_trial(
        self, trial: int | str, budget: float = 20.0, hand: Side = "right"
    ) -> list[Frame]:
        """Runs the trial with that name, or that place in `trials`, from the scene's start.

        Give each frame to `set_input` and step, and `trials` then has the score.
        """
        names = [each.name for each in self.trials()]
        number = names.index(trial) if isinstance(trial, str) and trial in names else trial
        if not isinstance(number, int) or not 0 <= number < len(names):
            raise InputError(f"there is no trial {trial!r}; the scene has {names}")
        arguments = (ctypes.c_size_t(number), constant(hand, SIDES, "hand"), c_double(budget))
        frames = call_for_list(c.Frame, library.prehend_plan_trial, self, *arguments)
        return [frame_from(frame) for frame in frames]

    # Objects.

    def add_object(
        self,
        name: str,
        *,
        box: ArrayLike = _ZERO,
        sphere: float = 0.0,
        cylinder: ArrayLike = (0.0, 0.0),
        model: Model | None = None,
        motion: Motion = "simulated",
        position: ArrayLike = _ZERO,
        rotation: ArrayLike = (0.0, 0.0, 0.0, 1.0),
        material: str = "wood",
        mass: float | None = None,
        friction: float | None = None,
        velocity: ArrayLike = _ZERO,
        angular_velocity: ArrayLike = _ZERO,
        joint: Joint | None = None,
        tool: Tool | None = None,
        young: float | None = None,
        poisson: float | None = None,
        elements: int | None = None,
    ) -> int:
        """Takes one shape, and the rest as a scene file does. Returns its id."""
        pose = [*doubles(position, 3, "position"), *doubles(rotation, 4, "rotation")]
        # C would take these for the defaults.
        if mass == 0.0 or not any(pose[3:]):
            raise InputError(f"object '{name}': neither its mass nor its rotation may be zero")
        definition = c.ObjectDefinition(
            size=ctypes.sizeof(c.ObjectDefinition),
            name=encode(name),
            box=doubles(box, 3, "box"),
            sphere=sphere,
            cylinder=doubles(cylinder, 2, "cylinder"),
            model=model and checked(model, Model, "model")._as_parameter_,
            motion=constant(motion, MOTIONS, "motion"),
            has_friction=friction is not None,
            friction=friction or 0.0,
            material=encode(material),
            mass=mass or 0.0,
            pose=doubles(pose, 7, "pose"),
            velocity=doubles(velocity, 3, "velocity"),
            angular_velocity=doubles(angular_velocity, 3, "angular_velocity"),
        )
        if joint:
            definition.joint = self._plain_joint(joint)
        if tool:
            edge = doubles(tool.handle, 3, "handle"), doubles(tool.tip, 3, "tip")
            kind = 1 + constant(tool.type, get_args(ToolType), "type")
            definition.tool = c.Tool(kind, *edge, tool.radius, doubles(tool.facing, 3, "facing"))
        if (young, poisson, elements) != (None, None, None):
            if not young or (elements is not None and elements < 1):
                raise InputError(
                    f"object '{name}': a soft one needs a 'young' of 1000 to 10000000 Pa, "
                    "and at least one element"
                )
            definition.elasticity = c.Elasticity(
                young, poisson is not None, poisson or 0.0, elements or 0
            )
        added = ctypes.c_uint64()
        call(library.prehend_add_object, self, byref(definition), byref(added))
        return added.value

    def remove_object(self, object: Object) -> None:
        call(library.prehend_remove_object, self, self._id(object))

    def find_object(self, name: str) -> int:
        found = ctypes.c_uint64()
        call(library.prehend_find_object, self, encode(name), byref(found))
        return found.value

    def place_object(self, object: Object, pose: ArrayLike) -> None:
        """Puts it there at once and at rest, with all that is jointed to it."""
        call(library.prehend_place_object, self, self._id(object), doubles(pose, 7, "pose"))

    def drive_object(self, object: Object, pose: ArrayLike) -> None:
        """Where a kinematic object is to be at the end of the next step."""
        call(library.prehend_drive_object, self, self._id(object), doubles(pose, 7, "pose"))

    def set_velocity(self, object: Object, linear: ArrayLike, angular: ArrayLike = _ZERO) -> None:
        velocity = doubles(linear, 3, "linear"), doubles(angular, 3, "angular")
        call(library.prehend_set_velocity, self, self._id(object), *velocity)

    def apply_force(self, object: Object, force: ArrayLike, point: ArrayLike | None = None) -> None:
        """Throughout the next step, at a point of the world or at the centre of mass."""
        place = None if point is None else doubles(point, 3, "point")
        call(library.prehend_apply_force, self, self._id(object), doubles(force, 3, "force"), place)

    def apply_torque(self, object: Object, torque: ArrayLike) -> None:
        call(library.prehend_apply_torque, self, self._id(object), doubles(torque, 3, "torque"))

    def apply_impulse(
        self, object: Object, impulse: ArrayLike, point: ArrayLike | None = None
    ) -> None:
        place = None if point is None else doubles(point, 3, "point")
        call(
            library.prehend_apply_impulse,
            self,
            self._id(object),
            doubles(impulse, 3, "impulse"),
            place,
        )

    def objects(self) -> list[reports.ObjectState]:
        states = call_for_list(c.ObjectState, library.prehend_objects, self)
        return [reports.object_from(state) for state in states]

    def object_state(self, object: Object) -> reports.ObjectState:
        return reports.object_from(self._plain_state(object))

    def object_pose(self, object: Object) -> Floats:
        return array_of(self._plain_state(object).pose)

    def joint_position(self, object: Object) -> Floats:
        """Degrees for a hinge, metres for a slider, or a ball's rotation vector in degrees."""
        return np.array(
            call_for_list(c_double, library.prehend_joint_position, self, self._id(object))
        )

    def object_mesh(self, object: Object) -> Mesh:
        """As it is drawn now, with its animation and its cuts, in its own frame."""
        return call_for_mesh(library.prehend_object_mesh, self, self._id(object))

    def set_animation(
        self,
        character: Object,
        animation: str | None,
        seconds: float = 0.0,
        *,
        is_playing: bool = True,
    ) -> None:
        """None is its rest pose."""
        playing = (
            None if animation is None else encode(animation),
            c_double(seconds),
            int(is_playing),
        )
        call(library.prehend_set_animation, self, self._id(character), *playing)

    def save_character(self, character: Object, path: FilePath) -> None:
        """As a .glb or an .obj, with the pieces that were severed from it."""
        call(library.prehend_save_character, self, self._id(character), encode_path(path))

    def undo_stroke(self) -> bool:
        """Takes back a tool's last stroke. False if there is none."""
        was_undone = ctypes.c_int32()
        call(library.prehend_undo_stroke, self, byref(was_undone))
        return bool(was_undone)

    # Queries, which do not see the hands.

    def cast_ray(
        self, start: ArrayLike, end: ArrayLike, only: Motion | None = None
    ) -> reports.Hit | None:
        """Where the line first meets a drawn surface."""
        line = doubles(start, 3, "start"), doubles(end, 3, "end")
        motion = -1 if only is None else constant(only, MOTIONS, "only")
        hit = c.Hit()
        call(library.prehend_cast_ray, self, *line, motion, byref(hit))
        return None if hit.object == c.NO_OBJECT else reports.hit_from(hit)

    def overlaps(self, start: ArrayLike, end: ArrayLike, radius: float) -> list[reports.Hit]:
        """One for each convex piece or fixed triangle that a capsule reaches into."""
        capsule = doubles(start, 3, "start"), doubles(end, 3, "end"), c_double(radius)
        hits = call_for_list(c.Hit, library.prehend_overlaps, self, *capsule)
        return [reports.hit_from(hit) for hit in hits]

    # What happened in the last step.

    def contacts(self, side: Side | None = None) -> list[reports.Contact]:
        """One hand's, or else both hands' and those between objects."""
        wanted = None if side is None else constant(side, SIDES, "side")
        contacts = call_for_list(c.Contact, library.prehend_contacts, self)
        return [reports.contact_from(each) for each in contacts if wanted in (None, each.side)]

    def impact_events(self) -> list[reports.ImpactEvent]:
        events = call_for_list(c.ImpactEvent, library.prehend_impact_events, self)
        return [reports.impact_from(event) for event in events]

    def grasp_events(self) -> list[reports.GraspEvent]:
        events = call_for_list(c.GraspEvent, library.prehend_grasp_events, self)
        return [reports.grasp_from(event) for event in events]

    def cut_events(self) -> list[reports.CutEvent]:
        events = call_for_list(c.CutEvent, library.prehend_cut_events, self)
        return [reports.cut_from(event) for event in events]

    def trials(self) -> list[reports.Trial]:
        trials = call_for_list(c.Trial, library.prehend_trials, self)
        return [reports.trial_from(trial) for trial in trials]

    def _id(self, object: Object) -> ctypes.c_uint64:
        return object_id(self.find_object(object) if isinstance(object, str) else object)

    def _plain_state(self, object: Object) -> c.ObjectState:
        state = c.ObjectState()
        call(library.prehend_get_object, self, self._id(object), byref(state))
        return state

    def _plain_joint(self, joint: Joint) -> c.Joint:
        return c.Joint(
            type=1 + constant(joint.type, get_args(JointType), "type"),
            has_limits=joint.limits is not None,
            has_parent=joint.parent is not None,
            parent=0 if joint.parent is None else self._id(joint.parent),
            anchor=doubles(joint.anchor, 3, "anchor"),
            axis=doubles(joint.axis, 3, "axis"),
            limits=doubles((0.0, 0.0) if joint.limits is None else joint.limits, 2, "limits"),
            rest=joint.rest,
            spring=joint.spring,
            damping=joint.damping,
            friction=joint.friction,
        )
