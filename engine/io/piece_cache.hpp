#pragma once

#include "io/model_file.hpp"

namespace prehend {

/// Gives the parts their convex pieces and mass properties. The pieces are kept in `cache`, a
/// folder, under a hash of the surface; an entry that is missing or damaged is made afresh.
std::shared_ptr<const Model> finish_model(std::vector<ModelPart> parts, std::string_view name,
                                          const std::filesystem::path& cache,
                                          const LoadListener& listener);

}  // namespace prehend
