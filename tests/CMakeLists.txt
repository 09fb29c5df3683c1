find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(benchmark REQUIRED)
find_package(X11 REQUIRED)
include(GoogleTest)

set(PREHEND_DATA ${PROJECT_SOURCE_DIR}/../shared/data CACHE PATH
    "Scans and hand recordings. Tests that need them are skipped where they are absent.")

add_library(prehend_test_support STATIC)
prehend_sources(prehend_test_support support)
prehend_warnings(prehend_test_support)
target_include_directories(prehend_test_support PUBLIC .)
target_link_libraries(prehend_test_support PUBLIC prehend_render nlohmann_json::nlohmann_json
                      PRIVATE X11::X11 oscpack)
target_compile_definitions(
  prehend_test_support
  PRIVATE PREHEND_DATA="${PREHEND_DATA}" PREHEND_SOURCE="${PROJECT_SOURCE_DIR}"
          PREHEND_PROGRAM="$<TARGET_FILE:prehend_program>")

add_library(scripted_runtime MODULE)
prehend_sources(scripted_runtime xr/runtime)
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
target_include_directories(simulated_hidapi SYSTEM PRIVATE ${PREHEND_hidapi_INCLUDE})

add_library(lost_gpu MODULE render/lost_gpu/lost_gpu.cpp)
prehend_warnings(lost_gpu)
target_link_libraries(lost_gpu PRIVATE Vulkan::Headers ${CMAKE_DL_LIBS})

add_library(odd_display MODULE render/odd_display/odd_display.cpp)
prehend_warnings(odd_display)
target_compile_definitions(odd_display PRIVATE GLFW_INCLUDE_NONE)
target_link_libraries(odd_display PRIVATE Vulkan::Headers glfw ${CMAKE_DL_LIBS})

add_executable(prehend_tests)
prehend_sources(prehend_tests simulation app physics+solver+soft collision+mesh grip+planner+refine glove xr
                hand+hand_mesh+tracking+gestures io+import+export+analysis avatar+input+sound cga+rig+surgery+render)
prehend_warnings(prehend_tests)
target_link_libraries(prehend_tests PRIVATE prehend_test_support GTest::gtest_main GTest::gmock
                                            rapidcheck Eigen3::Eigen prehend_glove assimp::assimp
                                            prehend::stb prehend::draco prehend::webp)
target_compile_definitions(prehend_tests PRIVATE PREHEND_RUNTIME="${manifest}"
                           PREHEND_NODE_MODULES="${PROJECT_SOURCE_DIR}/build/node_modules"
                           PREHEND_LOST_GPU="$<TARGET_FILE:lost_gpu>"
                           PREHEND_ODD_DISPLAY="$<TARGET_FILE:odd_display>"
                           PREHEND_HIDAPI="$<TARGET_FILE:simulated_hidapi>")
add_dependencies(prehend_tests prehend_program scripted_runtime simulated_hidapi lost_gpu
                 odd_display)
set(settings ENVIRONMENT_MODIFICATION XDG_CACHE_HOME=set:${CMAKE_CURRENT_BINARY_DIR}/cache
             ENVIRONMENT RC_PARAMS=seed=1)
# This one opens hundreds of models, so it starts first and has longer.
set(long_test ForeignModel.EachOfAssimpsOwn*)
# This one replays hundreds of grasps, two at a time.
set(wide_test People.LiftAndPutDown*)
gtest_discover_tests(prehend_tests DISCOVERY_TIMEOUT 60 TEST_FILTER -${long_test}:${wide_test}
                     PROPERTIES ${settings})
gtest_discover_tests(prehend_tests DISCOVERY_TIMEOUT 60 TEST_FILTER ${wide_test}
                     PROPERTIES ${settings} PROCESSORS 2)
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
# The system's own comes first, since that is the one that has NumPy from the packages.
find_program(PREHEND_PYTHON python3 HINTS /usr/bin REQUIRED)
foreach(way checkout git)
  add_test(NAME Install.pip.${way} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/check-pip
                                           ${PREHEND_PYTHON} ${PROJECT_BINARY_DIR} ${way})
endforeach()
set_tests_properties(Install.pip.git PROPERTIES TIMEOUT 900 COST 500)
add_test(NAME Bindings.python COMMAND ${PREHEND_PYTHON} -B -m pytest -p no:cacheprovider
                                      ${CMAKE_CURRENT_SOURCE_DIR}/bindings)
set_tests_properties(
  Bindings.python PROPERTIES ENVIRONMENT
  "PYTHONPATH=${PROJECT_BINARY_DIR}/python;PREHEND_BUILD=${PROJECT_BINARY_DIR};PREHEND_DATA=${PREHEND_DATA};XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}/cache")

# These are compiled here too, for the warnings and for clang-tidy.
foreach(example drive_hand conveyor plan_grasp cut_mesh)
  add_executable(${example} ${PROJECT_SOURCE_DIR}/examples/${example}.cpp)
  prehend_warnings(${example})
  target_link_libraries(${example} PRIVATE prehend::prehend)
endforeach()

add_executable(catch_ball ${PROJECT_SOURCE_DIR}/examples/catch_ball.c)
prehend_warnings(catch_ball)
target_link_libraries(catch_ball PRIVATE prehend::c)

add_executable(prehend_bench)
prehend_sources(prehend_bench bench)
prehend_warnings(prehend_bench)
target_link_libraries(prehend_bench PRIVATE prehend_test_support benchmark::benchmark_main)

# The peers are optional, and only this program links them.
find_package(mujoco QUIET)
find_library(PREHEND_HACD HACD)
set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE ON)
set(CGAL_DATA_DIR .)
find_package(CGAL QUIET)
if(mujoco_FOUND AND PREHEND_HACD AND CGAL_FOUND)
  add_executable(prehend_compare)
  prehend_sources(prehend_compare peers)
  prehend_warnings(prehend_compare)
  target_link_libraries(prehend_compare PRIVATE prehend_test_support mujoco::mujoco
                                                prehend::bullet ${PREHEND_HACD} CGAL::CGAL)
endif()
