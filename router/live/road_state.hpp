#pragma once

#include <array>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "router/search/engine.hpp"

namespace sidestep {

/// Which rows of the speed files a request gets.
struct RoadTime {
    /// Rows that hold throughout are in the engine's graph.
    TimeWindow window;
    bool has_live_speeds = true;
    /// Whether a clock applies the dated rows that hold for only a part of the trip.
    bool has_clock = true;
    bool has_undated_closures = true;
};

/// The revised hierarchies for one set of speeds.
struct Hierarchies {
    /// With no closures or dated rows.
    std::shared_ptr<const Engine> open;
    /// With some, the oldest first.
    std::vector<std::shared_ptr<const Engine>> with_works;
};

/// The roads of a dataset at one moment: its closures and dated rows, and the hierarchies that are ready. It
/// gives a request an engine at once, by laying the rows for its time over the nearest hierarchy. Threads may
/// share it.
class RoadState {
public:
    /// Without live speeds, and with them. The second has no engine if there are none.
    using BySpeeds = std::array<Hierarchies, 2>;

    /// An engine whose hierarchy lags behind its graph.
    struct Lagging {
        std::shared_ptr<const Engine> engine;
        /// A position in `BySpeeds`.
        std::size_t speeds;
    };

    RoadState(std::shared_ptr<const RoadWorks> works, BySpeeds hierarchies)
        : works_{std::move(works)}, hierarchies_{std::move(hierarchies)} {}

    const std::shared_ptr<const RoadWorks>& works() const { return works_; }
    const BySpeeds& hierarchies() const { return hierarchies_; }

    std::shared_ptr<const Engine> engine_for(const RoadTime& time) const;
    /// The engine for long trips that begin now, unless it does not lag.
    std::optional<Lagging> lagging_now() const;
    /// The lagging engine that the most requests took, if a few did.
    std::optional<Lagging> most_used_lagging() const;

private:
    struct Key {
        std::size_t speeds;
        bool has_clock;
        bool has_undated_closures;
        RoadWorks::Key rows;

        friend auto operator<=>(const Key&, const Key&) = default;
    };
    struct View {
        std::once_flag is_made;
        std::shared_ptr<const Engine> engine;
        /// The rest is guarded by the mutex. `lags` is set only once `engine` is.
        bool lags = false;
        std::size_t uses = 0;
        std::size_t last_use = 0;
    };

    Key key_of(const RoadTime& time) const;
    std::shared_ptr<View> view_for(const RoadTime& time) const;
    std::shared_ptr<const Engine> engine_with(std::size_t speeds, const auto& has_row, Traffic traffic) const;

    std::shared_ptr<const RoadWorks> works_;
    BySpeeds hierarchies_;
    mutable std::mutex mutex_;
    mutable std::map<Key, std::shared_ptr<View>> views_;
    mutable std::size_t uses_ = 0;
};

/// The layers for rows that are sorted by node, on top of `below`, in each time metric that an engine uses.
TrafficLayers layers_of(const Dataset& dataset, std::span<const RoadSpeed> rows, RowKind kind,
                        const TrafficLayers& below = {});

}  // namespace sidestep
