#include "measurement/listening/headphones.hpp"

#include "dsp/listening/binaural.hpp"
#include "measurement/files/reference_calibration.hpp"
#include "measurement/files/sofa_file.hpp"
#include "measurement/filters/filter_stream.hpp"
#include "measurement/loudspeakers/layout_file.hpp"

namespace ambilab::lab {

namespace {

std::vector<dsp::Direction> directionsOf(VirtualLayout layout) {
    if (layout != VirtualLayout::thesis)
        return findLayoutPreset(spellingOf(layout))->directions();
    return {{Degrees{45}, Degrees{20}},
            {Degrees{135}, Degrees{-25}},
            {Degrees{-135}, Degrees{25}},
            {Degrees{-45}, Degrees{-20}}};
}

dsp::FilterMatrix filtersToEars(const HeadphoneSettings& settings, int order, Hertz rate) {
    if (settings.method == EarMethod::microphone || settings.method == EarMethod::stereo)
        return dsp::virtualPair(settings.aim,
                                settings.method == EarMethod::stereo ? settings.spread : Degrees{},
                                settings.patternCoefficient, order, rate);
    const dsp::Head head = dsp::resampled(readHead(settings.head.value_or(defaultHeadFile())), rate);
    return settings.method == EarMethod::magls
               ? dsp::magnitudeLeastSquares(head, order)
               : dsp::virtualLoudspeakers(head, directionsOf(settings.layout), order);
}

} // namespace

dsp::FilterMatrix headphoneFilters(const HeadphoneSettings& settings, int order, Hertz rate) {
    const dsp::FilterMatrix filters = filtersToEars(settings, order, rate);
    return settings.response
               ? dsp::chained(filters, dsp::headphoneEqualiser(
                                           readReferenceCalibration(*settings.response).response, rate))
               : filters;
}

Findings renderBinaural(const BinauralRequest& request, const std::function<void(double)>& report) {
    AudioReader reader(request.input);
    Findings warnings;
    const dsp::FilterMatrix ambix = matrixToAmbix(request.source, factsOf(reader), warnings);
    const int order = aboutFile(request.source.filters.value_or(request.input.front()),
                                [&] { return orderOfChannels(ambix.outputs()); });
    const dsp::FilterMatrix turn =
        dsp::gainMatrix(reader.rate(), ambix.outputs(),
                        dsp::harmonicRotation(dsp::Rotation::of(request.head).inverse(), order));
    filterIntoFile(
        reader,
        dsp::chained(dsp::chained(ambix, turn), headphoneFilters(request.headphones, order, reader.rate())),
        Tail::kept, request.output, request.samples, {}, report);
    return warnings;
}

} // namespace ambilab::lab
