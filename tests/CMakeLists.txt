# Tests are found by name:
#   FOLDER/test_*.c   a cmocka program, linked with support/
#   e2e/test_*.sh     drives the built program as a user would
#   slow/test_*       either kind, left out of `./run test` and run by `./run slow`
#   bench/bench_*.c   a program that `./run bench` runs
# Exit status 77 means skipped.

pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)
file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support})
target_link_libraries(test_support PUBLIC lcdqc_station PkgConfig::cmocka)

# Builds FILE as the program FOLDER_NAME, and returns that name in `out`.
function(test_program file out)
  string(REGEX REPLACE "\\.c$" "" name ${file})
  string(REPLACE "/" "_" name ${name})
  add_executable(${name} ${file})
  target_link_libraries(${name} PRIVATE test_support)
  set(${out} ${name} PARENT_SCOPE)
endfunction()

file(GLOB_RECURSE tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.c test_*.sh)
list(FILTER tests EXCLUDE REGEX "node_modules/")
foreach(file IN LISTS tests)
  string(REGEX REPLACE "\\.[a-z]+$" "" name ${file})
  if(file MATCHES "\\.c$")
    test_program(${file} program)
    add_test(NAME ${name} COMMAND ${program})
  else()
    add_test(NAME ${name} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${file})
  endif()
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 900
                       WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
                       ENVIRONMENT "LCDQC=$<TARGET_FILE:lcdqc>;LCDQC_BUILD=${PROJECT_BINARY_DIR}")
endforeach()

file(GLOB benchmarks CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} bench/bench_*.c)
foreach(file IN LISTS benchmarks)
  test_program(${file} program)
endforeach()

# Suites that need programs of their own (device models, servers) bring a CMakeLists.txt.
file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite IN LISTS suites)
  get_filename_component(suite ${suite} DIRECTORY)
  add_subdirectory(${suite})
endforeach()
