#include "ui/absorption/drawing.hpp"
#include "ui/absorption/import_absorption_page.hpp"
#include "ui/absorption/pages.hpp"
#include "ui/absorption/simulation_page.hpp"
#include "ui/calibration/designer_page.hpp"
#include "ui/calibration/drawing.hpp"
#include "ui/calibration/filters_page.hpp"
#include "ui/calibration/history_page.hpp"
#include "ui/calibration/import_page.hpp"
#include "ui/calibration/pages.hpp"
#include "ui/calibration/production_page.hpp"
#include "ui/common/preferences.hpp"
#include "ui/listening/listen_page.hpp"
#include "ui/listening/render_page.hpp"
#include "ui/loudspeakers/decoder_page.hpp"
#include "ui/loudspeakers/pages.hpp"
#include "ui/materials/library_page.hpp"
#include "ui/project/new_project_page.hpp"
#include "ui/project/pages.hpp"
#include "ui/register/register_page.hpp"
#include "ui/reverberation_room/pages.hpp"
#include "ui/reverberation_room/reverberation_page.hpp"
#include "ui/room/drawing.hpp"
#include "ui/room/encode_page.hpp"
#include "ui/room/pages.hpp"
#include "ui/room/response_page.hpp"
#include "ui/room/synthesis_page.hpp"
#include "ui/shell/main_window.hpp"
#include "ui/tools/convert_page.hpp"
#include "ui/tools/rig_page.hpp"
#include "ui/tools/sweep_pages.hpp"
#include "ui/tube/import_tube_page.hpp"
#include "ui/tube/pages.hpp"
#include "ui/wizard/session_model.hpp"

#include <memory>
#include <stdexcept>

namespace ambilab::ui {

const JobPages& MainWindow::pagesFor(const lab::Session& session) {
    for (const JobPages* pages : {&calibrationPages(), &absorptionPages(), &tubePages(), &roomPages(),
                                  &reverberationRoomPages(), &projectPages(), &loudspeakerPages()})
        if (&pages->job() == session.job)
            return *pages;
    throw std::logic_error("a job has no pages");
}

template <class Page>
void MainWindow::showFormPage(const QString& manual) {
    closePage();
    auto* job = new Page;
    connect(job, &Page::backAsked, this, &MainWindow::showStart, Qt::QueuedConnection);
    if constexpr (requires { &Page::sessionAsked; })
        connect(job, &Page::sessionAsked, this, &MainWindow::openSession, Qt::QueuedConnection);
    if constexpr (requires { &Page::draftAsked; })
        connect(job, &Page::draftAsked, this, [this](const lab::Session& draft) {
            later([this, draft] { showWizard(std::make_unique<SessionModel>(draft, pagesFor(draft))); })();
        });
    setPage(job, {}, manual);
}

StartEntries MainWindow::jobs() {
    const auto session = [this](const JobPages& pages) {
        return later([this, &pages] { startSession(pages.job().fresh()); });
    };
    const auto open = [this](void (MainWindow::*opener)(const QString&), const QString& manual) {
        return later([this, opener, manual] { (this->*opener)(manual); });
    };
    return {
        .main =
            {{{tr("Calibrate a microphone"), tr("Guided sweeps that end in a filter set and a certificate."),
               session(calibrationPages())},
              drawCalibrationEmblem,
              &calibrationPages().job(),
              {{tr("Production"), tr("Calibrate unit after unit by a recipe."),
                open(&MainWindow::showFormPage<ProductionPage>, "reference/production#measuring-a-batch")},
               {tr("Import takes"), tr("Calibrate from takes made elsewhere."),
                open(&MainWindow::showFormPage<ImportPage>, "reference/calibrating#importing-takes")}}},
             {{tr("Measure absorption"),
               tr("A surface's absorption in situ, with an uncertainty for each band."),
               session(absorptionPages())},
              drawAbsorptionEmblem,
              &absorptionPages().job(),
              {{tr("Import absorption takes"), tr("From recordings made elsewhere."),
                open(&MainWindow::showFormPage<ImportAbsorptionPage>, "reference/absorption#from-files")}}},
             {{tr("Measure a room"),
               tr("Reverberation, speech intelligibility and echoes, and the treatment that it needs."),
               session(roomPages())},
              drawRoomEmblem,
              &projectPages().job(),
              {{tr("Advise on a room"), tr("From a survey to a treatment plan and the client's report."),
                open(&MainWindow::showFormPage<NewProjectPage>, "reference/advice")}}}},
        .allSessions = {tr("Register"), tr("Find, compare and reissue sessions."),
                        open(&MainWindow::showFormPage<RegisterPage>, "reference/production#the-register")},
        .tools = {
            {Icon::room,
             tr("Rooms and loudspeakers"),
             {{tr("Analyse a room's responses"), tr("From files made elsewhere."),
               open(&MainWindow::showFormPage<ResponsePage>, "reference/rooms#importing-responses")},
              {tr("Synthesise a response"), tr("From a shoebox or a list of arrivals."),
               open(&MainWindow::showFormPage<SynthesisPage>, "reference/rooms#synthesising-a-response")},
              {tr("Adjust loudspeakers"), tr("Locate, align and equalise them."),
               session(loudspeakerPages())},
              {tr("Design a decoder"), tr("For any layout, with AmbDec and IEM."),
               open(&MainWindow::showFormPage<DecoderPage>, "reference/rooms#decoding")}}},
            {Icon::list,
             tr("Materials"),
             {{tr("Measure in a tube"), tr("Absorption and impedance of small specimens."),
               session(tubePages())},
              {tr("Import tube takes"), tr("From recordings made elsewhere."),
               open(&MainWindow::showFormPage<ImportTubePage>, "reference/materials#impedance-tube")},
              {tr("Reverberation room"), tr("αs and ratings from two surveys."),
               open(&MainWindow::showFormPage<ReverberationPage>, "reference/materials#reverberation-room")},
              {tr("Material library"), tr("Compare methods and data sheets, and export."),
               open(&MainWindow::showFormPage<LibraryPage>, "reference/materials#the-library")}}},
            {Icon::recording,
             tr("Recordings"),
             {{tr("Convert recordings"), tr("From capsules to B-format."),
               open(&MainWindow::showFormPage<ConvertPage>, "reference/filters#the-converter")},
              {tr("Listen"), tr("Over headphones or loudspeakers."),
               open(&MainWindow::showFormPage<ListenPage>, "reference/listening")},
              {tr("Render a recording"), tr("To a binaural or a loudspeaker file."),
               open(&MainWindow::showFormPage<RenderPage>, "reference/listening#rendering-files")},
              {tr("Encode tracks"), tr("Put dry tracks into a room, or pan them."),
               open(&MainWindow::showFormPage<EncodePage>, "reference/rooms#encoding")}}},
            {Icon::microphone,
             tr("Microphones and filters"),
             {{tr("Compare two calibrations"), tr("See which capsule has drifted."),
               open(&MainWindow::showFormPage<HistoryPage>, "reference/calibrating#history")},
              {tr("View and export filters"), tr("Plot any filters, and export them."),
               open(&MainWindow::showFormPage<FiltersPage>, "reference/filters#exports")},
              {tr("Design an array"), tr("Try geometries; get filters from theory."),
               open(&MainWindow::showFormPage<DesignerPage>, "reference/calibrating#array-designer")}}},
            {Icon::rig,
             tr("The rig"),
             {{tr("Check the rig"), tr("Tone, inputs, loopback and aim."), later([this] { showRigCheck(); })},
              {tr("Write a sweep"), tr("A stimulus file for other equipment."),
               open(&MainWindow::showFormPage<WriteSweepPage>, "reference/calibrating#importing-takes")},
              {tr("Deconvolve a recording"), tr("From a sweep to impulse responses."),
               open(&MainWindow::showFormPage<DeconvolvePage>, "reference/calibrating#importing-takes")},
              {tr("Simulate absorption"), tr("Effects of geometry and mismatch."),
               open(&MainWindow::showFormPage<SimulationPage>, "reference/absorption#simulation")}}}}};
}

void MainWindow::showRigCheck() {
    // The old page must let go of the interface before the new one looks for it.
    closePage();
    auto* check = new RigPage(preferences::withLastSetUp(calibrationPages().job().fresh()));
    connect(check, &RigPage::backAsked, this, &MainWindow::showStart, Qt::QueuedConnection);
    setPage(check, {}, "reference/interfaces#checking-the-rig");
}

void MainWindow::showConverter(const QStringList& files) {
    showFormPage<ConvertPage>("reference/filters#the-converter");
    qobject_cast<ConvertPage*>(page)->enqueue(files);
}

} // namespace ambilab::ui
