find_package(QCustomPlotQt6 REQUIRED)

ambilab_layer(ui)
set_target_properties(ambilab_ui PROPERTIES AUTOMOC ON)
target_link_libraries(ambilab_ui
    PUBLIC ambilab_measurement Qt6::Widgets
    PRIVATE Qt6::PrintSupport QCustomPlotQt6::QCustomPlotQt6)
