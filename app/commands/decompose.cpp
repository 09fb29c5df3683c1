#include <fmt/format.h>

#include "commands/commands.hpp"
#include "export/obj_file.hpp"
#include "import/piece_cache.hpp"
#include "session/console.hpp"
#include "session/run_setup.hpp"

namespace prehend {

void run_decompose(const DecomposeOptions& options) {
  check_outputs({options.output}, {options.model});
  warn_unless_named(options.output, ".obj");
  OutputFile output{options.output};
  const LoadListener listener = console_listener();
  const Decomposition result =
      cached_decomposition(surface_of(import_model(options.model, {}, listener)),
                           options.model.string(), cache_folder(), listener);
  std::vector<NamedMesh> pieces;
  pieces.reserve(result.pieces.size());
  for (const ConvexHull& hull : result.pieces) {
    pieces.push_back({fmt::format("piece_{}", pieces.size() + 1), to_mesh(hull)});
  }
  output.write(obj_text(pieces));
  output.commit();
  fmt::print("{{\"pieces\": {}, \"error_mm\": {:.3f}}}\n", pieces.size(),
             result.error / millimetre);
}

}  // namespace prehend
