#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace prehend {

/// FNV-1a. It goes on from `hash`, if that is of earlier bytes.
inline std::uint64_t hash_of(std::span<const std::byte> bytes,
                             std::uint64_t hash = 0xCBF29CE484222325U) {
  for (const std::byte byte : bytes) {
    hash = (hash ^ std::to_integer<std::uint64_t>(byte)) * 0x100000001B3U;
  }
  return hash;
}

}  // namespace prehend
