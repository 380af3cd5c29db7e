# The shim stands in for the kernel, and the mockup for a jig's hardware behind it. The tests in
# this folder have both linked in; tests/slow/test_real_* preload the shim into the program.

add_library(kernel_shim SHARED shim.c shim_clock.c)
add_library(kernel_shim_linked OBJECT shim.c)

file(GLOB models CONFIGURE_DEPENDS *.c)
list(FILTER models EXCLUDE REGEX "/(test_[a-z_]*|shim|shim_clock|guest)\\.c$")
add_library(kernel_mockup STATIC ${models})
target_link_libraries(kernel_mockup PUBLIC test_support)

# test_users(FOLDER PATTERN out): the programs that tests/CMakeLists.txt made of those files.
function(test_users folder pattern out)
  file(GLOB files RELATIVE ${PROJECT_SOURCE_DIR}/tests/${folder} ../${folder}/${pattern})
  list(TRANSFORM files REPLACE "(.*)\\.c$" "${folder}_\\1")
  set(${out} ${files} PARENT_SCOPE)
endfunction()

test_users(kernel test_*.c programs)
foreach(program IN LISTS programs)
  target_link_libraries(${program} PRIVATE kernel_shim_linked kernel_mockup)
endforeach()

test_users(slow test_real_*.c programs)
foreach(program IN LISTS programs)
  target_link_libraries(${program} PRIVATE kernel_mockup)
  add_dependencies(${program} lcdqc kernel_shim)
endforeach()

# Runs inside the virtual machine of tests/slow/test_real_kernel.sh.
add_executable(kernel_guest guest.c)
target_link_libraries(kernel_guest PRIVATE kernel_shim_linked kernel_mockup)
add_dependencies(kernel_guest lcdqc kernel_shim)
