#pragma once

#include <optional>
#include <span>

#include "profiles/tags/access_class.hpp"

namespace sidestep {

/// Reads `opening_hours` on ways, ferries and barriers, which are shut at other times.
class OpeningHoursReader {
public:
    explicit OpeningHoursReader(KeyTable& keys);

    AccessResult read(const TagSet& tags, bool is_way, Direction direction) const {
        return read_own(tags, {&hours_key_, 1}, is_way, direction).value_or(AccessResult{});
    }
    /// Reads the first of `keys`, such as `opening_hours:psv`, that the object has.
    std::optional<AccessResult> read_own(const TagSet& tags, std::span<const KeyId> keys, bool is_way,
                                         Direction direction) const {
        for (const KeyId key : keys)
            if (const KnownTag* tag = tags.find(key, direction)) return read_tag(tags, *tag, is_way);
        return std::nullopt;
    }

private:
    AccessResult read_tag(const TagSet& tags, const KnownTag& tag, bool is_way) const;
    bool are_hours_of_passage(const TagSet& tags, bool is_way) const;

    KeyId hours_key_;
    KeyId barrier_key_;
    KeyId highway_key_;
    KeyId route_key_;
    /// The keys of places that may share a way with a road, such as a market.
    std::vector<KeyId> business_keys_;
};

}  // namespace sidestep
