#include "measurement/core/notices.hpp"

#include "measurement/core/paths.hpp"

#include <mutex>
#include <vector>

namespace ambilab::lab {

namespace {

std::mutex listenersMutex;
std::vector<const NoticeListener*> noticeListeners;

} // namespace

void notify(Finding finding) {
    if (finding.take.empty())
        finding.take = FileInHand::current().string();
    const std::scoped_lock lock(listenersMutex);
    if (!noticeListeners.empty())
        noticeListeners.back()->receiver(finding);
}

NoticeListener::NoticeListener(std::function<void(const Finding&)> receive) : receiver(std::move(receive)) {
    const std::scoped_lock lock(listenersMutex);
    noticeListeners.push_back(this);
}

NoticeListener::~NoticeListener() {
    const std::scoped_lock lock(listenersMutex);
    std::erase(noticeListeners, this);
}

} // namespace ambilab::lab
