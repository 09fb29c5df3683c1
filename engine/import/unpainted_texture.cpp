#include "import/unpainted_texture.hpp"

#include <algorithm>

namespace prehend {
namespace {

/// The image is judged, and its ground filled, in this many cells each way.
constexpr int atlas_cells = 256;
constexpr std::size_t atlas_size = std::size_t{atlas_cells} * atlas_cells;

std::size_t cell_at(const glm::vec2& uv) {
  const auto step = [](float place) {
    const float within = place - std::floor(place);
    return within >= 0.0F && within < 1.0F ? static_cast<std::size_t>(within * atlas_cells) : 0;
  };
  return step(uv.y) * atlas_cells + step(uv.x);
}

glm::vec3 color_of_cell(const Image& image, std::size_t cell) {
  const std::size_t x =
      (2 * (cell % atlas_cells) + 1) * image.width / (std::size_t{2} * atlas_cells);
  const std::size_t y =
      (2 * (cell / atlas_cells) + 1) * image.height / (std::size_t{2} * atlas_cells);
  const std::uint8_t* pixel = &image.pixels[4 * (y * image.width + x)];
  return {pixel[0], pixel[1], pixel[2]};
}

/// At the border a cell is its own neighbour.
std::array<std::size_t, 4> cells_beside(std::size_t cell) {
  return {cell % atlas_cells > 0 ? cell - 1 : cell, (cell + 1) % atlas_cells > 0 ? cell + 1 : cell,
          cell >= atlas_cells ? cell - atlas_cells : cell,
          cell + atlas_cells < atlas_size ? cell + atlas_cells : cell};
}

bool is_black(const Image& image, std::size_t cell) {
  return largest(Vec3{color_of_cell(image, cell)}) <= 4.0;
}

/// The pure black that reaches the image's corners.
std::vector<bool> ground_of(const Image& image) {
  std::vector<bool> ground(atlas_size);
  for (std::vector<std::size_t> pending{0, atlas_cells - 1, atlas_size - atlas_cells,
                                        atlas_size - 1};
       !pending.empty();) {
    const std::size_t cell = pending.back();
    pending.pop_back();
    if (!ground[cell] && is_black(image, cell)) {
      ground[cell] = true;
      const std::array beside = cells_beside(cell);
      pending.insert(pending.end(), beside.begin(), beside.end());
    }
  }
  return ground;
}

bool strays(const std::vector<bool>& ground, std::span<const Mesh* const> meshes) {
  std::vector<bool> used(atlas_size);
  std::size_t faces = 0;
  std::size_t across_shore = 0;
  for (const Mesh* mesh : meshes) {
    for (const Face& face : mesh->faces) {
      const auto& [a, b, c] = std::tie(mesh->uvs[face[0]], mesh->uvs[face[1]], mesh->uvs[face[2]]);
      ++faces;
      across_shore +=
          ground[cell_at(a)] != ground[cell_at(b)] || ground[cell_at(a)] != ground[cell_at(c)] ? 1
                                                                                               : 0;
      const float longest = std::max(glm::distance(a, b), glm::distance(a, c)) * atlas_cells;
      const int steps = 1 + (longest < atlas_cells ? static_cast<int>(longest) : atlas_cells);
      for (int i = 0; i <= steps; ++i) {
        for (int j = 0; i + j <= steps; ++j) {
          used[cell_at(a + (static_cast<float>(i) * (b - a) + static_cast<float>(j) * (c - a)) /
                               static_cast<float>(steps))] = true;
        }
      }
    }
  }
  // By whether it is ground, and whether it is used.
  std::array<std::array<double, 2>, 2> cells{};
  for (std::size_t cell = 0; cell < atlas_size; ++cell) {
    ++cells[ground[cell] ? 1 : 0][used[cell] ? 1 : 0];
  }
  const auto& [paint, black] = cells;
  return across_shore * 100 > faces && black[1] > 0.1 * paint[1] && 4.0 * black[1] < black[0] &&
         4.0 * paint[1] < paint[0];
}

/// Adds its lakes and its blurred shores to the ground. Each cell of that is the mean of its
/// neighbours.
std::vector<glm::vec3> spread_colors(const Image& image, std::vector<bool>& ground) {
  glm::vec4 sum{0.0F};
  std::vector<glm::vec3> colors;
  for (std::size_t cell = 0; cell < atlas_size; ++cell) {
    for (const std::size_t beside : cells_beside(cell)) {
      const std::array beyond = cells_beside(beside);
      ground[cell] = ground[cell] || is_black(image, beside) ||
                     std::any_of(beyond.begin(), beyond.end(),
                                 [&](std::size_t each) { return is_black(image, each); });
    }
    sum += ground[cell] ? glm::vec4{0.0F} : glm::vec4{color_of_cell(image, cell), 1.0F};
  }
  colors.reserve(atlas_size);
  for (std::size_t cell = 0; cell < atlas_size; ++cell) {
    colors.push_back(ground[cell] ? glm::vec3{sum} / std::max(sum.w, 1.0F)
                                  : color_of_cell(image, cell));
  }
  for (std::size_t i = 0; i < 40 * atlas_size; ++i) {
    if (const std::size_t cell = i % atlas_size; ground[cell]) {
      const auto [a, b, c, d] = cells_beside(cell);
      colors[cell] = (colors[a] + colors[b] + colors[c] + colors[d]) / 4.0F;
    }
  }
  return colors;
}

}  // namespace

std::optional<Image> spread_over_unpainted(const Image& image,
                                           std::span<const Mesh* const> meshes) {
  std::vector<bool> ground = ground_of(image);
  if (std::count(ground.begin(), ground.end(), true) * 5 < std::ssize(ground) ||
      !strays(ground, meshes)) {
    return std::nullopt;
  }
  const std::vector<glm::vec3> colors = spread_colors(image, ground);
  Image filled = image;
  for (std::size_t pixel = 0; pixel < image.pixels.size() / 4; ++pixel) {
    const std::size_t cell = pixel / image.width * atlas_cells / image.height * atlas_cells +
                             pixel % image.width * atlas_cells / image.width;
    for (int channel = 0; ground[cell] && channel < 3; ++channel) {
      filled.pixels[4 * pixel + channel] = static_cast<std::uint8_t>(colors[cell][channel]);
    }
  }
  return filled;
}

}  // namespace prehend
