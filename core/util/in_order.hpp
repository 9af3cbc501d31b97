#pragma once

#include <cstddef>
#include <functional>

// Parallel work with a result that does not depend on the threads: jobs run side by side, and what each
// returns then runs alone, in the order of the jobs.

namespace sidestep {

using Commit = std::function<void()>;
using OrderedJob = std::function<Commit()>;

/// The threads that `tbb::global_control` and the machine allow.
int allowed_threads();

/// Takes jobs from `next_job` until it gives an empty one. Only a few are under way at a time.
void run_in_order(const std::function<OrderedJob()>& next_job);

/// Makes a job of each run of the numbers below `count`.
void run_in_order(std::size_t count, const std::function<Commit(std::size_t begin, std::size_t end)>& job);

}  // namespace sidestep
