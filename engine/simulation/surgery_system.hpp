#pragma once

#include <map>
#include <utility>

#include "simulation/kerf_finder.hpp"
#include "simulation/reshaping.hpp"
#include "surgery/stroke.hpp"

namespace prehend {

/// Lets tools cut, tear and drill characters and loose objects. Objects go by their numbers.
class SurgerySystem {
 public:
  /// Sets the characters up for the tools, if there are any, so that no step has to.
  void prepare(ObjectSet& objects);
  /// Between two steps. A tool acts if it is held or kinematic.
  void operate(ObjectSet& objects, const PerSide<std::span<const std::size_t>>& held);
  /// Takes back the last stroke, and returns the pieces that it severed, which must be removed.
  std::vector<std::size_t> undo(ObjectSet& objects);
  /// For one that has been removed. Strokes on it can no longer be taken back.
  void forget(std::size_t object);

  /// For the step after `operate`, which fills in their forces.
  [[nodiscard]] std::span<Kerf> kerfs() { return kerfs_; }
  [[nodiscard]] std::span<const Kerf> kerfs() const { return kerfs_; }
  /// What cuts have left of a loose object; null if it is whole.
  [[nodiscard]] std::shared_ptr<const Model> remnant(std::size_t object) const;
  /// The pieces that came off an object, in its bind pose, by their own objects' numbers.
  [[nodiscard]] std::map<std::size_t, SkinnedMesh> severed_from(std::size_t object) const;
  [[nodiscard]] std::size_t strokes() const { return history_.size(); }
  /// Null unless tools have changed it.
  [[nodiscard]] const EditableMesh* edited(std::size_t object) const;
  /// Of a character, a soft object or one that has been edited; otherwise null.
  [[nodiscard]] std::shared_ptr<const LiveSkin> skin_of(const ObjectSet& objects,
                                                        std::size_t object) const;
  /// Of the last `operate`.
  [[nodiscard]] std::span<const CutEvent> events() const { return events_; }

 private:
  /// An object that tools have come near.
  struct Target {
    EditableMesh editable;
    Carving carving;
    /// Whether it has edits that no reshaping has begun on.
    bool is_stale = false;
    std::optional<Reshaping> reshaping;
    /// That made the last edit.
    ObjectId tool = 0;
  };
  /// A stroke, with its object as it was before.
  struct Record {
    std::size_t object;
    std::size_t edits;
    Carving carving;
    bool was_stale;
    BodyDefinition body;
    std::shared_ptr<const BoundPieces> character_pieces;
    std::shared_ptr<const Model> remnant;
    /// By the numbers of the objects that they became, while those last.
    std::map<std::size_t, SkinnedMesh> severed;
  };
  struct Work {
    Stroke stroke;
    /// Where the edge was at its last edit, or else in the last step.
    Segment last_edge;
    KerfFinder kerf_finder{};
    /// Its place in the history, while the tool is in the mesh.
    std::optional<std::size_t> record;
    /// Soft pieces spring back over the blade that has parted them. It does nothing more to them
    /// until it is clear of them.
    bool is_spent = false;
  };

  Target& target_for(ObjectSet& objects, std::size_t object);
  /// Returns whether the tool is within any object.
  bool use(ObjectSet& objects, std::size_t tool, bool is_held, std::span<const Kerf> last_kerfs);
  Work& work_for(const ObjectSet& objects, std::size_t tool, std::size_t object);
  bool use_on(ObjectSet& objects, std::size_t tool, std::size_t object, bool is_held,
              const Vec3& force);
  void edit(ObjectSet& objects, std::size_t tool, std::size_t object, const Segment& edge,
            const SkinningJob& pose);
  void follow_edits(ObjectSet& objects, std::size_t object, Target& target);
  void take_up(ObjectSet& objects, std::size_t object, const Reshaping::Result& result);

  std::map<std::size_t, Target> targets_;
  /// By the tool and the object.
  std::map<std::pair<std::size_t, std::size_t>, Work> work_;
  std::vector<Kerf> kerfs_;
  std::vector<Record> history_;
  std::vector<CutEvent> events_;
};

/// How its skin is posed, in its own frame.
SkinningJob skin_pose(const ObjectSet& objects, std::size_t object);

}  // namespace prehend
