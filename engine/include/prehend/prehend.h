/* Prehend's interface in C, for libprehend_c. Each call does what its namesake in the C++ headers
 * does, and docs/c.md gives the conventions in full:
 *
 * - Units are metres, kilograms, seconds and newtons; +Y is up. A pose is x, y, z, qx, qy, qz, qw.
 * - A call that does not return PREHEND_OK has changed nothing, and prehend_error says why.
 * - Lists, meshes and text that a call gives belong to the library. They last until the same
 *   thread makes another call that gives one.
 * - Text and paths are UTF-8. Any thread may use any handle; calls on one handle take turns. */
#ifndef PREHEND_PREHEND_H
#define PREHEND_PREHEND_H

#include <stddef.h>
#include <stdint.h>

#if defined(_WIN32) && defined(PREHEND_EXPORTS)
#define PREHEND_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define PREHEND_API __attribute__((visibility("default")))
#else
#define PREHEND_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

#define PREHEND_STEPS_PER_SECOND 90
#define PREHEND_JOINT_COUNT 26
#define PREHEND_NO_OBJECT UINT64_MAX

typedef int32_t prehend_status;
enum { PREHEND_OK, PREHEND_INPUT_ERROR, PREHEND_UNAVAILABLE, PREHEND_FAILURE };

/* Of this thread's last call that failed. */
PREHEND_API const char* prehend_error(void);

typedef struct prehend_scene prehend_scene;
typedef struct prehend_simulation prehend_simulation;
typedef struct prehend_saved_state prehend_saved_state;
typedef struct prehend_model prehend_model;
typedef struct prehend_playback prehend_playback;
typedef struct prehend_rigged_mesh prehend_rigged_mesh;
/* That of an object that was removed is an error, and is never given again. */
typedef uint64_t prehend_object;

/* NULL is ignored. A simulation keeps what it needs of scenes, states and models. */
PREHEND_API void prehend_free_scene(prehend_scene* scene);
PREHEND_API void prehend_free_simulation(prehend_simulation* simulation);
PREHEND_API void prehend_free_saved_state(prehend_saved_state* state);
PREHEND_API void prehend_free_model(prehend_model* model);
PREHEND_API void prehend_free_playback(prehend_playback* playback);
PREHEND_API void prehend_free_rigged_mesh(prehend_rigged_mesh* mesh);

enum { PREHEND_NO_HAND = -1, PREHEND_LEFT, PREHEND_RIGHT };
enum { PREHEND_ANY_MOTION = -1, PREHEND_SIMULATED, PREHEND_FIXED, PREHEND_KINEMATIC };

typedef struct prehend_mesh {
  size_t vertex_count;
  size_t triangle_count;
  /* Three for each vertex. */
  const double* positions;
  /* Three for each, anticlockwise seen from outside. */
  const uint32_t* triangles;
  /* Three and two for each vertex, or NULL. */
  const double* normals;
  const float* uvs;
} prehend_mesh;

/* Scenes and simulations. */

PREHEND_API prehend_status prehend_load_scene(const char* path, prehend_scene** scene);
/* From a scene file's text. The models that it names are found from the working folder. */
PREHEND_API prehend_status prehend_parse_scene(const char* text, prehend_scene** scene);
PREHEND_API prehend_status prehend_demo_scene(const char* name, prehend_scene** scene);

/* With no scene, it starts empty. */
PREHEND_API prehend_status prehend_create(const prehend_scene* scene,
                                          prehend_simulation** simulation);
PREHEND_API prehend_status prehend_load_settings(prehend_simulation* simulation, const char* path);
/* "threads", or a number of a settings file with its table's name, such as "grip.help". */
PREHEND_API prehend_status prehend_set_setting(prehend_simulation* simulation, const char* key,
                                               double value);
PREHEND_API prehend_status prehend_step(prehend_simulation* simulation);
/* NULL, unless something was stopped in the last step because its motion was not finite. */
PREHEND_API prehend_status prehend_fault(prehend_simulation* simulation, const char** fault);
PREHEND_API prehend_status prehend_save(prehend_simulation* simulation,
                                        prehend_saved_state** state);
PREHEND_API prehend_status prehend_restore(prehend_simulation* simulation,
                                           const prehend_saved_state* state);
PREHEND_API prehend_status prehend_reset(prehend_simulation* simulation);

/* The user. */

enum { PREHEND_NOT_TRACKED, PREHEND_CURLS, PREHEND_ANGLES, PREHEND_JOINTS };

typedef struct prehend_hand_input {
  int32_t form;
  /* With curls or angles. */
  double wrist[7];
  /* Thumb to little finger, from 0 (open) to 1 (closed). */
  double curls[5];
  /* Degrees. */
  double angles[25];
  /* In OpenXR's order. One that is not tracked has NaN for x. A rotation may be all zeros. */
  double joints[PREHEND_JOINT_COUNT][7];
} prehend_hand_input;

typedef struct prehend_frame {
  double time;
  /* Left and right. */
  prehend_hand_input hands[2];
  /* Each is all zeros if it is absent. */
  double head[7];
  double carried[7];
} prehend_frame;

typedef struct prehend_hand_state {
  /* If it is 0, so is the rest. */
  int32_t is_shown;
  double joints[PREHEND_JOINT_COUNT][7];
  double angles[25];
  double opacity;
  /* N s. */
  double jolt;
  double tool_force;
  /* "free", "grasp", "pinch" or "hold". */
  const char* gesture;
  const char* pose;
  const prehend_object* holding;
  size_t holding_count;
} prehend_hand_state;

typedef struct prehend_avatar_joint {
  const char* name;
  double pose[7];
} prehend_avatar_joint;

PREHEND_API prehend_status prehend_set_hand(prehend_simulation* simulation, int32_t side,
                                            const prehend_hand_input* input);
PREHEND_API prehend_status prehend_set_head(prehend_simulation* simulation, const double pose[7]);
PREHEND_API prehend_status prehend_carry_user(prehend_simulation* simulation,
                                              const double motion[7]);
PREHEND_API prehend_status prehend_set_input(prehend_simulation* simulation,
                                             const prehend_frame* frame);
/* A rigged humanoid's file, "" for the built-in figure, or NULL for hands alone. */
PREHEND_API prehend_status prehend_set_avatar(prehend_simulation* simulation, const char* path);

PREHEND_API prehend_status prehend_hand(prehend_simulation* simulation, int32_t side,
                                        prehend_hand_state* hand);
/* These two are in the world's frame, and empty if there is nothing to draw. */
PREHEND_API prehend_status prehend_hand_mesh(prehend_simulation* simulation, int32_t side,
                                             prehend_mesh* mesh);
PREHEND_API prehend_status prehend_avatar_mesh(prehend_simulation* simulation, prehend_mesh* mesh);
PREHEND_API prehend_status prehend_avatar_joints(prehend_simulation* simulation,
                                                 const prehend_avatar_joint** joints,
                                                 size_t* count);
PREHEND_API prehend_status prehend_grasp_quality(prehend_simulation* simulation,
                                                 prehend_object object, double* quality);

/* Models. Unless `motion` is PREHEND_FIXED they are cut into convex pieces, which can take seconds.
 */

PREHEND_API prehend_status prehend_make_model(const prehend_mesh* mesh, int32_t motion,
                                              prehend_model** model);
PREHEND_API prehend_status prehend_load_model(const char* path, int32_t motion, double scale,
                                              prehend_model** model);
PREHEND_API prehend_status prehend_load_character(const char* path, double scale,
                                                  prehend_model** model);
PREHEND_API prehend_status prehend_built_in_model(const char* name, double scale,
                                                  prehend_model** model);

/* Objects. */

enum { PREHEND_NO_JOINT, PREHEND_HINGE, PREHEND_SLIDER, PREHEND_BALL_JOINT };
enum { PREHEND_NO_TOOL, PREHEND_SCALPEL, PREHEND_BLADE, PREHEND_DRILL };

/* As in a scene file. */
typedef struct prehend_joint {
  int32_t type;
  int32_t has_limits;
  int32_t has_parent;
  prehend_object parent;
  double anchor[3];
  double axis[3];
  double limits[2];
  double rest;
  double spring;
  double damping;
  double friction;
} prehend_joint;

typedef struct prehend_tool {
  int32_t type;
  double handle[3];
  double tip[3];
  double radius;
  double facing[3];
} prehend_tool;

/* An object is rigid while `young` is zero. */
typedef struct prehend_elasticity {
  double young;
  int32_t has_poisson;
  double poisson;
  size_t elements;
} prehend_elasticity;

/* Start from all zeros, which give the defaults, and set `size`, `name` and one shape. */
typedef struct prehend_object_definition {
  /* sizeof(prehend_object_definition), so that later releases can add to it. */
  size_t size;
  const char* name;
  double box[3];
  double sphere;
  /* Radius and height. */
  double cylinder[2];
  const prehend_model* model;
  int32_t motion;
  int32_t has_friction;
  double friction;
  /* As a scene file names it. */
  const char* material;
  double mass;
  double pose[7];
  double velocity[3];
  /* rad/s. */
  double angular_velocity[3];
  prehend_joint joint;
  prehend_tool tool;
  prehend_elasticity elasticity;
} prehend_object_definition;

typedef struct prehend_object_state {
  prehend_object object;
  const char* name;
  int32_t motion;
  int32_t is_awake;
  double pose[7];
  double centre_of_mass[3];
  double velocity[3];
  double angular_velocity[3];
  double mass;
  double inertia[3][3];
} prehend_object_state;

PREHEND_API prehend_status prehend_add_object(prehend_simulation* simulation,
                                              const prehend_object_definition* definition,
                                              prehend_object* object);
PREHEND_API prehend_status prehend_remove_object(prehend_simulation* simulation,
                                                 prehend_object object);
PREHEND_API prehend_status prehend_find_object(prehend_simulation* simulation, const char* name,
                                               prehend_object* object);
PREHEND_API prehend_status prehend_place_object(prehend_simulation* simulation,
                                                prehend_object object, const double pose[7]);
PREHEND_API prehend_status prehend_drive_object(prehend_simulation* simulation,
                                                prehend_object object, const double pose[7]);
PREHEND_API prehend_status prehend_set_velocity(prehend_simulation* simulation,
                                                prehend_object object, const double linear[3],
                                                const double angular[3]);
/* With no point, a force or an impulse acts at the centre of mass. */
PREHEND_API prehend_status prehend_apply_force(prehend_simulation* simulation,
                                               prehend_object object, const double force[3],
                                               const double point[3]);
PREHEND_API prehend_status prehend_apply_impulse(prehend_simulation* simulation,
                                                 prehend_object object, const double impulse[3],
                                                 const double point[3]);
PREHEND_API prehend_status prehend_apply_torque(prehend_simulation* simulation,
                                                prehend_object object, const double torque[3]);

PREHEND_API prehend_status prehend_get_object(prehend_simulation* simulation, prehend_object object,
                                              prehend_object_state* state);
PREHEND_API prehend_status prehend_objects(prehend_simulation* simulation,
                                           const prehend_object_state** states, size_t* count);
PREHEND_API prehend_status prehend_joint_position(prehend_simulation* simulation,
                                                  prehend_object object, const double** values,
                                                  size_t* count);
/* As it is drawn now, with its animation and its cuts, in its own frame. */
PREHEND_API prehend_status prehend_object_mesh(prehend_simulation* simulation,
                                               prehend_object object, prehend_mesh* mesh);

/* A character's animation by its name, or NULL for its rest pose. */
PREHEND_API prehend_status prehend_set_animation(prehend_simulation* simulation,
                                                 prehend_object character, const char* animation,
                                                 double seconds, int32_t is_playing);
PREHEND_API prehend_status prehend_save_character(prehend_simulation* simulation,
                                                  prehend_object character, const char* path);
PREHEND_API prehend_status prehend_undo_stroke(prehend_simulation* simulation, int32_t* was_undone);

/* Queries. */

typedef struct prehend_hit {
  /* PREHEND_NO_OBJECT if a ray met nothing. */
  prehend_object object;
  double point[3];
  /* Out of the object. */
  double normal[3];
  /* Of an overlap. */
  double depth;
} prehend_hit;

PREHEND_API prehend_status prehend_cast_ray(prehend_simulation* simulation, const double from[3],
                                            const double to[3], int32_t motion, prehend_hit* hit);
/* With a capsule, or a ball if its ends are the same. */
PREHEND_API prehend_status prehend_overlaps(prehend_simulation* simulation, const double start[3],
                                            const double end[3], double radius,
                                            const prehend_hit** overlaps, size_t* count);

/* What happened in the last step. */

/* `object` is met by `other`, or else by the hand on `side`. Vectors act on `object`. */
typedef struct prehend_contact {
  prehend_object object;
  prehend_object other;
  int32_t side;
  /* The joint at the root of the hand's bone, as a trace names it; NULL between objects. */
  const char* bone;
  double point[3];
  double normal[3];
  double force[3];
} prehend_contact;

typedef struct prehend_impact_event {
  prehend_object object;
  prehend_object other;
  int32_t side;
  double point[3];
  double normal[3];
  double speed;
} prehend_impact_event;

typedef struct prehend_grasp_event {
  prehend_object object;
  int32_t side;
  /* 1 as it begins, and 0 as it ends. */
  int32_t is_held;
} prehend_grasp_event;

enum { PREHEND_EDITED, PREHEND_SEVERED, PREHEND_EDIT_FAILED };

typedef struct prehend_cut_event {
  int32_t kind;
  prehend_object tool;
  prehend_object object;
  prehend_object piece;
  const char* reason;
} prehend_cut_event;

enum { PREHEND_WAITING, PREHEND_RUNNING, PREHEND_OVER };

typedef struct prehend_trial {
  const char* name;
  int32_t phase;
  size_t score;
  size_t object_count;
  double seconds;
} prehend_trial;

/* The hands' contacts, and then those between objects. */
PREHEND_API prehend_status prehend_contacts(prehend_simulation* simulation,
                                            const prehend_contact** contacts, size_t* count);
PREHEND_API prehend_status prehend_impact_events(prehend_simulation* simulation,
                                                 const prehend_impact_event** events,
                                                 size_t* count);
PREHEND_API prehend_status prehend_grasp_events(prehend_simulation* simulation,
                                                const prehend_grasp_event** events, size_t* count);
PREHEND_API prehend_status prehend_cut_events(prehend_simulation* simulation,
                                              const prehend_cut_event** events, size_t* count);
PREHEND_API prehend_status prehend_trials(prehend_simulation* simulation,
                                          const prehend_trial** trials, size_t* count);

/* Recordings and plans. */

PREHEND_API prehend_status prehend_open_playback(const char* path, prehend_playback** playback);
/* A frame for each step. After the last, `*frame` is NULL, and `*warning` is too unless changes
 * were passed over or the file's last line was cut off. */
PREHEND_API prehend_status prehend_next_frame(prehend_playback* playback,
                                              const prehend_frame** frame, const char** warning);
/* With the scene and the settings that the recording began with. */
PREHEND_API prehend_status prehend_first_simulation(prehend_playback* playback,
                                                    prehend_simulation** simulation);
/* The resets and other changes that came just before the last frame. Call it before giving that
 * frame to the simulation. */
PREHEND_API prehend_status prehend_make_changes(prehend_playback* playback,
                                                prehend_simulation* simulation);
PREHEND_API prehend_status prehend_save_recording(const char* path, const prehend_frame* frames,
                                                  size_t count);

typedef struct prehend_plan {
  const char* action;
  const char* part;
  const char* reason;
  int32_t hands;
  int32_t fingers;
  double quality;
  /* Give each to prehend_set_input, and step. */
  const prehend_frame* frames;
  size_t frame_count;
} prehend_plan;

/* On the objects as they now stand, for hands that are not yet shown. `budget` is in seconds. */
PREHEND_API prehend_status prehend_plan_task(prehend_simulation* simulation, prehend_object object,
                                             const char* task, double budget, prehend_plan* plan);
PREHEND_API prehend_status prehend_plan_task_by_hand(prehend_simulation* simulation,
                                                     prehend_object object, const char* task,
                                                     int32_t side, double budget,
                                                     prehend_plan* plan);
/* From the scene's start. Give each frame to prehend_set_input and step, and then read
 * prehend_trials. */
PREHEND_API prehend_status prehend_plan_trial(prehend_simulation* simulation, size_t trial,
                                              int32_t side, double budget,
                                              const prehend_frame** frames, size_t* count);

/* Refining. */

typedef struct prehend_object_path {
  const char* object;
  /* Eight numbers for each: its time, and then the pose. */
  const double* poses;
  size_t pose_count;
} prehend_object_path;

/* Zeros stand for the defaults. */
typedef struct prehend_refine_options {
  double distance;
  double angle;
  double budget;
  /* Is told the fraction that is done, and abandons the search by returning other than 0. */
  int32_t (*progress)(double done, void* context);
  void* context;
} prehend_refine_options;

typedef struct prehend_refinement {
  const prehend_frame* frames;
  size_t frame_count;
  double object_error;
  double object_angle;
  double fingertip_change;
  double largest_fingertip_change;
  int32_t was_cut_short;
} prehend_refinement;

PREHEND_API prehend_status prehend_load_recording(const char* path, const prehend_frame** frames,
                                                  size_t* count);
PREHEND_API prehend_status prehend_load_object_paths(const char* trace,
                                                     const prehend_object_path** paths,
                                                     size_t* count);
/* With the simulation's settings, and its objects as they were added. `options` may be NULL. */
PREHEND_API prehend_status prehend_refine_recording(prehend_simulation* simulation,
                                                    const prehend_frame* frames, size_t frame_count,
                                                    const prehend_object_path* paths,
                                                    size_t path_count,
                                                    const prehend_refine_options* options,
                                                    prehend_refinement* refinement);

/* Cutting, outside a simulation. */

PREHEND_API prehend_status prehend_load_rigged_mesh(const char* path, prehend_rigged_mesh** mesh);
PREHEND_API prehend_status prehend_pose_rigged_mesh(prehend_rigged_mesh* mesh,
                                                    const char* animation, double seconds);
/* The caller frees each piece. */
PREHEND_API prehend_status prehend_cut(prehend_rigged_mesh* mesh, const double point[3],
                                       const double normal[3], prehend_rigged_mesh* const** pieces,
                                       size_t* count);
/* A blade is its handle and then its tip. */
PREHEND_API prehend_status prehend_tear(prehend_rigged_mesh* mesh, const double from[6],
                                        const double to[6], double width, int32_t* has_hit);
/* `path` has six numbers for each of its blades. */
PREHEND_API prehend_status prehend_slit(prehend_rigged_mesh* mesh, const double* path,
                                        size_t blades, double gape, int32_t* has_hit);
PREHEND_API prehend_status prehend_drill(prehend_rigged_mesh* mesh, const double from[3],
                                         const double to[3], double radius, int32_t* has_hit);
/* What is doubtful about the last edit, a line each. */
PREHEND_API prehend_status prehend_edit_warnings(prehend_rigged_mesh* mesh, const char** text);
PREHEND_API prehend_status prehend_surface(prehend_rigged_mesh* mesh, prehend_mesh* surface);
PREHEND_API prehend_status prehend_save_rigged_mesh(prehend_rigged_mesh* mesh, const char* path);

#ifdef __cplusplus
}
#endif

#endif
