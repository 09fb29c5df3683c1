# Run by embed.cmake: writes INPUT into the header OUTPUT as the constant NAME.
if(KIND STREQUAL "words")
  file(READ ${INPUT} words)
  set(definition "inline constexpr auto ${NAME} = std::to_array<std::uint32_t>({${words}});")
else()
  file(READ ${INPUT} hex HEX)
  file(SIZE ${INPUT} size)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
  set(definition "inline constexpr std::string_view ${NAME}{\"${escaped}\", ${size}};")
endif()
file(WRITE ${OUTPUT} "#pragma once
#include <array>
#include <cstdint>
#include <string_view>
namespace prehend::embedded {
${definition}
}
")
