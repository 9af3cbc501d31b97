#pragma once

#include <filesystem>
#include <optional>

namespace sidestep {

/// The tightest CPU quota on this process's control groups, version 1 or 2, rounded up to whole CPUs.
/// `root` holds `proc` and `sys`.
std::optional<unsigned> cgroup_cpu_limit(const std::filesystem::path& root = "/");

/// How many threads can run at once, by affinity and quota.
unsigned available_cpus();

}  // namespace sidestep
