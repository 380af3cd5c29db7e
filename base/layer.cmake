# How each top-level folder becomes a library.

set(LCDQC_STRICT -Wconversion -Wshadow -Wformat=2 $<$<COMPILE_LANGUAGE:C>:-Wmissing-prototypes>)
# Lets loops over pixels vectorise, and keeps NaN and the order of sums as written.
set(LCDQC_VECTORISE -O3 -fno-math-errno -fno-trapping-math -fopenmp-simd)

# lcdqc_layer(NAME [USES target...] [PACKAGES pkg-config-name...] [EMBED file...])
#
# Compiles every C file below the current folder into lcdqc_NAME. Its data files are built in as
# NAME_files (base/embedded.h), under their paths from that folder; EMBED adds files from
# elsewhere, under their bare names.
function(lcdqc_layer name)
  cmake_parse_arguments(ARG "" "" "USES;PACKAGES;EMBED" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
  list(FILTER sources EXCLUDE REGEX "/main\\.c$")
  file(GLOB_RECURSE data CONFIGURE_DEPENDS *.csv *.sql *.ini *.json *.html *.css *.js *.svg *.roff *.bash)
  lcdqc_embed(${name} table ${data} ${ARG_EMBED})

  add_library(lcdqc_${name} STATIC ${sources} ${table})
  target_compile_options(lcdqc_${name} PRIVATE ${LCDQC_STRICT})
  target_link_libraries(lcdqc_${name} PUBLIC ${ARG_USES})
  if(ARG_PACKAGES)
    pkg_check_modules(${name}_packages REQUIRED IMPORTED_TARGET GLOBAL ${ARG_PACKAGES})
    target_link_libraries(lcdqc_${name} PUBLIC PkgConfig::${name}_packages)
  endif()
endfunction()

# Writes the C table NAME_files of the files given, and returns its path in `out`.
function(lcdqc_embed name out)
  set(blobs "")
  set(rows "")
  set(index 0)
  foreach(file IN LISTS ARGN)
    file(RELATIVE_PATH path ${CMAKE_CURRENT_SOURCE_DIR} ${file})
    if(path MATCHES "^\\.\\.")
      get_filename_component(path ${file} NAME)
    endif()
    string(APPEND blobs "EMBED(${name}_${index}, \"${file}\");\n")
    string(APPEND rows "    {\"${path}\", ${name}_${index}_start, ${name}_${index}_end},\n")
    math(EXPR index "${index} + 1")
  endforeach()
  set(table ${CMAKE_CURRENT_BINARY_DIR}/${name}_files.c)
  configure_file(${PROJECT_SOURCE_DIR}/base/embedded_files.c.in ${table} @ONLY)
  set_source_files_properties(${table} PROPERTIES OBJECT_DEPENDS "${ARGN}")
  set(${out} ${table} PARENT_SCOPE)
endfunction()
