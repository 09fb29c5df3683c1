# The simulation, which needs no window, GPU or headset.
file(GLOB sources CONFIGURE_DEPENDS text/*.cpp cga/*.cpp mesh/*.cpp rig/*.cpp surgery/*.cpp hand/*.cpp
     collision/*.cpp grip/*.cpp solver/*.cpp physics/*.cpp avatar/*.cpp scene/*.cpp planner/*.cpp
     io/*.cpp input/*.cpp)
add_library(prehend STATIC ${sources})
add_library(prehend::prehend ALIAS prehend)
prehend_warnings(prehend)
target_compile_features(prehend PUBLIC cxx_std_20)
target_include_directories(prehend PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                           PRIVATE . ${PROJECT_SOURCE_DIR}/shaders)
# So that it can go into an engine's plug-in, at no cost in speed.
set_target_properties(prehend PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden
                                         VISIBILITY_INLINES_HIDDEN ON)
# Its wide vectors never cross a function that is not inlined, so their calling convention is moot.
set_source_files_properties(rig/vector_skin.cpp PROPERTIES COMPILE_OPTIONS
                            $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-Wno-psabi>)
# The same here, where square roots must also be free to go into vectors.
set_source_files_properties(
  solver/contact_batches.cpp solver/general_terms.cpp solver/sweep_solver.cpp
  PROPERTIES COMPILE_OPTIONS "$<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-Wno-psabi;-fno-math-errno>")
target_link_libraries(
  prehend
  PUBLIC glm::glm
  PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> fmt::fmt
          assimp::assimp tomlplusplus::tomlplusplus PkgConfig::prehend_bullet
          PkgConfig::prehend_qhull Threads::Threads)
if(prehend_stb_FOUND)
  target_link_libraries(prehend PRIVATE PkgConfig::prehend_stb)
else()
  target_include_directories(prehend SYSTEM PRIVATE ${PREHEND_STB})
  set_source_files_properties(io/image_file.cpp PROPERTIES COMPILE_DEFINITIONS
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

file(GLOB sources CONFIGURE_DEPENDS glove/*.cpp)
add_library(prehend_glove STATIC ${sources})
prehend_warnings(prehend_glove)
target_include_directories(prehend_glove SYSTEM PRIVATE ${PREHEND_ASIO})
target_link_libraries(prehend_glove PUBLIC prehend_internals Threads::Threads
                      PRIVATE PkgConfig::hidapi)

file(GLOB sources CONFIGURE_DEPENDS render/*.cpp)
add_library(prehend_render STATIC ${sources})
prehend_warnings(prehend_render)
target_link_libraries(prehend_render PUBLIC prehend_internals Vulkan::Vulkan)
prehend_shader(prehend_render skin_comp skin.comp)
prehend_shader(prehend_render shadow_vert depth.vert -DFROM_LIGHT)
prehend_shader(prehend_render depth_vert depth.vert)
prehend_shader(prehend_render object_vert surface.vert)
prehend_shader(prehend_render object_frag object.frag)
prehend_shader(prehend_render hand_vert surface.vert -DHAND)
prehend_shader(prehend_render hand_frag hand.frag)

file(GLOB sources CONFIGURE_DEPENDS xr/*.cpp)
add_library(prehend_xr STATIC ${sources})
prehend_warnings(prehend_xr)
target_compile_definitions(prehend_xr PUBLIC XR_USE_GRAPHICS_API_VULKAN)
target_link_libraries(prehend_xr PUBLIC prehend_render OpenXR::openxr_loader)
