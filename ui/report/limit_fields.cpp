#include "ui/report/limit_fields.hpp"

#include "measurement/procedure/job.hpp"
#include "measurement/procedure/session_report.hpp"
#include "ui/common/controls.hpp"
#include "ui/report/detail_controls.hpp"

#include <QLineEdit>
#include <QVBoxLayout>

namespace ambilab::ui {

LimitFields::LimitFields(const lab::Limits& ofJob) {
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    if (ofJob.each.empty())
        return;
    QFormLayout* form = formGroup(qt(translated(ofJob.heading)), column);
    for (const lab::Limit& limit : ofJob.each) {
        QDoubleSpinBox* field = addField(form, qt(translated(limit.title)),
                                         numberField(limit.range.low, limit.range.high, limit.decimals,
                                                     qt(std::string(limit.unit)), limit.step,
                                                     limit.usual.value_or(limit.range.low)));
        if (!limit.usual)
            field->setSpecialValueText(tr("No limit"));
        rows.push_back({limit, field, field->value()});
    }
}

LimitFields::LimitFields(const lab::Session& session) : LimitFields(lab::jobOf(session).limits()) {
    if (lab::jobOf(session).agreedLimits(session))
        reason = addField(findChild<QFormLayout*>(), tr("Reason for looser limits"),
                          openField(tr("Needed to go beyond the recipe; the certificate shows it")));
}

void LimitFields::showSession(const lab::Session& session) {
    if (reason != nullptr)
        reason->setText(qt(session.limitsReason));
    const lab::ReportSettings settings{.limits = session.limits};
    for (Row& each : rows) {
        each.field->setValue(settings.valueOf(each.limit).value_or(each.limit.range.low));
        each.shown = each.field->value();
    }
}

void LimitFields::applyTo(lab::Session& session) const {
    for (const auto& [limit, field, shown] : rows) {
        if (field->value() == shown)
            continue;
        session.limits.erase(std::string(limit.key));
        if (field->value() != limit.usual.value_or(limit.range.low))
            session.limits.emplace(limit.key, field->value());
    }
    if (reason == nullptr)
        return;
    session.limitsReason = lab::loosenedLimits(session, session.limits).empty() ? "" : textIn(reason);
    lab::requireReasonForLimits(session);
}

} // namespace ambilab::ui
