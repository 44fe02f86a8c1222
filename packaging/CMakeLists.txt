if(WIN32)
    # windows/package.sh adds the libraries.
    install(TARGETS ambilab ambilab-cli ambilab-audio DESTINATION .)
    install(FILES "${AMBILAB_PROGRAM_FOLDER}/MIT_KEMAR_normal_pinna.sofa" DESTINATION .)
    install(FILES "${PROJECT_SOURCE_DIR}/LICENSE" DESTINATION licences RENAME ambilab.txt)
    install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs" DESTINATION .)
    return()
elseif(APPLE)
    install(TARGETS ambilab BUNDLE DESTINATION .)
    return()
endif()

include(GNUInstallDirs)

# The three programs find each other by lying in one folder, and carry their resources within them.
install(TARGETS ambilab ambilab-cli ambilab-audio)
install(FILES ambilab.desktop DESTINATION "${CMAKE_INSTALL_DATADIR}/applications")
install(FILES ambilab.svg DESTINATION "${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps")
install(FILES org.ambilab.ambilab.metainfo.xml DESTINATION "${CMAKE_INSTALL_DATADIR}/metainfo")
install(FILES man/ambilab.1 man/ambilab-cli.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs/" TYPE DOC)
install(FILES "${PROJECT_SOURCE_DIR}/LICENSE" TYPE DOC RENAME copyright)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The ambilab project")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Calibrates Ambisonic microphones, and measures absorption, rooms and loudspeakers.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What is loaded while the programs run, and so does not show among their libraries.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, fonts-dejavu-core, fonts-wqy-microhei")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "pipewire-jack, ffmpeg")
include(CPack)
