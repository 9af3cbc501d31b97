#pragma once

#include <span>
#include <string>
#include <vector>

#include "profiles/tags/lanes.hpp"
#include "profiles/tags/vehicle_kind.hpp"

namespace sidestep {

/// One key of a profile's `[size_limits]`.
struct SizeLimitRule {
    Dimension dimension;
    std::string key;
    /// The limit assumed where the value is vague or unreadable.
    double if_unclear;
    /// The limit is the tag's value times this.
    double factor = 1;
    /// Whether the key measures a way, as `width` does, and is not a sign. It then counts only on ways, and
    /// only with a plausible value.
    bool is_measurement = false;
};

/// Reads the size limits of one access class.
///
/// The most specific variant of a key counts, such as `maxweight:hgv`. A limit for some hours also applies
/// when the time is unknown. Where limits differ by lane, the highest in an open lane counts.
class SizeLimitReader {
public:
    SizeLimitReader(std::span<const SizeLimitRule> rules, const Modes& modes, KeyTable& keys);

    AccessResult read(const TagSet& tags, bool is_way, Direction direction, bool has_trailer) const;
    /// Returns false only if a trailer changes nothing.
    bool may_depend_on_trailer(const TagSet& tags, Direction direction) const;

private:
    struct Key {
        SizeLimitRule rule;
        /// The variant for each mode, the most specific first, and then the plain key.
        std::vector<KeyId> variants;
        /// The variants such as `maxweight:destination`.
        std::vector<KeyId> for_destination;
        /// The variant for articulated trucks, which comes before all others, if the class has them.
        std::optional<KeyId> articulated;
        /// Whether it binds only with a trailer, as `maxweight:trailer` does.
        bool needs_trailer = false;
    };
    struct Limits;

    void add_key(Key key);
    AccessResult read_signs(const Key& key, const VehicleKind& kind, const TagSet& tags,
                            Direction direction) const;
    void read_variant(const Key& key, KeyId id, bool can_free, const VehicleKind& kind, const TagSet& tags,
                      Direction direction, Limits& limits) const;
    std::optional<double> best_lane(const KnownTag& tag, Dimension dimension, const TagSet& tags,
                                    Direction direction) const;

    /// Without a trailer, and with one.
    std::array<VehicleKind, 2> kinds_;
    LaneReader lanes_;
    std::vector<Key> keys_;
    KeyFilter any_key_;
    KeyFilter trailer_keys_;
};

}  // namespace sidestep
