#include "measurement/register/register_search.hpp"

#include "measurement/core/text.hpp"
#include "measurement/register/register.hpp"
#include "measurement/session/session.hpp"

#include <QDate>
#include <algorithm>

namespace ambilab::lab {
namespace {

void requireStartOfDate(const std::string& text) {
    const QString given = QString::fromStdString(text);
    const auto isOfForm = [&](const char* form) { return QDate::fromString(given, form).isValid(); };
    if (!text.empty() && !isOfForm("yyyy") && !isOfForm("yyyy-MM") && !isOfForm("yyyy-MM-dd"))
        throw InputError("\"{}\" is not a date. Write it as 2031-05-24, 2031-05 or 2031.", text);
}

std::string searchedText(const RegisterEntry& e) {
    return lowerCase(fmt::format("{}\n{}\n{}\n{}\n{}\n{}\n{}\n{}\n{}\n{}\n{}\n{}\n{}\n{}", e.serial,
                                 e.issuedSerial, e.date(), e.job, e.customer, e.site, e.jobNumber, e.item,
                                 e.operatorName, e.microphone, e.recipe, e.batch, e.issue, e.folder));
}

} // namespace

RegisterEntries filtered(RegisterEntries entries, const RegisterFilter& filter) {
    requireStartOfDate(filter.from);
    requireStartOfDate(filter.to);
    std::vector<std::string> words = split(lowerCase(filter.words), " \t");
    std::erase(words, "");
    const std::string customer = lowerCase(filter.customer);
    const auto passes = [&](const RegisterEntry& entry) {
        if ((!filter.serial.empty() && !isSameSerial(entry.serial, filter.serial) &&
             !isSameSerial(entry.issuedSerial, filter.serial)) ||
            (!customer.empty() && lowerCase(entry.customer) != customer) ||
            (!filter.job.empty() && entry.job != filter.job) ||
            (filter.verdict && entry.verdict != filter.verdict) ||
            (filter.onlyFaults && entry.fault.empty()) || entry.time < filter.from ||
            entry.time.compare(0, filter.to.size(), filter.to) > 0)
            return false;
        const std::string text = words.empty() ? "" : searchedText(entry);
        return std::ranges::all_of(
            words, [&](const std::string& word) { return text.find(word) != std::string::npos; });
    };
    std::erase_if(entries, [&](const auto& entry) { return !passes(*entry); });
    return entries;
}

std::string sortingKey(std::string_view text) {
    constexpr std::size_t paddedDigits = 20;
    const std::string lower = lowerCase(text);
    std::string key;
    for (std::size_t at = 0; at < lower.size();) {
        const std::size_t digits = std::min(lower.find_first_not_of("0123456789", at), lower.size()) - at;
        if (digits > 0 && digits < paddedDigits)
            key.append(paddedDigits - digits, '0');
        const std::size_t taken = std::max<std::size_t>(digits, 1);
        key.append(lower, at, taken);
        at += taken;
    }
    return key;
}

} // namespace ambilab::lab
