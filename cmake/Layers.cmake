option(AMBILAB_SMALL_UNITS "Compile each folder on its own: slower at first, and quicker after an edit" OFF)

# ambilab_sources(<target> <folder> [<unit>...]) gives a target every source under a folder, and the project's warnings.
#
# Parsing the headers of Qt and the standard library, and compiling their templates, is most of the work. So
# each <unit>, a list of subfolders with blanks between them, is compiled as one file, and so is each subfolder
# that no unit names. The price is that names in unnamed namespaces must differ within a unit.
function(ambilab_sources target folder)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${folder}/*.cpp" "${folder}/*.hpp")
    target_sources(${target} PRIVATE ${sources})
    target_link_libraries(${target} PRIVATE ambilab_warnings)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    foreach(source IN LISTS sources)
        cmake_path(GET source PARENT_PATH parent)
        cmake_path(RELATIVE_PATH parent BASE_DIRECTORY "${folder}" OUTPUT_VARIABLE group)
        string(REGEX REPLACE "/.*" "" subfolder "${group}")
        foreach(unit IN LISTS ARGN)
            if(NOT AMBILAB_SMALL_UNITS AND " ${unit} " MATCHES " ${subfolder} ")
                string(REGEX REPLACE " .*" "" group "${unit}")
            endif()
        endforeach()
        string(MAKE_C_IDENTIFIER "${group}" group)
        set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
        # The macros of windows.h must not reach other files.
        if(WIN32 AND source MATCHES "_windows[.]cpp$")
            set_source_files_properties("${source}" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
        endif()
    endforeach()
endfunction()

# ambilab_layer(<name> [<unit>...]) makes the current folder the library ambilab_<name>.
#
# Headers are included as "<name>/subject/file.hpp". The source root is on no include path: each layer exports
# a folder that holds only a link to itself, so an include against the direction of the layers fails to build.
function(ambilab_layer name)
    add_library(ambilab_${name} STATIC)
    ambilab_sources(ambilab_${name} "${CMAKE_CURRENT_SOURCE_DIR}" ${ARGN})
    set(root "${PROJECT_BINARY_DIR}/include/${name}")
    file(MAKE_DIRECTORY "${root}")
    file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${root}/${name}" RESULT failure SYMBOLIC)
    if(failure)
        # Windows lets few users make links. The layers' order then goes unchecked.
        set(root "${PROJECT_SOURCE_DIR}")
    endif()
    target_include_directories(ambilab_${name} PUBLIC "${root}")
endfunction()
