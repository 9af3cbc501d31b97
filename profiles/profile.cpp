#include "profiles/profile.hpp"

#include <xxhash.h>

#include <filesystem>

#include "core/util/error.hpp"
#include "core/util/strings.hpp"
#include "profiles/rules/costs.hpp"
#include "profiles/rules/implications.hpp"
#include "profiles/settings/resolve.hpp"
#include "profiles/tags/description.hpp"
#include "profiles/tags/scan.hpp"
#include "profiles/vehicles/labeller.hpp"

namespace sidestep {
namespace {

constexpr std::array each_direction{Direction::forward, Direction::backward};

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
          loads{classes.vehicles_by_kind(), keys},
          countries{settings},
          ways{settings, presets.front().modes, countries, keys},
          nodes{settings.table("delays"), keys},
          turns{settings.table("turns")},
          turning_places{settings.table("turning_places"), keys},
          own_tags{own_tags_of(settings)} {
        // A way that is read again has only the known keys, and its mode of travel depends on this one.
        keys.intern("route");
        const std::string text = settings.canonical_text();
        fingerprint = fmt::format("{:016x}", XXH3_64bits(text.data(), text.size()));
    }

    void read_passages(TagSet& tags, double default_speed, WayReading& reading) const {
        implications.apply(tags, Subject::way);
        const auto by_tags = labeller.of_tags(tags, Subject::way);
        for (const Direction direction : each_direction) {
            AccessClasses::Results results = classes.evaluate(tags, Subject::way, direction);
            // Whoever takes a ferry is its customer.
            if (!reading.way.is_startpoint)
                for (AccessResult& result : results) result.lift(AccessLevel::no_through);
            ScopedBans bans;
            const auto labels = labeller.of_access(results, bans);
            if (!labels) continue;
            loads.read(tags, direction, bans);
            TravelMode& mode = reading.way.mode[index(direction)];
            if (mode == TravelMode::ordinary && results.front().has(AccessLevel::pushing))
                mode = TravelMode::pushing;
            Passage& passage = reading.passages[index(direction)];
            passage = ways.passage(tags, direction, mode, default_speed);
            passage.labels = join(*labels, by_tags[index(direction)]);
            passage.bans = std::move(bans);
        }
    }

    KeyTable keys;
    Implications implications;
    AnyCondition not_roads;
    AccessClasses classes;
    Labeller labeller;
    LoadBanReader loads;
    CountryRules countries;
    WayCosts ways;
    NodeDelays nodes;
    TurnPenalties turns;
    AnyCondition turning_places;
    std::vector<NamedTag> own_tags;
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
         "ignore_access", "implies",    "size_limits",       "labels",         "vehicles",
         "country",       "countries",  "turning_places"});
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
    catalog_.has_load_bans = true;
}

const std::string& Profile::fingerprint() const { return compiled_->fingerprint; }

Labels Profile::add_label(std::string_view name, std::string_view description) {
    const std::string url_name = name_as_requested(name);
    if (!is_url_safe(url_name))
        throw Error{R"(the label "{}" goes into URLs, so use only a-z, 0-9, _ and -)", name};
    if (!catalog_.find_label(url_name)) {
        if (!has_free_flag())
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

Labels Profile::border_labels() {
    if (!has_free_flag() && !catalog_.find_label("border")) return {};
    const Labels labels = add_label("border", "Crosses a national border");
    for (std::size_t flag = 0; flag < Flags::capacity; ++flag)
        if (labels.flags().has(flag) && !countries().has_border_groups()) catalog_.crossing_flag = flag;
    return labels;
}

Labels Profile::labels_for(std::span<const ScopedBan> bans) {
    Labels labels;
    for (const ScopedBan& ban : bans) {
        std::vector<FlaggedBan>& known = catalog_.scoped_bans;
        auto found = std::ranges::find(known, ban, &FlaggedBan::ban);
        // Nodes are read last, and may bring new bans on loads, which no plain limit can stand in for.
        const std::size_t kept_for_loads = ban.is_on_size() ? 4 : 0;
        if (found == known.end() && flags_used_ + kept_for_loads < Flags::capacity)
            found = known.insert(found, {ban, flags_used_++});
        has_run_out_of_flags_ = has_run_out_of_flags_ || found == known.end();
        if (found != known.end())
            labels = join(labels, Labels{Flags::only(found->flag)});
        else if (ban.trait == Trait::oversize)
            labels = join(labels, Labels::limit(ban.dimension, ban.max));
        else if (!ban.is_on_size())
            catalog_.has_load_bans = false;
    }
    return labels;
}

std::optional<WayReading> Profile::read_way(Tags tags, UnreadTags& unread,
                                            const std::optional<Territory>& territory) const {
    const Compiled& rules = *compiled_;
    if (!rules.ways.may_be_road(tags)) return std::nullopt;
    const Territory place = territory.value_or(Territory{});
    TagSet known{rules.keys, tags, unread, place};
    const auto default_speed = rules.ways.default_speed(known);
    const bool is_road = default_speed && !rules.not_roads.holds(known, Subject::way, Direction::forward);
    if (!is_road && !known.has_used_territory()) return std::nullopt;

    WayReading reading;
    describe_way(tags, reading);
    if (is_road) rules.read_passages(known, *default_speed, reading);
    const bool may_differ = !territory && known.has_used_territory();
    if (!may_differ && std::ranges::none_of(reading.passages, &Passage::is_open)) return std::nullopt;
    reading.boarding_time = rules.ways.boarding_time(known);
    if (!reading.way.is_startpoint) reading.duration = rules.ways.tagged_duration(known);
    if (may_differ || !reading.passages[0].bans.empty() || !reading.passages[1].bans.empty())
        reading.tags_to_read_again = known.packed();
    return reading;
}

std::optional<NodeReading> Profile::read_node(Tags tags, UnreadTags& unread,
                                              const Territory& territory) const {
    const Compiled& rules = *compiled_;
    TagSet known{rules.keys, tags, unread, territory};
    if (known.empty()) return std::nullopt;
    rules.implications.apply(known, Subject::node);

    NodeReading reading{.blocks = true, .labels = rules.labeller.of_tags(known, Subject::node)};
    for (const Direction direction : each_direction) {
        const auto labels =
            rules.labeller.of_access(rules.classes.evaluate(known, Subject::node, direction), reading.bans);
        rules.loads.read(known, direction, reading.bans);
        if (labels) reading.blocks = false;
        reading.labels[index(direction)] =
            join(labels.value_or(rules.labeller.ban_on_all()), reading.labels[index(direction)]);
        reading.delay[index(direction)] = rules.nodes.delay(known, direction);
    }
    reading.is_turning_place = rules.turning_places.holds(known, Subject::node, Direction::forward);
    return reading == NodeReading{} ? std::nullopt : std::optional{reading};
}

std::vector<RestrictionReading> Profile::read_restriction(Tags tags, UnreadTags& unread) const {
    const Territory anywhere;
    const TagSet known{compiled_->keys, tags, unread, anywhere};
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
        ScopedBans bans;
        const auto labels = compiled_->labeller.of_access(is_only ? others : named, bans);
        if (labels != Labels{} || !bans.empty())
            readings.push_back({is_only, !labels, labels.value_or(Labels{}), std::move(bans)});
    }
    return readings;
}

TurnPenalty Profile::turn_penalty(const TurnShape& turn) const { return compiled_->turns.penalty(turn); }

double Profile::off_ramp_weight() const {
    return catalog_.weight_name == "duration" ? 0 : compiled_->turns.off_ramp_weight();
}

ScopedBans Profile::hairpin_bans() const {
    const double length = compiled_->turns.hairpin_length();
    if (length == 0) return {};
    return {{Trait::long_wheelbase, ~std::uint64_t{0}, true, Dimension::length, length}};
}

const std::vector<NamedTag>& Profile::own_tags() const { return compiled_->own_tags; }

const CountryRules& Profile::countries() const { return compiled_->countries; }

}  // namespace sidestep
