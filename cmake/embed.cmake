# Files that are compiled into the program. Each becomes "embedded/NAME.hpp", which defines
# prehend::embedded::NAME.

# prehend_embed(TARGET NAME FILE): the file's bytes, as a std::string_view.
function(prehend_embed target name file)
  set(header ${PROJECT_BINARY_DIR}/generated/embedded/${name}.hpp)
  set(script ${PROJECT_SOURCE_DIR}/cmake/write_header.cmake)
  set(kind bytes ${ARGN})
  list(GET kind -1 kind)
  add_custom_command(
    OUTPUT ${header}
    COMMAND ${CMAKE_COMMAND} -DNAME=${name} -DKIND=${kind} -DINPUT=${file} -DOUTPUT=${header}
            -P ${script}
    DEPENDS ${file} ${script}
    VERBATIM)
  target_sources(${target} PRIVATE ${header})
  target_include_directories(${target} SYSTEM PRIVATE ${PROJECT_BINARY_DIR}/generated)
endfunction()

# prehend_shader(TARGET NAME FILE [-DMACRO...]): SPIR-V, as a std::array of words.
function(prehend_shader target name file)
  set(source ${PROJECT_SOURCE_DIR}/shaders/${file})
  set(words ${CMAKE_CURRENT_BINARY_DIR}/${name}.words)
  add_custom_command(
    OUTPUT ${words}
    COMMAND Vulkan::glslc -O -Werror --target-env=vulkan1.1 -mfmt=num ${ARGN} -MD -MF ${words}.d
            -o ${words} ${source}
    DEPENDS ${source}
    DEPFILE ${words}.d
    VERBATIM)
  prehend_embed(${target} ${name} ${words} words)
endfunction()
