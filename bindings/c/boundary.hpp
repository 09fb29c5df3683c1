#pragma once

#include <prehend/prehend.h>

#include <list>
#include <mutex>
#include <prehend/recording.hpp>
#include <prehend/simulation.hpp>

// What lets no exception cross into C, and no pointer from C go unchecked.

struct prehend_scene {
  prehend::Scene value;
};
struct prehend_saved_state {
  prehend::SavedState value;
};
struct prehend_model {
  std::shared_ptr<const prehend::Model> value;
};
struct prehend_simulation {
  prehend::Simulation value;
  std::mutex turn;
};
struct prehend_playback {
  prehend::Playback value;
  std::mutex turn;
};
struct prehend_rigged_mesh {
  prehend::RiggedMesh value;
  std::mutex turn;
};

namespace prehend {

/// Within a handler. Keeps the exception's text for `prehend_error`.
prehend_status status_of_exception() noexcept;

/// Takes the place of what this thread was last given.
void keep_for_caller(std::shared_ptr<const void> result);

template <typename Value>
Value& lend(Value value) {
  const auto kept = std::make_shared<Value>(std::move(value));
  keep_for_caller(kept);
  return *kept;
}

/// They stay where they are when more are added, and when the list is moved.
using Texts = std::list<std::string>;

/// With any texts that its items point to.
template <typename Item>
void lend_list(std::vector<Item> list, const Item** items, std::size_t* count, Texts texts = {}) {
  const std::vector<Item>& kept = lend(std::pair{std::move(list), std::move(texts)}).first;
  *items = kept.data();
  *count = kept.size();
}

/// Runs the body if none of the `needed` pointers is null.
template <typename Body>
prehend_status guard(std::initializer_list<const void*> needed, const Body& body) noexcept {
  try {
    for (const void* pointer : needed) {
      if (pointer == nullptr) {
        throw InputError{"an argument that is needed is NULL"};
      }
    }
    body();
    return PREHEND_OK;
  } catch (...) {
    return status_of_exception();
  }
}

/// The same, and gives it the handle's value once it is this thread's turn.
template <typename Handle, typename Body>
prehend_status guard(Handle* handle, std::initializer_list<const void*> needed,
                     const Body& body) noexcept {
  return guard(needed, [&] {
    if (handle == nullptr) {
      throw InputError{"the handle is NULL"};
    }
    const std::scoped_lock lock{handle->turn};
    body(handle->value);
  });
}

}  // namespace prehend
