include("${PROJECT_SOURCE_DIR}/cmake/QCustomPlot.cmake")

ambilab_layer(ui
    "common plot forms report rig wizard tools register shell"
    "calibration absorption tube materials room reverberation_room project loudspeakers listening")
set_target_properties(ambilab_ui PROPERTIES AUTOMOC ON)
target_compile_options(ambilab_ui PRIVATE ${AMBILAB_LIGHT_OPTIMISATION})
target_link_libraries(ambilab_ui
    PUBLIC ambilab_measurement Qt6::Widgets
    PRIVATE Qt6::PrintSupport ambilab_qcustomplot)

file(GLOB_RECURSE manual CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/docs/*.md" "${PROJECT_SOURCE_DIR}/docs/*.png")
qt_add_resources(ambilab_ui manual BASE "${PROJECT_SOURCE_DIR}" PREFIX / FILES ${manual})
qt_add_resources(ambilab_ui icon BASE "${PROJECT_SOURCE_DIR}/resources" PREFIX / FILES "${PROJECT_SOURCE_DIR}/resources/ambilab.png")
