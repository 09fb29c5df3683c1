import copy
import json
import os
import re
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import prehend

PROGRAM = Path(os.environ["PREHEND_BUILD"], "bin/prehend")
CLIP = Path(os.environ["PREHEND_DATA"], "grasps/dexycb/s01_left_bleach_cleanser_1")
STILL = [0, 0, 0, 1]
needs_clip = pytest.mark.skipif(not CLIP.exists(), reason="the real grasps are absent")


def volume(mesh):
    return np.linalg.det(mesh.positions[mesh.triangles]).sum() / 6


def run(simulation, steps):
    for _ in range(steps):
        simulation.step()


@pytest.fixture
def table():
    simulation = prehend.Simulation()
    simulation.add_object("table", box=[2, 0.1, 2], motion="fixed", position=[0, -0.05, 0])
    return simulation


def test_a_plan_lifts_the_mug_and_its_recording_replays_in_the_program_to_the_same_end(tmp_path):
    simulation = prehend.Simulation(prehend.demo_scene())
    start = simulation.object_pose("mug")
    plan = simulation.plan_task("mug", "move")
    prehend.save_recording(tmp_path / "ü lift.jsonl", plan.frames)
    events = []
    for number, frame in enumerate(prehend.play_recording(tmp_path / "ü lift.jsonl")):
        simulation.set_input(frame)
        run(simulation, min(number, 1))
        events += simulation.grasp_events()
    mug = simulation.find_object("mug")
    assert simulation.object_pose(mug)[1] - start[1] == pytest.approx(0.2, abs=0.01)
    assert [(event.kind, event.object) for event in events] == [("begin", mug)]
    side = events[0].hand
    assert simulation.hand(side).holding == [mug]
    assert simulation.grasp_quality(mug) > 0
    lift = sum(contact.force[1] for contact in simulation.contacts(side) if contact.object == mug)
    assert lift == pytest.approx(9.81 * simulation.object_state(mug).mass, rel=0.02)
    assert 250e-6 < volume(simulation.hand_mesh(side)) < 600e-6

    replay = [PROGRAM, "replay", "ü lift.jsonl", "--demo", "table", "--trace", "trace.jsonl"]
    subprocess.run(replay, cwd=tmp_path, check=True)
    last = json.loads((tmp_path / "trace.jsonl").read_text().splitlines()[-1])
    np.testing.assert_allclose(simulation.object_pose(mug), last["objects"]["mug"], atol=1e-7)
    np.testing.assert_allclose(simulation.hand(side).joints, last[side]["joints"], atol=1e-7)


def test_a_replay_makes_the_recordings_scene_and_its_changes(tmp_path):
    (tmp_path / "fall.toml").write_text("[[object]]\nname = 'ball'\nsphere = 0.1")
    start = {"files": [{"path": "fall.toml"}]}
    lines = [{"format": "hand-joints", "version": 2, "prehend_start": start}, {"t": 0}]
    lines += [{"t": 1, "changes": [{"do": "reset"}]}, {"t": 1.5}]
    path = tmp_path / "fall.jsonl"
    path.write_text("".join(json.dumps(line) + "\n" for line in lines))
    heights = [simulation.object_pose("ball")[1] for _, simulation in prehend.replay(path)]
    assert [heights[89], heights[134]] == pytest.approx([-4.8, -1.23], rel=0.02)
    assert next(prehend.replay(path, prehend.Simulation()))[1].objects() == []
    with pytest.warns(UserWarning, match="not made"):
        list(prehend.play_recording(path))


@needs_clip
def test_a_real_grasp_goes_on_bit_for_bit_from_a_saved_state():
    simulation = prehend.Simulation(prehend.load_scene(CLIP / "scene.toml"))
    frames = list(prehend.play_recording(CLIP / "recording.jsonl"))
    poses = []
    states = {}
    for number, frame in enumerate(frames):
        if number % 50 == 0:
            states[number] = simulation.save()
        simulation.set_input(frame)
        simulation.step()
        poses.append(simulation.object_pose("object"))
    assert poses[-1][1] - poses[0][1] > 0.05
    for number, state in states.items():
        simulation.restore(state)
        for frame in frames[number:]:
            simulation.set_input(frame)
            simulation.step()
        assert simulation.object_pose("object").tobytes() == poses[-1].tobytes()


@needs_clip
def test_the_example_plots_the_grip_of_a_real_lift(tmp_path):
    example = Path(__file__).parents[2] / "examples/grip_force.py"
    files = CLIP / "scene.toml", CLIP / "recording.jsonl", "object", tmp_path / "grip.png"
    said = subprocess.check_output([sys.executable, example, *files], text=True)
    rise, force = map(int, re.findall(r"\d+", said))
    assert rise > 5
    assert force > 9.81 * prehend.Simulation(prehend.load_scene(files[0])).objects()[1].mass
    assert (tmp_path / "grip.png").read_bytes().startswith(b"\x89PNG")


def test_the_manuals_code_runs(tmp_path):
    page = (Path(__file__).parents[2] / "docs/python.md").read_text()
    code = "".join(re.findall(r"```python\n(.*?)```", page, flags=re.S))
    said = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert said.startswith("bouncer ") or "\nbouncer " in said
    assert float(said.split()[-1]) > 0
    assert (tmp_path / "piece_1.glb").exists()


def test_each_form_of_input_gives_back_the_hand_that_another_made():
    first = prehend.Simulation()
    wrist = np.array([0.1, 1, 0, *STILL], dtype=np.float32)
    first.set_hand("left", wrist=wrist, curl=[0.3] * 5)
    hand = first.hand("left")
    gappy = hand.joints.copy()
    gappy[0] = np.nan
    forms = [
        {"wrist": wrist, "angles": hand.angles},
        {"joints": hand.joints[:, :3]},
        {"joints": gappy},
    ]
    for form in forms:
        second = prehend.Simulation()
        second.set_hand("left", **form)
        np.testing.assert_allclose(second.hand("left").joints[:, :3], hand.joints[:, :3], atol=3e-3)
    first.carry_user([1, 0, 0, *STILL])
    assert first.hand("left").joints[1, 0] == pytest.approx(1.1)
    first.lose_hand("left")
    run(first, 90)
    assert first.hand("left") is None
    assert first.hand_mesh("left").positions.shape == (0, 3)


def test_an_avatar_stands_under_its_head(table):
    table.set_avatar(True)
    table.set_head([0, 1.6, 0, *STILL])
    run(table, 10)
    assert table.avatar_joints()["head"][1] == pytest.approx(1.6, abs=0.01)
    assert table.avatar_mesh().positions[:, 1].min() == pytest.approx(0, abs=0.02)
    table.set_avatar(False)
    assert table.avatar_joints() == {}


def test_a_mesh_from_arrays_falls_strikes_and_rests(table):
    corners = np.vstack([np.zeros(3), 0.1 * np.eye(3)])
    model = prehend.make_model(corners, [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]])
    wedge = table.add_object("wedge", model=model, mass=0.5, position=[0, 0.2, 0])
    del model
    impacts = []
    for _ in range(180):
        table.step()
        impacts += table.impact_events()
    assert (impacts[0].object, impacts[0].other, impacts[0].hand) == (wedge, 0, None)
    assert impacts[0].speed == pytest.approx(np.sqrt(2 * 9.81 * 0.2), abs=0.05)
    assert sum(contact.force[1] for contact in table.contacts()) == pytest.approx(4.905, abs=0.01)
    assert volume(table.object_mesh("wedge")) == pytest.approx(1e-3 / 6)
    table.place_object(wedge, [0, 0, 0, *STILL])
    assert table.cast_ray([0.02, 1, 0.02], [0.02, -1, 0.02]).point[1] == pytest.approx(0.06)
    assert table.cast_ray([0.02, 1, 0.02], [0.02, -1, 0.02], only="fixed").object == 0
    assert table.cast_ray([0, 1, 0], [0, 2, 0]) is None
    assert table.overlaps([0.5, 0.01, 0], [0.6, 0.02, 0], 0.03)[0].depth == pytest.approx(0.02)


def test_forces_joints_and_kinematic_objects_follow_closed_forms():
    simulation = prehend.Simulation(prehend.parse_scene("version = 1\ngravity = [0, 0, 0]"))
    simulation.add_object("ball", sphere=0.1, mass=2, position=[5, 0, 0], velocity=[0, 0, 1])
    simulation.apply_impulse("ball", [0, 1, 0], point=[5.1, 0, 0])
    simulation.apply_torque("ball", [0, 0, 90 * 0.1])
    simulation.step()
    np.testing.assert_allclose(simulation.object_state("ball").velocity, [0, 0.5, 1], atol=1e-9)
    assert simulation.object_state("ball").angular_velocity[2] == pytest.approx(0.2 / 0.008)
    simulation.set_velocity("ball", [0, 0, 0])
    simulation.add_object("cart", box=[0.1] * 3, motion="kinematic")
    spring = prehend.Joint("slider", axis=[1, 0, 0], spring=100, damping=20, parent="cart")
    simulation.add_object("drawer", cylinder=[0.02, 0.1], mass=1, joint=spring)
    for step in range(270):
        simulation.drive_object("cart", [0, 0.001 * step, 0, *STILL])
        simulation.apply_force("drawer", [5, 0, 0])
        simulation.step()
    assert simulation.joint_position("drawer") == pytest.approx([0.05], abs=1e-4)
    assert simulation.object_pose("drawer")[1] == pytest.approx(0.269, abs=1e-4)
    assert simulation.fault() is None
    simulation.reset()
    assert [each.pose[0] for each in simulation.objects()] == [5, 0, 0]


def test_a_driven_drill_bores_a_character_which_is_saved_with_its_hole(tmp_path):
    simulation = prehend.Simulation()
    bar = simulation.add_object("bar", model=prehend.built_in_model("bar"), motion="fixed")
    whole = simulation.object_mesh(bar)
    middle = whole.positions.mean(axis=0)
    across = np.ptp(whole.positions[:, 2])
    bit = prehend.Tool("drill", handle=[0, 0, 0.3], tip=[0, 0, 0], radius=0.004)
    start = middle + [0, 0, across]
    simulation.add_object(
        "bit",
        sphere=0.004,
        motion="kinematic",
        position=start,
        velocity=[0, 0, -2 * across],
        tool=bit,
    )
    kinds = set()
    for _ in range(90):
        simulation.step()
        kinds |= {event.kind for event in simulation.cut_events()}
    assert kinds == {"edited"}
    hole = volume(whole) - volume(simulation.object_mesh(bar))
    assert hole == pytest.approx(np.pi * 0.004**2 * across, rel=0.05)
    simulation.save_character(bar, tmp_path / "bar.glb")
    simulation.add_object(
        "copy",
        model=prehend.load_character(tmp_path / "bar.glb"),
        motion="fixed",
        position=[1, 0, 0],
    )
    assert volume(simulation.object_mesh("copy")) == pytest.approx(volume(whole) - hole, rel=1e-4)
    assert simulation.undo_stroke()
    with pytest.raises(prehend.InputError, match="choose one of .*bend"):
        simulation.set_animation(bar, "dance")
    simulation.set_animation(bar, "bend", 1.0, is_playing=False)
    simulation.step()
    assert np.abs(simulation.object_mesh(bar).positions - whole.positions).max() > 0.02


def test_cut_pieces_keep_the_volume_and_load_as_models(tmp_path):
    limb = prehend.RiggedMesh("limb")
    limb.pose("flex", 0.5)
    whole = limb.surface()
    middle = whole.positions.mean(axis=0)
    pieces = limb.cut(middle, [1, 0, 0])
    assert len(pieces) == 2
    assert sum(volume(piece.surface()) for piece in pieces) == pytest.approx(
        volume(whole), rel=1e-3
    )
    assert limb.cut([9, 0, 0], [1, 0, 0]) == []
    point = whole.positions[len(whole.positions) // 2]
    assert limb.drill(point + [0, 0, 1], point - [0, 0, 1], 0.003)
    assert not limb.tear([[9, 1, 0], [9, 0, 0]], [[9, 1, 1], [9, 0, 1]], 0.002)
    pieces[0].save(tmp_path / "piece.obj")
    simulation = prehend.Simulation()
    simulation.add_object(
        "piece", model=prehend.load_model(tmp_path / "piece.obj", "fixed", 2), motion="fixed"
    )
    assert volume(simulation.object_mesh(0)) == pytest.approx(
        8 * volume(pieces[0].surface()), rel=1e-4
    )


def test_settings_and_trials_are_reached(tmp_path):
    (tmp_path / "weak.toml").write_text("version = 1\n[coupling]\nstrength = 5")
    pushes = []
    for strength in (None, 7):
        simulation = prehend.Simulation(settings=tmp_path / "weak.toml")
        simulation.add_object("wall", box=[1, 0.1, 1], motion="fixed", position=[0, -0.1, 0])
        if strength:
            simulation.set_setting("coupling.strength", strength)
        for step in range(120):
            simulation.set_hand("right", wrist=[0, -0.001 * step, 0, *STILL], curl=[0] * 5)
            simulation.step()
        pushes.append(-sum(contact.force[1] for contact in simulation.contacts("right")))
    assert pushes == pytest.approx([5, 7], rel=0.02)
    trial = prehend.Simulation(prehend.demo_scene("dexterity")).trials()[0]
    assert (trial.phase, trial.score) == ("waiting", 0)


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        (lambda s: s.object_pose("tabel"), "'table'"),
        (lambda s: s.object_pose(-1), "no object -1"),
        (lambda s: s.object_pose(2**32), "no object 4294967296"),
        (lambda s: s.set_hand("up", joints=np.zeros((26, 3))), "left, right"),
        (lambda s: s.set_hand("left", joints=np.zeros((21, 3))), r"\(21, 3\)"),
        (lambda s: s.set_hand("left", wrist=[0] * 7), "either 'curl' or 'angles'"),
        (lambda s: s.set_hand("left", wrist=[0] * 7, curl=[0] * 5), "quaternion"),
        (lambda s: s.set_hand("left", wrist="here", curl=[0] * 5), "'wrist' must be numbers"),
        (lambda s: s.add_object("a\0b", sphere=1), "null character"),
        (lambda s: s.add_object("a", sphere=1, box=[1, 1, 1]), "2 shapes"),
        (lambda s: s.add_object("a", sphere=1, mass=0), "mass"),
        (lambda s: s.add_object("a", sphere=1, material="cheese"), "wood"),
        (lambda s: s.set_setting("grip.halp", 1), "grip.help"),
        (lambda s: s.set_setting("grip.help", 9), "between 0 and"),
        (lambda s: s.set_animation("table", None), "not a character"),
        (lambda s: prehend.load_scene("absent.toml"), "absent.toml"),
        (lambda s: prehend.make_model(np.eye(3), [[0, 1, -1]]), "whole numbers"),
        (lambda s: prehend.make_model(np.eye(3), [[0, 1, 3]]), "corner 3"),
        (
            lambda s: prehend.save_recording("never", [prehend.Frame(1), prehend.Frame(0)]),
            "frame 1",
        ),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(table, mistake, cause):
    with pytest.raises(prehend.InputError, match=cause):
        mistake(table)
    assert len(table.objects()) == 1
    assert table.hand("left") is None


def test_handles_are_checked(table):
    ball = table.add_object("ball", sphere=0.03, mass=1000, position=[0, 0.03, 0])
    with pytest.raises(prehend.Unavailable, match="two arms lift"):
        table.plan_task(ball)
    table.remove_object(ball)
    with pytest.raises(prehend.InputError, match="removed"):
        table.object_pose(ball)
    for mistake in (table.restore, prehend.Simulation, copy.deepcopy):
        with pytest.raises(TypeError):
            mistake(table)


def test_other_threads_run_during_a_step():
    simulation = prehend.Simulation(prehend.demo_scene())
    has_run = []
    gate = threading.Lock()
    gate.acquire()
    other = threading.Thread(target=lambda: has_run.append(gate.acquire()))
    interval = sys.getswitchinterval()
    # The interpreter then never takes its lock from this thread; only a step can give it up.
    sys.setswitchinterval(1000)
    try:
        other.start()
        gate.release()
        for _ in range(1_000_000):
            if has_run:
                break
            simulation.step()
        assert has_run
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_threads_that_share_a_simulation_take_turns(table):
    def churn(name):
        for _ in range(500):
            table.add_object(name, sphere=0.02, position=[0, 0.02, 0])
            table.step()
            assert table.object_state(name).name == name
            table.remove_object(name)

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(churn, "abc"))
    assert len(table.objects()) == 1


def test_a_soft_block_shortens_under_a_weight_as_hooke_says():
    simulation = prehend.Simulation()
    simulation.add_object("floor", box=[1, 0.1, 1], position=[0, -0.05, 0], motion="fixed")
    foam = simulation.add_object(
        "foam",
        box=[0.05] * 3,
        position=[0, 0.025, 0],
        mass=0.005,
        young=5e4,
        poisson=0,
        elements=64,
    )
    simulation.add_object("weight", box=[0.06, 0.02, 0.06], position=[0, 0.06, 0], mass=0.5)
    for _ in range(90):
        simulation.step()
    height = np.ptp(simulation.object_mesh(foam).positions[:, 1])
    assert 0.05 - height == pytest.approx(0.05 * 0.5 * 9.81 / (5e4 * 0.05**2), rel=0.05)
    with pytest.raises(prehend.InputError, match="between 1000 and 10000000 Pa"):
        simulation.add_object("steel", sphere=0.01, young=2e11)
    with pytest.raises(prehend.InputError, match="needs a 'young'"):
        simulation.add_object("rubber", sphere=0.01, poisson=0.4)


def test_a_slit_opens_a_wedge():
    bar = prehend.RiggedMesh("bar")
    whole = volume(bar.surface())
    assert bar.slit([[[0.1, y, 0], [0.015, y, 0]] for y in (0.1, 0.3)], gape=0.002)
    assert bar.warnings() == []
    assert whole - volume(bar.surface()) == pytest.approx(0.2 * 0.02 * 0.002 / 2, rel=0.15)


def test_the_left_hand_plans_a_task_and_a_trial():
    simulation = prehend.Simulation(prehend.demo_scene("dexterity"))
    last = simulation.plan_task("peg_1", hand="left").frames[-1]
    assert last.left is not None
    assert last.right is None
    with pytest.raises(prehend.InputError, match="Box and Block"):
        simulation.plan_trial("Boxing")
    for frame in simulation.plan_trial(simulation.trials()[1].name, hand="left"):
        simulation.set_input(frame)
        simulation.step()
    assert simulation.trials()[1].score == 9


@needs_clip
def test_a_refined_grasp_is_the_programs_and_progress_can_abandon_it(tmp_path):
    clip = CLIP.with_name("s02_left_banana_2")
    poses = np.array(json.loads((clip / "truth.json").read_text())["poses"])
    lines = [json.dumps({"t": row[0], "objects": {"object": row[1:]}}) for row in poses.tolist()]
    (tmp_path / "real.jsonl").write_text("\n".join(lines))
    paths = prehend.load_object_paths(tmp_path / "real.jsonl")
    np.testing.assert_array_equal(paths["object"], poses)

    simulation = prehend.Simulation(prehend.load_scene(clip / "scene.toml"))
    frames = prehend.load_recording(clip / "recording.jsonl")
    done = []
    found = prehend.refine_recording(simulation, frames, paths, progress=done.append)
    assert 0 < found.fingertip_change < 0.005
    assert 0 < max(done) <= 1
    prehend.save_recording(tmp_path / "python.jsonl", found.frames)
    flags = ["--scene", clip / "scene.toml", "--follow", "real.jsonl", "-o", "program.jsonl"]
    subprocess.run([PROGRAM, "refine", clip / "recording.jsonl", *flags], cwd=tmp_path, check=True)
    assert (tmp_path / "python.jsonl").read_bytes() == (tmp_path / "program.jsonl").read_bytes()

    with pytest.raises(ZeroDivisionError):
        prehend.refine_recording(simulation, frames, paths, progress=lambda done: done / 0)
    with pytest.raises(prehend.InputError, match="shape"):
        prehend.refine_recording(simulation, frames, {"object": poses[:, 1:]})
