#pragma once

#include "physics/contact_finder.hpp"

namespace prehend {

/// The bodies that the hands bear: those in `held`, and all that rest on them or on a hand and not
/// also on the fixed world, such as a tray on a palm and what stands on the tray.
std::vector<std::size_t> borne_bodies(const Colliders& colliders, std::span<const Contact> contacts,
                                      std::span<const std::size_t> held);

}  // namespace prehend
