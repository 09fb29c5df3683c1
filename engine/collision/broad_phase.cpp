#include "collision/broad_phase.hpp"

#include <BulletCollision/BroadphaseCollision/btDbvt.h>

#include "collision/bullet_vector.hpp"

namespace prehend {
namespace {

constexpr double slack = 3.0 * millimetre;

btDbvtVolume volume_of(const Bounds& bounds) {
  return btDbvtVolume::FromMM(to_bullet(bounds.low), to_bullet(bounds.high));
}

class Collector : public btDbvt::ICollide {
 public:
  explicit Collector(std::vector<std::size_t>& found) : found_{found} {}
  using btDbvt::ICollide::Process;
  void Process(const btDbvtNode* leaf) override {
    found_.push_back(static_cast<std::size_t>(leaf->dataAsInt));
  }

 private:
  std::vector<std::size_t>& found_;
};

}  // namespace

struct BroadPhase::Tree {
  btDbvt boxes;
  std::vector<btDbvtNode*> leaves;
};

BroadPhase::BroadPhase() : tree_{std::make_unique<Tree>()} {}
BroadPhase::BroadPhase(BroadPhase&& other) noexcept = default;
BroadPhase& BroadPhase::operator=(BroadPhase&& other) noexcept = default;
BroadPhase::~BroadPhase() = default;

void BroadPhase::add(const Bounds& bounds) {
  btDbvtNode* leaf = tree_->boxes.insert(volume_of(bounds), nullptr);
  leaf->dataAsInt = static_cast<int>(tree_->leaves.size());
  tree_->leaves.push_back(leaf);
  kept_.push_back(bounds);
}

bool BroadPhase::move(std::size_t number, const Bounds& bounds) {
  Bounds& kept = kept_[number];
  if (kept.contains(bounds) && bounds.widened(3.0 * slack).contains(kept)) {
    return false;
  }
  kept = bounds.widened(slack);
  btDbvtVolume volume = volume_of(kept);
  tree_->boxes.update(tree_->leaves[number], volume);
  return true;
}

void BroadPhase::query(const Bounds& bounds, std::vector<std::size_t>& found) const {
  found.clear();
  Collector collector{found};
  thread_local btNodeStack stack;
  tree_->boxes.collideTVNoStackAlloc(tree_->boxes.m_root, volume_of(bounds), stack, collector);
  std::sort(found.begin(), found.end());
}

}  // namespace prehend
