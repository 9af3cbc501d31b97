#include "router/live/road_state.hpp"

#include <algorithm>

namespace sidestep {
namespace {

bool has_lagging_nodes(const Engine& engine) {
    return std::ranges::any_of(engine.dataset().metric_choices(),
                               [&](MetricChoice choice) { return !engine.under(choice).lagging().empty(); });
}

}  // namespace

TrafficLayers layers_of(const Dataset& dataset, std::span<const RoadSpeed> rows, RowKind kind,
                        const TrafficLayers& below) {
    const Catalog& catalog = dataset.catalog();
    TrafficLayers layers;
    for (const auto [metric, speeds] : dataset.choices_with_variants()) {
        if (layers[speeds]) continue;
        const SegmentCoster coster{catalog, speeds, dataset.graph({speeds, speeds})};
        const std::size_t base = catalog.base_of(speeds);
        layers[speeds] = base == speeds ? coster.layer_of(rows, kind, below[speeds])
                                        : coster.variant_layer_of(rows, kind, below[speeds],
                                                                  dataset.graph({base, base}), layers[base]);
    }
    return layers;
}

RoadState::Key RoadState::key_of(const RoadTime& time) const {
    return {time.has_live_speeds && hierarchies_[1].open ? 1U : 0U, time.has_clock, time.has_undated_closures,
            works_->key_of(time.window)};
}

/// Lays the rows for which `has_row` holds over the hierarchy that lacks the fewest of them, and has no
/// other.
std::shared_ptr<const Engine> RoadState::engine_with(std::size_t speeds, const auto& has_row,
                                                     Traffic traffic) const {
    const Hierarchies& ready = hierarchies_[speeds];
    std::vector<RoadSpeed> rows;
    std::ranges::copy_if(works_->rows(), std::back_inserter(rows), has_row);
    traffic.layers = layers_of(ready.open->dataset(), rows, RowKind::works, ready.open->traffic().layers);

    const Engine* nearest = ready.open.get();
    std::size_t fewest = nearest->difference_to(traffic.layers).nodes;
    for (const auto& engine : ready.with_works)
        if (const auto [nodes, has_lower_weights] = engine->difference_to(traffic.layers);
            !has_lower_weights && nodes < fewest) {
            nearest = engine.get();
            fewest = nodes;
        }
    return std::make_shared<const Engine>(*nearest, traffic);
}

std::shared_ptr<RoadState::View> RoadState::view_for(const RoadTime& time) const {
    constexpr std::size_t max_views = 16;
    const Key key = key_of(time);
    std::shared_ptr<View> view;
    {
        const std::lock_guard lock{mutex_};
        std::shared_ptr<View>& known = views_[key];
        view = known ? known : known = std::make_shared<View>();
        ++view->uses;
        view->last_use = ++uses_;
        if (views_.size() > max_views)
            views_.erase(std::ranges::min_element(views_, {},
                                                  [](const auto& entry) { return entry.second->last_use; }));
    }
    std::call_once(view->is_made, [&] {
        const TimeWindow window = time.window;
        Traffic traffic;
        if (time.has_clock && works_->has_dated_rows()) traffic.works = works_;
        if (time.has_clock && !key.rows.is_steady())
            traffic.strictest = engine_with(
                key.speeds, [&](const RoadSpeed& row) { return row.holds_during(window.first, window.last); },
                {});
        const auto holds = [&](const RoadSpeed& row) {
            return row.is_dated() ? row.holds_throughout(window.first, window.last)
                                  : time.has_undated_closures;
        };
        view->engine = engine_with(key.speeds, holds, std::move(traffic));
        const std::lock_guard lock{mutex_};
        // The services with no clock do not search the hierarchy.
        view->lags = time.has_clock && has_lagging_nodes(*view->engine);
    });
    return view;
}

std::shared_ptr<const Engine> RoadState::engine_for(const RoadTime& time) const {
    return view_for(time)->engine;
}

std::optional<RoadState::Lagging> RoadState::lagging_now() const {
    const UtcTime now = present_time();
    const RoadTime time{{now, now + std::chrono::hours{16}}};
    auto engine = engine_for(time);
    return has_lagging_nodes(*engine) ? std::optional<Lagging>{{std::move(engine), key_of(time).speeds}}
                                      : std::nullopt;
}

std::optional<RoadState::Lagging> RoadState::most_used_lagging() const {
    std::optional<Lagging> found;
    std::size_t most = 3;
    const std::lock_guard lock{mutex_};
    for (const auto& [key, view] : views_)
        if (view->lags && view->uses > most) {
            most = view->uses;
            found = {view->engine, key.speeds};
        }
    return found;
}

}  // namespace sidestep
