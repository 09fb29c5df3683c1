#include "import/piece_cache.hpp"

#include <fmt/format.h>

#include <cstring>
#include <utility>

#include "files/output_file.hpp"
#include "generic/hash.hpp"
#include "prehend/error.hpp"

// An entry holds the error, whether the limit caused it, and for each piece its number of vertices
// and then the vertices, all as this machine's doubles. It ends with a hash of those bytes.

namespace prehend {
namespace {

namespace fs = std::filesystem;

/// The top 52 bits, which a double holds exactly.
double checksum_of(std::span<const double> numbers) {
  return static_cast<double>(hash_of(std::as_bytes(numbers)) >> 12U);
}

/// Its pieces have no facets yet.
std::optional<Decomposition> read_entry(const fs::path& file) {
  std::ifstream stream{file, std::ios::binary};
  const std::string bytes{std::istreambuf_iterator{stream}, {}};
  std::vector<double> numbers(bytes.size() / sizeof(double));
  if (numbers.size() < 3) {
    return std::nullopt;
  }
  std::memcpy(numbers.data(), bytes.data(), numbers.size() * sizeof(double));
  std::span<const double> left{numbers.data(), numbers.size() - 1};
  if (numbers.back() != checksum_of(left)) {
    return std::nullopt;
  }
  Decomposition entry{.error = left[0], .stopped_short = left[1] != 0.0};
  left = left.subspan(2);
  while (!left.empty()) {
    if (!(left[0] >= 1.0 && 3.0 * left[0] < static_cast<double>(left.size()))) {
      return std::nullopt;
    }
    std::vector<Vec3>& points = entry.pieces.emplace_back().vertices;
    points.resize(static_cast<std::size_t>(left[0]));
    left = left.subspan(1);
    for (Vec3& point : points) {
      point = {left[0], left[1], left[2]};
      left = left.subspan(3);
    }
  }
  return entry;
}

void write_entry(const fs::path& file, const Decomposition& entry) {
  std::vector<double> numbers{entry.error, entry.stopped_short ? 1.0 : 0.0};
  for (const ConvexHull& piece : entry.pieces) {
    numbers.push_back(static_cast<double>(piece.vertices.size()));
    for (const Vec3& point : piece.vertices) {
      numbers.insert(numbers.end(), {point.x, point.y, point.z});
    }
  }
  numbers.push_back(checksum_of(numbers));
  std::string bytes(numbers.size() * sizeof(double), '\0');
  std::memcpy(bytes.data(), numbers.data(), bytes.size());
  fs::create_directories(file.parent_path());
  OutputFile output{file};
  output.write(bytes);
  output.commit();
}

Decomposition entry_for(const Mesh& surface, std::string_view name, const fs::path& cache,
                        const LoadListener& listener) {
  const std::uint64_t hash = hash_of(std::as_bytes(std::span{surface.faces}),
                                     hash_of(std::as_bytes(std::span{surface.positions})));
  const fs::path file = cache / fmt::format("{:016x}-{}.pieces", hash, decomposition_revision);
  if (std::optional<Decomposition> entry = read_entry(file)) {
    return std::move(*entry);
  }
  Decomposition entry = decompose(surface, [&](double done) { listener.progress(name, done); });
  try {
    write_entry(file, entry);
  } catch (const std::runtime_error& failure) {
    listener.warning(
        fmt::format("the convex pieces of {} are not cached: {}", name, failure.what()));
  }
  return entry;
}

}  // namespace

Decomposition cached_decomposition(const Mesh& surface, std::string_view name,
                                   const fs::path& cache, const LoadListener& listener) {
  Decomposition result = entry_for(surface, name, cache, listener);
  // Fresh pieces are also rebuilt from their points, so that they equal cached ones to the bit.
  for (const ConvexHull& piece : std::exchange(result.pieces, {})) {
    if (std::optional<ConvexHull> hull = convex_hull(piece.vertices)) {
      result.pieces.push_back(std::move(*hull));
    }
  }
  if (result.pieces.empty()) {
    throw InputError{fmt::format("{}: no solid can be made of it; check its scale", name)};
  }
  if (result.stopped_short) {
    listener.warning(fmt::format(
        "the {} convex pieces of {} (the limit is {}, or fewer for a tangled mesh) fill free space "
        "up to {:.1f} mm deep; simplify it, split it into several models, or mend it if it is torn",
        result.pieces.size(), name, most_convex_pieces, result.error / millimetre));
  }
  return result;
}

std::shared_ptr<const Model> finish_model(std::vector<ModelPart> parts, std::string_view name,
                                          const fs::path& cache, const LoadListener& listener) {
  auto model = std::make_shared<Model>();
  model->parts = std::move(parts);
  const Mesh surface = surface_of(model->parts);
  model->pieces = cached_decomposition(surface, name, cache, listener).pieces;
  model->mass = mass_properties(surface, model->pieces);
  return model;
}

}  // namespace prehend
