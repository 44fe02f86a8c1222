find_package(GTest REQUIRED)
pkg_check_modules(SNDFILE REQUIRED IMPORTED_TARGET sndfile)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(Qt6 REQUIRED COMPONENTS Test)
if(WIN32)
    find_package(rapidcheck QUIET)
else()
    find_package(rapidcheck REQUIRED)
    find_package(benchmark REQUIRED)
    pkg_check_modules(JACK REQUIRED IMPORTED_TARGET jack)
    pkg_check_modules(MYSOFA REQUIRED IMPORTED_TARGET libmysofa)
endif()
include(GoogleTest)

set(AMBILAB_REFERENCE_DATA "${PROJECT_SOURCE_DIR}/../shared/data" CACHE PATH
    "Reference recordings. The tests that need them are skipped where this folder is absent.")

add_library(ambilab_test_support STATIC)
ambilab_sources(ambilab_test_support "${CMAKE_CURRENT_SOURCE_DIR}/support")
target_include_directories(ambilab_test_support PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(ambilab_test_support
    PUBLIC ambilab_measurement ambilab_warnings GTest::gmock
    PRIVATE Qt6::Core Qt6::Network Eigen3::Eigen $<TARGET_NAME_IF_EXISTS:PkgConfig::JACK>)
set_source_files_properties(support/places.cpp PROPERTIES COMPILE_DEFINITIONS
    "AMBILAB_REFERENCE_DATA=\"${AMBILAB_REFERENCE_DATA}\";AMBILAB_PROJECT=\"${PROJECT_SOURCE_DIR}\"")

add_executable(ambilab-tests main.cpp)
ambilab_sources(ambilab-tests "${CMAKE_CURRENT_SOURCE_DIR}/dsp"
    "core signal filter spatial calibration absorption room loudspeakers")
ambilab_sources(ambilab-tests "${CMAKE_CURRENT_SOURCE_DIR}/measurement"
    "files core present devices session takes procedure rig filters listening register"
    "calibration absorption tube materials room project")
ambilab_sources(ambilab-tests "${CMAKE_CURRENT_SOURCE_DIR}/app")
if(NOT rapidcheck_FOUND)
    message(WARNING "RapidCheck is missing, so the tests of properties are left out.")
    file(GLOB_RECURSE properties properties_test.cpp)
    set_source_files_properties(${properties} PROPERTIES HEADER_FILE_ONLY ON)
endif()
target_link_libraries(ambilab-tests PRIVATE ambilab_test_support Qt6::Core Qt6::Network PkgConfig::SNDFILE
    $<TARGET_NAME_IF_EXISTS:rapidcheck> $<TARGET_NAME_IF_EXISTS:PkgConfig::MYSOFA>)
add_dependencies(ambilab-tests ambilab ambilab-cli)

add_executable(ambilab-ui-tests)
ambilab_sources(ambilab-ui-tests "${CMAKE_CURRENT_SOURCE_DIR}/ui"
    "common report rig wizard tools register shell calibration absorption tube room project listening")
target_link_libraries(ambilab-ui-tests PRIVATE ambilab_test_support ambilab_ui Qt6::Test)
add_dependencies(ambilab-ui-tests ambilab ambilab-cli)

if(benchmark_FOUND)
    add_executable(ambilab-benchmarks)
    ambilab_sources(ambilab-benchmarks "${CMAKE_CURRENT_SOURCE_DIR}/benchmarks")
    target_link_libraries(ambilab-benchmarks PRIVATE ambilab_test_support ambilab_ui benchmark::benchmark PkgConfig::SNDFILE)
endif()

add_library(ambilab_fuzz_entry OBJECT fuzz/entry.cpp)
target_link_libraries(ambilab_fuzz_entry PUBLIC ambilab_test_support)
if(AMBILAB_SANITIZERS MATCHES fuzzer)
    add_executable(ambilab-fuzzer)
    target_link_libraries(ambilab-fuzzer PRIVATE ambilab_fuzz_entry -fsanitize=fuzzer)
endif()

if(AMBILAB_SANITIZERS MATCHES thread)
    add_executable(ambilab-thread-tests measurement/devices/portaudio_test.cpp
        measurement/listening/listening_test.cpp main.cpp)
    target_link_libraries(ambilab-thread-tests PRIVATE ambilab_test_support Qt6::Core Qt6::Network)
    add_dependencies(ambilab-thread-tests ambilab-audio ambilab-cli)
endif()

foreach(program ambilab-tests ambilab-ui-tests)
    # The work is in the libraries. Optimising the tests themselves takes longer than it saves.
    target_compile_options(${program} PRIVATE -O0)
    ambilab_program(${program})
    gtest_discover_tests(${program} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 900)
endforeach()
