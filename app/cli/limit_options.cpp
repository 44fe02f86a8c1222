#include "limit_options.hpp"

#include "measurement/catalogue/jobs.hpp"
#include "measurement/procedure/job.hpp"

#include <algorithm>

namespace ambilab::cli {

void LimitOptions::addTo(const Command& command) {
    for (const lab::Job* job : lab::allJobs())
        for (const lab::Limit& limit : job->limits().each)
            // Jobs may share a limit.
            if (!given.contains(limit.key))
                command.option(std::string(limit.option), given[limit.key],
                               fmt::format("{} [the session's, or {}]", limit.help,
                                           limit.usual ? fmt::format("{:g}", *limit.usual) : "no limit"));
}

void LimitOptions::applyTo(lab::LimitValues& limits) const {
    for (const auto& [key, value] : given)
        if (value)
            limits.insert_or_assign(std::string(key), *value);
}

void LimitOptions::applyTo(lab::Session& session) const {
    for (const lab::Job* job : lab::allJobs())
        for (const lab::Limit& limit : job->limits().each)
            if (const std::optional<double> value = given.at(limit.key)) {
                if (std::ranges::count(jobOf(session).limits().each, limit.key, &lab::Limit::key) == 0)
                    throw InputError("{} is no limit for a session of {}.", limit.option,
                                     session.job->spelling());
                requireRange(limit.option, *value, limit.range.low, limit.range.high);
            }
    applyTo(session.limits);
}

} // namespace ambilab::cli
