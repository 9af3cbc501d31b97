#pragma once

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

namespace sidestep {

/// Runs one task of a parallel loop, where that task has parallel loops of its own.
///
/// When another task throws, TBB would end those inner loops early with no sign, and `work` would go on with
/// half their results. And a thread that waits in one could start another task, and hold both in memory.
void run_apart(const auto& work) {
    tbb::task_group_context own{tbb::task_group_context::isolated};
    tbb::this_task_arena::isolate([&] {
        tbb::parallel_for(
            0, 1, [&](int) { work(); }, own);
    });
}

}  // namespace sidestep
