#include "profiles/tags/lanes.hpp"

namespace sidestep {

LaneReader::LaneReader(const Modes& modes, KeyTable& keys) : oneway_key_{keys.intern("oneway")} {
    for (const std::string& name : modes.names) access_keys_.push_back(keys.intern(name));
    access_keys_.push_back(keys.intern("access"));
    for (const char* mode : {"bus", "psv", "taxi", "bicycle", "hov"})
        if (!modes.has(mode)) other_keys_.push_back(keys.intern(mode));
}

std::optional<Direction> LaneReader::flow_of(const TagSet& tags, KeyId key) {
    const KnownTag* tag = tags.find_or_implied(key, Direction::forward);
    if (tag != nullptr && text::is_one_of(tag->value(), {"yes", "1", "true"})) return Direction::forward;
    if (tag != nullptr && text::is_one_of(tag->value(), {"-1", "reverse"})) return Direction::backward;
    return std::nullopt;
}

bool LaneReader::is_for_one_direction(const TagSet& tags, const KnownTag& lanes) const {
    return lanes.direction || flow_of(tags, oneway_key_);
}

bool LaneReader::is_open(const TagSet& tags, Direction direction, std::size_t lane) const {
    const auto value_of = [&](KeyId key) {
        const KnownTag* tag = tags.find(key, direction, TagForm::lanes);
        std::string_view values = tag != nullptr ? tag->value() : "";
        for (std::size_t skipped = 0; skipped < lane && !values.empty(); ++skipped) take_item(values, "|");
        return take_item(values, "|");
    };
    for (const KeyId key : access_keys_)
        if (const std::string_view value = value_of(key); !value.empty())
            return text::is_one_of(value, {"yes", "designated", "permissive"});
    return std::ranges::none_of(other_keys_, [&](KeyId key) { return value_of(key) == "designated"; });
}

bool LaneReader::side_serves(const TagSet& tags, bool is_left, KeyId own_oneway, Direction direction) const {
    if (tags.find(own_oneway, direction) != nullptr)
        return flow_of(tags, own_oneway).value_or(direction) == direction;
    if (const auto flow = flow_of(tags, oneway_key_)) return *flow == direction;
    return (is_left == tags.territory().drives_on_left) == (direction == Direction::forward);
}

}  // namespace sidestep
