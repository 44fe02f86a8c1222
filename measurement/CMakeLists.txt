pkg_check_modules(PORTAUDIO REQUIRED IMPORTED_TARGET portaudio-2.0)
pkg_check_modules(SNDFILE REQUIRED IMPORTED_TARGET sndfile)

pkg_check_modules(NETCDF REQUIRED IMPORTED_TARGET netcdf)

ambilab_layer(measurement
    "core files present devices session"
    "takes procedure rig filters issuing listening virtual_equipment virtual_lab catalogue register"
    "calibration loudspeakers"
    "absorption tube materials"
    "room reverberation_room project")
target_link_libraries(ambilab_measurement
    PUBLIC ambilab_dsp
    PRIVATE Qt6::Core Qt6::Network PkgConfig::PORTAUDIO PkgConfig::SNDFILE PkgConfig::NETCDF
             Threads::Threads ${CMAKE_DL_LIBS})
if(WIN32)
    target_link_libraries(ambilab_measurement PRIVATE bcrypt)
else()
    pkg_check_modules(CRYPTO REQUIRED IMPORTED_TARGET libcrypto)
    target_link_libraries(ambilab_measurement PRIVATE PkgConfig::CRYPTO)
endif()
if(TARGET Qt6::SerialPort)
    target_link_libraries(ambilab_measurement PRIVATE Qt6::SerialPort)
    set_source_files_properties(devices/serial_port.cpp PROPERTIES COMPILE_DEFINITIONS AMBILAB_SERIAL_PORTS)
else()
    message(WARNING "Qt SerialPort is missing, so GRBL turntables and Razor head trackers cannot be used.")
endif()
pkg_check_modules(ALSA IMPORTED_TARGET alsa)
if(ALSA_FOUND)
    target_link_libraries(ambilab_measurement PRIVATE PkgConfig::ALSA)
    target_compile_definitions(ambilab_measurement PRIVATE AMBILAB_ALSA)
endif()
if(LINUX)
    # PipeWire puts its JACK beside the libraries, in a folder that the loader does not search.
    pkg_get_variable(libraries portaudio-2.0 libdir)
    target_link_libraries(ambilab_measurement PRIVATE Qt6::DBus)
    set_source_files_properties(devices/card_reservation.cpp PROPERTIES COMPILE_DEFINITIONS AMBILAB_DBUS)
    set_source_files_properties(devices/jack_library.cpp PROPERTIES
        COMPILE_DEFINITIONS AMBILAB_PIPEWIRE_JACK="${libraries}/pipewire-0.3/jack")
endif()
find_file(AMBILAB_KEMAR MIT_KEMAR_normal_pinna.sofa PATH_SUFFIXES share/libmysofa REQUIRED)
if(WIN32 OR APPLE)
    configure_file("${AMBILAB_KEMAR}" "${AMBILAB_PROGRAM_FOLDER}/MIT_KEMAR_normal_pinna.sofa" COPYONLY)
else()
    set_source_files_properties(files/sofa_file.cpp PROPERTIES COMPILE_DEFINITIONS AMBILAB_KEMAR="${AMBILAB_KEMAR}")
endif()
set_source_files_properties(core/version.cpp PROPERTIES COMPILE_DEFINITIONS AMBILAB_VERSION="${PROJECT_VERSION}")

file(GLOB presets CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/resources/microphones/*.json"
    "${PROJECT_SOURCE_DIR}/resources/layouts/*.csv" "${PROJECT_SOURCE_DIR}/resources/exports/*.jsfx")
qt_add_resources(ambilab_measurement presets BASE "${PROJECT_SOURCE_DIR}/resources" PREFIX / FILES ${presets})
