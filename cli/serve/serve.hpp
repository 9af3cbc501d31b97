#pragma once

#include "base/io/log.hpp"
#include "router/library/router.hpp"
#include "router/server/options.hpp"

namespace sidestep {

/// The options of `sidestep serve`.
struct ServeCommand {
    /// With no paths, the sample town is served.
    SourceOptions sources;
    std::vector<std::filesystem::path> speeds;
    std::optional<Seconds> speeds_max_age;
    bool watch = false;
    RouterOptions router;
    ServerOptions server;
    LogFormat log_format = LogFormat::text;
    LogLevel log_level = LogLevel::info;

    void run() const;
};

}  // namespace sidestep
