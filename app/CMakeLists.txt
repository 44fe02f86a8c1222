find_package(CLI11 REQUIRED)

add_executable(ambilab-cli)
ambilab_sources(ambilab-cli "${CMAKE_CURRENT_SOURCE_DIR}/cli")
set_source_files_properties(cli/command.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(ambilab-cli PRIVATE ambilab_measurement CLI11::CLI11 Qt6::Core)

add_executable(ambilab WIN32 MACOSX_BUNDLE gui/main.cpp)
set_target_properties(ambilab PROPERTIES MACOSX_BUNDLE_INFO_PLIST "${PROJECT_SOURCE_DIR}/packaging/macos/Info.plist.in")
target_link_libraries(ambilab PRIVATE ambilab_ui ambilab_warnings)

add_executable(ambilab-audio audio/main.cpp)
target_link_libraries(ambilab-audio PRIVATE ambilab_measurement Qt6::Core ambilab_warnings)
add_dependencies(ambilab ambilab-audio)

foreach(program ambilab ambilab-cli ambilab-audio)
    target_compile_options(${program} PRIVATE ${AMBILAB_LIGHT_OPTIMISATION})
    ambilab_program(${program})
endforeach()
