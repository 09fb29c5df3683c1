#include "export/morph_basis.hpp"

#include <Eigen/Core>

#include "export/node_keys.hpp"

namespace prehend {
namespace {

/// Metres that a unit of a normal counts as, so that shading has a say in the targets.
constexpr double normal_length = 0.2 * millimetre;

Eigen::Map<Eigen::VectorXf> as_vector(std::vector<float>& values) {
  return {values.data(), std::ssize(values)};
}

MorphTarget target_from(const Eigen::VectorXf& values) {
  MorphTarget target;
  for (Eigen::Index i = 0; i < values.size(); i += 6) {
    target.positions.emplace_back(values[i], values[i + 1], values[i + 2]);
    target.normals.emplace_back(Vec3{values[i + 3], values[i + 4], values[i + 5]} / normal_length);
  }
  return target;
}

}  // namespace

MorphBasis::MorphBasis(std::size_t step, const Mesh& first)
    : first_{first.positions, {}, first.normals}, keys_{{step, {}}} {}

void MorphBasis::add(std::size_t step, const Mesh& shape) {
  std::vector<float> rest;
  rest.reserve(6 * shape.positions.size());
  for (std::size_t i = 0; i < shape.positions.size(); ++i) {
    const glm::vec3 shift{shape.positions[i] - first_.positions[i]};
    const glm::vec3 turn{normal_length * (shape.normals[i] - first_.normals[i])};
    rest.insert(rest.end(), {shift.x, shift.y, shift.z, turn.x, turn.y, turn.z});
  }
  std::vector<float> weights;
  for (std::vector<float>& direction : directions_) {
    weights.push_back(as_vector(direction).dot(as_vector(rest)));
    as_vector(rest) -= weights.back() * as_vector(direction);
  }
  const Eigen::Map<Eigen::Matrix<float, 6, Eigen::Dynamic>> vertices{rest.data(), 6,
                                                                     std::ssize(rest) / 6};
  if (vertices.topRows<3>().colwise().squaredNorm().maxCoeff() > square(tolerance)) {
    weights.push_back(as_vector(rest).norm());
    as_vector(rest) /= weights.back();
    directions_.push_back(std::move(rest));
    ranges_.emplace_back();
  }
  for (std::size_t i = 0; i < weights.size(); ++i) {
    ranges_[i] = {std::min(ranges_[i].first, weights[i]), std::max(ranges_[i].second, weights[i])};
  }
  if (keys_.back().step + 1 < step) {
    keys_.push_back({step - 1, keys_.back().weights});
  }
  keys_.push_back({step, std::move(weights)});
}

std::vector<MorphTarget> MorphBasis::targets() const {
  if (directions_.empty()) {
    return {};
  }
  std::vector<MorphTarget> targets;
  Eigen::VectorXf start = Eigen::VectorXf::Zero(std::ssize(directions_.front()));
  for (std::size_t i = 0; i < directions_.size(); ++i) {
    const Eigen::Map<const Eigen::VectorXf> direction{directions_[i].data(), start.size()};
    const auto [least, most] = ranges_[i];
    targets.push_back(target_from((most - least) * direction));
    start += least * direction;
  }
  targets.push_back(target_from(start));
  return targets;
}

void MorphBasis::write_weights(GltfWriter& writer, std::size_t node) const {
  if (directions_.empty()) {
    return;
  }
  std::vector<double> times;
  std::vector<float> weights;
  for (const Key& key : keys_) {
    times.push_back(time_of_step(key.step));
    for (std::size_t i = 0; i < ranges_.size(); ++i) {
      const auto [least, most] = ranges_[i];
      weights.push_back(((i < key.weights.size() ? key.weights[i] : 0.0F) - least) /
                        (most - least));
    }
    weights.push_back(1.0F);
  }
  writer.add_weights_channel(node, times, weights);
}

}  // namespace prehend
