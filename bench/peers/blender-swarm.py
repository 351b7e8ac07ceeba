"""The swarm in Blender's particle system: gravity, drag and an attractor. It has no floor to pay for."""
import json
import sys
from time import perf_counter

import bpy

WARM_UP = range(1, 3)
TIMED = range(3, 13)


def build(count):
    emitter = bpy.context.active_object
    particles = emitter.modifiers.new("particles", "PARTICLE_SYSTEM").particle_system.settings
    for name, value in {
        "count": count,
        "frame_start": 1,
        "frame_end": 1,
        "lifetime": 1000,
        "integrator": "EULER",
        "drag_factor": 0.01,
    }.items():
        setattr(particles, name, value)
    bpy.ops.object.effector_add(type="FORCE")


def milliseconds_a_frame(frames):
    started = perf_counter()
    for frame in frames:
        bpy.context.scene.frame_set(frame)
    return 1000 * (perf_counter() - started) / len(frames)


build(int(sys.argv[-1]))
milliseconds_a_frame(WARM_UP)
print("RESULT", json.dumps({"milliseconds": milliseconds_a_frame(TIMED), "version": bpy.app.version_string}))
