#pragma once

namespace prehend {

/// The contact map's scale of colours, into the current ImGui window.
void show_contact_map_legend();

}  // namespace prehend
