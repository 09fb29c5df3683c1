# Each glove parser under libFuzzer, with the address and undefined-behaviour sanitizers. Only Clang
# has libFuzzer, so this is built apart from the rest.
find_program(PREHEND_CLANG clang++ REQUIRED)
set(engine ${PROJECT_SOURCE_DIR}/engine)
set(sources opengloves.cpp cyberglove.cpp five_dt.cpp vmc.cpp protocols.cpp)
list(TRANSFORM sources PREPEND ${engine}/glove/)
list(APPEND sources ${CMAKE_CURRENT_LIST_DIR}/parser_fuzz.cpp)
set(fuzzer ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/prehend_fuzz)
add_custom_command(
  OUTPUT ${fuzzer}
  COMMAND ${PREHEND_CLANG} -std=c++20 -O1 -g -fsanitize=fuzzer,address,undefined
          -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS -I${engine} -I${engine}/include ${sources}
          -o ${fuzzer}
  DEPENDS ${sources} ${engine}/glove/parser.hpp ${engine}/glove/reading.hpp)
add_custom_target(fuzzer ALL DEPENDS ${fuzzer})

foreach(protocol opengloves cyberglove 5dt 5dt-usb vmc)
  add_test(NAME Fuzz.${protocol} COMMAND ${fuzzer} -seed=1 -runs=30000 -max_len=1200 -len_control=20
                                         -dict=${CMAKE_CURRENT_LIST_DIR}/words.dict)
  set_tests_properties(Fuzz.${protocol} PROPERTIES ENVIRONMENT PREHEND_PROTOCOL=${protocol})
endforeach()
