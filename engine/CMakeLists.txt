# The simulation, which needs no window, GPU or headset.
add_library(prehend STATIC)
prehend_sources(prehend simulation physics solver soft planner io import export mesh collision avatar grip
                surgery input hand_mesh hand tracking+gestures rig scene+props files text+cga
                analysis+refine)
add_library(prehend::prehend ALIAS prehend)
prehend_warnings(prehend)
target_compile_features(prehend PUBLIC cxx_std_20)
target_include_directories(prehend PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                           PRIVATE . ${PROJECT_SOURCE_DIR}/shaders)
# So that it can go into an engine's plug-in, at no cost in speed.
set_target_properties(prehend PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden
                                         VISIBILITY_INLINES_HIDDEN ON)
# Wide vectors never cross a function that is not inlined, so their calling convention is moot. And
# square roots must be free to go into them.
target_compile_options(prehend PRIVATE "$<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-Wno-psabi;-fno-math-errno>")
target_link_libraries(
  prehend
  PUBLIC glm::glm
  PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> fmt::fmt
          assimp::assimp tomlplusplus::tomlplusplus prehend::bullet
          prehend::qhull prehend::meshoptimizer prehend::draco prehend::webp Threads::Threads)
# TinyGLTF is compiled in, under a name of its own. Debian's Draco exports another version of it,
# whose classes differ, and a user's program may have a third.
set(tinygltf ${CMAKE_CURRENT_BINARY_DIR}/tinygltf.cpp)
file(CONFIGURE OUTPUT ${tinygltf} CONTENT
     "#include <fstream>\n#define TINYGLTF_IMPLEMENTATION\n#include <tiny_gltf.h>\n")
set_source_files_properties(${tinygltf} PROPERTIES COMPILE_OPTIONS
                            "$<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O1;-w>")
target_sources(prehend PRIVATE ${tinygltf})
target_include_directories(prehend SYSTEM PRIVATE ${PREHEND_TINYGLTF})
target_compile_definitions(prehend PRIVATE tinygltf=prehend_tinygltf
                           TINYGLTF_NO_STB_IMAGE TINYGLTF_NO_STB_IMAGE_WRITE TINYGLTF_NO_FS)
if(TARGET prehend::stb)
  target_link_libraries(prehend PRIVATE prehend::stb)
else()
  target_include_directories(prehend SYSTEM PRIVATE ${PREHEND_STB})
  set_source_files_properties(files/image_file.cpp PROPERTIES COMPILE_DEFINITIONS
                              "STB_IMAGE_IMPLEMENTATION;STB_IMAGE_WRITE_IMPLEMENTATION")
endif()
foreach(scene demo table skinning surgery gallery workbench dexterity)
  prehend_embed(prehend ${scene}_toml ${PROJECT_SOURCE_DIR}/assets/scenes/${scene}.toml)
endforeach()
prehend_embed(prehend decisions_csv ${PROJECT_SOURCE_DIR}/assets/decisions.csv)

if(NOT PREHEND_PROGRAM)
  return()
endif()

# The private headers too, for the program and the tests.
add_library(prehend_internals INTERFACE)
target_include_directories(prehend_internals INTERFACE .)
target_link_libraries(prehend_internals INTERFACE prehend fmt::fmt)

add_library(prehend_glove STATIC)
prehend_sources(prehend_glove glove)
prehend_warnings(prehend_glove)
target_include_directories(prehend_glove SYSTEM PRIVATE ${PREHEND_ASIO})
target_link_libraries(prehend_glove PUBLIC prehend_internals Threads::Threads
                      PRIVATE prehend::hidapi $<$<BOOL:${WIN32}>:ws2_32>)

add_library(prehend_sound STATIC)
prehend_sources(prehend_sound sound)
prehend_warnings(prehend_sound)
target_link_libraries(prehend_sound PUBLIC prehend_internals PRIVATE prehend::openal)

add_library(prehend_render STATIC)
prehend_sources(prehend_render render)
prehend_warnings(prehend_render)
target_link_libraries(prehend_render PUBLIC prehend_internals Vulkan::Vulkan)
prehend_shader(prehend_render skin_comp skin.comp)
prehend_shader(prehend_render shadow_vert depth.vert -DFROM_LIGHT)
prehend_shader(prehend_render cut_out_vert depth.vert -DFROM_LIGHT -DCUT_OUT)
prehend_shader(prehend_render cut_out_frag cut_out.frag)
prehend_shader(prehend_render depth_vert depth.vert)
prehend_shader(prehend_render object_vert surface.vert)
prehend_shader(prehend_render object_frag object.frag)
prehend_shader(prehend_render hand_vert surface.vert -DHAND)
prehend_shader(prehend_render hand_frag hand.frag)

add_library(prehend_xr STATIC)
prehend_sources(prehend_xr xr)
prehend_warnings(prehend_xr)
target_compile_definitions(prehend_xr PUBLIC XR_USE_GRAPHICS_API_VULKAN)
target_link_libraries(prehend_xr PUBLIC prehend_render OpenXR::openxr_loader)
