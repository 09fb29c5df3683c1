"""The structures of prehend.h, each under its name there without the prefix."""

from ctypes import (
    CFUNCTYPE,
    POINTER,
    Structure,
    c_char_p,
    c_double,
    c_float,
    c_int32,
    c_size_t,
    c_uint32,
    c_uint64,
    c_void_p,
)

NO_OBJECT = 2**64 - 1


class Mesh(Structure):
    _fields_ = [
        ("vertex_count", c_size_t),
        ("triangle_count", c_size_t),
        ("positions", POINTER(c_double)),
        ("triangles", POINTER(c_uint32)),
        ("normals", POINTER(c_double)),
        ("uvs", POINTER(c_float)),
    ]


class HandInput(Structure):
    _fields_ = [
        ("form", c_int32),
        ("wrist", c_double * 7),
        ("curls", c_double * 5),
        ("angles", c_double * 25),
        ("joints", c_double * 7 * 26),
    ]


class Frame(Structure):
    _fields_ = [
        ("time", c_double),
        ("hands", HandInput * 2),
        ("head", c_double * 7),
        ("carried", c_double * 7),
    ]


class HandState(Structure):
    _fields_ = [
        ("is_shown", c_int32),
        ("joints", c_double * 7 * 26),
        ("angles", c_double * 25),
        ("opacity", c_double),
        ("jolt", c_double),
        ("tool_force", c_double),
        ("gesture", c_char_p),
        ("pose", c_char_p),
        ("holding", POINTER(c_uint64)),
        ("holding_count", c_size_t),
    ]


class AvatarJoint(Structure):
    _fields_ = [
        ("name", c_char_p),
        ("pose", c_double * 7),
    ]


class Joint(Structure):
    _fields_ = [
        ("type", c_int32),
        ("has_limits", c_int32),
        ("has_parent", c_int32),
        ("parent", c_uint64),
        ("anchor", c_double * 3),
        ("axis", c_double * 3),
        ("limits", c_double * 2),
        ("rest", c_double),
        ("spring", c_double),
        ("damping", c_double),
        ("friction", c_double),
    ]


class Tool(Structure):
    _fields_ = [
        ("type", c_int32),
        ("handle", c_double * 3),
        ("tip", c_double * 3),
        ("radius", c_double),
        ("facing", c_double * 3),
    ]


class Elasticity(Structure):
    _fields_ = [
        ("young", c_double),
        ("has_poisson", c_int32),
        ("poisson", c_double),
        ("elements", c_size_t),
    ]


class ObjectDefinition(Structure):
    _fields_ = [
        ("size", c_size_t),
        ("name", c_char_p),
        ("box", c_double * 3),
        ("sphere", c_double),
        ("cylinder", c_double * 2),
        ("model", c_void_p),
        ("motion", c_int32),
        ("has_friction", c_int32),
        ("friction", c_double),
        ("material", c_char_p),
        ("mass", c_double),
        ("pose", c_double * 7),
        ("velocity", c_double * 3),
        ("angular_velocity", c_double * 3),
        ("joint", Joint),
        ("tool", Tool),
        ("elasticity", Elasticity),
    ]


class ObjectState(Structure):
    _fields_ = [
        ("object", c_uint64),
        ("name", c_char_p),
        ("motion", c_int32),
        ("is_awake", c_int32),
        ("pose", c_double * 7),
        ("centre_of_mass", c_double * 3),
        ("velocity", c_double * 3),
        ("angular_velocity", c_double * 3),
        ("mass", c_double),
        ("inertia", c_double * 3 * 3),
    ]


class Hit(Structure):
    _fields_ = [
        ("object", c_uint64),
        ("point", c_double * 3),
        ("normal", c_double * 3),
        ("depth", c_double),
    ]


class Contact(Structure):
    _fields_ = [
        ("object", c_uint64),
        ("other", c_uint64),
        ("side", c_int32),
        ("bone", c_char_p),
        ("point", c_double * 3),
        ("normal", c_double * 3),
        ("force", c_double * 3),
    ]


class ImpactEvent(Structure):
    _fields_ = [
        ("object", c_uint64),
        ("other", c_uint64),
        ("side", c_int32),
        ("point", c_double * 3),
        ("normal", c_double * 3),
        ("speed", c_double),
    ]


class GraspEvent(Structure):
    _fields_ = [
        ("object", c_uint64),
        ("side", c_int32),
        ("is_held", c_int32),
    ]


class CutEvent(Structure):
    _fields_ = [
        ("kind", c_int32),
        ("tool", c_uint64),
        ("object", c_uint64),
        ("piece", c_uint64),
        ("reason", c_char_p),
    ]


class Trial(Structure):
    _fields_ = [
        ("name", c_char_p),
        ("phase", c_int32),
        ("score", c_size_t),
        ("object_count", c_size_t),
        ("seconds", c_double),
    ]


Progress = CFUNCTYPE(c_int32, c_double, c_void_p)


class ObjectPath(Structure):
    _fields_ = [("object", c_char_p), ("poses", POINTER(c_double)), ("pose_count", c_size_t)]


class RefineOptions(Structure):
    _fields_ = [
        ("distance", c_double),
        ("angle", c_double),
        ("budget", c_double),
        ("progress", Progress),
        ("context", c_void_p),
    ]


class Refinement(Structure):
    _fields_ = [
        ("frames", POINTER(Frame)),
        ("frame_count", c_size_t),
        ("object_error", c_double),
        ("object_angle", c_double),
        ("fingertip_change", c_double),
        ("largest_fingertip_change", c_double),
        ("was_cut_short", c_int32),
    ]


class Plan(Structure):
    _fields_ = [
        ("action", c_char_p),
        ("part", c_char_p),
        ("reason", c_char_p),
        ("hands", c_int32),
        ("fingers", c_int32),
        ("quality", c_double),
        ("frames", POINTER(Frame)),
        ("frame_count", c_size_t),
    ]
