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
                      PRIVATE X11::X11)
target_compile_definitions(
  prehend_test_support
  PRIVATE PREHEND_DATA="${PREHEND_DATA}" PREHEND_SOURCE="${PROJECT_SOURCE_DIR}"
          PREHEND_PROGRAM="$<TARGET_FILE:prehend_program>")

file(GLOB sources CONFIGURE_DEPENDS */*_test.cpp)
add_executable(prehend_tests ${sources})
prehend_warnings(prehend_tests)
target_link_libraries(prehend_tests PRIVATE prehend_test_support GTest::gtest_main GTest::gmock
                                            rapidcheck Eigen3::Eigen)
add_dependencies(prehend_tests prehend_program)
gtest_discover_tests(
  prehend_tests
  DISCOVERY_TIMEOUT 60
  PROPERTIES ENVIRONMENT_MODIFICATION XDG_CACHE_HOME=set:${CMAKE_CURRENT_BINARY_DIR}/cache
             ENVIRONMENT RC_PARAMS=seed=1)

file(GLOB sources CONFIGURE_DEPENDS bench/*.cpp)
add_executable(prehend_bench ${sources})
prehend_warnings(prehend_bench)
target_link_libraries(prehend_bench PRIVATE prehend_test_support benchmark::benchmark_main)
