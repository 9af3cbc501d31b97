#include "router/library/services/liftable_rules.hpp"

#include <algorithm>

#include "router/search/snap/resnap.hpp"

namespace sidestep {
namespace {

bool any_position(const Waypoint& waypoint, auto&& matches) {
    return std::ranges::any_of(waypoint.departures, matches) ||
           std::ranges::any_of(waypoint.arrivals, matches);
}

}  // namespace

LiftableRules::LiftableRules(const CheckedRequest& request) : request_{request} {
    const Catalog& catalog = request.catalog();
    const Rules& rules = request.rules;
    const Vehicle& vehicle = catalog.vehicles[rules.vehicle];
    const auto add = [&](const Liftable& rule, bool is_stated) {
        all_[size()] = true;
        stated_[size()] = is_stated;
        open_at_ends_[size()] = rule.kind == Kind::default_label && catalog.labels[rule.number].open_at_ends;
        list_.push_back(rule);
    };
    const auto add_labels = [&](Kind kind, const LabelChoice& labels) {
        for (std::size_t label = 0; label < catalog.labels.size(); ++label)
            if (labels[label]) {
                const Filter filter{vehicle.label_flags[label], {}};
                const bool is_open = kind == Kind::default_label && catalog.labels[label].open_at_ends;
                add({kind, catalog.labels[label].name, label, filter, is_open ? Filter{} : filter},
                    kind == Kind::avoided_label);
            }
    };

    if (request.penalties) all_closures_ = request.penalties->closures_alone();
    const ClosureFinder& finder = request.engine->closures();
    if (all_closures_.area) {
        std::vector<Polygon> polygons;
        for (const Area& area : *request.areas) polygons.insert(polygons.end(), area.begin(), area.end());
        closures_.push_back(finder.close_area(polygons, *request.deadline));
        add({Kind::closures, "avoid_area"}, true);
    }
    if (!all_closures_.ways.empty()) {
        finder.close_ways(all_closures_.ways, closures_.emplace_back());
        add({Kind::closures, "avoid_ways"}, true);
    }
    add_labels(Kind::avoided_label, rules.avoided);
    for (const Dimension dimension : dimensions) {
        Size alone;
        alone[dimension] = rules.size[dimension];
        if (alone[dimension] > 0)
            add(vehicle_rule({Kind::size, name_of(dimension), index(dimension)}, alone, {}),
                request.stated_sizes[index(dimension)]);
    }
    if (rules.load.hazmat.any())
        add(vehicle_rule({Kind::hazmat, "hazmat"}, {}, {.hazmat = rules.load.hazmat}),
            rules.load.hazmat.traits() != vehicle.load.hazmat.traits());
    if (rules.load.has_trailer)
        add(vehicle_rule({Kind::trailer, "trailer"}, {}, {.has_trailer = true}), !vehicle.load.has_trailer);
    add_labels(Kind::default_label, vehicle.avoids & ~rules.allowed);
}

LiftableRules::Liftable LiftableRules::vehicle_rule(Liftable rule, const Size& size, const Load& load) const {
    const Catalog& catalog = request_.catalog();
    const auto binds = [&](const ScopedBan& ban) {
        // A size limit for vehicles with a trailer is blamed on the size.
        return ban.binds(request_.rules.vehicle, size, ban.is_on_size() ? request_.rules.load : load);
    };
    rule.through = {catalog.flags_of_bans(binds), size};
    rule.ends = {
        catalog.flags_of_bans([&](const ScopedBan& ban) { return !ban.spares_destination && binds(ban); }),
        size};
    return rule;
}

RuleSet LiftableRules::broken_at_ends_by(const Labels& labels) const {
    RuleSet broken;
    for (std::size_t rule = 0; rule < size(); ++rule)
        if (!list_[rule].ends.permits(labels)) broken.set(rule);
    return broken;
}

RuleSet LiftableRules::broken_by(const Labels& labels) const {
    RuleSet broken;
    for (std::size_t rule = 0; rule < size(); ++rule)
        if (!list_[rule].through.permits(labels)) broken.set(rule);
    return broken;
}

RuleSet LiftableRules::closing(const Waypoint& waypoint) const {
    RuleSet found;
    for (std::size_t rule = 0; rule < closures_.size(); ++rule)
        found[rule] =
            closures_[rule].closes(request_.graph(), waypoint.road, waypoint.segment, waypoint.location);
    return found;
}

RuleSet LiftableRules::closing(Path path) const {
    RuleSet found;
    for (std::size_t rule = 0; rule < closures_.size(); ++rule) {
        Costing{request_.graph(), &closures_[rule]}.add_up(path);
        found[rule] = !path.cost.is_finite();
    }
    return found;
}

const Penalties* LiftableRules::closures_without(const RuleSet& lifted) const {
    const Penalties* kept = nullptr;
    for (std::size_t rule = 0; rule < closures_.size(); ++rule)
        if (!lifted[rule]) kept = kept == nullptr ? &closures_[rule] : &all_closures_;
    return kept;
}

Rules LiftableRules::without(const RuleSet& lifted) const {
    Rules rules = request_.rules;
    for (std::size_t rule = 0; rule < size(); ++rule) {
        if (!lifted[rule]) continue;
        const std::size_t number = list_[rule].number;
        switch (list_[rule].kind) {
            case Kind::avoided_label: rules.avoided.reset(number); break;
            case Kind::default_label: rules.allowed.set(number); break;
            case Kind::size: rules.size.values[number] = 0; break;
            case Kind::hazmat: rules.load.hazmat = {}; break;
            case Kind::trailer: rules.load.has_trailer = false; break;
            case Kind::closures: break;
        }
    }
    return {request_.catalog(), rules.vehicle, rules.avoided, rules.allowed, rules.size, rules.load};
}

std::string LiftableRules::cure(std::size_t rule) const {
    switch (list_[rule].kind) {
        case Kind::avoided_label: return fmt::format("without avoid={}", name(rule));
        case Kind::default_label: return fmt::format("with allow={}", name(rule));
        case Kind::size:
            return fmt::format("with {} below {}", name(rule),
                               request_.rules.size.values[list_[rule].number]);
        case Kind::hazmat:
        case Kind::trailer: return fmt::format("with {}=false", name(rule));
        default: return fmt::format("without {}", name(rule));
    }
}

std::optional<Waypoint> TrialSnapper::nearest(auto&& snap_keeping, const RuleSet& lifted,
                                              TrialWaypoints& result) const {
    for (RuleSet kept;;) {
        request_.deadline->check();
        std::optional<Waypoint> waypoint = snap_keeping(kept);
        if (!waypoint) return std::nullopt;
        Labels labels;
        for (const auto* positions : {&waypoint->departures, &waypoint->arrivals})
            for (const Position position : *positions)
                labels = join(labels, request_.graph().labels_of(position.node));
        const RuleSet broken = rules_.broken_at_ends_by(labels);
        if (is_subset(broken, lifted)) {
            result.lifted |= broken;
            return waypoint;
        }
        kept |= broken & ~lifted;
        result.kept |= kept;
    }
}

TrialWaypoints TrialSnapper::snap_without(const RuleSet& lifted) {
    TrialWaypoints result{std::vector<Waypoint>{}};
    for (std::size_t number = 0; number < known_.size() && result.waypoints; ++number)
        if (auto waypoint = snap_stop(number, lifted, result))
            result.waypoints->push_back(*std::move(waypoint));
        else
            result.waypoints.reset();
    if (!result.is_general) {
        result.lifted = lifted;
        result.kept = ~lifted;
    }
    return result;
}

std::optional<Waypoint> TrialSnapper::snap_stop(std::size_t number, const RuleSet& lifted,
                                                TrialWaypoints& result) {
    const Graph& graph = request_.graph();
    const Stop& stop = request_.stops[number];
    auto waypoint = nearest([&](const RuleSet& kept) { return snap_keeping(number, kept); }, lifted, result);
    if (!waypoint) return std::nullopt;

    const bool may_move = any_position(*waypoint, [&](Position position) {
        const Connectivity connectivity = graph.connectivity_of(position.node, request_.rules.vehicle);
        return connectivity.leaves == 0 || connectivity.arrives == 0;
    });
    if (stop.approach != Approach::unrestricted) {
        // Either side of a one-way road passes, so a rule that closes one direction can make the other
        // eligible. That changes which road is nearest only if something else rules out directions too.
        if (stop.bearing || may_move) result.is_general = false;
        waypoint = snap(graph, rules_.without(lifted), stop, *request_.deadline);
        if (!waypoint) return std::nullopt;
    } else if (may_move) {
        for (const Role role : {Role::source, Role::target, Role::via}) {
            const auto moved = nearest(
                [&](const RuleSet& kept) {
                    return move_off_small_component(graph, rules_.without(~kept), *waypoint, role,
                                                    *request_.deadline);
                },
                lifted, result);
            // Where the stop goes instead depends on whether the closures are lifted.
            if (moved && is_avoided(request_.query(), *moved)) result.is_general = false;
        }
    }

    if (const RuleSet closing = rules_.closing(*waypoint); is_subset(closing, lifted)) {
        result.lifted |= closing;
        return waypoint;
    }
    result.is_general = false;
    return move_to_open_road(
        {*request_.engine, rules_.without(lifted), rules_.closures_without(lifted), *request_.deadline},
        *std::move(waypoint));
}

/// Snaps from either side of the road, with only the rules in `kept`.
std::optional<Waypoint> TrialSnapper::snap_keeping(std::size_t number, const RuleSet& kept) {
    std::vector<KnownSnap>& known = known_[number];
    if (const auto found = std::ranges::find(known, kept, &KnownSnap::kept); found != known.end())
        return found->waypoint;
    Stop stop = request_.stops[number];
    stop.approach = Approach::unrestricted;
    known.push_back({kept, snap(request_.graph(), rules_.without(~kept), stop, *request_.deadline)});
    return known.back().waypoint;
}

}  // namespace sidestep
