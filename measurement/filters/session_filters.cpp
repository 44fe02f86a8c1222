#include "measurement/filters/session_filters.hpp"

#include "measurement/filters/filter_set.hpp"

namespace ambilab::lab {

Session withFiltersStored(const SessionFolder& folder, const Path& filterSet) {
    const FilterSet set = readFilterSet(setFor(Purpose::measurement, folder.session().rate, filterSet));
    Session session = folder.session();
    session.filters = folder.store("filters", "set", [&](const Path& place) { writeFilterSet(place, set); });
    return session;
}

} // namespace ambilab::lab
