# What the built libraries need in order to work from an npm package, on another machine.

# npm drops symbolic links, and a second copy of the library would be a second instance, with handles of its own.
# So libcuest.so is the real file, and libcuest.so.0, which its soname makes programs ask for, is an empty library
# that depends on it. Linking against a placeholder gives that dependency the file's name instead of the soname.
set_target_properties(cuest PROPERTIES NO_SONAME ON)
target_link_options(cuest PRIVATE LINKER:-soname,libcuest.so.0)

file(CONFIGURE OUTPUT empty.c CONTENT "typedef int empty;\n")
add_library(placeholder SHARED ${PROJECT_BINARY_DIR}/empty.c)
set_target_properties(placeholder PROPERTIES OUTPUT_NAME cuest LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/placeholder)

add_library(soname MODULE ${PROJECT_BINARY_DIR}/empty.c)
set_target_properties(soname PROPERTIES OUTPUT_NAME cuest SUFFIX .so.0)
target_link_options(soname PRIVATE LINKER:--no-as-needed)
target_link_libraries(soname PRIVATE placeholder)

# RPATH, unlike RUNPATH, comes before LD_LIBRARY_PATH, where a user may have another libcuest.
foreach(target soname addon)
  target_link_options(${target} PRIVATE LINKER:--disable-new-dtags)
endforeach()

# OpenMP's runtime cannot be linked statically into a shared library. It has a folder of its own, which `cuest-ts exec`
# does not put on the search path, so that a program that links the system's keeps it.
if(OpenMP_gomp_LIBRARY)
  file(REAL_PATH ${OpenMP_gomp_LIBRARY} openmp_runtime)
  configure_file(${openmp_runtime} ${CUEST_OUTPUT}/lib/runtime/libgomp.so.1 COPYONLY)
  set_property(TARGET cuest cuest_host APPEND PROPERTY INSTALL_RPATH "$ORIGIN/runtime")
endif()
