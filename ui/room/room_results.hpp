#pragma once

#include "measurement/room/survey.hpp"
#include "ui/wizard/results_page.hpp"

#include <functional>
#include <memory>

class QComboBox;

namespace ambilab::ui {

class ReflectionExplorer;
class SurfacesView;
class TableView;

/// The survey as a whole, and each position's decay, reflections and parameters.
class RoomResults : public ResultsPage {
    Q_OBJECT
public:
    explicit RoomResults(SessionModel& shared);
    void enter(const lab::Step& /*step*/) override { recompute(); }

protected:
    void compute() override;
    void forget() override;
    std::vector<Remedy> remediesFor(const lab::FindingGroup& group) override;

private:
    [[nodiscard]] std::size_t index() const;
    [[nodiscard]] std::vector<lab::Chart> overview() const;
    [[nodiscard]] std::vector<Figure> headlineFigures() const;
    QWidget* makeActions();
    void showSurvey();
    void showPosition();
    void choosePhoto();
    void turnPhoto(Degrees azimuth);
    /// Asks for a file, and has `write` make it in the background.
    void save(const QString& filter, const QString& name,
              const std::function<lab::Findings(const lab::Path&)>& write);

    std::shared_ptr<lab::Survey> survey;
    QComboBox* position;
    QComboBox* bands;
    QComboBox* beside;
    TableView* positionsView;
    TableView* meansView;
    TableView* parametersView;
    ReflectionExplorer* explorer;
    SurfacesView* surfaces;
    QWidget* exports = nullptr;
    BackgroundTask saving;
};

} // namespace ambilab::ui
