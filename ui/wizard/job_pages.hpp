#pragma once

#include "measurement/procedure/job.hpp"

#include <QString>

class QPainter;

namespace ambilab::ui {

class SessionModel;
class StepPage;

/// All that the wizard may ask of a job's part of the window. Each job's folder has one, in pages.cpp.
class JobPages {
public:
    JobPages() = default;
    virtual ~JobPages() = default;
    JobPages(const JobPages&) = delete;
    JobPages& operator=(const JobPages&) = delete;

    [[nodiscard]] virtual const lab::Job& job() const = 0;
    /// The wizard keeps one page for all steps of a kind, but one for each form.
    [[nodiscard]] virtual StepPage* makePage(const lab::Step& step, SessionModel& model) const = 0;
    /// Where the manual explains a step, as `showManual` takes it.
    [[nodiscard]] virtual QString manualSection(const lab::Step& step) const = 0;
    /// How to set things up for an acoustic take, on `sketch::sheet`.
    virtual void draw(QPainter& painter, const lab::Session& session,
                      const lab::Placement& placement) const = 0;
};

} // namespace ambilab::ui
