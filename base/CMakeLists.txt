# Debian ships OpenCV's pkg-config file only with the whole of OpenCV, so find its two parts by hand.
find_path(OPENCV_INCLUDE opencv2/imgproc.hpp PATH_SUFFIXES opencv4 REQUIRED)
find_library(OPENCV_CORE opencv_core REQUIRED)
find_library(OPENCV_IMGPROC opencv_imgproc REQUIRED)
file(GLOB shim CONFIGURE_DEPENDS opencv_c/*.cpp)
add_library(opencv_c STATIC ${shim})
target_compile_options(opencv_c PRIVATE ${LCDQC_STRICT})
target_include_directories(opencv_c SYSTEM PRIVATE ${OPENCV_INCLUDE})
target_link_libraries(opencv_c PRIVATE ${OPENCV_IMGPROC} ${OPENCV_CORE})

find_library(CSV_LIBRARY csv REQUIRED)
lcdqc_layer(base USES opencv_c ${CSV_LIBRARY} Threads::Threads m
            PACKAGES jansson libpng libdeflate libjpeg libexif libsodium)
set_source_files_properties(version.c PROPERTIES
                            COMPILE_DEFINITIONS LCDQC_VERSION="${PROJECT_VERSION}")
