#pragma once

#include "measurement/procedure/step.hpp"

#include <QListWidget>

namespace ambilab::ui {

/// The steps and their states, under the headings of their groups.
class StepList : public QListWidget {
    Q_OBJECT

public:
    StepList();
    void showSteps(const std::vector<lab::Step>& steps, const lab::Session& session,
                   const lab::Findings& findings, const std::string& current);

signals:
    void stepChosen(const std::string& id);
};

} // namespace ambilab::ui
