#pragma once

#include <algorithm>
#include <chrono>
#include <ctime>
#include <numeric>
#include <vector>

namespace sidestep {

/// Measures wall-clock and CPU time since its construction.
class Stopwatch {
public:
    double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
    /// The CPU time of all threads together.
    double cpu_seconds() const { return static_cast<double>(std::clock() - cpu_start_) / CLOCKS_PER_SEC; }

private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point start_ = Clock::now();
    std::clock_t cpu_start_ = std::clock();
};

/// A sorted set of measurements. `mean` and `quantile` need at least one.
class Samples {
public:
    void add(double value) { values_.insert(std::ranges::upper_bound(values_, value), value); }
    double mean() const {
        return std::accumulate(values_.begin(), values_.end(), 0.0) / static_cast<double>(values_.size());
    }
    double quantile(double share) const {
        return values_[static_cast<std::size_t>(share * static_cast<double>(values_.size() - 1))];
    }

private:
    std::vector<double> values_;
};

}  // namespace sidestep
