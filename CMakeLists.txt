cmake_minimum_required(VERSION 3.25)
project(ambilab VERSION 0.2.0 DESCRIPTION "Measurement workstation for Ambisonic microphones" LANGUAGES CXX)

option(AMBILAB_TESTS "Build the tests and benchmarks" OFF)
option(AMBILAB_WERROR "Treat warnings as errors" OFF)

set(AMBILAB_SANITIZERS "" CACHE STRING "What to give -fsanitize=, such as address,undefined")
if(AMBILAB_SANITIZERS)
    add_compile_options(-fsanitize=${AMBILAB_SANITIZERS} -fno-sanitize-recover=all -g1 -D_GLIBCXX_ASSERTIONS)
    # The tests and the sanitizers both replace operator new.
    add_link_options(-fsanitize=${AMBILAB_SANITIZERS} LINKER:--allow-multiple-definition)
endif()

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
# Only the mathematics gains from -O3; the rest compiles faster without it.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
# Widgets and commands only call Qt and the layers below, and compile in two thirds of the time so.
set(AMBILAB_LIGHT_OPTIMISATION $<$<CONFIG:Release>:-Og>)

find_program(CCACHE ccache)
if(CCACHE)
    set(CMAKE_CXX_COMPILER_LAUNCHER "${CMAKE_COMMAND}" -E env "CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}" "${CCACHE}")
endif()

add_library(ambilab_warnings INTERFACE)
target_compile_options(ambilab_warnings INTERFACE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wnon-virtual-dtor
    -Wno-missing-field-initializers $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>
    $<$<BOOL:${AMBILAB_WERROR}>:-Werror>)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(Qt6 REQUIRED COMPONENTS Core Network Widgets PrintSupport OPTIONAL_COMPONENTS SerialPort DBus)

include(cmake/Layers.cmake)
include(cmake/Systems.cmake)
add_subdirectory(dsp)
add_subdirectory(measurement)
add_subdirectory(ui)
add_subdirectory(app)
add_subdirectory(packaging)
if(AMBILAB_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
