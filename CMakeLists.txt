cmake_minimum_required(VERSION 3.22)
project(cuest-ts LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_LINK_DEPENDS_NO_SHARED ON)
set(CMAKE_BUILD_WITH_INSTALL_RPATH ON)
set(CMAKE_INSTALL_RPATH "$ORIGIN")

# The products go straight to where the package ships them.
set(CUEST_OUTPUT "${PROJECT_SOURCE_DIR}/dist/native" CACHE PATH "Folder that receives lib/ and include/")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${CUEST_OUTPUT}/lib")

include(cmake/dependencies.cmake)

add_compile_options(-Wall -Wextra -fno-math-errno -ffunction-sections -fdata-sections)
# A user's newer compiler may warn of more; that must not stop an installation.
if(DEFINED ENV{CUEST_WERROR})
  add_compile_options(-Werror)
endif()
add_link_options(LINKER:--gc-sections LINKER:--exclude-libs,ALL)
# Once loaded a library stays, also when the worker that loaded it ends: OpenMP's threads outlive it.
add_link_options(LINKER:-z,nodelete)
include_directories(${PROJECT_SOURCE_DIR})

file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS kernels/*.cpp generated/kernels/*.cpp)
add_library(kernels STATIC ${kernel_sources})
target_link_libraries(kernels PUBLIC dependencies)
# See kernels/linalg/blas_session.cpp.
target_link_options(kernels INTERFACE LINKER:--wrap=blas_thread_init)

# A function of the spec that has no body in native/calls/ fails to link.
file(GLOB library_sources CONFIGURE_DEPENDS native/runtime/*.cpp native/calls/*.cpp native/trace/*.cpp
     generated/native/*.cpp)
set(exports ${PROJECT_SOURCE_DIR}/generated/native/exports.map)
add_library(cuest SHARED ${library_sources})
set_target_properties(cuest PROPERTIES LINK_DEPENDS ${exports})
target_link_options(cuest PRIVATE LINKER:--no-undefined LINKER:--version-script=${exports})
target_link_libraries(cuest PRIVATE ${CMAKE_DL_LIBS} kernels)
# Only checks: optimising them further just takes time.
set_source_files_properties(generated/native/entry_points.cpp generated/addon/functions.cpp PROPERTIES COMPILE_OPTIONS -O1)
# GCC 12 warns wrongly of "text" + std::string.
set_source_files_properties(native/trace/record.cpp PROPERTIES COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
foreach(header cuest.h cuest_ext.h)
  configure_file(generated/include/${header} ${CUEST_OUTPUT}/include/${header} COPYONLY)
endforeach()

# Memory and linear algebra behind cuest-ts/cuda and the CUDA stand-ins.
file(GLOB host_sources CONFIGURE_DEPENDS native/host/*.cpp)
add_library(cuest_host SHARED ${host_sources})
target_link_libraries(cuest_host PRIVATE kernels)

file(GLOB addon_sources CONFIGURE_DEPENDS native/addon/*.cpp generated/addon/*.cpp)
add_library(addon MODULE ${addon_sources})
set_target_properties(addon PROPERTIES OUTPUT_NAME cuest PREFIX "" SUFFIX .node)
target_include_directories(addon SYSTEM PRIVATE node_modules/node-api-headers/include node_modules/node-addon-api)
target_compile_definitions(addon PRIVATE NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
target_link_libraries(addon PRIVATE cuest cuest_host)

include(cmake/package.cmake)

add_subdirectory(native/standins)
