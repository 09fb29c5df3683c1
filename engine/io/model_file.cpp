#include "io/model_file.hpp"

#include <fmt/core.h>

#include "io/assimp_file.hpp"
#include "io/text_file.hpp"

namespace prehend {
namespace {

namespace fs = std::filesystem;

std::vector<ModelPart> placed_parts(AssimpFile& source, const fs::path& file) {
  std::vector<ModelPart> parts;
  std::size_t triangles = 0;
  std::vector<std::pair<const aiNode*, glm::dmat4>> pending{
      {source.scene().mRootNode, glm::dmat4{1.0}}};
  while (!pending.empty()) {
    const aiNode* node = pending.back().first;
    const glm::dmat4 transform = pending.back().second * to_matrix(node->mTransformation);
    pending.pop_back();
    for (const unsigned mesh : std::span{node->mMeshes, node->mNumMeshes}) {
      ModelPart part = source.part_of(*source.scene().mMeshes[mesh]);
      if (triangles += part.mesh.faces.size(); triangles > most_triangles) {
        throw file_error(
            file, 0, fmt::format("it has over {} triangles; simplify it first", most_triangles));
      }
      if (part.mesh.faces.empty()) {
        continue;
      }
      if (!move_mesh(part.mesh, transform)) {
        throw file_error(file, 0, "a vertex is infinite or not a number; export the model again");
      }
      parts.push_back(std::move(part));
    }
    for (const aiNode* child : std::span{node->mChildren, node->mNumChildren}) {
      pending.emplace_back(child, transform);
    }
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

std::string missing_texture(const fs::path& file, std::string_view name) {
  return fmt::format(
      "{}: the texture '{}' is missing or unreadable, so that part is drawn in its plain colour",
      file.string(), name);
}

std::vector<ModelPart> import_model(const fs::path& file, const ImportOptions& options,
                                    const LoadListener& listener) {
  AssimpFile source{file, options, listener, false};
  std::vector<ModelPart> parts = placed_parts(source, file);
  const auto [stated_up, unit] = source.stated_up_and_unit();
  reorient(parts, options.up.value_or(stated_up), Dilator{unit * options.scale});
  const Mesh surface = surface_of(parts);
  // Assimp keeps coordinates in single precision.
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
