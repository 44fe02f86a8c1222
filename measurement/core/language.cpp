#include "measurement/core/language.hpp"

#include "dsp/core/error.hpp"

#include <QCoreApplication>
#include <QFile>
#include <QLocale>
#include <QStandardPaths>
#include <QTranslator>
#include <memory>

namespace ambilab::lab {
namespace {

constexpr auto translationVariable = "AMBILAB_TRANSLATION";

/// One catalogue serves all layers, so it knows nothing of the classes that Qt gives as contexts.
class Catalogue final : public QTranslator {
public:
    QString translate(const char*, const char* english, const char*, int count) const override {
        return QTranslator::translate("", english, nullptr, count);
    }
};

} // namespace

void useNamedTranslation() {
    setTranslator({});
    const QString file = qEnvironmentVariable(translationVariable);
    if (file.isEmpty())
        return;
    const auto catalogue = std::make_shared<Catalogue>();
    if (!catalogue->load(file))
        throw InputError("{}: This is not a compiled translation (.qm), so ambilab uses English.",
                         file.toStdString());
    if (QCoreApplication::instance() != nullptr)
        QCoreApplication::installTranslator(catalogue.get());
    setTranslator([catalogue](const std::string& english) {
        return catalogue->translate(nullptr, english.c_str(), nullptr, -1).toStdString();
    });
}

void nameInstalledTranslation() {
    if (qEnvironmentVariableIsSet(translationVariable))
        return;
    QStringList folders = QStandardPaths::standardLocations(QStandardPaths::GenericDataLocation);
    folders << QCoreApplication::applicationDirPath() + "/../share";
    for (const QString& folder : folders)
        if (QTranslator found; found.load(QLocale(), "ambilab", "_", folder + "/ambilab/translations")) {
            qputenv(translationVariable, QFile::encodeName(found.filePath()));
            return;
        }
}

} // namespace ambilab::lab
