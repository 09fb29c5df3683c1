#include "commands/refine.hpp"

#include <fmt/format.h>

#include "commands/progress_bar.hpp"
#include "commands/refine_job.hpp"
#include "session/console.hpp"

namespace prehend {

void run_refine(const RefineCommandOptions& options) {
  std::error_code ignored;
  if (std::filesystem::is_directory(options.recording, ignored)) {
    refine_folder(options);
    return;
  }
  const RefineJob job{options};
  // A file that cannot be made is found before the search. A pipe must be opened only once.
  if (!std::filesystem::is_other(options.output, ignored)) {
    const OutputFile trial{options.output};
  }
  ProgressBar bar{"refining"};
  const std::string fields = job.run([&bar](double done) {
    stop_if_interrupted();
    bar.show(done);
  });
  bar.show(1.0);
  bar.hide();
  fmt::print("{{{}}}\n", fields);
}

}  // namespace prehend
