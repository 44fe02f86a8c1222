#include "ui/wizard/calibrated_set_up.hpp"

#include "measurement/filters/session_filters.hpp"
#include "ui/common/banner.hpp"
#include "ui/common/controls.hpp"
#include "ui/common/path_field.hpp"
#include "ui/wizard/session_model.hpp"

namespace ambilab::ui {

CalibratedSetUp::CalibratedSetUp(SessionModel& shared)
    : SetUpPage(shared), measurementForm(formGroup(tr("Measurement"), rightColumn)),
      filters(
          addField(measurementForm, tr("Filter set"),
                   new PathField(PathKind::openFile, filtersFilter(), tr("None: use theoretical filters")),
                   tr("It is copied into the session. The virtual lab's microphone needs none."))) {}

void CalibratedSetUp::enter(const lab::Step& entered) {
    if (!model.session().filters.empty())
        filters->setPath(model.folder()->path() / model.session().filters);
    SetUpPage::enter(entered);
}

bool CalibratedSetUp::commit() {
    return SetUpPage::commit() && messages->attempt([this] {
        lab::Session session = model.session();
        const std::optional<lab::Path> wanted = filters->path();
        if (wanted && *wanted != model.folder()->path() / session.filters)
            session = lab::withFiltersStored(*model.folder(), *wanted);
        else if (!wanted)
            session.filters.clear();
        if (session.filters != model.session().filters)
            model.save(session);
    });
}

} // namespace ambilab::ui
