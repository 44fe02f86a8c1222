#include "commands.hpp"
#include "measurement/absorption/report_text.hpp"
#include "measurement/catalogue/materials.hpp"
#include "measurement/catalogue/sessions.hpp"
#include "measurement/core/text.hpp"
#include "measurement/files/audio_file.hpp"
#include "measurement/files/text_file.hpp"
#include "measurement/materials/comparison.hpp"
#include "measurement/materials/data_sheet.hpp"
#include "measurement/materials/exports.hpp"
#include "measurement/materials/library.hpp"
#include "measurement/reverberation_room/decay_sources.hpp"
#include "measurement/reverberation_room/job.hpp"
#include "measurement/reverberation_room/report.hpp"
#include "measurement/session/lab_profile.hpp"
#include "measurement/session/session_folder.hpp"
#include "measurement/tube/import.hpp"
#include "measurement/tube/report.hpp"

namespace ambilab::cli {
namespace {

constexpr auto requireHelp = R"(What the sample must reach, as "class B", "NRC 0.7" or "250: 0.4")";

void addTube(const Command& command) {
    struct Arguments {
        lab::TubeFiles files;
        std::optional<lab::Path> sweep;
        std::optional<double> diameterMm;
        std::optional<double> sideMm;
        double spacingMm = 0;
        double distanceMm = 0;
        std::optional<SquareMetres> ratedArea;
        lab::Resolution resolution = lab::Resolution::third;
        std::vector<lab::Code> accept;
        lab::Path csv;
        std::optional<lab::Path> destination;
    };
    auto& a = command.arguments<Arguments>();
    a.files.sample.name = "Sample";
    command
        .option("--sample", a.files.specimens,
                "The take of a specimen, with the farther microphone on channel 1; several are averaged")
        .required();
    command.option("--sweep", a.sweep,
                   "The sweep that was played. Sweeps and noise are read alike, so it is optional");
    command.option("--straight", a.files.straight, "The calibration's take over an absorber");
    command.option("--exchanged", a.files.exchanged, "The same with the microphones exchanged");
    command.flag("--matched", a.files.tube.isMatched,
                 "The channels are already corrected for their mismatch");
    command.option("--empty", a.files.empty,
                   "The take of the empty tube, as a check and for the attenuation");
    command.flag("--moved", a.files.isMoved,
                 "One microphone was moved: takes come in pairs, far and near, with the loudspeaker's signal "
                 "on channel 2");
    command.option("--diameter-mm", a.diameterMm, "Inside a round tube");
    command.option("--side-mm", a.sideMm, "Inside a square one");
    command.option("--spacing-mm", a.spacingMm, "Between the microphones").required();
    command.option("--distance-mm", a.distanceMm, "From the sample's face to the nearer microphone")
        .required();
    command.option("--temperature", a.files.temperature, "Of the air, in °C [20, assumed]");
    command.option("--name", a.files.sample.name, "The sample's name [Sample]");
    command.option("--reaction", a.files.sample.reaction, "For the estimates at other angles [not known]");
    command.option("--require", a.files.sample.requirement, requireHelp);
    command.option("--rated-area", a.ratedArea, "The square metres for which αs is estimated [10.8]");
    command.option("--join", a.files.joined, "A session of this command, from another tube or spacing");
    command.option("--bands", a.resolution, "The bands of the CSV file [third]");
    addAcceptOption(command, a.accept);
    command.option("--csv", a.csv, "The table to write").required();
    command.option("-o,--output", a.destination,
                   "Also keep the measurement as a session, in this new folder");
    command.run([&a] {
        if (a.diameterMm.has_value() == a.sideMm.has_value())
            throw UsageError("Give either --diameter-mm or --side-mm.");
        a.files.tube.geometry = {a.sideMm ? dsp::TubeShape::square : dsp::TubeShape::round,
                                 millimetres(a.sideMm ? *a.sideMm : *a.diameterMm), millimetres(a.spacingMm),
                                 millimetres(a.distanceMm)};
        if (a.sweep)
            std::ignore = lab::readSweep(*a.sweep);
        if (a.destination)
            lab::requireRoomForSession(*a.destination);
        Progress progress;
        lab::CheckedSession loaded = lab::loadTube(a.files, progress);
        lab::TubeSettings& settings = lab::tubeSettings(loaded.session);
        settings.ratedArea = a.ratedArea.value_or(settings.ratedArea);
        lab::validateTubeSession(loaded.session);
        loaded.findings = checkAndAccept(loaded.session, loaded.analyses, a.accept);
        const lab::TubeResult result = lab::evaluateTube(loaded, progress);
        lab::writeText(a.csv, lab::tubeAsCsv(loaded.session, result, a.resolution));
        if (a.destination)
            lab::storeTube(loaded, *a.destination);
        const lab::Evaluation evaluation = lab::evaluationOf(loaded.session, result, {});
        printFindings(evaluation.findings);
        for (const lab::TubeSampleResult& sample : result.samples) {
            fmt::print("{}. Trusted: {}. {}\nFitted construction: {}.\n", lab::onOneLine(sample.name),
                       lab::trustedText(sample.thirds), lab::untrustedText(sample.thirds),
                       lab::fitText(sample.fit));
            if (sample.rating)
                fmt::print("Estimated ratings: {}; class {}.\n", lab::ratingsText(*sample.rating),
                           lab::classText(*sample.rating));
            fmt::print("The table's alpha is at normal incidence. {}\n", lab::estimatesText(sample));
        }
        printRequirements(evaluation);
        return exitDone;
    });
}

void addReverberationRoom(const Command& command) {
    struct Arguments {
        lab::Session session = lab::reverberationRoomJob().fresh();
        lab::Path empty;
        lab::Path withSample;
        std::optional<SquareMetres> area;
        std::vector<Celsius> temperatures;
        std::vector<RelativeHumidity> humidities;
        lab::Path csv;
        std::optional<lab::Path> destination;
    };
    auto& a = command.arguments<Arguments>();
    lab::ReverberationRoomSettings& settings = lab::reverberationRoomSettings(a.session);
    command
        .option("--empty", a.empty, "The empty room: a session, or a table of T with a column for each decay")
        .required();
    command.option("--with-sample", a.withSample, "The same with the sample in it").required();
    command.option("--volume", settings.volume, "Of the room, in cubic metres").required();
    command.option("--area", a.area, "Of the sample, in square metres");
    command.option("--objects", settings.objects, "In place of an area: the number of objects");
    for (const Command::Option& option :
         {command.option("--temperature", a.temperatures, "In °C, empty and with the sample, as 20,20.5"),
          command.option("--humidity", a.humidities, "In per cent, likewise")}) {
        option.commaSeparated();
        option.required();
    }
    command.option("--pressure", a.session.details.pressure, "Of the air, in kPa [101.325]");
    command.option("--name", settings.name, "The sample's name [Sample]");
    command.option("--require", settings.requirement, requireHelp);
    command.option("--csv", a.csv, "The table to write").required();
    command.option("-o,--output", a.destination,
                   "Also keep the measurement as a session, in this new folder");
    command.run([&a, &settings] {
        if (a.area.has_value() == settings.objects.has_value())
            throw UsageError("Give either --area or --objects.");
        if (a.temperatures.size() > 2 || a.humidities.size() > 2)
            throw UsageError(
                "--temperature and --humidity take one value, or two. Write decimals with a point.");
        settings.area = a.area.value_or(settings.area);
        settings.empty = {{}, a.temperatures.front(), a.humidities.front()};
        settings.withSample = {{}, a.temperatures.back(), a.humidities.back()};
        lab::validate(a.session);
        Progress progress;
        lab::readDecays(a.empty, settings.empty, progress);
        lab::readDecays(a.withSample, settings.withSample, progress);
        lab::validate(a.session);
        const lab::ReverberationResult result = lab::evaluateReverberationRoom(a.session);
        lab::writeText(a.csv, lab::reverberationAsCsv(a.session, result));
        if (a.destination)
            lab::createFilledSession(*a.destination, a.session, [](lab::SessionFolder&) {});
        const lab::Evaluation evaluation = lab::evaluationOf(a.session, result);
        printFindings(evaluation.findings);
        printTable(lab::reverberationTable(a.session, result), {});
        if (result.rating)
            fmt::print("Ratings: {}.\nClass: {}; its uncertainty allows {}.\n",
                       lab::ratingsText(*result.rating),
                       result.rating->value.absorberClass ? lab::likeliestClass(*result.rating) : "none",
                       lab::classText(*result.rating));
        printRequirements(evaluation);
        return exitDone;
    });
}

void addMaterials(const Command& command) {
    struct Arguments {
        std::optional<lab::Path> folder;
        std::vector<lab::Path> sessions;
        std::optional<lab::Path> sheet;
        std::vector<std::string> names;
        std::optional<double> price;
        std::optional<lab::MaterialFormat> format;
        std::optional<lab::Path> output;
    };
    auto& a = command.arguments<Arguments>();
    command.option("name", a.names, "The materials to compare, change or export [all]");
    command.option("--lab", a.folder, "The lab's folder, which holds the library [this computer's]");
    command.option("--add", a.sessions, "Add the samples of this session");
    command.option("--sheet", a.sheet, "Add the data sheet in this file to the one material that is named");
    command.option("--price", a.price, "Give that material a price for each square metre");
    command.option("--for", a.format, "The format to export");
    command.option("-o,--output", a.output, "The file to write");
    command.run([&a] {
        if (a.format.has_value() != a.output.has_value())
            throw UsageError("--for and -o go together.");
        if ((a.sheet || a.price) && a.names.size() != 1)
            throw UsageError("--sheet and --price need the name of one material.");
        const lab::Path folder = a.folder ? *a.folder : lab::labFolder(lab::readLabProfile());
        std::vector<lab::Material> added;
        Progress progress;
        for (const lab::Path& session : a.sessions)
            std::ranges::move(lab::aboutFile(session,
                                             [&] {
                                                 return lab::materialsOf(lab::loadAndCheck(session, progress),
                                                                         progress);
                                             }),
                              std::back_inserter(added));
        if (a.sheet || a.price)
            added.push_back({.name = a.names.front(), .price = a.price});
        if (a.sheet) {
            const std::string text = lab::readText(*a.sheet);
            added.back().curves = {lab::aboutFile(*a.sheet, [&] { return lab::parseDataSheet(text); })};
        }
        for (const lab::Material& material : added)
            lab::addToLibrary(folder, material);

        const std::vector<lab::Material> library = lab::readLibrary(folder);
        std::vector<lab::Material> chosen = a.names.empty() ? library : std::vector<lab::Material>{};
        for (const std::string& name : a.names)
            chosen.push_back(lab::materialNamed(library, name));
        if (a.format)
            lab::writeText(*a.output, lab::exportMaterials(chosen, *a.format));
        if (a.names.empty() || a.format) {
            printTable(lab::libraryTable(chosen), {});
            return exitDone;
        }
        for (const lab::Material& material : chosen)
            for (const lab::AlphaKind kind : {lab::AlphaKind::normal, lab::AlphaKind::sabine})
                if (const lab::MaterialComparison comparison = lab::compareCurves(material, kind);
                    !comparison.table.rows.empty()) {
                    fmt::print("{}\n", lab::onOneLine(comparison.table.title));
                    printTable(comparison.table, {});
                    fmt::print("{}\n\n", comparison.conclusion);
                }
        return exitDone;
    });
}

} // namespace

void addMaterialCommands(const Command& program) {
    addTube(program.add("tube", "Find a sample's absorption from an impedance tube's recordings"));
    addReverberationRoom(
        program.add("reverberation-room", "Find a sample's αs from two sets of reverberation times"));
    addMaterials(program.add("materials", "List, add to, compare and export the lab's materials"));
}

} // namespace ambilab::cli
