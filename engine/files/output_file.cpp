#include "files/output_file.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstdlib>
#include <random>

#include "files/text_file.hpp"
#include "files/utf8_path.hpp"

#include <fcntl.h>
#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

namespace prehend {
namespace {

namespace fs = std::filesystem;

/// Or a power cut soon after the rename could leave the new name on an empty file.
void write_through(const fs::path& file) {
#ifdef _WIN32
  if (const int descriptor = _wopen(file.c_str(), _O_WRONLY); descriptor >= 0) {
    _commit(descriptor);
    _close(descriptor);
  }
#else
  if (const int descriptor = open(file.c_str(), O_RDONLY); descriptor >= 0) {
    fsync(descriptor);
    close(descriptor);
  }
#endif
}

/// Empty if it is not set.
fs::path path_in_variable(const char* name) {
#ifdef _WIN32
  const wchar_t* value = _wgetenv(fs::path{name}.c_str());
#else
  const char* value = std::getenv(name);
#endif
  return value != nullptr ? fs::path{value} : fs::path{};
}

fs::path user_folder(const char* xdg_variable, const char* windows_variable, const char* in_home) {
  for (const auto& [variable, below] :
       {std::pair{xdg_variable, ""}, {windows_variable, ""}, {"HOME", in_home}}) {
    if (const fs::path folder = path_in_variable(variable); !folder.empty()) {
      return folder / below / "prehend";
    }
  }
  return fs::path{in_home} / "prehend";
}

}  // namespace

OutputFile::OutputFile(fs::path destination) : destination_{std::move(destination)} {
  std::error_code ignored;
  const fs::file_status status = fs::status(destination_, ignored);
  if (fs::is_directory(status)) {
    throw file_error(destination_, 0, "this is a folder; name a file to write");
  }
  if (fs::is_regular_file(status)) {
    destination_ = fs::canonical(destination_);
  }
  if (fs::is_regular_file(status) || !fs::exists(status)) {
    partial_ = destination_;
    partial_ += fmt::format(".{:08x}.partial", std::random_device{}());
  }
  stream_.open(partial_.empty() ? destination_ : partial_, std::ios::binary);
  if (!stream_) {
    throw file_error(destination_, 0,
                     "cannot be written: " + std::generic_category().message(errno) +
                         "; check that its folder exists and is writable");
  }
}

OutputFile::~OutputFile() {
  stream_.close();
  std::error_code ignored;
  fs::remove(partial_, ignored);
}

void OutputFile::check() const {
  if (!stream_) {
    throw Unavailable{fmt::format("{}: writing failed: {}", utf8_of(destination_),
                                  std::generic_category().message(errno))};
  }
}

void OutputFile::write(std::string_view bytes) {
  stream_.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  check();
}

void OutputFile::commit() {
  stream_.flush();
  check();
  if (!partial_.empty()) {
    // Windows cannot rename a file that is open.
    stream_.close();
    check();
    std::error_code failure;
    if (const fs::file_status old = fs::status(destination_, failure); !failure) {
      fs::permissions(partial_, old.permissions(), failure);
    }
    write_through(partial_);
    fs::rename(partial_, destination_, failure);
    stream_.open(failure ? partial_ : destination_, std::ios::binary | std::ios::app);
    if (failure) {
      throw Unavailable{
          fmt::format("{}: cannot be replaced: {}", utf8_of(destination_), failure.message())};
    }
    partial_.clear();
  }
}

void OutputFile::rewrite_start(std::string_view bytes) {
  if (std::error_code ignored; fs::is_regular_file(destination_, ignored)) {
    std::fstream start{destination_, std::ios::binary | std::ios::in | std::ios::out};
    start.write(bytes.data(), static_cast<std::streamsize>(bytes.size())).flush();
    stream_.setstate(start.rdstate());
    check();
  }
}

void save_text(const fs::path& file, std::string_view text) {
  std::error_code reported_below;
  fs::create_directories(file.parent_path(), reported_below);
  OutputFile output{file};
  output.write(text);
  output.commit();
}

fs::path settings_folder() {
  return user_folder("XDG_CONFIG_HOME", "APPDATA", ".config");
}
fs::path cache_folder() {
  return user_folder("XDG_CACHE_HOME", "LOCALAPPDATA", ".cache");
}

}  // namespace prehend
