# find_package(cuest) gives the target cuest::cuest. Paths are relative to this file, so the package can be moved.
if(NOT TARGET cuest::cuest)
  get_filename_component(_cuest_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
  add_library(cuest::cuest SHARED IMPORTED)
  set_target_properties(cuest::cuest PROPERTIES
    IMPORTED_LOCATION "${_cuest_prefix}/lib/libcuest.so"
    IMPORTED_SONAME libcuest.so.0
    INTERFACE_INCLUDE_DIRECTORIES "${_cuest_prefix}/include")
  unset(_cuest_prefix)
endif()
