#include "physics/materials.hpp"

#include <algorithm>
#include <cmath>

namespace prehend {

MaterialTable::MaterialTable() {
  static_assert(std::tuple_size_v<decltype(pairs_)> ==
                all_materials.size() * (all_materials.size() + 1) / 2);
  for (const MaterialFacts& a : all_materials) {
    for (const MaterialFacts& b : all_materials) {
      const auto mean = [](double x, double y) { return std::round(std::sqrt(x * y) * 100) / 100; };
      between(a.material, b.material) = {mean(a.surface.friction, b.surface.friction),
                                         mean(a.surface.restitution, b.surface.restitution)};
    }
  }
  for (const MaterialFacts& facts : all_materials) {
    between(Material::skin, facts.material).friction = facts.friction_on_skin;
  }
}

std::size_t MaterialTable::slot(Material a, Material b) {
  const auto low = static_cast<std::size_t>(std::min(a, b));
  const auto high = static_cast<std::size_t>(std::max(a, b));
  return high * (high + 1) / 2 + low;
}

MaterialTable paper_material_table() {
  MaterialTable table;
  table.between(Material::wood, Material::wood) = {.friction = 0.3, .restitution = 0.3};
  table.between(Material::wood, Material::skin) = {.friction = 0.2, .restitution = 0.2};
  table.between(Material::wood, Material::metal) = {.friction = 0.1, .restitution = 0.2};
  table.between(Material::skin, Material::skin) = {.friction = 0.1, .restitution = 0.1};
  table.between(Material::skin, Material::metal) = {.friction = 0.1, .restitution = 0.2};
  table.between(Material::metal, Material::metal) = {.friction = 0.1, .restitution = 0.3};
  return table;
}

}  // namespace prehend
