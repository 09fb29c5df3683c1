find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(benchmark REQUIRED)
find_package(X11 REQUIRED)
include(GoogleTest)

set(PREHEND_DATA ${PROJECT_SOURCE_DIR}/../shared/data CACHE PATH
    "Scans and hand recordings. Tests that need them are skipped where they are absent.")

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
add_library(prehend_test_support STATIC ${sources})
prehend_warnings(prehend_test_support)
target_include_directories(prehend_test_support PUBLIC .)
target_link_libraries(prehend_test_support PUBLIC prehend_render nlohmann_json::nlohmann_json
                      PRIVATE X11::X11 oscpack)
target_compile_definitions(
  prehend_test_support
  PRIVATE PREHEND_DATA="${PREHEND_DATA}" PREHEND_SOURCE="${PROJECT_SOURCE_DIR}"
          PREHEND_PROGRAM="$<TARGET_FILE:prehend_program>")

file(GLOB sources CONFIGURE_DEPENDS xr/runtime/*.cpp)
add_library(scripted_runtime MODULE ${sources})
prehend_warnings(scripted_runtime)
target_compile_definitions(scripted_runtime PRIVATE XR_USE_GRAPHICS_API_VULKAN XR_NO_PROTOTYPES)
target_link_libraries(scripted_runtime PRIVATE OpenXR::headers Vulkan::Vulkan glm::glm
                                               nlohmann_json::nlohmann_json)
# It keeps its place in the script when the loader lets go of it between two instances.
target_link_options(scripted_runtime PRIVATE LINKER:-z,nodelete LINKER:-Bsymbolic)
set(manifest ${CMAKE_CURRENT_BINARY_DIR}/scripted_runtime.json)
file(GENERATE OUTPUT ${manifest} CONTENT
     "{\"file_format_version\": \"1.0.0\",
       \"runtime\": {\"library_path\": \"$<TARGET_FILE:scripted_runtime>\"}}")
add_library(simulated_hidapi MODULE glove/hidapi/simulated_hidapi.cpp)
prehend_warnings(simulated_hidapi)
target_include_directories(simulated_hidapi SYSTEM PRIVATE ${hidapi_INCLUDE_DIRS})

add_library(lost_gpu MODULE render/lost_gpu/lost_gpu.cpp)
prehend_warnings(lost_gpu)
target_link_libraries(lost_gpu PRIVATE Vulkan::Headers ${CMAKE_DL_LIBS})

file(GLOB sources CONFIGURE_DEPENDS */*_test.cpp)
add_executable(prehend_tests ${sources})
prehend_warnings(prehend_tests)
target_link_libraries(prehend_tests PRIVATE prehend_test_support GTest::gtest_main GTest::gmock
                                            rapidcheck Eigen3::Eigen prehend_glove assimp::assimp
                                            PkgConfig::prehend_stb)
target_compile_definitions(prehend_tests PRIVATE PREHEND_RUNTIME="${manifest}"
                           PREHEND_NODE_MODULES="${PROJECT_SOURCE_DIR}/build/node_modules"
                           PREHEND_LOST_GPU="$<TARGET_FILE:lost_gpu>"
                           PREHEND_HIDAPI="$<TARGET_FILE:simulated_hidapi>")
add_dependencies(prehend_tests prehend_program scripted_runtime simulated_hidapi lost_gpu)
set(settings ENVIRONMENT_MODIFICATION XDG_CACHE_HOME=set:${CMAKE_CURRENT_BINARY_DIR}/cache
             ENVIRONMENT RC_PARAMS=seed=1)
# This one decomposes hundreds of models, so it starts first and has longer.
set(long_test ForeignModel.EachOfAssimpsOwn*)
gtest_discover_tests(prehend_tests DISCOVERY_TIMEOUT 60 TEST_FILTER -${long_test}
                     PROPERTIES ${settings})
gtest_discover_tests(prehend_tests DISCOVERY_TIMEOUT 60 TEST_FILTER ${long_test}
                     PROPERTIES ${settings} TIMEOUT 2400 COST 1000)

if(CMAKE_CXX_FLAGS_RELEASE MATCHES "sanitize=address")
  foreach(program prehend_program prehend_tests)
    target_sources(${program} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR}/leaks/keep_libraries.cpp)
  endforeach()
endif()

include(glove/fuzz/fuzz.cmake)

foreach(way prefix deb)
  add_test(NAME Install.${way} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/check
                                       ${PROJECT_BINARY_DIR} ${way})
endforeach()
# These are compiled here too, for the warnings and for clang-tidy.
foreach(example drive_hand plan_grasp cut_mesh)
  add_executable(${example} ${PROJECT_SOURCE_DIR}/examples/${example}.cpp)
  prehend_warnings(${example})
  target_link_libraries(${example} PRIVATE prehend::prehend)
endforeach()

file(GLOB sources CONFIGURE_DEPENDS bench/*.cpp)
add_executable(prehend_bench ${sources})
prehend_warnings(prehend_bench)
target_link_libraries(prehend_bench PRIVATE prehend_test_support benchmark::benchmark_main)

# The peers are optional, and only this program links them.
find_package(mujoco QUIET)
find_library(PREHEND_HACD HACD)
set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE ON)
set(CGAL_DATA_DIR .)
find_package(CGAL QUIET)
if(mujoco_FOUND AND PREHEND_HACD AND CGAL_FOUND)
  file(GLOB sources CONFIGURE_DEPENDS peers/*.cpp)
  add_executable(prehend_compare ${sources})
  prehend_warnings(prehend_compare)
  target_link_libraries(prehend_compare PRIVATE prehend_test_support mujoco::mujoco
                                                PkgConfig::prehend_bullet ${PREHEND_HACD} CGAL::CGAL)
endif()
