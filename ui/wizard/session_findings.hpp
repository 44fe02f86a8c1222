#pragma once

namespace ambilab::ui {

class Banner;
class FindingsView;
class SessionModel;

/// A view of findings whose buttons repair or accept them in the model's session. Failures go to `messages`.
FindingsView* sessionFindingsView(SessionModel& model, Banner* messages, int highest);

} // namespace ambilab::ui
