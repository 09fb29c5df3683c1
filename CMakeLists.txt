cmake_minimum_required(VERSION 3.25)
project(prehend VERSION 0.1.0 LANGUAGES C CXX)

option(PREHEND_TESTS "Build the tests and benchmarks" OFF)
option(PREHEND_WARNINGS_AS_ERRORS "Fail on a compiler warning" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(cmake/embed.cmake)
include(cmake/warnings.cmake)
include(third_party/dependencies.cmake)

add_subdirectory(engine)
add_subdirectory(app)
if(PREHEND_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
