# ambilab_sources(<target>) gives a target every source under the current folder and the project's warnings.
function(ambilab_sources target)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.hpp)
    target_sources(${target} PRIVATE ${sources})
    target_link_libraries(${target} PRIVATE ambilab_warnings)
endfunction()

# ambilab_layer(<name>) makes the current folder the library ambilab_<name>.
#
# Headers are included as "<name>/subject/file.hpp". The source root is on no include path: each layer exports
# a folder that holds only a link to itself, so an include against the direction of the layers fails to build.
function(ambilab_layer name)
    add_library(ambilab_${name} STATIC)
    ambilab_sources(ambilab_${name})
    set(root "${PROJECT_BINARY_DIR}/include/${name}")
    file(MAKE_DIRECTORY "${root}")
    file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${root}/${name}" SYMBOLIC)
    target_include_directories(ambilab_${name} PUBLIC "${root}")
endfunction()
