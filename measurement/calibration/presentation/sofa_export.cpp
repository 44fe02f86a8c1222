#include "measurement/calibration/presentation/sofa_export.hpp"

#include "dsp/calibration/equalisation.hpp"
#include "dsp/signal/minimum_phase.hpp"
#include "measurement/core/pending_output.hpp"
#include "measurement/core/text.hpp"
#include "measurement/core/version.hpp"
#include "measurement/files/json_forms.hpp"
#include "measurement/files/netcdf_file.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

namespace ambilab::lab {

namespace {

dsp::FilterMatrix measuredPulses(const PreparedTakes& prepared) {
    const dsp::FrequencyGrid& grid = prepared.takes.grid();
    dsp::Samples magnitudes(grid.bins());
    const dsp::BinRange covered = grid.binsIn(prepared.covered);
    for (std::size_t bin = 0; bin < magnitudes.size(); ++bin)
        magnitudes[bin] = std::sqrt(prepared.capsuleColour[std::clamp(bin, covered.first, covered.end - 1)]);
    const dsp::Spectrum colour = dsp::minimumPhase(magnitudes);

    // Outside the sweep the takes hold only noise. Above it they fade. Below it they go on as the model does,
    // and roll off as a capsule would: a near source's bass otherwise outlasts the file, and cutting it
    // spoils the rest.
    constexpr Hertz rollOff{50};
    dsp::SpectrumMatrix responses = prepared.takes.measured - prepared.takes.model;
    dsp::holdOutside(responses, prepared.covered);
    responses = std::move(responses) + prepared.takes.model;
    responses.scale([&](std::size_t bin, std::size_t, std::size_t) {
        const Complex s{0, grid.frequency(bin) / rollOff};
        return colour[bin] * s * s / (s * s + std::numbers::sqrt2 * s + 1.0) *
               dsp::smoothStep(10 * (1 - grid.frequency(bin) / prepared.covered.high));
    });
    const std::size_t taps = 2 * dsp::defaultTaps(grid.rate);
    return dsp::taperedFilters(responses, taps, taps / 4);
}

} // namespace

void writeResponsesAsSofa(const Session& session, const PreparedTakes& prepared, const Path& file) {
    const dsp::FilterMatrix pulses = measuredPulses(prepared);
    dsp::Samples responses;
    dsp::Samples sources;
    for (std::size_t take = 0; take < pulses.inputs(); ++take) {
        const dsp::Direction direction = prepared.takes.directions[take];
        sources.insert(sources.end(),
                       {std::fmod(direction.azimuth.value + 360, 360), direction.elevation.value,
                        session.distance.value_or(farAwayInSofa).value});
        for (std::size_t c = 0; c < pulses.outputs(); ++c)
            std::ranges::copy(pulses.filter(c, take), std::back_inserter(responses));
    }
    dsp::Samples receivers;
    std::vector<std::string> names;
    for (const dsp::Capsule& capsule : session.microphone.capsules) {
        receivers.insert(receivers.end(), {capsule.position().x, capsule.position().y, capsule.position().z});
        names.push_back(capsule.name);
    }

    PendingOutput output(file);
    aboutFile(file, [&] {
        NetcdfFile sofa(output.temporary(), responses.size() + sources.size());
        const std::string now = timestamp().substr(0, 19).replace(10, 1, " ");
        sofa.setAttributes(
            {{"Conventions", "SOFA"},
             {"Version", "1.0"},
             {"SOFAConventions", "GeneralFIR"},
             {"SOFAConventionsVersion", "1.0"},
             {"DataType", "FIR"},
             {"RoomType", "free field"},
             {"APIName", "ambilab"},
             {"APIVersion", programVersion()},
             {"AuthorContact", session.operatorName},
             {"Organization", ""},
             {"License", "No license provided, ask the author for permission"},
             {"Title", trimmed(session.microphone.name + " " + session.serial)},
             {"DateCreated", now},
             {"DateModified", now},
             {"Comment",
              fmt::format("{}Capsules {}. The wave reaches the centre at sample {}.{}{}",
                          session.isSimulated() ? simulatedInSofa : "", listed(names), pulses.delay(),
                          session.distance ? "" : " The source was far away; 100 m stands for that.",
                          prepared.referenceUsed ? "" : withoutReferenceInSofa)},
             {"AmbilabMicrophone", printJson(session.microphone)}});
        for (const auto& [name, size] :
             std::initializer_list<std::pair<char, std::size_t>>{{'I', 1},
                                                                 {'C', 3},
                                                                 {'E', 1},
                                                                 {'M', pulses.inputs()},
                                                                 {'R', pulses.outputs()},
                                                                 {'N', pulses.taps()}})
            sofa.addDimension(name, size);
        const NetcdfFile::Attributes cartesian{{"Type", "cartesian"}, {"Units", "metre"}};
        sofa.write("ListenerPosition", "IC", dsp::Samples(3), cartesian);
        sofa.write("EmitterPosition", "ECI", dsp::Samples(3), cartesian);
        sofa.write("ReceiverPosition", "RCI", receivers, cartesian);
        sofa.write("SourcePosition", "MC", sources,
                   {{"Type", "spherical"}, {"Units", "degree, degree, metre"}});
        sofa.write("Data.SamplingRate", "I", std::span(&session.rate.value, 1), {{"Units", "hertz"}});
        sofa.write("Data.Delay", "IR", dsp::Samples(pulses.outputs()));
        sofa.write("Data.IR", "MRN", responses);
        sofa.close();
    });
    output.commit();
}

} // namespace ambilab::lab
