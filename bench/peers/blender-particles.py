"""Times Blender's particle system. Arguments: the scene, and the count."""
import json
import sys
from time import perf_counter

import bpy

WARM_UP = range(1, 3)
TIMED = range(3, 13)


def swarm(_count):
    """Gravity, drag and an attractor. It has no floor to pay for."""
    bpy.ops.object.effector_add(type="FORCE")
    return {"integrator": "EULER", "drag_factor": 0.01}


def boids(count):
    """The default rules, which separate and flock, in a cube as dense as our own cloud."""
    bpy.context.active_object.scale = [(count / 4.8) ** (1 / 3) / 2] * 3
    return {"physics_type": "BOIDS", "emit_from": "VOLUME", "distribution": "RAND"}


def build(scene, count):
    emitter = bpy.context.active_object
    settings = {"count": count, "frame_start": 1, "frame_end": 1, "lifetime": 1000, **scene(count)}
    particles = emitter.modifiers.new("particles", "PARTICLE_SYSTEM").particle_system.settings
    for name, value in settings.items():
        setattr(particles, name, value)


def milliseconds_a_frame(frames):
    started = perf_counter()
    for frame in frames:
        bpy.context.scene.frame_set(frame)
    return 1000 * (perf_counter() - started) / len(frames)


build({"swarm": swarm, "boids": boids}[sys.argv[-2]], int(sys.argv[-1]))
milliseconds_a_frame(WARM_UP)
print("RESULT", json.dumps({"milliseconds": milliseconds_a_frame(TIMED), "version": bpy.app.version_string}))
