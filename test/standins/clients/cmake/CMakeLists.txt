cmake_minimum_required(VERSION 3.20)
project(client LANGUAGES C)

find_package(CUDAToolkit REQUIRED)
find_package(cuest 0.2 REQUIRED)

add_executable(toolkit ../toolkit.c)
target_link_libraries(toolkit PRIVATE CUDA::cudart CUDA::cublas CUDA::cusolver m)

add_executable(coulomb ../coulomb.c)
target_link_libraries(coulomb PRIVATE cuest::cuest CUDA::cudart)
