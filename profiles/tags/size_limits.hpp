#pragma once

#include <span>
#include <string>
#include <vector>

#include "profiles/tags/access_result.hpp"
#include "profiles/tags/tag_set.hpp"

namespace sidestep {

/// One entry of a profile's `[size_limits]`.
struct SizeLimitRule {
    Dimension dimension;
    /// The keys to read, such as `maxheight` and `maxheight:physical`.
    std::vector<std::string> keys;
    /// The limit assumed where the value is vague or unreadable.
    double if_unclear;
};

/// Reads size limits. The lowest limit counts, even if it is only for one lane or for some hours.
class SizeLimitReader {
public:
    /// Reads each key with each of `suffixes`, such as "" or ":hgv". With `honours_exemptions`, a limit that
    /// exempts destination traffic makes the road `no_through` instead.
    SizeLimitReader(std::span<const SizeLimitRule> rules, std::span<const std::string> suffixes,
                    bool honours_exemptions, KeyTable& keys);

    AccessResult read(const TagSet& tags, Direction direction) const;

private:
    struct Key {
        KeyId id;
        Dimension dimension;
        double if_unclear;
    };

    AccessResult read_key(const Key& key, const TagSet& tags, Direction direction) const;

    std::vector<Key> keys_;
    KeyFilter any_key_;
    bool honours_exemptions_;
};

}  // namespace sidestep
