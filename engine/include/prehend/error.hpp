#pragma once

#include <stdexcept>

namespace prehend {

/// A file or an argument is wrong. The message names the file, the line, the cause and the cure.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The input is sound, but this machine cannot do the job: no device, no display, no disk space.
class Unavailable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace prehend
