find_package(CLI11 REQUIRED)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp cli/*.hpp)
add_executable(ambilab-cli ${cli_sources})
target_link_libraries(ambilab-cli PRIVATE ambilab_measurement ambilab_warnings CLI11::CLI11)

add_executable(ambilab gui/main.cpp)
target_link_libraries(ambilab PRIVATE ambilab_ui ambilab_warnings)
