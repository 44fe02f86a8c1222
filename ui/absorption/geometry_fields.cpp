#include "ui/absorption/geometry_fields.hpp"

#include "dsp/core/error.hpp"
#include "ui/common/controls.hpp"

namespace ambilab::ui {

GeometryFields::GeometryFields(QFormLayout* rig, QFormLayout* site)
    : QObject(rig), sourceHeight(addField(rig, tr("Source height"), numberField(0.05, 20, 3, "m", 0.05),
                                          tr("From the sample's surface to the loudspeaker's front."))),
      microphoneHeight(addField(rig, tr("Microphone height"), numberField(1, 20000, 1, "mm"),
                                tr("From the sample's surface to the probe's centre."))),
      offset(addField(rig, tr("Source offset"), numberField(0, 20, 3, "m", 0.05),
                      tr("To one side, for oblique incidence."))) {
    offset->setSpecialValueText(tr("None: normal incidence"));
    if (site != nullptr) {
        nearestSurface = addField(site, tr("Nearest other surface"), numberField(0, 1000, 2, "m", 0.1),
                                  tr("From the probe, in the free field and over the sample."));
        nearestSurface->setSpecialValueText(tr("Unknown: detect reflections"));
    }
    onEdit({sourceHeight, microphoneHeight, offset, nearestSurface}, this, [this] { emit edited(); });
    setGeometry({});
}

void GeometryFields::askForHeights() {
    for (QDoubleSpinBox* height : {sourceHeight, microphoneHeight}) {
        height->setMinimum(0);
        height->setSpecialValueText(tr("Not given"));
        setQuietly(height, 0);
    }
}

dsp::SurfaceGeometry GeometryFields::geometry() const {
    if (sourceHeight->value() == 0 || microphoneHeight->value() == 0)
        throw InputError(
            "Enter the heights of the source and of the microphone at which these takes were made.");
    const auto unlessZero = [](const QDoubleSpinBox* field) {
        return field != nullptr && field->value() > 0 ? std::optional(Metres{field->value()}) : std::nullopt;
    };
    return {Metres{sourceHeight->value()}, millimetres(microphoneHeight->value()), Metres{offset->value()},
            std::nullopt, unlessZero(nearestSurface)};
}

void GeometryFields::setGeometry(const dsp::SurfaceGeometry& geometry) {
    setQuietly(sourceHeight, geometry.sourceHeight.value);
    setQuietly(microphoneHeight, geometry.microphoneHeight.value * 1000);
    setQuietly(offset, geometry.offset.value);
    if (nearestSurface != nullptr)
        setQuietly(nearestSurface, geometry.nearestSurface.value_or(Metres{}).value);
}

} // namespace ambilab::ui
