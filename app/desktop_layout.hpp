#pragma once

#include "panels.hpp"

namespace prehend {

/// Lays out the window's hint, status line and panels.
void show_desktop_layout(Workbench& workbench, Panels& panels, std::string_view gpu_name);

}  // namespace prehend
