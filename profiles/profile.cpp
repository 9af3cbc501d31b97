#include "profiles/profile.hpp"

#include <xxhash.h>

#include <filesystem>

#include "core/util/error.hpp"
#include "core/util/strings.hpp"
#include "profiles/driving_side.hpp"
#include "profiles/rules/costs.hpp"
#include "profiles/rules/implications.hpp"
#include "profiles/settings/resolve.hpp"
#include "profiles/tags/description.hpp"
#include "profiles/tags/scan.hpp"
#include "profiles/vehicles/labeller.hpp"

namespace sidestep {
namespace {

constexpr std::array each_direction{Direction::forward, Direction::backward};

enum class DrivingSide : std::uint8_t { by_place, left, right };

DrivingSide read_driving_side(const Setting* side) {
    constexpr std::array<std::string_view, 3> names{"auto", "left", "right"};
    return id_at<DrivingSide>(side != nullptr ? side->as_choice("driving side", names) : 0);
}

std::string read_step_mode(const Setting& mode) {
    constexpr std::array<std::string_view, 3> names{"driving", "cycling", "walking"};
    return std::string{names[mode.as_choice("mode", names)]};
}

/// Chooses the finest unit of time in which a route across a continent still fits a `Weight`.
std::uint32_t ticks_per_second_at(double top_speed) {
    return top_speed >= 50 ? 1000 : top_speed >= 12 ? 200 : 50;
}

std::string name_as_requested(std::string_view name) {
    std::string url_name = text::lower_case(without_blanks(name));
    std::ranges::replace(url_name, ' ', '_');
    return url_name;
}

}  // namespace

struct Profile::Compiled {
    Compiled(const Setting& settings, std::span<const Preset> presets)
        : implications{settings.table("implies"), keys},
          not_roads{settings.table("not_roads"), keys},
          classes{settings, presets, keys},
          labeller{settings, classes, presets, keys},
          ways{settings, presets.front().modes, keys},
          nodes{settings.table("delays"), keys},
          turns{settings.table("turns")},
          side{read_driving_side(settings.find("driving_side"))} {
        const std::string text = settings.canonical_text();
        fingerprint = fmt::format("{:016x}", XXH3_64bits(text.data(), text.size()));
    }

    KeyTable keys;
    Implications implications;
    AnyCondition not_roads;
    AccessClasses classes;
    Labeller labeller;
    WayCosts ways;
    NodeDelays nodes;
    TurnPenalties turns;
    DrivingSide side;
    std::string fingerprint;
};

Profile Profile::load(const std::string& name_or_path) { return {load_settings(name_or_path), name_or_path}; }

Profile Profile::parse(std::string_view text, const std::string& path) {
    return {resolve_settings(text, path), path};
}

Profile::Profile(const Setting& settings, const std::string& path) {
    settings.expect_keys(
        {"extends",       "mode",       "continue_straight", "driving_side",   "top_speed",
         "speeds",        "speed_caps", "speed_limits",      "weight_factors", "boarding_times",
         "delays",        "turns",      "pushing",           "not_roads",      "access",
         "ignore_access", "implies",    "size_limits",       "labels",         "vehicles"});
    compiled_ = std::make_shared<const Compiled>(settings, read_presets(settings));
    flags_used_ = compiled_->labeller.flags_used();
    catalog_.profile = std::filesystem::path{path}.stem().string();
    catalog_.mode = read_step_mode(settings.require("mode"));
    const bool weight_is_time = compiled_->ways.weight_is_time() && compiled_->turns.weight_is_time();
    catalog_.weight_name = weight_is_time ? "duration" : "routability";
    catalog_.continue_straight = settings.bool_or("continue_straight", true);
    catalog_.ticks_per_second = ticks_per_second_at(compiled_->ways.top_speed());
    catalog_.labels = compiled_->labeller.labels();
    catalog_.vehicles = compiled_->labeller.vehicles();
}

const std::string& Profile::fingerprint() const { return compiled_->fingerprint; }

Labels Profile::add_label(std::string_view name, std::string_view description) {
    const std::string url_name = name_as_requested(name);
    if (!is_url_safe(url_name))
        throw Error{R"(the label "{}" goes into URLs, so use only a-z, 0-9, _ and -)", name};
    if (!catalog_.find_label(url_name)) {
        if (flags_used_ == Flags::capacity)
            throw Error{R"(no room for the label "{}": all {} flags are taken; use fewer labels)", name,
                        Flags::capacity};
        catalog_.labels.push_back({url_name, std::string{description}});
        for (Vehicle& vehicle : catalog_.vehicles) vehicle.label_flags.push_back(Flags::only(flags_used_));
        ++flags_used_;
    }
    const std::size_t label = *catalog_.find_label(url_name);
    Flags flags;
    for (const Vehicle& vehicle : catalog_.vehicles) flags |= vehicle.label_flags[label];
    return Labels{flags};
}

std::optional<WayReading> Profile::read_way(Tags tags, UnreadTags& unread) const {
    const Compiled& rules = *compiled_;
    if (!rules.ways.may_be_road(tags)) return std::nullopt;
    TagSet known{rules.keys, tags, unread};
    const auto default_speed = rules.ways.default_speed(known);
    if (!default_speed || rules.not_roads.holds(known, Subject::way, Direction::forward)) return std::nullopt;
    rules.implications.apply(known, Subject::way);

    WayReading reading;
    describe_way(tags, reading);
    const auto by_tags = rules.labeller.of_tags(known, Subject::way);
    for (const Direction direction : each_direction) {
        const AccessClasses::Results results = rules.classes.evaluate(known, Subject::way, direction);
        const auto labels = rules.labeller.of_access(results);
        if (!labels) continue;
        TravelMode& mode = reading.way.mode[index(direction)];
        if (mode == TravelMode::ordinary && results.front().has(AccessLevel::pushing))
            mode = TravelMode::pushing;
        Passage& passage = reading.passages[index(direction)];
        passage = rules.ways.passage(known, direction, mode, *default_speed);
        passage.labels = join(*labels, by_tags[index(direction)]);
    }
    if (std::ranges::none_of(reading.passages, &Passage::is_open)) return std::nullopt;
    reading.boarding_time = rules.ways.boarding_time(known);
    if (!reading.way.is_startpoint) reading.duration = rules.ways.tagged_duration(known);
    return reading;
}

std::optional<NodeReading> Profile::read_node(Tags tags, UnreadTags& unread) const {
    const Compiled& rules = *compiled_;
    TagSet known{rules.keys, tags, unread};
    if (known.empty()) return std::nullopt;
    rules.implications.apply(known, Subject::node);

    NodeReading reading{.blocks = true, .labels = rules.labeller.of_tags(known, Subject::node)};
    for (const Direction direction : each_direction) {
        const auto labels = rules.labeller.of_access(rules.classes.evaluate(known, Subject::node, direction));
        if (labels) reading.blocks = false;
        reading.labels[index(direction)] =
            join(labels.value_or(rules.labeller.ban_on_all()), reading.labels[index(direction)]);
        reading.delay[index(direction)] = rules.nodes.delay(known, direction);
    }
    return reading == NodeReading{} ? std::nullopt : std::optional{reading};
}

std::vector<RestrictionReading> Profile::read_restriction(Tags tags, UnreadTags& unread) const {
    const TagSet known{compiled_->keys, tags, unread};
    AccessClasses::Results named;
    AccessClasses::Results others;
    std::size_t number = 0;
    for (const AccessClass& access_class : compiled_->classes.all()) {
        const TurnBans bans = access_class.restrictions.read(known);
        named[number] = bans.named;
        others[number++] = bans.others;
    }
    std::vector<RestrictionReading> readings;
    for (const bool is_only : {false, true}) {
        const auto labels = compiled_->labeller.of_access(is_only ? others : named);
        if (labels != Labels{}) readings.push_back({is_only, !labels, labels.value_or(Labels{})});
    }
    return readings;
}

TurnPenalty Profile::turn_penalty(const TurnShape& turn) const { return compiled_->turns.penalty(turn); }

bool Profile::drives_on_left(Coordinate place) const {
    const DrivingSide side = compiled_->side;
    return side == DrivingSide::by_place ? lies_in_left_hand_traffic(place) : side == DrivingSide::left;
}

}  // namespace sidestep
