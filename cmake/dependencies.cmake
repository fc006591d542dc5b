# Highway, Libxc and OpenBLAS. Static libraries are preferred: linked in and hidden, they cannot collide with a
# client's own copies, and the package needs nothing installed.

find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(Threads REQUIRED)

list(PREPEND CMAKE_PREFIX_PATH "${PROJECT_SOURCE_DIR}/build/sysroot/usr" "$ENV{CONDA_PREFIX}")
file(GLOB gcc_folders "${PROJECT_SOURCE_DIR}/build/sysroot/usr/lib/gcc/*/*")
set(CUEST_INSTALL_COMMAND "" CACHE STRING "What to tell the user when a library is missing")

if(EXISTS /etc/debian_version)
  # Only here are the static libraries known to be position-independent.
  set(CMAKE_FIND_LIBRARY_SUFFIXES .a .so)
else()
  set(CMAKE_FIND_LIBRARY_SUFFIXES .so .a)
endif()

find_path(HIGHWAY_INCLUDE hwy/highway.h)
find_path(LIBXC_INCLUDE xc.h)
find_library(LIBXC_LIBRARY xc)
# The OpenMP build: Debian's serial one is not thread-safe, and a second thread pool would fight ours.
find_library(OPENBLAS_LIBRARY NAMES openblaso openblas PATH_SUFFIXES openblas-openmp)

foreach(needed HIGHWAY_INCLUDE LIBXC_INCLUDE LIBXC_LIBRARY OPENBLAS_LIBRARY)
  if(NOT ${needed})
    message(FATAL_ERROR "${needed} was not found. Install OpenBLAS, Libxc and Highway:\n  ${CUEST_INSTALL_COMMAND}")
  endif()
endforeach()

if(OPENBLAS_LIBRARY MATCHES "\\.a$")
  find_library(GFORTRAN_LIBRARY gfortran HINTS ${gcc_folders} ${CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES} REQUIRED)
endif()

add_library(dependencies INTERFACE)
target_include_directories(dependencies SYSTEM INTERFACE ${HIGHWAY_INCLUDE} ${LIBXC_INCLUDE})
target_link_libraries(dependencies INTERFACE ${LIBXC_LIBRARY} ${OPENBLAS_LIBRARY} ${GFORTRAN_LIBRARY}
                                             OpenMP::OpenMP_CXX Threads::Threads)
