#pragma once

#include <array>
#include <future>
#include <mutex>

#include "router/search/engine.hpp"

namespace sidestep {

/// Engines without the traffic that `contract` stored in a dataset. The first call for each revises the
/// hierarchy in the background, and calls wait for that until their deadline. Threads may share it.
class LiftedTraffic {
public:
    explicit LiftedTraffic(std::shared_ptr<const Engine> stored) : stored_{std::move(stored)} {}
    ~LiftedTraffic() { shutdown_.cancel(); }

    std::shared_ptr<const Engine> without_traffic(const Deadline& deadline) const {
        return engine(false, deadline);
    }
    std::shared_ptr<const Engine> without_closures(const Deadline& deadline) const {
        return engine(true, deadline);
    }

private:
    std::shared_ptr<const Engine> engine(bool keeps_speeds, const Deadline& deadline) const;
    std::shared_ptr<const Engine> revised(bool keeps_speeds) const;

    std::shared_ptr<const Engine> stored_;
    Deadline shutdown_;
    /// By whether the speeds are kept. A future's destructor waits for its thread.
    mutable std::array<std::once_flag, 2> is_started_;
    mutable std::array<std::shared_future<std::shared_ptr<const Engine>>, 2> engines_;
};

}  // namespace sidestep
