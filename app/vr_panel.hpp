#pragma once

#include "input/vr_user.hpp"
#include "overlay.hpp"
#include "panels.hpp"

namespace prehend {

/// The panels on a surface in the scene.
class VrPanel {
 public:
  explicit VrPanel(const Device& device);

  /// Lays the panels out, and lets the user's touch work them.
  void update(Workbench& workbench, VrUser& user, double seconds);

  /// Draws them on their texture, and adds their surface to the list.
  void record(const GpuFrame& frame, const PanelSurface& surface, DrawList& list) const;

 private:
  std::string gpu_name_;
  GpuTexture texture_;
  GpuMesh sheet_;
  Overlay overlay_;
  Panels panels_;
};

}  // namespace prehend
