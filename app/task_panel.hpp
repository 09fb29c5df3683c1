#pragma once

#include "workbench.hpp"

namespace prehend {

/// Lets the user choose an object and a task, and says what the planner made of it.
void show_task_panel(Workbench& workbench);

/// The chosen object's tasks, at the pointer.
void show_task_menu(Workbench& workbench, bool opens);

}  // namespace prehend
