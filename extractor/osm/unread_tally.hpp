#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "extractor/osm/report.hpp"
#include "profiles/tags/readings.hpp"

namespace sidestep {

/// Counts the values that could not be read, and remembers where each was first seen.
class UnreadTally {
public:
    /// `kind` is "node", "way" or "relation".
    void add(Tags tags, std::string_view kind, OsmId id);
    void add(const UnreadTally& later);

    std::vector<UnreadValue> most_frequent_first() const;

private:
    void add(const UnreadValue& value);

    std::map<std::pair<std::string, std::string>, UnreadValue> values_;
};

}  // namespace sidestep
