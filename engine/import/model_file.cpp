#include "import/model_file.hpp"

#include <fmt/format.h>

#include <glm/matrix.hpp>

#include "files/text_file.hpp"
#include "import/model_source.hpp"

namespace prehend {
namespace {

namespace fs = std::filesystem;

/// By linear blending, which is what the file's own programs show.
void skin_at_rest(ModelSource::Part& part, std::span<const glm::dmat4> placements) {
  const auto matrix_of = [&](const ModelSource::Joint& joint) {
    return placements[joint.node] * joint.inverse_bind;
  };
  const glm::dmat4 first = matrix_of(part.first_joint());
  std::vector<glm::dmat4> matrices(part.joints.size());
  std::transform(part.joints.begin(), part.joints.end(), matrices.begin(), matrix_of);
  Mesh& mesh = part.mesh;
  for (std::size_t vertex = 0; vertex < mesh.positions.size(); ++vertex) {
    glm::dmat4 sum{0.0};
    for (const auto& [bone, weight] : part.influences[vertex]) {
      sum += weight * matrices[bone];
    }
    sum = part.influences[vertex].empty() ? first : sum / sum[3][3];
    mesh.positions[vertex] = sum * glm::dvec4{mesh.positions[vertex], 1.0};
    mesh.normals[vertex] = glm::transpose(glm::inverse(Mat3{sum})) * mesh.normals[vertex];
  }
  if (glm::determinant(Mat3{first}) < 0.0) {
    turn_inside_out(mesh);
  }
}

std::vector<ModelPart> placed_parts(ModelSource& source) {
  std::vector<glm::dmat4> placements;
  placements.reserve(source.nodes.size());
  for (const ModelSource::Node& node : source.nodes) {
    placements.push_back(node.parent ? placements[*node.parent] * node.matrix : node.matrix);
  }
  std::vector<ModelPart> parts;
  for (ModelSource::Part& part : source.parts) {
    if (!part.joints.empty()) {
      skin_at_rest(part, placements);
    }
    if (!move_mesh(part.mesh, part.joints.empty() ? placements[part.node] : glm::dmat4{1.0})) {
      throw InputError{"a vertex is infinite or not a number"};
    }
    parts.push_back({std::move(part.mesh), part.finish});
  }
  return parts;
}

void face_outward(std::span<ModelPart> parts, const Mesh& surface) {
  if (!is_closed(surface) || mass_properties(surface).volume >= 0.0) {
    return;
  }
  for (ModelPart& part : parts) {
    turn_inside_out(part.mesh);
    const std::vector<Vec3> given = part.mesh.normals;
    compute_normals(part.mesh);
    for (std::size_t i = 0; i < given.size(); ++i) {
      part.mesh.normals[i] = glm::dot(given[i], part.mesh.normals[i]) < 0.0 ? -given[i] : given[i];
    }
  }
}

}  // namespace

void reorient(std::span<ModelPart> parts, UpAxis up, const Dilator& dilator) {
  const auto upright = [up](const Vec3& v) { return up == UpAxis::z ? Vec3{v.x, v.z, -v.y} : v; };
  for (ModelPart& part : parts) {
    for (Vec3& position : part.mesh.positions) {
      position = apply(dilator, Point{upright(position)}).position;
    }
    for (Vec3& normal : part.mesh.normals) {
      normal = upright(normal);
    }
  }
}

void require_model_file(const fs::path& file) {
  open_input(file);
  if (std::error_code failure;
      !fs::is_regular_file(file, failure) || fs::file_size(file, failure) > 1U << 30U) {
    throw file_error(file, 0, "a model must be an ordinary file of at most 1 GiB");
  }
}

void require_area(const Mesh& surface, const fs::path& file) {
  if (std::none_of(surface.faces.begin(), surface.faces.end(), [&](const Face& face) {
        return length_squared(area_vector(surface.triangle(face))) > 0.0;
      })) {
    throw file_error(file, 0,
                     "it holds no triangles; a model of points or lines cannot be touched");
  }
}

std::vector<ModelPart> import_model(const fs::path& file, const ImportOptions& options,
                                    const LoadListener& listener) {
  ModelSource source = read_source(file, Reading::still, options, listener);
  std::vector<ModelPart> parts;
  naming_faults(file, [&] { parts = placed_parts(source); });
  reorient(parts, options.up.value_or(source.up), Dilator{source.unit * options.scale});
  const Mesh surface = surface_of(parts);
  // Files keep coordinates in single precision.
  const Bounds bounds = bounds_of(surface.positions);
  if (const double far = glm::length(bounds.centre());
      !bounds.empty() && far > 1e3 && far > 2e4 * largest(bounds.size())) {
    throw file_error(file, 0,
                     fmt::format("it lies {:.3g} from its origin, where its shape is lost to "
                                 "rounding; move it to the origin and export it again",
                                 far));
  }
  require_area(surface, file);
  face_outward(parts, surface);
  return parts;
}

}  // namespace prehend
