#include "scene/theatre.hpp"

#include "mesh/clip.hpp"
#include "prehend/error.hpp"
#include "scene/looks.hpp"
#include "scene/offcut.hpp"
#include "scene/stage.hpp"

namespace prehend {
namespace {

SkinningJob pose_of(const Stage& stage, std::size_t object) {
  const auto character = stage.characters().find(object);
  return character != stage.characters().end()
             ? prepare_skinning(character->second.performance().method, character->second.bones())
             : prepare_skinning(SkinningMethod::cga, std::array{PosedBone{}});
}

/// A character stays with its root bone, and a rigid thing with the most of its surface.
std::size_t kept_piece(const Patient& patient, std::span<const Piece> pieces) {
  std::vector<std::pair<int, double>> claims;
  for (const Piece& piece : pieces) {
    std::map<int, double> areas;
    for (const Index number : piece.faces) {
      const Face& face = patient.skin().mesh.faces[number];
      areas[patient.skin().weights[face[0]].bones[0]] -=
          glm::length(area_vector(patient.skin().mesh.triangle(face)));
    }
    claims.emplace_back(*areas.begin());
  }
  return static_cast<std::size_t>(std::min_element(claims.begin(), claims.end()) - claims.begin());
}

}  // namespace

Patient& Theatre::patient_for(Stage& stage, std::size_t object) {
  if (!patients_.contains(object)) {
    const auto character = stage.characters().find(object);
    const bool is_rigged = character != stage.characters().end();
    const std::shared_ptr<LiveSkin> skin =
        is_rigged ? character->second.skin()
                  : std::make_shared<LiveSkin>(
                        LiveSkin{rigid_model(parts_of(stage.scene().objects[object])).skin});
    patients_.try_emplace(
        object, skin,
        inside_finish(skin->finishes.front(),
                      is_rigged || stage.scene().objects[object].material == Material::skin));
  }
  return patients_.at(object);
}

void Theatre::sever(Stage& stage, const SkinningJob& pose, const Stroke::Severing& severing,
                    Record& record) {
  Patient& patient = patients_.at(record.object);
  const std::vector<Piece> pieces = find_pieces(patient, pose, severing.plane, severing.parting);
  if (pieces.size() < 2) {
    return;
  }
  const std::size_t kept = kept_piece(patient, pieces);
  const Body whole = stage.world().bodies()[record.object];
  const SceneObject parent = stage.scene().objects[record.object];
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    if (i == kept && whole.is_fixed()) {
      continue;
    }
    SkinnedMesh piece = skin_of(patient, pieces[i]);
    SceneObject offcut = make_offcut(
        parent, whole, piece, pose, pieces[i].is_before ? flipped(severing.plane) : severing.plane);
    if (i == kept) {
      record.body = record.body.value_or(whole.definition());
      record.remnant = std::get<std::shared_ptr<const Model>>(offcut.shape);
      stage.replace_body(record.object, BodyMaker{}.make(offcut));
    } else {
      offcut.name = unused_name(stage.scene(), parent.name);
      record.severed.emplace(stage.add_offcut(std::move(offcut)), std::move(piece));
      patient.remove(pieces[i].faces);
    }
  }
  if (whole.is_fixed()) {
    stage.characters().at(record.object).refit();
  }
}

void Theatre::work(Stage& stage, std::size_t tool, std::size_t object) {
  const Tool kind = *tool_of(stage.scene().objects[tool]);
  const Pose place =
      inverse(stage.world().bodies()[object].pose()) * stage.world().bodies()[tool].pose();
  const Segment edge{place * kind.edge.start, place * kind.edge.end};
  Patient& patient = patient_for(stage, object);
  auto& [stroke, record] = work_.try_emplace({tool, object}, Work{{kind, edge}}).first->second;
  const SkinningJob pose = pose_of(stage, object);
  const std::size_t edits = patient.edits();
  try {
    const std::optional<Stroke::Severing> severing = stroke.advance(patient, pose, edge);
    if (patient.edits() > edits && (!record || *record + 1 != history_.size())) {
      record = history_.size();
      history_.push_back({object, edits});
    }
    if (severing) {
      sever(stage, pose, *severing, history_.back());
    }
  } catch (const std::runtime_error& failure) {
    complaint_ = failure.what();
  }
  record = stroke.is_engaged() ? record : std::nullopt;
}

bool Theatre::use(Stage& stage, std::size_t tool, bool is_held) {
  bool is_near_any = false;
  // Bodies are added as things are cut.
  for (std::size_t object = 0, count = stage.world().bodies().size(); object < count; ++object) {
    const Body& body = stage.world().bodies()[object];
    const bool is_near = body.definition().can_be_cut &&
                         body.bounds().overlaps(stage.world().bodies()[tool].bounds(), 0.03);
    is_near_any = is_near_any || is_near;
    if (is_near && is_held) {
      work(stage, tool, object);
    } else {
      work_.erase({tool, object});
    }
  }
  return is_near_any;
}

void Theatre::operate(Stage& stage) {
  for (const std::size_t tool : stage.tools()) {
    const bool is_held = std::any_of(both_sides.begin(), both_sides.end(), [&](Side side) {
      return std::binary_search(stage.grasp(side).holding().begin(),
                                stage.grasp(side).holding().end(), tool);
    });
    // One that is let go inside something is not squeezed out of it, but drops through.
    const bool was_cutting = stage.world().bodies()[tool].is_cutting();
    if (is_held || was_cutting) {
      stage.set_cutting(tool, use(stage, tool, is_held) || is_held);
    }
  }
}

std::shared_ptr<const Model> Theatre::remnant(std::size_t object) const {
  const auto last = std::find_if(history_.rbegin(), history_.rend(),
                                 [&](auto& each) { return each.object == object && each.remnant; });
  return last != history_.rend() ? last->remnant : nullptr;
}

std::map<std::size_t, SkinnedMesh> Theatre::severed_from(std::size_t object) const {
  std::map<std::size_t, SkinnedMesh> skins;
  for (const Record& record : history_) {
    if (record.object == object) {
      skins.insert(record.severed.begin(), record.severed.end());
    }
  }
  return skins;
}

bool Theatre::undo(Stage& stage) {
  if (history_.empty()) {
    return false;
  }
  Record record = std::move(history_.back());
  history_.pop_back();
  work_.clear();
  patients_.at(record.object).undo_to(record.edits_before);
  for (const auto& [object, skin] : record.severed) {
    stage.take_away(object);
  }
  if (record.body) {
    record.body->pose = stage.world().bodies()[record.object].pose();
    stage.replace_body(record.object, *record.body);
  } else if (!record.severed.empty()) {
    stage.characters().at(record.object).refit();
  }
  return true;
}

}  // namespace prehend
