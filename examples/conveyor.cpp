// Carries a wedge, made in memory, along a moving belt, and then runs the same second again.

#include <iostream>
#include <prehend/simulation.hpp>

using prehend::ObjectId, prehend::Simulation;

int main() try {
  Simulation simulation{{}};
  simulation.add_object({.name = "belt",
                         .shape = prehend::Box{{4.0, 0.04, 0.4}},
                         .motion = prehend::Motion::kinematic,
                         .pose = {{0.0, -0.02, 0.0}},
                         .velocity = {.linear = {0.5, 0.0, 0.0}}});
  const auto model = prehend::make_model(
      {.positions = {{0.0, 0.0, 0.0}, {0.1, 0.0, 0.0}, {0.0, 0.05, 0.0}, {0.0, 0.0, 0.1}},
       .triangles = {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}}});
  const ObjectId wedge = simulation.add_object({.name = "wedge", .shape = model});

  const prehend::SavedState start = simulation.save();
  for (int run = 0; run < 2; ++run) {
    simulation.restore(start);
    for (int step = 0; step < 90; ++step) {
      simulation.step();
    }
    const prehend::Vec3 middle = simulation.object_state(wedge).centre_of_mass;
    const auto hit = simulation.cast_ray(middle + prehend::Vec3{0.0, 1.0, 0.0}, middle);
    std::cout << "a ray finds the " << simulation.object(hit.value().object).name << ", moving at "
              << simulation.object_state(wedge).velocity.linear.x << " m/s\n";
    simulation.remove_object(wedge);
  }
} catch (const std::exception& failure) {
  std::cerr << failure.what() << '\n';
  return 1;
}
