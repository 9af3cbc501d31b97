#pragma once

#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "profiles/tags/access_result.hpp"
#include "profiles/tags/modes.hpp"

namespace sidestep {

/// What each value of an access tag means.
using AccessValues = std::vector<std::pair<std::string, Restraint>>;

/// Reads `access`, `vehicle`, `hgv` and their kin for one traveller.
///
/// The most specific key wins, a list is as open as its most open item, and an unknown value passes the
/// question to the next key up. What an implied tag closes is barred, unless a real tag opens it.
class AccessReader {
public:
    AccessReader(const Modes& modes, const AccessValues& values, KeyTable& keys);

    Verdict read(const TagSet& tags, Direction direction) const;

private:
    struct Level {
        KeyId key;
        bool is_own;
    };

    std::optional<Restraint> parse(std::string_view list) const;
    std::optional<Restraint> tagged(const TagSet& tags, KeyId key, Direction direction) const;
    Verdict with_conditions(Restraint usual, std::span<const Level> levels, const TagSet& tags,
                            Direction direction) const;

    std::vector<Level> levels_;
    KeyFilter any_level_;
    AccessValues values_;
};

}  // namespace sidestep
