#pragma once

#include <future>

#include "simulation/carving.hpp"
#include "simulation/object_set.hpp"
#include "surgery/pieces.hpp"

namespace prehend {

/// `skin` is null for a rigid thing that is not a character.
EditableMesh editable_for(const SceneObject& object, const std::shared_ptr<const LiveSkin>& skin);

/// Brings what an object collides by up to date with its edited mesh, on another thread. The result
/// is taken up a set number of steps later, so the simulation does not depend on how long it took,
/// and at 90 steps a second does not wait for it.
class Reshaping {
 public:
  struct LoosePiece {
    SceneObject object;
    SoftSkin soft;
    /// In the whole's bind pose, and as its faces there.
    SkinnedMesh bind;
    std::vector<Index> faces;
    /// Of the piece itself, since the blade is still at it.
    std::optional<EditableMesh> editable;
  };
  struct Result {
    /// Of what stays: one of these three.
    std::optional<Carving::Result> carved;
    std::shared_ptr<const SoftModel> soft;
    std::optional<BodyDefinition> body;
    /// What a cut has left of a loose object.
    std::shared_ptr<const Model> remnant;
    std::vector<LoosePiece> pieces;
  };
  /// A cut that has parted the mesh into several.
  struct Severance {
    Plane plane;
    std::vector<Piece> pieces;
    SkinningJob pose;
  };

  /// `earlier` is one that this outdates.
  Reshaping(const ObjectSet& objects, std::size_t object, const EditableMesh& editable,
            const Carving& carving, std::optional<Severance> severance,
            std::optional<Reshaping> earlier);

  [[nodiscard]] bool severs() const { return severs_; }
  /// Call it once a step.
  [[nodiscard]] bool is_due() { return --steps_left_ <= 0; }
  /// Throws what the work threw.
  [[nodiscard]] const Result& result() const { return result_.get(); }

 private:
  bool severs_;
  int steps_left_;
  std::shared_future<Result> result_;
};

}  // namespace prehend
