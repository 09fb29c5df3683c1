#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "prehend/error.hpp"
#include "prehend/pose.hpp"

// NOLINTBEGIN(readability-redundant-member-init): callers may omit those members under -Wextra.
namespace prehend {

/// A surface as it is posed. Corners run anticlockwise, seen from outside.
struct PosedSurface {
  std::vector<Vec3> positions;
  std::vector<Vec3> normals;
  std::vector<std::array<std::uint32_t, 3>> triangles;
};

/// A blade at one moment.
struct Blade {
  Vec3 handle{0.0};
  Vec3 tip{0.0};
};

/// The working part of an object that cuts. A scalpel leaves a gaping slit where its edge has gone,
/// a blade parts what it passes right through, and a drill bores along its edge.
struct Tool {
  enum class Kind { scalpel, blade, drill };

  Kind kind = Kind::scalpel;
  /// In the object's frame.
  Blade edge;
  /// Of a hole, or half the gape of a slit.
  double radius = 0.001;
  /// From a scalpel's or a blade's back toward its edge. Its flat then pushes. With none, it cuts
  /// whichever way it moves, as a wire does.
  std::optional<Vec3> facing{};
};

/// A model, with any skeleton and animations, that can be cut, torn and drilled and goes on
/// animating. Tools act on it as it is posed, in the coordinates of its file. Each call throws
/// `InputError` for bad input and `Unavailable` for an edit that cannot be made, and has then
/// changed nothing.
class RiggedMesh {
 public:
  /// Any model's file, or the built-in "bar" or "limb". It starts in its rest pose.
  explicit RiggedMesh(const std::filesystem::path& file);
  RiggedMesh(RiggedMesh&& other) noexcept;
  RiggedMesh& operator=(RiggedMesh&& other) noexcept;
  ~RiggedMesh();

  /// The animation goes by its name, or by its number from "0".
  void pose(std::string_view animation, double seconds);

  /// The capped pieces that a plane parts it into, the largest first; none if the plane misses.
  [[nodiscard]] std::vector<RiggedMesh> cut(const Vec3& point, const Vec3& normal) const;
  /// A wound along two or more blades, which removes no skin: its lips are drawn `gape` apart. The
  /// gape is from 1/10,000 of the model's size to that size. These three return false if the tool
  /// misses.
  bool slit(std::span<const Blade> path, double gape);
  /// A slot of that width.
  bool tear(const Blade& from, const Blade& to, double width);
  /// `to` is where the tip stops.
  bool drill(const Vec3& from, const Vec3& to, double radius);

  /// What is doubtful about the last edit, or about the cut that made this piece.
  [[nodiscard]] const std::vector<std::string>& warnings() const;
  [[nodiscard]] PosedSurface surface() const;
  /// A .glb has the skeleton and the animations; an .obj is the posed surface.
  void save(const std::filesystem::path& file) const;

 private:
  struct State;
  explicit RiggedMesh(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace prehend
// NOLINTEND(readability-redundant-member-init)
