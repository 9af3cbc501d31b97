#include "extractor/osm/unread_tally.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/util/utf8.hpp"

namespace sidestep {

void UnreadTally::add(Tags tags, std::string_view kind, OsmId id) {
    for (const auto& [key, value] : tags)
        add(UnreadValue{valid_utf8(key), valid_utf8(value), 1, fmt::format("{} {}", kind, id)});
}

void UnreadTally::add(const UnreadTally& later) {
    for (const auto& entry : later.values_) add(entry.second);
}

void UnreadTally::add(const UnreadValue& value) {
    const auto [entry, is_new] = values_.try_emplace({value.key, value.value}, value);
    if (!is_new) entry->second.count += value.count;
}

std::vector<UnreadValue> UnreadTally::most_frequent_first() const {
    std::vector<UnreadValue> values;
    values.reserve(values_.size());
    for (const auto& entry : values_) values.push_back(entry.second);
    std::ranges::stable_sort(values, std::greater{}, &UnreadValue::count);
    return values;
}

}  // namespace sidestep
