#pragma once

#include <optional>
#include <vector>

#include "profiles/tags/access_result.hpp"
#include "profiles/tags/modes.hpp"

namespace sidestep {

/// Reads `oneway`, its exceptions such as `oneway:bus=no` and `psv:backward=yes`, and its conditions.
class OnewayReader {
public:
    OnewayReader(const Modes& modes, KeyTable& keys);

    /// The wrong way is barred.
    Verdict read(const TagSet& tags, Direction direction) const;

private:
    struct Level {
        KeyId oneway;
        std::optional<KeyId> access;
        bool is_own;
    };

    std::vector<Level> levels_;
    KeyFilter any_oneway_;
};

}  // namespace sidestep
