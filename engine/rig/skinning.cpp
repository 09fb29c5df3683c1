#include "rig/skinning.hpp"

#include <glm/matrix.hpp>

namespace prehend {
namespace {

/// Files' rounding leaves less than this of a stretch.
constexpr double least_stretch = 3e-5;
/// The kernels' series hold for bones whose sizes differ by the square of this.
constexpr double widest_dilation = 3.3;

bool is_stretch(const Mat3& matrix) {
  const Mat3 off = matrix - Mat3{1.0};
  return largest(glm::abs(off[0]) + glm::abs(off[1]) + glm::abs(off[2])) > least_stretch;
}

template <typename Add>
void for_each_bone(const VertexWeights& vertex, Add add) {
  for (std::size_t i = 0; i < bones_per_vertex && vertex.weights[i] > 0.0F; ++i) {
    add(vertex.bones[i], static_cast<double>(vertex.weights[i]));
  }
}

Transform from_linear(const glm::dmat4& matrix) {
  return {{{Vec3{matrix[3]}}}, Mat3{matrix}};
}

Transform blend_versors(const SkinningJob& job, const VertexWeights& vertex) {
  const Similarity& heaviest = job.versors[vertex.bones[0]];
  if (vertex.weights[1] == 0.0F) {
    return {heaviest};
  }
  if (job.method == SkinningMethod::cga) {
    Screw sum;
    for_each_bone(vertex, [&](std::size_t bone, double weight) {
      sum =
          bone == vertex.bones[0] ? sum : sum + weight * log(reverse(heaviest) * job.versors[bone]);
    });
    return {heaviest * exp(sum)};
  }
  if (job.method == SkinningMethod::cga_sum) {
    glm::dmat4 sum{0.0};
    for_each_bone(vertex, [&](std::size_t bone, double weight) {
      sum += weight * to_matrix(Transform{job.versors[bone]});
    });
    return from_linear(sum);
  }
  const Vec3& centre = job.pivots[std::max(vertex.bones[0], vertex.bones[1])];
  Motor sum{Motor{}.ideal};
  Vec3 moved_centre{0.0};
  for_each_bone(vertex, [&](std::size_t bone, double weight) {
    const Motor motor = job.versors[bone].translator * job.versors[bone].rotor;
    const double share = std::copysign(weight, glm::dot(motor.real, heaviest.rotor.coefficients));
    sum = {sum.real + share * motor.real, sum.ideal + share * motor.ideal};
    moved_centre += weight * (job.versors[bone] * centre);
  });
  sum = {sum.real / glm::length(sum.real), sum.ideal / glm::length(sum.real)};
  return {{job.method == SkinningMethod::dqb ? translator_of(sum)
                                             : Translator{moved_centre - sum.real * centre},
           rotor_of(sum)}};
}

}  // namespace

SkinningJob prepare_skinning(SkinningMethod method, std::span<const PosedBone> bones) {
  SkinningJob job{method};
  const bool dilates = method == SkinningMethod::cga || method == SkinningMethod::cga_sum;
  const double common = std::max(bones.front().motion.versor.dilator.factor, 1e-6);
  // A method without dilation has the size of the whole taken out first.
  const double first_size = dilates ? 1.0 : common;
  bool stretches = false;
  for (const auto& [given, pivot] : bones) {
    const Transform motion = is_stretch(given.stretch) ? to_transform(to_matrix(given)) : given;
    const double size = motion.versor.dilator.factor;
    const double kept =
        dilates ? std::clamp(size, common / widest_dilation, common * widest_dilation) : 1.0;
    const Mat3 rest = motion.stretch * (size / kept);
    stretches = stretches || is_stretch(rest);
    job.pivots.push_back(first_size * pivot);
    job.stretches.push_back(to_matrix(Transform{{{job.pivots.back() - rest * pivot}}, rest}));
    Similarity& versor = job.versors.emplace_back(Similarity{{}, motion.versor.rotor, {kept}});
    versor.translator.offset = motion * pivot - versor * job.pivots.back();
  }
  // The sum of versors equals the sum of matrices, which can take a stretch as it is.
  if (method == SkinningMethod::lbs || (method == SkinningMethod::cga_sum && stretches)) {
    job.method = SkinningMethod::lbs;
    std::transform(bones.begin(), bones.end(), job.stretches.begin(),
                   [](const PosedBone& bone) { return to_matrix(bone.motion); });
  } else if (!stretches) {
    job.stretches.clear();
  }
  return job;
}

Transform vertex_transform(const SkinningJob& job, const VertexWeights& vertex) {
  if (job.stretches.empty()) {
    return blend_versors(job, vertex);
  }
  glm::dmat4 sum{0.0};
  for_each_bone(vertex,
                [&](std::size_t bone, double weight) { sum += weight * job.stretches[bone]; });
  return job.method == SkinningMethod::lbs ? from_linear(sum)
                                           : blend_versors(job, vertex) * from_linear(sum);
}

Mesh skin(const Mesh& bind, std::span<const VertexWeights> weights, const SkinningJob& job) {
  Mesh posed = bind;
  for (std::size_t vertex = 0; vertex < weights.size(); ++vertex) {
    const Transform motion = vertex_transform(job, weights[vertex]);
    posed.positions[vertex] = motion * bind.positions[vertex];
    posed.normals[vertex] = direction_or(
        motion.versor.rotor.coefficients * (motion.stretch * bind.normals[vertex]), unit_y);
  }
  return posed;
}

}  // namespace prehend
