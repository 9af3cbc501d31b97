#include <fmt/core.h>

#include "base/util/strings.hpp"
#include "profiles/tags/conditional.hpp"
#include "profiles/tags/respell.hpp"

namespace sidestep {
namespace {

/// Counts the lanes of one direction of a way.
class DirectionLanes {
public:
    DirectionLanes(const TagDraft& tags, Direction direction)
        : tags_{tags},
          side_{direction == Direction::forward ? "forward" : "backward"},
          other_side_{direction == Direction::forward ? "backward" : "forward"} {
        const std::string_view oneway = tags["oneway"];
        const bool is_implied =
            oneway.empty() && (tags["highway"].starts_with("motorway") ||
                               text::is_one_of(tags["junction"], {"roundabout", "circular"}));
        const bool is_forward = is_implied || text::is_one_of(oneway, {"yes", "1", "true"});
        is_oneway_ = is_forward || oneway == "-1";
        is_against_flow_ = is_oneway_ && is_forward != (direction == Direction::forward);
    }

    std::string_view side() const { return side_; }
    bool is_against_flow() const { return is_against_flow_; }

    /// The tag that counts the lanes for `mode`, and how many of them would take up this direction.
    std::pair<std::string_view, std::optional<int>> count_for(std::string_view mode,
                                                              std::string_view suffix) const {
        for (const std::string& key : {fmt::format("lanes:{}:{}{}", mode, side_, suffix),
                                       fmt::format("lanes:{}:{}{}", side_, mode, suffix)})
            if (tags_.has(key)) return {tags_[key], is_against_flow_ ? 1 : own_lanes()};
        // A count with no direction may be that of a contraflow lane.
        if (is_against_flow_ || (is_oneway_ && has_contraflow())) return {};
        return {tags_[fmt::format("lanes:{}{}", mode, suffix)],
                is_oneway_ ? own_lanes() : number_at("lanes")};
    }

    /// Whether a list such as `bus:lanes` designates every lane, and no other list says who else may use
    /// them.
    bool are_all_designated(std::string_view mode) const {
        const auto list_for = [&](std::string_view key) {
            const std::string_view own = tags_[fmt::format("{}:lanes:{}", key, side_)];
            return own.empty() && is_oneway_ && !is_against_flow_ && !has_contraflow()
                       ? tags_[fmt::format("{}:lanes", key)]
                       : own;
        };
        for (const char* key : {"access", "vehicle", "motor_vehicle", "motorcar"})
            if (!list_for(key).empty()) return false;
        const auto lanes = text::split(list_for(mode), '|');
        return !lanes.empty() && std::ranges::count(lanes, "designated") == std::ssize(lanes) &&
               (is_against_flow_ || own_lanes() == std::ssize(lanes));
    }

private:
    std::optional<int> number_at(std::string_view key) const { return text::parse<std::uint8_t>(tags_[key]); }

    std::optional<int> own_lanes() const {
        if (const auto own = number_at(fmt::format("lanes:{}", side_))) return own;
        const auto all = number_at("lanes");
        if (!all) return std::nullopt;
        const int directed = *all - number_at("lanes:both_ways").value_or(0);
        if (const auto others = number_at(fmt::format("lanes:{}", other_side_))) return directed - *others;
        if (is_oneway_) return directed;
        return directed == 2 ? std::optional{1} : std::nullopt;
    }

    bool has_contraflow() const {
        return std::ranges::any_of(tags_.all(), [](Tag tag) {
            return (text::is_one_of(tag.first, {"oneway:psv", "oneway:bus"}) && tag.second == "no") ||
                   (tag.first.starts_with("busway") && tag.second.starts_with("opposite"));
        });
    }

    const TagDraft& tags_;
    std::string_view side_;
    std::string_view other_side_;
    bool is_oneway_;
    bool is_against_flow_;
};

bool takes_all(std::string_view count, std::optional<int> all) {
    const auto reserved = text::parse<int>(count);
    return reserved && all > 0 && reserved >= all;
}

bool is_plainly_open(std::string_view access) {
    return text::is_one_of(access, {"yes", "designated", "permissive"});
}

/// Closes a direction to motor vehicles: always, or under `clauses`, or both. Access tags that say more win.
void close_to_others(TagDraft& tags, std::string_view side, bool is_always, const std::string& clauses) {
    for (const char* key : {"access", "vehicle", "motor_vehicle"})
        if ((tags.has(key) && !is_plainly_open(tags[key])) || tags.has(fmt::format("{}:{}", key, side)))
            return;
    for (const std::string_view mode : {"motor_vehicle", "motorcar", "hgv", "goods"}) {
        const std::string key = fmt::format("{}:{}", mode, side);
        if ((mode != "motor_vehicle" && !is_plainly_open(tags[mode])) || tags.has(key)) continue;
        if (is_always) tags.set(key, "no");
        if (clauses.empty()) continue;
        const std::string conditional = key + ":conditional";
        const std::string_view others =
            tags[tags.has(conditional) ? conditional : fmt::format("{}:conditional", mode)];
        tags.set(conditional, clauses + std::string{others});
    }
}

}  // namespace

void respell_bus_lanes(TagDraft& tags) {
    for (const Direction direction : {Direction::forward, Direction::backward}) {
        const DirectionLanes lanes{tags, direction};
        bool is_always = false;
        std::string clauses;
        for (const char* mode : {"psv", "bus", "taxi"}) {
            const auto [count, all] = lanes.count_for(mode, "");
            const bool is_reserved = takes_all(count, all) || lanes.are_all_designated(mode);
            bool is_ever_reserved = is_reserved;
            auto [timed_counts, timed_all] = lanes.count_for(mode, ":conditional");
            while (const auto clause = take_clause(timed_counts)) {
                const bool closes = takes_all(clause->value, timed_all);
                if (closes || is_reserved)
                    clauses += fmt::format("{} @ {}; ", closes ? "no" : "yes", clause->condition);
                is_ever_reserved = is_ever_reserved || (closes && !lanes.is_against_flow());
            }
            is_always = is_always || is_reserved;
            const std::string key = fmt::format("{}:{}", mode, lanes.side());
            if (is_ever_reserved && !tags.has(key) && (!tags.has(mode) || is_plainly_open(tags[mode])))
                tags.set(key, "designated");
        }
        if (!lanes.is_against_flow()) close_to_others(tags, lanes.side(), is_always, clauses);
    }
}

}  // namespace sidestep
