find_file(LCDQC_CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js REQUIRED)
lcdqc_layer(station USES lcdqc_reports lcdqc_fixtures PACKAGES libmicrohttpd
            EMBED ${LCDQC_CHART_JS})

file(GLOB_RECURSE pixel_loops CONFIGURE_DEPENDS vision/*.c)
set_source_files_properties(${pixel_loops} PROPERTIES COMPILE_OPTIONS "${LCDQC_VECTORISE}")

# Each cli/commands/NAME.c defines NAME_command; main.c lists them from this file.
file(GLOB commands CONFIGURE_DEPENDS cli/commands/*.c)
list(TRANSFORM commands REPLACE "^.*/(.+)\\.c$" "COMMAND(\\1)\n")
string(JOIN "" commands ${commands})
file(CONFIGURE OUTPUT command_list.h CONTENT "${commands}")

add_executable(lcdqc cli/main.c)
target_compile_options(lcdqc PRIVATE ${LCDQC_STRICT})
target_include_directories(lcdqc PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(lcdqc PRIVATE lcdqc_station)
set_target_properties(lcdqc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
include(install/install.cmake)
