#include <fmt/format.h>

#include "commands/commands.hpp"
#include "commands/model_job.hpp"
#include "prehend/error.hpp"
#include "props/appearance.hpp"
#include "session/console.hpp"
#include "surgery/audit.hpp"
#include "surgery/slit.hpp"
#include "surgery/tools.hpp"

namespace prehend {
namespace {

EditableMesh editable_of(const ModelJob& job) {
  return editable_of(job.model().rig, job.model().skin);
}

Bounds posed_bounds(const ModelJob& job) {
  return bounds_of(skin(job.model().skin.mesh, job.model().skin.weights, job.pose()).positions);
}

Unavailable missed(const ModelJob& job, std::string_view cause) {
  const auto [low, high] = posed_bounds(job);
  return Unavailable{
      fmt::format("{}; the model lies between {:.4g},{:.4g},{:.4g} and {:.4g},{:.4g},{:.4g}", cause,
                  low.x, low.y, low.z, high.x, high.y, high.z)};
}

void require_size(std::string_view flag, double size, const EditableMesh& editable) {
  if (const double least = least_tool_size(editable); size < least) {
    throw InputError{
        fmt::format("{} must be at least {:.2g} for a model of this size", flag, least)};
  }
}

void warn_of(std::span<const std::string> doubts) {
  for (const std::string& doubt : doubts) {
    report("warning", doubt);
  }
}

void write_whole(ModelJob& job, EditableMesh& editable, const ModelOptions& options) {
  warn_of(audit(editable, job.pose(), 0));
  job.write({{options.file.stem().string(), without_removed_faces(editable.skin())}});
}

void make_slit(const ModelJob& job, EditableMesh& editable, const TearOptions& options) {
  // The bounds are shown rounded, and what is shown must be taken.
  const double least = least_gape(editable);
  if (*options.gape < 0.99 * least || *options.gape > 1.01 * editable.extent()) {
    throw InputError{fmt::format("--gape must be from {:.3g} to {:.3g} for a model of this size",
                                 least, editable.extent())};
  }
  slit(editable, job.pose(), options.blades, *options.gape);
}

void make_slot(const ModelJob& job, EditableMesh& editable, const TearOptions& options) {
  // With no width, the walls are as near as a file's numbers can keep apart.
  const double width = std::max(options.width.value_or(0.005 * largest(posed_bounds(job).size())),
                                1e-4 * editable.extent());
  for (std::size_t i = 1; i < options.blades.size(); ++i) {
    tear(editable, job.pose(), options.blades[i - 1], options.blades[i], width);
  }
}

}  // namespace

void run_cut(const CutOptions& options) {
  if (length_squared(options.plane.end) == 0.0) {
    throw InputError{"the plane's normal is zero; --plane takes a point and then a normal"};
  }
  const Plane plane = plane_through(Point{options.plane.start}, glm::normalize(options.plane.end));
  ModelJob job{options.model};
  EditableMesh editable = editable_of(job);
  const AuditedCut result = audited_cut(editable, job.pose(), plane);
  if (result.pieces.empty()) {
    throw missed(job, "the plane does not pass through the model");
  }
  warn_of(result.doubts);
  std::vector<NamedSkin> pieces;
  pieces.reserve(result.pieces.size());
  for (const Piece& piece : result.pieces) {
    pieces.push_back({fmt::format("{}_{}", options.model.file.stem().string(), pieces.size() + 1),
                      skin_of(editable, piece)});
  }
  job.write(std::move(pieces));
}

void run_tear(const TearOptions& options) {
  const std::vector<Segment>& blades = options.blades;
  if (blades.size() < 2 || std::any_of(blades.begin(), blades.end(),
                                       [](auto& blade) { return blade.start == blade.end; })) {
    throw InputError{
        "give --blade at least twice, each time with the handle and then the tip, apart"};
  }
  ModelJob job{options.model};
  EditableMesh editable = editable_of(job);
  if (options.gape) {
    make_slit(job, editable, options);
  } else {
    make_slot(job, editable, options);
  }
  if (editable.edits() == 0) {
    throw missed(job, "the blade does not meet the model's surface");
  }
  write_whole(job, editable, options.model);
}

void run_drill(const DrillOptions& options) {
  if (options.bit.start == options.bit.end) {
    throw InputError{"--from and --to are the same place"};
  }
  ModelJob job{options.model};
  EditableMesh editable = editable_of(job);
  require_size("--radius", options.radius, editable);
  if (!drill(editable, job.pose(), options.bit, options.radius)) {
    throw missed(job, "the bit does not meet the model's surface");
  }
  write_whole(job, editable, options.model);
}

}  // namespace prehend
