# What existing C, Fortran and Python programs need beside libcuest. The folder has a CUDA toolkit's layout, and is on a
# search path only under `cuest-ts exec`.
set(toolkit "${CUEST_OUTPUT}/standins")

# Like libcuest, it stays once loaded, for the sake of OpenMP's threads.
target_link_options(cuest_host PRIVATE
  LINKER:--version-script=${PROJECT_SOURCE_DIR}/native/host/exports.map LINKER:-z,nodelete)

# No version in the sonames: a program linked to a real libcudart.so.13 keeps it, even under exec.
foreach(name cudart cublas cusolver)
  add_library(${name} SHARED ${name}.cpp)
  target_link_libraries(${name} PRIVATE cuest_host)
  target_link_options(${name} PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
  set_target_properties(${name} PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY "${toolkit}/lib64"
    INSTALL_RPATH "$ORIGIN/../../lib"
    CXX_VISIBILITY_PRESET default)
endforeach()

add_library(replace_process MODULE replace_process.cpp)
set_target_properties(replace_process PROPERTIES PREFIX "" SUFFIX .node LIBRARY_OUTPUT_DIRECTORY "${toolkit}")
target_include_directories(replace_process SYSTEM PRIVATE $<TARGET_PROPERTY:addon,INCLUDE_DIRECTORIES>)
target_compile_definitions(replace_process PRIVATE $<TARGET_PROPERTY:addon,COMPILE_DEFINITIONS>)

# Copies the files below `source` that match the patterns, at build time, so that a deleted dist/ is made again.
function(copy_files target source destination)
  list(TRANSFORM ARGN PREPEND "${source}/")
  file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE "${source}" ${ARGN})
  foreach(file ${files})
    add_custom_command(OUTPUT "${destination}/${file}" DEPENDS "${source}/${file}" VERBATIM
      COMMAND ${CMAKE_COMMAND} -E copy "${source}/${file}" "${destination}/${file}" COMMENT "Copying ${file}")
  endforeach()
  list(TRANSFORM files PREPEND "${destination}/")
  add_custom_target(${target} ALL DEPENDS ${files})
endfunction()

copy_files(toolkit_files "${CMAKE_CURRENT_SOURCE_DIR}" "${toolkit}" bin/nvcc include/*.h python/*.py)

# cuest.bindings: the generated package, and its runtime.
copy_files(python_package "${PROJECT_SOURCE_DIR}/generated/python" "${CUEST_OUTPUT}/python" *.py *.pyi py.typed)
copy_files(python_runtime "${PROJECT_SOURCE_DIR}/bindings/python" "${CUEST_OUTPUT}/python/cuest/bindings" *.py)

# find_package(cuest) and pkg-config, with the version of the interface.
file(STRINGS "${PROJECT_SOURCE_DIR}/generated/include/cuest.h" version_lines REGEX "^#define CUEST_VER_")
string(REGEX MATCHALL "[0-9]+" version_parts "${version_lines}")
list(JOIN version_parts . CUEST_INTERFACE_VERSION)
include(CMakePackageConfigHelpers)
write_basic_package_version_file("${CUEST_OUTPUT}/lib/cmake/cuest/cuestConfigVersion.cmake"
  VERSION ${CUEST_INTERFACE_VERSION} COMPATIBILITY SameMinorVersion)
configure_file(package/cuestConfig.cmake "${CUEST_OUTPUT}/lib/cmake/cuest/cuestConfig.cmake" COPYONLY)
configure_file(package/cuest.pc.in "${CUEST_OUTPUT}/lib/pkgconfig/cuest.pc" @ONLY)
