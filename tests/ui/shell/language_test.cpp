#include "measurement/core/language.hpp"
#include "measurement/files/text_file.hpp"
#include "support/programs.hpp"
#include "ui/plot/chart_view.hpp"
#include "ui/shell/main_window.hpp"
#include "ui/window_fixture.hpp"

#include <QAbstractButton>
#include <QComboBox>
#include <QLabel>
#include <QRegularExpression>

namespace ambilab::test::language_test {
namespace {

/// Makes a language that puts every text of the catalogue between « and », the way a translator would.
class Language : public Window {
protected:
    Language() {
        const Outcome made =
            shell(scratch / ".",
                  "'/" + projectFile("packaging/extract_messages.sh").relative_path().generic_string() +
                      R"(' all.pot &&
            sed -i s/CHARSET/UTF-8/ all.pot && msgen all.pot | msgfilter --keep-header -o all.po sed -z 's/^/«/; s/$/»/' &&
            /usr/lib/qt6/bin/lconvert -i all.po -o all.qm)");
        EXPECT_EQ(made.status, 0) << made.err;
        qputenv("AMBILAB_TRANSLATION", (scratch / "all.qm").string().c_str());
        lab::useNamedTranslation();
        restart();
    }
    ~Language() override {
        window.reset();
        qunsetenv("AMBILAB_TRANSLATION");
        lab::useNamedTranslation();
    }

    /// Texts on the page that hold two words in a row which no translation has touched.
    QStringList englishLeft() {
        QStringList texts;
        for (const QLabel* label : window->findChildren<QLabel*>())
            texts << label->text();
        for (const QAbstractButton* button : window->findChildren<QAbstractButton*>())
            texts << button->text();
        for (const QComboBox* choice : window->findChildren<QComboBox*>())
            for (int n = 0; n < choice->count(); ++n)
                texts << choice->itemText(n);
        for (const ui::ChartView* view : charts()) {
            texts << QString::fromStdString(view->chart().title);
            for (const lab::Series& series : view->chart().series)
                texts << QString::fromStdString(series.name);
        }
        const QRegularExpression words("[A-Za-z]{2} [a-z]{2}");
        texts.removeIf([&](const QString& text) { return text.contains("«") || !text.contains(words); });
        return texts;
    }
};

TEST_F(Language, EveryPageSpeaksIt) {
    forEachJob([&](const QString& job) {
        EXPECT_EQ(englishLeft().join(" | ").toStdString(), "") << job.toStdString();
    });
}

TEST_F(Language, StepsResultsAndReportsSpeakIt) {
    const Path session = scratch / "session";
    std::filesystem::copy(fixture("session-1"), session, std::filesystem::copy_options::recursive);
    window->openSession(session);
    clickEntry("«Results and export»");
    waitForResult();
    EXPECT_EQ(englishLeft().join(" | ").toStdString(), "");
    EXPECT_THAT(charts().front()->chart().title, testing::StartsWith("«"));

    cli({"report", session.string(), "-o", (scratch / "report.html").string()});
    EXPECT_THAT(lab::readBytes(scratch / "report.html"), testing::HasSubstr("«Certificate of calibration»"));
}

TEST_F(Language, ErrorsSpeakItAndABrokenTranslationGivesWay) {
    EXPECT_THAT([] { requireRange("The temperature", 3, 0, 1); },
                testing::ThrowsMessage<InputError>(testing::StartsWith("««The temperature» is 3;")));
    setTranslator([](const std::string&) { return "{7} {"; });
    EXPECT_EQ(tr("Position {}", 2), "Position 2");
}

} // namespace
} // namespace ambilab::test::language_test
