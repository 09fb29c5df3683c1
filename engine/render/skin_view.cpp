#include "render/skin_view.hpp"

#include <glm/ext/matrix_transform.hpp>

namespace prehend {

const GpuTexture& TextureStore::of(const std::shared_ptr<const Image>& image) {
  if (const auto known = textures_.find(image); known != textures_.end()) {
    return known->second;
  }
  Image opaque = image ? *image : Image{1, 1, {255, 255, 255, 255}};
  for (std::size_t alpha = 3; alpha < opaque.pixels.size(); alpha += 4) {
    opaque.pixels[alpha] = 255;
  }
  return textures_.try_emplace(image, device_, opaque).first->second;
}

void SkinView::add_draws(std::vector<Draw>& draws, const GpuSkin& gpu,
                         std::span<const Finish> finishes, const Draw& draw) {
  for (std::size_t i = 0; i < finishes.size(); ++i) {
    Draw& part = draws.emplace_back(draw);
    part.mesh = &gpu.mesh();
    part.faces = gpu.ranges()[i];
    part.texture = &textures_.of(finishes[i].texture);
    part.look.color *= glm::vec4{finishes[i].color, 1.0F};
  }
}

void SkinView::add_hand(DrawList& list, const GpuFrame& frame, const FrameState::Hand& hand,
                        bool show_contacts) {
  std::optional<GpuHand>& gpu = hands_[hand.anatomy.side];
  if (!gpu || gpu->anatomy != hand.anatomy) {
    HandSkin skin = make_skin(hand.anatomy);
    GpuSkin gpu_skin{device_, skin};
    GpuSkin ghost{device_, skin};
    // Uploading waits for the queue, so no frame still draws the skin that this replaces.
    Buffer paint = Buffer::upload(device_, std::as_bytes(std::span{skin.paint}),
                                  VK_BUFFER_USAGE_VERTEX_BUFFER_BIT);
    gpu.emplace(GpuHand{hand.anatomy, std::move(skin), std::move(gpu_skin), std::move(ghost),
                        std::move(paint)});
  }
  const auto add = [&](std::vector<Draw>& draws, GpuSkin& skin, const HandPose& pose,
                       const Draw::Look& look) {
    pass_.record(frame, skin,
                 hand_job(gpu->skin, forward_kinematics(hand.anatomy, pose), hand.method));
    add_draws(draws, skin, gpu->skin.finishes,
              {.paint = &gpu->paint, .look = look, .casts_shadow = look.color.w > 0.5F});
  };
  add(list.hands, gpu->gpu_skin, hand.pose,
      {.color = {1.0F, 1.0F, 1.0F, hand.opacity}, .red_bones = show_contacts ? hand.touching : 0});
  if (hand.ghost_opacity > 0.0) {
    add(list.ghosts, gpu->ghost, hand.tracked,
        {.color = {0.7F, 2.0F, 4.0F, 0.3 * hand.ghost_opacity}, .glow = 0.3F});
  }
}

void SkinView::add_figure(DrawList& list, const GpuFrame& frame, const FrameState::Figure& figure,
                          const Draw::Look& look) {
  const LiveSkin& skin = *figure.skin;
  for (std::size_t copy = 0; copy < figure.copies.size(); ++copy) {
    std::optional<GpuSkin>& gpu = figures_[figure.skin][copy];
    if (!gpu || !gpu->follow(frame, skin)) {
      gpu.emplace(GpuSkin{device_, skin, skin.changed_faces.size()});
    }
    const auto& [method, offset] = figure.copies[copy];
    pass_.record(frame, *gpu, prepare_skinning(method, figure.bones));
    Draw draw{.look = look};
    draw.look.model = glm::translate(look.model, glm::vec3{offset});
    add_draws(list.figures, *gpu, skin.finishes, draw);
  }
}

void SkinView::add_veil(DrawList& list, const std::shared_ptr<const PaintedMesh>& veil,
                        const Pose& pose) {
  if (!veils_.contains(veil)) {
    std::vector<SkinPaint> paint;
    for (const glm::vec3& color : veil->colors) {
      paint.push_back({.color = color, .nail_distance = 100.0F});
    }
    veils_.try_emplace(veil, GpuMesh{device_, veil->mesh},
                       Buffer::upload(device_, std::as_bytes(std::span{paint}),
                                      VK_BUFFER_USAGE_VERTEX_BUFFER_BIT));
  }
  const auto& [mesh, paint] = veils_.at(veil);
  list.ghosts.push_back(
      {&mesh,
       &textures_.of(nullptr),
       &paint,
       {.model = to_matrix(to_motor(pose)), .color = {1.0F, 1.0F, 1.0F, 0.4F}, .glow = 0.2F},
       false});
}

void SkinView::tidy() {
  const auto is_unused = [](const auto& entry) { return entry.first.use_count() == 1; };
  if (std::any_of(figures_.begin(), figures_.end(), is_unused) ||
      std::any_of(veils_.begin(), veils_.end(), is_unused)) {
    device_.wait_idle();
    std::erase_if(figures_, is_unused);
    std::erase_if(veils_, is_unused);
  }
}

}  // namespace prehend
