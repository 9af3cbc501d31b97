#include <algorithm>

#include "router/api/plugin.hpp"
#include "router/api/reply/leg_writers.hpp"
#include "router/api/request/rule_options.hpp"
#include "router/service/route.hpp"

namespace sidestep {
namespace {

constexpr std::size_t most_compared_labels = 6;
constexpr Option compared_labels_option{"labels", Option::Kind::words,
                                        "Up to 6 labels, each mix of which is avoided in turn.",
                                        "toll,ferry,motorway"};
constexpr Option no_alternatives_option{"alternatives", Option::Kind::choice,
                                        "Only `false`: the mixes of labels give the alternatives.", "false",
                                        "false"};

/// Some of the compared labels, a bit for each.
using Mix = unsigned;

std::vector<std::size_t> read_compared_labels(const Request& request) {
    std::vector<std::size_t> labels;
    for (const std::string& name : request.options.words(compared_labels_option)) {
        // The default suits cars. Other profiles have only some of it.
        if (!request.options.has(compared_labels_option) && !request.catalog().find_label(name)) continue;
        const std::size_t label = read_label(compared_labels_option, name, request.catalog());
        if (std::ranges::count(labels, label) == 0) labels.push_back(label);
    }
    if (labels.size() > most_compared_labels)
        throw RequestError{error_code::too_big, "Option labels names {}, and at most {} can be compared.",
                           labels.size(), most_compared_labels};
    return labels;
}

bool take_same_roads(const Route& a, const Route& b) {
    return std::ranges::equal(a, b, [](const Path& x, const Path& y) {
        return x.nodes == y.nodes && x.start_offset == y.start_offset && x.end_offset == y.end_offset;
    });
}

class Comparison {
public:
    explicit Comparison(const Request& request) : request_{request}, labels_{read_compared_labels(request)} {}

    /// The distinct best routes over all mixes, fastest first.
    std::vector<FoundRoute> find_routes() const {
        const RouteFinder finder{request_};
        std::vector<FoundRoute> routes;
        std::vector<bool> is_settled(std::size_t{1} << labels_.size());
        for (Mix mix = 0; mix < is_settled.size(); ++mix) {
            if (is_settled[mix]) continue;
            auto found = mix == 0 ? finder.find() : finder.find(rules_avoiding(mix));
            if (!found) continue;
            // It stays the best when more of the labels that it is free of are avoided.
            const Mix free = mix | avoided_by(found->paths);
            for (Mix larger = mix; larger <= free; ++larger)
                if ((larger & mix) == mix && (larger & ~free) == 0) is_settled[larger] = true;
            const auto is_same = [&](const FoundRoute& other) {
                return take_same_roads(other.paths, found->paths);
            };
            if (std::ranges::none_of(routes, is_same)) routes.push_back(*std::move(found));
        }
        std::ranges::stable_sort(routes, {},
                                 [](const FoundRoute& route) { return total_cost_of(route.paths).duration; });
        return routes;
    }

    void write_avoids(JsonWriter& json, const Route& route) const {
        const Mix free = avoided_by(route);
        json.array([&] {
            for (std::size_t bit = 0; bit < labels_.size(); ++bit)
                if ((free >> bit & 1U) != 0) json.text(request_.catalog().labels[labels_[bit]].name);
        });
    }

private:
    Rules rules_avoiding(Mix mix) const {
        const Rules& rules = request_.rules;
        LabelChoice avoided = rules.avoided;
        for (std::size_t bit = 0; bit < labels_.size(); ++bit)
            if ((mix >> bit & 1U) != 0) avoided.set(labels_[bit]);
        return {request_.catalog(), rules.vehicle, avoided, rules.allowed, rules.size};
    }

    Mix avoided_by(const Route& route) const {
        const Flags met = flags_along(route);
        const Vehicle& vehicle = request_.catalog().vehicles[request_.rules.vehicle];
        Mix free = 0;
        for (std::size_t bit = 0; bit < labels_.size(); ++bit)
            if (!met.intersects(vehicle.label_flags[labels_[bit]])) free |= 1U << bit;
        return free;
    }

    const Request& request_;
    std::vector<std::size_t> labels_;
};

void answer_compare(const Request& request, Reply& reply) {
    RouteWriter json{request, reply};
    const std::vector<std::size_t> leg_ends = read_leg_ends(request);
    position_among_choices(no_alternatives_option, request.options.value(no_alternatives_option));
    const Comparison comparison{request};
    const std::vector<FoundRoute> routes = comparison.find_routes();
    write_routes(json, request.format, routes, leg_ends,
                 [&](std::size_t at) { comparison.write_avoids(json.key("avoids"), routes[at].paths); });
}

}  // namespace

Plugin compare_plugin() {
    return {.name = "compare",
            .description = "The distinct best routes over each mix of some labels.",
            .options = with_route_style_options({compared_labels_option, no_alternatives_option,
                                                 continue_straight_option, waypoints_option,
                                                 discourage_option, avoid_area_option}),
            .schemas = {{"CompareReply",
                         "Reply",
                         {{"routes", "ComparedRoute[]", "Fastest first."},
                          {"waypoints?", "Waypoint[]", "Those of the first route."}}},
                        {"ComparedRoute",
                         "Route",
                         {{"avoids", "string[]", "Those of `labels` that it is free of."}}}},
            .answer = answer_compare};
}

}  // namespace sidestep
