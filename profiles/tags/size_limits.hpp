#pragma once

#include <span>
#include <string>
#include <vector>

#include "profiles/tags/access_result.hpp"
#include "profiles/tags/tag_set.hpp"

namespace sidestep {

struct SizeLimitRule {
    Dimension dimension;
    /// Such as `maxheight` and `maxheight:physical`.
    std::vector<std::string> keys;
    /// The limit that stands in for a vague or unreadable one.
    double if_unclear;
};

/// Reads size limits. The lowest holds, whether it is for one lane or all, some hours or all.
class SizeLimitReader {
public:
    /// Reads each key with each of `suffixes`, such as "" or ":hgv". With `spares_addresses`, a limit that
    /// exempts destination traffic makes the road `no_through` instead.
    SizeLimitReader(std::span<const SizeLimitRule> rules, std::span<const std::string> suffixes,
                    bool spares_addresses, KeyTable& keys);

    Verdict read(const TagSet& tags, Direction direction) const;

private:
    struct Key {
        KeyId id;
        Dimension dimension;
        double if_unclear;
    };

    Verdict read_key(const Key& key, const TagSet& tags, Direction direction) const;

    std::vector<Key> keys_;
    KeyFilter any_key_;
    bool spares_addresses_;
};

}  // namespace sidestep
