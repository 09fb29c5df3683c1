file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(prehend_program ${sources})
set_target_properties(prehend_program PROPERTIES OUTPUT_NAME prehend)
prehend_warnings(prehend_program)
target_link_libraries(prehend_program PRIVATE prehend_xr prehend_glove imgui_backends CLI11::CLI11)
set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS
                                                PREHEND_VERSION="${PROJECT_VERSION}")
prehend_embed(prehend_program font_ttf ${PREHEND_FONT})
