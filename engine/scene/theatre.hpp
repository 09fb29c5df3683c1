#pragma once

#include <map>
#include <utility>

#include "physics/body.hpp"
#include "scene/stroke.hpp"
#include "surgery/pieces.hpp"

namespace prehend {

class Stage;

/// Lets the tools that hands hold cut, tear and drill a stage's characters and loose objects.
class Theatre {
 public:
  /// Between two steps.
  void operate(Stage& stage);
  /// Takes back the last stroke. False if there is none.
  bool undo(Stage& stage);

  /// What cuts have left of a rigid object; null if it is whole.
  [[nodiscard]] std::shared_ptr<const Model> remnant(std::size_t object) const;
  /// The pieces that came off an object, in its bind pose, by their own objects' numbers.
  [[nodiscard]] std::map<std::size_t, SkinnedMesh> severed_from(std::size_t object) const;
  [[nodiscard]] std::size_t strokes() const { return history_.size(); }
  /// By their objects' numbers: those that a tool has come near.
  [[nodiscard]] const std::map<std::size_t, Patient>& patients() const { return patients_; }
  /// Why the last edit that failed could not be made, until it is taken.
  std::string take_complaint() { return std::exchange(complaint_, ""); }

 private:
  struct Record {
    std::size_t object;
    std::size_t edits_before;
    /// Of a rigid object that was cut.
    std::optional<BodyDefinition> body{};
    std::shared_ptr<const Model> remnant{};
    /// By the numbers of the objects that they became.
    std::map<std::size_t, SkinnedMesh> severed{};
  };
  struct Work {
    Stroke stroke;
    /// Its place in the history, while the tool is in the patient.
    std::optional<std::size_t> record{};
  };

  Patient& patient_for(Stage& stage, std::size_t object);
  /// Returns whether the tool is at any patient.
  bool use(Stage& stage, std::size_t tool, bool is_held);
  void work(Stage& stage, std::size_t tool, std::size_t object);
  void sever(Stage& stage, const SkinningJob& pose, const Stroke::Severing& severing,
             Record& record);

  std::map<std::size_t, Patient> patients_;
  /// By the tool and the patient.
  std::map<std::pair<std::size_t, std::size_t>, Work> work_;
  std::vector<Record> history_;
  std::string complaint_;
};

}  // namespace prehend
