#pragma once

#include <string>

#include "prehend/hand_input.hpp"

namespace prehend {

enum class GloveModel {
  alpha,
  legacy,
  cyber_18,
  cyber_22,
  glove_5,
  glove_16,
  ultra,
  ultra_usb,
  vmc
};

inline constexpr std::array all_glove_models{
    GloveModel::alpha,    GloveModel::legacy,    GloveModel::cyber_18,
    GloveModel::cyber_22, GloveModel::glove_5,   GloveModel::glove_16,
    GloveModel::ultra,    GloveModel::ultra_usb, GloveModel::vmc};

std::string name_of(GloveModel model);
std::string protocol_of(GloveModel model);

/// What the glove sends while every bend sensor of each digit is at that share of its range.
std::string glove_packet(GloveModel model, const Curls& curls, Side side = Side::right);

/// One message, made by oscpack.
std::string vmc_bone(const std::string& name, const Quat& rotation);

}  // namespace prehend
