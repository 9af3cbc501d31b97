#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <string>

#include "core/util/deadline.hpp"

namespace sidestep {

/// Where a server listens, and the most that it gives its clients.
struct ServerOptions {
    std::string host = "127.0.0.1";
    /// 0 takes any free port.
    std::uint16_t port = 5000;
    /// Threads that talk to clients and answer small requests.
    unsigned threads = 1;
    /// Threads that answer heavy requests.
    unsigned workers = 2;

    /// The request line and the headers together.
    std::size_t max_header_size = std::size_t{4} << 20;
    std::size_t max_body_size = std::size_t{64} << 20;
    /// All large requests and replies that are under way, together.
    std::size_t max_buffered_size = std::size_t{2} << 30;
    std::size_t max_connections = 10'000;
    /// Heavy requests that wait for a worker.
    std::size_t max_queue = 1'024;

    /// From a request's last byte until its reply is ready.
    Seconds request_timeout{60};
    /// For a client to send a request or take a reply, and again for each further MiB.
    Seconds client_timeout{30};
    /// Between requests. Longer than the minute after which most proxies drop a connection themselves.
    Seconds idle_timeout{75};
    /// For requests in flight when the server stops.
    Seconds shutdown_timeout{60};
    /// How long a request that looked small may hold up others before it starts again on a worker.
    Seconds quick_timeout{0.05};

    /// A smaller reply fits in a packet as it is.
    std::size_t min_gzip_size = 1'400;
    /// The origin whose pages may read replies. Empty for none.
    std::string cors_origin = "*";
    /// A URL with `{z}`, `{x}` and `{y}` for the map page's raster background. Empty for none.
    std::string background_tiles;
    /// The credit that the map page shows for that background, as plain text.
    std::string background_attribution;

    bool log_requests = false;
    /// Logs requests with their whole URL.
    bool log_coordinates = false;
};

}  // namespace sidestep
